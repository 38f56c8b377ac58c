//! Forwarders, as data.

use super::{Forward, Forwarding, Level, Object};
use crate::tcl::{Command, Obj, Proc, text};

impl Default for &'static Forwarding {
    fn default() -> Self {
        &Forwarding {
            is_extended: false,
            level: Level::Hidden,
            log: |world, command| world.interp.warn(&text!["calling ", Obj::list(command)]),
        }
    }
}

impl Forward {
    /// One with these options, and without a template yet.
    pub fn new(
        [default, prefix, on_error]: [Option<&Obj>; 3],
        objscope: bool,
        verbose: bool,
    ) -> Self {
        Forward::with(default.cloned(), prefix.cloned(), on_error.cloned(), objscope, verbose)
    }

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
