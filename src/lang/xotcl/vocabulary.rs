//! What the language keeps in each interpreter: the words that it uses again and again, which
//! caches recognise by address, and the objects that it knows by name.

use crate::lang::common::known_words;
use crate::model::{LayerState, ObjectName, World};
use crate::tcl::Obj;
use std::cell::Cell;

known_words!(Vocabulary() {
    name: "name",
    domain: "domain",
    manager: "manager",
    default: "default",
    options: "__options",
    defaults: "__defaults",
    attribute: "::xotcl::Attribute",
    nonpos_args: "::xotcl::nonposArgs",
    parameter_type: "::xotcl::parameterType",
    contains: "contains",
    istype: "istype",
    noinit_flag: "-noinit",
    old_values: "__oldvalue",
    value_changed: "__value_changed_cmd",
    check_single: "check_single_value",
    check_multiple: "check_multiple_values",
    string_is: "::tcl::string::is";
    /// The objects whose methods are the options of `info`.
    pub object_info: ObjectName = ObjectName::new(Obj::new("::xotcl::objectInfo")),
    pub class_info: ObjectName = ObjectName::new(Obj::new("::xotcl::classInfo")),
    pub copy_handler: ObjectName = ObjectName::new(Obj::new("::xotcl::Object::CopyHandler")),
    /// How many `contains` scripts have begun and not ended.
    pub containers: Cell<u32> = Cell::new(0),
});

impl LayerState for Vocabulary {
    const PLACE: usize = 0;
}

#[inline]
pub(super) fn vocabulary(world: &World) -> &Vocabulary {
    world.state().expect("it is made with the world")
}
