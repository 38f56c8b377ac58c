//! Objects that the system refers to by a fixed name.

use super::{Object, Slot, World};
use crate::tcl::Obj;
use std::rc::{Rc, Weak};

/// Objects are never renamed, so the one found stays right for as long as it has its command.
pub struct ObjectName {
    pub name: Obj,
    found: Slot<Weak<Object>>,
}

impl ObjectName {
    pub fn new(name: Obj) -> ObjectName {
        ObjectName { name, found: Slot::default() }
    }

    #[inline(always)]
    pub fn find(&self, world: &World) -> Option<Rc<Object>> {
        let known = self.found.peek(Weak::upgrade).flatten();
        known.filter(|object| object.is_listed()).or_else(|| self.search(world))
    }

    #[inline(never)]
    fn search(&self, world: &World) -> Option<Rc<Object>> {
        let found = world.find(&self.name);
        self.found.set(found.as_ref().map(Rc::downgrade));
        found
    }
}
