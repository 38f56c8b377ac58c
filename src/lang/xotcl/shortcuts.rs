//! The commonest idioms, answered from bytecode without a command call.
//!
//! Each time it runs, a shortcut makes sure that the message would reach the built-in unobserved,
//! and that no trace is involved. Otherwise the command is invoked after all.

use super::{Primitive, self_options};
use crate::dispatch::{Record, quick, variables};
use crate::model::{Method, Object, Role, Skip};
use crate::tcl::{Compiler, FrameRef, KeptKey, Obj, Plan, Shortcut, Vars};
use std::rc::Rc;

/// The instance variable and the local one that a word of `instvar` names, if both are simple.
fn link_names(word: &Obj) -> Option<(Obj, Obj)> {
    let names = word.try_elements().filter(|names| names.iter().all(is_plain))?;
    match names.as_slice() {
        [name] => Some((name.clone(), name.clone())),
        [name, alias] => Some((name.clone(), alias.clone())),
        _ => None,
    }
}

/// A leading colon means something in XOTcl 2.4.
fn is_plain(name: &Obj) -> bool {
    variables::is_simple(name.bytes()) && !name.bytes().starts_with(b":")
}

impl Compiler for Primitive {
    type Owner = Method;

    fn compile(
        &self,
        sender: &Method,
        words: &[Obj],
        local: &mut dyn FnMut(&[u8]) -> u32,
    ) -> Option<Plan> {
        let expression = |shortcut| Some(Plan::expression(shortcut));
        match (self, &words[1..]) {
            (Primitive::SelfInfo, []) => expression(receiver()),
            (Primitive::My, [method, name]) if method.is("set") && is_plain(name) => {
                expression(get(KeptKey::new(name.bytes())))
            }
            (Primitive::My, [method, name]) if method.is("exists") && is_plain(name) => {
                expression(exists(KeptKey::new(name.bytes())))
            }
            (Primitive::My, [method, words @ ..]) if method.is("instvar") && !words.is_empty() => {
                let names = words.iter().map(link_names).collect::<Option<Vec<_>>>()?;
                let links = names
                    .iter()
                    .map(|(name, alias)| (KeptKey::new(name.bytes()), local(alias.bytes())));
                Some(Plan { shortcut: link(links.collect()), is_statement: true })
            }
            (Primitive::My, [method, arguments @ ..]) => {
                expression(quick::to_self(sender, method.bytes(), arguments)?)
            }
            (Primitive::SelfInfo, options @ [option]) => {
                expression(quick::about_call(options).or_else(|| self_options::shortcut(option))?)
            }
            _ => None,
        }
    }
}

/// The frame's object, if a message to itself would just run the built-in.
#[inline(always)]
fn reaching(frame: FrameRef<'_>, role: Role) -> Option<&Object> {
    let record @ Record { object, .. } = frame.record()?;
    let reaches = match record.is_running_filter() {
        true => runs_past_filters(object, role),
        false => object.runs(role),
    };
    reaches.then_some(object)
}

#[inline(never)]
fn runs_past_filters(object: &Rc<Object>, role: Role) -> bool {
    object.may_skip(Skip::PastFilters, role)
}

/// `self`
fn receiver() -> Shortcut {
    Box::new(|frame| Some(frame.record::<Record>()?.object.name().clone()))
}

/// `my set name`
fn get(name: KeptKey) -> Shortcut {
    Box::new(move |frame| variables::peek(reaching(frame, Role::Set)?, name.key()))
}

/// `my exists name`
fn exists(name: KeptKey) -> Shortcut {
    Box::new(move |frame| {
        let object = reaching(frame, Role::Exists)?;
        variables::try_exists(object, name.key()).map(|found| object.world.interp.boolean(found))
    })
}

/// `my instvar name ...`, with the place of each local variable. Links made before one fails are
/// harmless: the command makes the same ones.
fn link(links: Box<[(KeptKey, u32)]>) -> Shortcut {
    Box::new(move |frame| {
        let object = reaching(frame, Role::Instvar)?;
        object.with_writable_vars(
            #[inline]
            |vars| link_all(vars, &links, frame),
        )?;
        Some(object.world.interp.empty())
    })
}

#[inline(always)]
fn link_all(vars: Vars, links: &[(KeptKey, u32)], frame: FrameRef) -> Option<()> {
    for (name, place) in links {
        frame.link_local(*place, name.require_in(vars)?).then_some(())?;
    }
    Some(())
}
