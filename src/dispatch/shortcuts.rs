//! The commonest idioms, answered from bytecode without a command call.
//!
//! Each time it runs, a shortcut makes sure that the message would reach the built-in unobserved,
//! and that no trace is involved. Otherwise the command is invoked after all.

use super::{Primitive, Record, variables};
use crate::model::{Method, Role};
use crate::tcl::{Compiler, Frame, Key, Obj, Plan, Shortcut, Vars};

/// The name of an instance variable.
pub struct Name {
    text: Obj,
    bytes: Box<[u8]>,
    hash: crate::tcl::sys::Hash,
}

impl Name {
    fn new(text: &Obj) -> Name {
        Name { text: text.clone(), bytes: text.bytes().into(), hash: Key::new(text.bytes()).hash() }
    }

    #[inline(always)]
    fn key(&self) -> Key<'_> {
        Key::hashed(&self.bytes, self.hash)
    }
}

pub enum Idiom {
    /// `my set name`
    Get(Name),
    /// `my exists name`
    Exists(Name),
    /// `my instvar name ...`, with the place of each local variable.
    Link(Box<[(Name, u32)]>),
}

/// The instance variable and the local one that a word of `instvar` names, if both are simple.
fn link_names(word: &Obj) -> Option<(Obj, Obj)> {
    let names = word
        .try_elements()
        .filter(|names| names.iter().all(|name| variables::is_simple(name.bytes())))?;
    match names.as_slice() {
        [name] => Some((name.clone(), name.clone())),
        [name, alias] => Some((name.clone(), alias.clone())),
        _ => None,
    }
}

impl Compiler for Primitive {
    type Owner = Method;

    fn compile(
        &self,
        arguments: &[Obj],
        local: &mut dyn FnMut(&[u8]) -> u32,
    ) -> Option<Plan<Idiom>> {
        let simple = |name: &Obj| variables::is_simple(name.bytes());
        match (self, arguments) {
            (Primitive::SelfInfo, []) => Some(Plan::Receiver),
            (Primitive::My, [method, name]) if method.is("set") && simple(name) => {
                Some(Plan::Expression(Idiom::Get(Name::new(name))))
            }
            (Primitive::My, [method, name]) if method.is("exists") && simple(name) => {
                Some(Plan::Expression(Idiom::Exists(Name::new(name))))
            }
            (Primitive::My, [method, words @ ..]) if method.is("instvar") && !words.is_empty() => {
                let names = words.iter().map(link_names).collect::<Option<Vec<_>>>()?;
                let links =
                    names.iter().map(|(name, alias)| (Name::new(name), local(alias.bytes())));
                Some(Plan::Statement(Idiom::Link(links.collect())))
            }
            _ => None,
        }
    }
}

/// Whether the message would just run the built-in, if the method of `record` sent it to itself.
#[inline(always)]
fn reaches(record: &Record, name: &Obj, role: Role) -> bool {
    match record.is_running_filter() {
        true => record.object.runs_behind_filters(name, role),
        false => record.object.runs(name, role),
    }
}

impl Shortcut for Idiom {
    #[inline(always)]
    fn evaluate(&self, frame: Frame) -> Option<Obj> {
        let record @ Record { object, .. } = frame.record()?;
        let (interp, names) = (object.world.interp, &object.world.names);
        match self {
            Idiom::Get(name) if reaches(record, &names.set, Role::Set) => {
                variables::peek(object, name.key())
            }
            Idiom::Exists(name) if reaches(record, &names.exists, Role::Exists) => {
                variables::try_exists(object, name.key()).map(|found| interp.boolean(found))
            }
            _ => None,
        }
    }

    /// Links made before one fails are harmless: the command makes the same ones.
    #[inline(always)]
    fn execute(&self, frame: Frame) -> bool {
        let (Some(record @ Record { object, .. }), Idiom::Link(links)) = (frame.record(), self)
        else {
            return false;
        };
        reaches(record, &object.world.names.instvar, Role::Instvar)
            && object
                .with_writable_vars(
                    #[inline(always)]
                    |vars| link_all(vars, links, frame),
                )
                .is_some()
    }
}

#[inline(always)]
fn link_all(vars: Vars, links: &[(Name, u32)], frame: Frame) -> Option<()> {
    for (name, place) in links {
        vars.require_keyed(&name.text, name.key())?.link_local(frame, *place).then_some(())?;
    }
    Some(())
}
