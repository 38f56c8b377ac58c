//! What a language contributes to a deep copy, and the names of the copies.

use super::Object;
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

/// An original and its copy.
pub type Pair = (Rc<Object>, Rc<Object>);

/// How the objects of a language are copied, whatever the language of the tree around them.
pub struct Copying {
    /// Whether a copy is made by asking the original and telling the copy, which programs can see.
    pub by_messages: bool,
    /// The children that a copy includes.
    pub parts: fn(&Rc<Object>) -> Res<Vec<Rc<Object>>>,
    /// Makes an instance of the original's class under that name, without `init`.
    pub blank: fn(&Rc<Object>, &Obj) -> Res<Rc<Object>>,
    /// Gives a copy what it gets before its children are made.
    pub fill: fn(&Pair, &Renaming) -> Res,
    /// Ends the work once all copies are there. It gets those of the other languages too.
    pub complete: fn(&[Pair], &Renaming) -> Res,
}

/// The names of the outermost original and of its copy.
pub struct Renaming {
    pub from: Obj,
    pub to: Obj,
}

pub fn is_inside(name: &Obj, outer: &Obj) -> bool {
    name.bytes().strip_prefix(outer.bytes()).is_some_and(|rest| rest.starts_with(b"::"))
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
