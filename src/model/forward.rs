//! Forwarders, as data.

use super::{Flag, Forward, ForwardShortcut, Forwarding, Level, Object};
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

    /// The template passes the object's name, which must still lead to it.
    #[inline]
    pub fn shortcut_for(&self, object: &Object) -> Option<ForwardShortcut> {
        self.shortcut.filter(|_| !object.is(Flag::Nameless) && !object.is_dead())
    }

    /// A part of the template as a value. The same comes again, with what Tcl has made of it.
    pub fn word(&self, text: &[u8]) -> Obj {
        self.kept([b"", text], true)
    }

    /// The name with the prefix. The caches know the first few by their addresses.
    pub fn prefixed(&self, prefix: &Obj, name: &Obj) -> Obj {
        const MOST_WORDS: usize = 8;
        const LONGEST_NAME: usize = 64;
        let keeps = self.words.borrow().len() < MOST_WORDS && name.bytes().len() <= LONGEST_NAME;
        self.kept([prefix.bytes(), name.bytes()], keeps)
    }

    fn kept(&self, [start, end]: [&[u8]; 2], keeps_new: bool) -> Obj {
        let is_it = |word: &&Obj| {
            let text = word.bytes();
            // With an empty slice, `memcmp` may touch an unmapped address, which is slow.
            text.len() == start.len() + end.len()
                && text.ends_with(end)
                && (start.is_empty() || text.starts_with(start))
        };
        let mut words = self.words.borrow_mut();
        words.iter().find(is_it).cloned().unwrap_or_else(|| {
            let word = text![start, end];
            words.extend(keeps_new.then(|| word.clone()));
            word
        })
    }
}
