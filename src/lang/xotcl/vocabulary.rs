//! What the language keeps in each interpreter: the words that it uses again and again, which
//! caches recognise by address, and the objects that it knows by name.

use crate::lang::common::known_words;
use crate::model::{LayerState, Message, Object, ObjectName, Role, Skip, World};
use crate::tcl::{Namespace, Obj, Res};
use std::cell::Cell;
use std::rc::Rc;

known_words!(Vocabulary {
    exists: "exists",
    instvar: "instvar",
    objectparameter: "objectparameter",
    search_defaults: "searchDefaults",
    set: "set",
    name: "name",
    domain: "domain",
    manager: "manager",
    default: "default",
    options: "__options",
    defaults: "__defaults",
    attribute: "::xotcl::Attribute",
    nonpos_args: "::xotcl::nonposArgs",
    parameter_type: "::xotcl::parameterType",
    package_namespace: "::xotcl",
    contains: "contains",
    info: "info",
    istype: "istype",
    trace: "trace",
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

#[inline(always)]
pub(super) fn vocabulary(world: &World) -> &Vocabulary {
    world.state().expect("it is made with the world")
}

/// `::xotcl`, where `new` puts its objects.
#[inline]
pub fn package_namespace(world: &World) -> Res<Namespace> {
    let known = world.interp.global_namespace().child(b"xotcl");
    known.map_or_else(|| world.interp.require_namespace(&vocabulary(world).package_namespace), Ok)
}

/// The name under which objects have the built-in of that role.
#[inline(always)]
pub(super) fn method_name(object: &Object, role: Role) -> Obj {
    let words = || vocabulary(&object.world);
    match role {
        Role::Alloc => object.message_name(Message::Alloc),
        Role::Create => object.message_name(Message::Create),
        Role::Exists => words().exists.clone(),
        Role::Info => words().info.clone(),
        Role::Instvar => words().instvar.clone(),
        Role::ObjectParameter => words().objectparameter.clone(),
        Role::SearchDefaults => words().search_defaults.clone(),
        Role::Set => words().set.clone(),
        _ => unreachable!("nothing asks for that built-in by its role"),
    }
}

/// Whether a script's message would just run the built-in, with nothing looking on.
#[inline(always)]
pub(super) fn runs(object: &Rc<Object>, role: Role) -> bool {
    object.may_skip(Skip::Call(role), || method_name(object, role))
}

/// The same for a step of the system.
#[inline(always)]
pub(super) fn leaves_to_system(object: &Rc<Object>, role: Role) -> bool {
    object.may_skip(Skip::Step(role), || method_name(object, role))
}

/// The same for a method of the library that has no role.
#[inline]
pub(super) fn runs_library(object: &Rc<Object>, name: &Obj) -> bool {
    object.may_skip_along(Skip::Library(Role::Other), &object.chain(name))
}
