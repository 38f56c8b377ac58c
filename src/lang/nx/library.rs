//! Making and finding the objects and classes of the library.

pub use crate::lifecycle::new_object;
use crate::model::Object;
use crate::tcl::{Res, text};
use std::rc::Rc;

pub const OBJECT: &str = "::nx::Object";
pub const CLASS: &str = "::nx::Class";

pub fn library_class(asker: &Object, name: &'static str) -> Res<Rc<Object>> {
    let (world, name) = (&asker.world, asker.world.word(name));
    let missing =
        || world.interp.fail("LOOKUP OBJECT", text!["the class ", name, " of NX is gone"]);
    world.find(&name).filter(|class| class.is_class()).ok_or_else(missing)
}
