//! What the built-ins have in common.

use crate::lifecycle::find_object;
use crate::model::{Object, Side, World};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// The object that an argument names.
pub fn subject(world: &World, name: &Obj) -> Res<Rc<Object>> {
    find_object(world, name).map_or_else(|| world.require(name), Ok)
}

pub fn side_of(object: &Object, per_object: bool) -> Side {
    if object.is_class() && !per_object { Side::Instances } else { Side::Own }
}
