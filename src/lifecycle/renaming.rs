//! The names of copies.

use super::{Place, protect_root};
use crate::model::Object;
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

/// An original and its copy.
pub type Pair = (Rc<Object>, Rc<Object>);

/// The names of the outermost original and of its copy.
pub struct Renaming {
    from: Obj,
    to: Obj,
}

pub fn is_inside(name: &Obj, outer: &Obj) -> bool {
    name.bytes().strip_prefix(outer.bytes()).is_some_and(|rest| rest.starts_with(b"::"))
}

impl Renaming {
    /// `None` if the name is the object's own.
    pub fn new(source: &Rc<Object>, name: &Obj, moving: bool) -> Res<Option<Renaming>> {
        source.require_alive()?;
        let Some(class) = source.class() else { return Ok(None) };
        let (from, to) = (source.name().clone(), Place::of(&class, name)?.name);
        if is_inside(&from, &to) || moving && is_inside(&to, &from) {
            let message =
                text!["can't put ", from, " at ", to, ": one would be destroyed with the other"];
            return Err(source.world.interp.fail("COPY", message));
        }
        if moving && from != to {
            protect_root(source)?;
        }
        Ok((from != to).then_some(Renaming { from, to }))
    }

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
