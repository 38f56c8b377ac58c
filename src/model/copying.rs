//! The names of the copies in a deep copy.

use super::Renaming;
use crate::tcl::{Obj, text};

pub fn is_inside(name: impl AsRef<[u8]>, outer: impl AsRef<[u8]>) -> bool {
    name.as_ref().strip_prefix(outer.as_ref()).is_some_and(|rest| rest.starts_with(b"::"))
}

impl Renaming {
    /// The name of the copy, if `name` is that of one of the originals.
    pub fn apply(&self, name: &Obj) -> Option<Obj> {
        (*name == self.from || is_inside(name, &self.from))
            .then(|| text![self.to, &name.bytes()[self.from.bytes().len()..]])
    }

    /// Aims a callback at the copies: the object that it calls, and the one that it names to a slot.
    pub fn retarget(&self, command: &Obj, calls_slot: impl Fn(&[Obj]) -> bool) -> Obj {
        let Some(words) = command.try_elements() else { return command.clone() };
        let aimed = |(place, word): (usize, &Obj)| {
            let renamed =
                (place == 0 || place == 2 && calls_slot(&words)).then(|| self.apply(word));
            renamed.flatten().unwrap_or_else(|| word.clone())
        };
        let aimed: Vec<_> = words.iter().enumerate().map(aimed).collect();
        if aimed == words {
            return command.clone();
        }
        // A script that is no pure list would change its meaning if it were quoted as one.
        match command.bytes().strip_prefix(words[0].bytes()).filter(|_| aimed[1..] == words[1..]) {
            Some(rest) => text![Obj::list(&aimed[..1]), rest],
            None => Obj::list(&aimed),
        }
    }
}
