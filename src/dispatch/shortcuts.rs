//! The commonest idioms, answered from bytecode without a command call.
//!
//! Each time it runs, a shortcut makes sure that the message would reach the built-in unobserved,
//! and that no trace is involved. Otherwise the command is invoked after all.

use super::{Primitive, variables};
use crate::model::{Method, Role};
use crate::tcl::{Compiler, Frame, Interp, Obj, Shortcut};

pub enum Idiom {
    /// `self`
    Name,
    /// `my set name`
    Get(Obj),
    /// `my exists name`
    Exists(Obj),
    /// `my instvar name ...`, with the place of each local variable.
    Link(Box<[(Obj, u32)]>),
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
    type Shortcut = Idiom;

    fn compile(&self, arguments: &[Obj], local: &mut dyn FnMut(&[u8]) -> u32) -> Option<Idiom> {
        let simple = |name: &Obj| variables::is_simple(name.bytes());
        match (self, arguments) {
            (Primitive::SelfInfo, []) => Some(Idiom::Name),
            (Primitive::My, [method, name]) if method.is("set") && simple(name) => {
                Some(Idiom::Get(name.clone()))
            }
            (Primitive::My, [method, name]) if method.is("exists") && simple(name) => {
                Some(Idiom::Exists(name.clone()))
            }
            (Primitive::My, [method, words @ ..]) if method.is("instvar") && !words.is_empty() => {
                let names = words.iter().map(link_names).collect::<Option<Vec<_>>>()?;
                Some(Idiom::Link(
                    names.into_iter().map(|(name, alias)| (name, local(alias.bytes()))).collect(),
                ))
            }
            _ => None,
        }
    }

    fn is_statement(idiom: &Idiom) -> bool {
        matches!(idiom, Idiom::Link(_))
    }
}

impl Shortcut for Idiom {
    #[inline]
    fn answer(&self, interp: Interp, frame: Frame) -> Option<Obj> {
        let object = &frame.record()?.object;
        let names = &object.world.names;
        match self {
            Idiom::Name => Some(object.name().clone()),
            Idiom::Get(name) if object.runs(&names.set, Role::Set) => {
                variables::peek(object, name.bytes())
            }
            Idiom::Exists(name) if object.runs(&names.exists, Role::Exists) => {
                variables::try_exists(object, name.bytes()).map(|exists| interp.boolean(exists))
            }
            // Links made before one fails are harmless: the command makes the same ones.
            Idiom::Link(links) if object.runs(&names.instvar, Role::Instvar) => object
                .with_writable_vars(|vars| {
                    let link = |(name, place): &(Obj, u32)| {
                        vars.require(name).is_some_and(|var| var.link_local(frame, *place))
                    };
                    links.iter().all(link).then(|| interp.empty())
                }),
            _ => None,
        }
    }
}
