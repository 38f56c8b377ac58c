//! Making and finding the objects and classes of the library.

use crate::lifecycle::{Place, allocate};
use crate::model::{Object, Progress};
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

pub const OBJECT: &str = "::nx::Object";
pub const CLASS: &str = "::nx::Class";

/// An instance that is complete as it is allocated.
pub fn new_object(class: &Rc<Object>, name: impl AsRef<[u8]>) -> Res<Rc<Object>> {
    let object = allocate(class, &Place::of(class, &Obj::new(name))?)?;
    object.note(Progress::Initialized);
    Ok(object)
}

pub fn library_class(asker: &Object, name: &str) -> Res<Rc<Object>> {
    let (world, name) = (&asker.world, Obj::new(name));
    let missing =
        || world.interp.fail("LOOKUP OBJECT", text!["the class ", name, " of NX is gone"]);
    world.find(&name).filter(|class| class.is_class()).ok_or_else(missing)
}
