//! The names of copies.

use crate::lifecycle::{Place, protect_root};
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
}
