//! How queries select among objects.

use crate::lifecycle::qualify;
use crate::model::{Objects, World};
use crate::query::{self, Holder, Only, Selector};
use crate::tcl::Obj;

pub fn selector(world: &World, pattern: Option<&Obj>) -> Selector {
    match (Selector::new(world, pattern, b":"), pattern) {
        // The name may be that of a hidden object.
        (Selector::Named(None), Some(name)) if world.has_hidden.get() => {
            Selector::Glob(qualify(world, name))
        }
        (selector, _) => selector,
    }
}

/// The names of the objects that match, and still have their commands.
pub fn objects(world: &World, pattern: Option<&Obj>, list: impl FnOnce(Only) -> Objects) -> Obj {
    let selector = selector(world, pattern);
    query::names(selector.select(list).filter(|object| object.is_listed()))
}

pub fn mixins(holder: Holder, inherited: bool, guards: bool, pattern: Option<&Obj>) -> Obj {
    let list = |only: Only| query::mixins(holder, inherited, guards, only);
    selector(&holder.0.world, pattern).select_mixins(guards, list)
}
