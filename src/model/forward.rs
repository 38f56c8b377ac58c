//! Forwarders, as data.

use super::{Level, Object, World};
use crate::tcl::{Command, Obj, Proc, Res, text};
use std::cell::RefCell;
use std::rc::Rc;

/// How a forwarder behaves, which the language that defines it says.
pub struct Forwarding {
    /// Whether templates have `%method` and `{%1 defaults}` too. If not, the prefix of the method
    /// applies only if the template goes beyond the command.
    pub is_extended: bool,
    pub level: Level,
    /// Reports the command that a verbose forwarder calls.
    pub log: fn(&World, &[Obj]),
}

impl Default for &'static Forwarding {
    fn default() -> Self {
        &Forwarding {
            is_extended: false,
            level: Level::Hidden,
            log: |world, command| world.interp.warn(&text!["calling ", Obj::list(command)]),
        }
    }
}

#[derive(Clone, Default)]
pub struct Forward {
    /// The command, then its arguments, before substitution.
    pub template: Box<[Obj]>,
    pub default: Option<Obj>,
    pub method_prefix: Option<Obj>,
    pub objscope: bool,
    pub verbose: bool,
    /// The command that `-earlybinding` found.
    pub bound: Option<Command>,
    pub style: &'static Forwarding,
    /// The command that is told of a template that does not fit.
    pub on_error: Option<Obj>,
    /// Answers a message without building the command, if it can.
    pub shortcut: Option<ForwardShortcut>,
    /// The scripts that the template has substituted, kept for their bytecode.
    pub scripts: RefCell<Vec<Obj>>,
}

/// With the last argument, it must answer without a script and without an error, or not at all.
pub type ForwardShortcut = fn(&Rc<Object>, &Forward, &[Obj], bool) -> Option<Res<Obj>>;

impl Forward {
    pub fn is_extended(&self) -> bool {
        self.style.is_extended
    }

    /// Does what `-earlybinding` asks for, unless the target is an object or a proc.
    pub fn bind_early(&mut self, target: Option<Command>) {
        self.bound =
            target.filter(|one| one.handler::<Object>().is_none() && Proc::of(one).is_none());
    }

    pub fn script(&self, text: &[u8]) -> Obj {
        let mut scripts = self.scripts.borrow_mut();
        scripts.iter().find(|script| script.bytes() == text).cloned().unwrap_or_else(|| {
            scripts.push(Obj::new(text));
            scripts[scripts.len() - 1].clone()
        })
    }
}
