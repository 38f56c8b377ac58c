//! The methods of classes that make and unmake instances, and the superclass that a class begins with.

use super::objects::with_residual_arguments;
use super::scripted;
use crate::dispatch::variables;
use crate::lang::common::methods::create_unknown;
use crate::lang::nsf::definition::Site;
use crate::lang::nsf::{self, slots};
use crate::lang::nx::slot::{VARIABLE_SLOT, library_slot};
use crate::lang::nx::{Member, library_class, send_if_refined};
use crate::model::{Builtin, Object, Role, Side, class_method, method_nr};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

pub const OBJECT: &str = "::xotcl::Object";
pub const CLASS: &str = "::xotcl::Class";

pub const METHODS: &[Member] = &[
    scripted(class_method!("allinstances", "", all_instances).usage("")),
    Member::shared("alloc", "methods::class::alloc").fixed(),
    Member::shared("create", "methods::class::create").fixed(),
    Member::shared("dealloc", "methods::class::dealloc").fixed(),
    Member::shared("instfilterguard", "methods::class::filterguard"),
    Member::shared("instmixinguard", "methods::class::mixinguard"),
    Member::shared("new", "methods::class::new"),
    Member::shared("recreate", "methods::class::recreate"),
    scripted(UNKNOWN),
    scripted(class_method!("__class_configureparameter", "", |class| {
        with_residual_arguments(class, slots::parameters_of_instances(class)?)
    })),
];

pub const UNKNOWN: Builtin = method_nr!("unknown", "args", |nr, class, args| match args {
    [name, rest @ ..] if class.understands(Role::Create).is_some() && class.skips(Role::Create) => {
        nsf::configure::create_at_senders_level(nr, class, name, rest)
    }
    _ => create_unknown(nr, class, args),
})
.for_classes();

fn all_instances(class: &Rc<Object>) -> Res<Obj> {
    let sent = send_if_refined(class, &["info", "instances"], || [Obj::new("-closure")])?;
    Ok(sent.unwrap_or_else(|| nsf::info::instances(class, true, None)))
}

/// The variables of a meta-class that name the roots for its instances, with their defaults.
const ROOTS: [(&str, &str); 2] = [("__default_superclass", OBJECT), ("__default_metaclass", CLASS)];

pub fn install_defaults(meta: &Rc<Object>) -> Res {
    let slot_class = library_class(meta, VARIABLE_SLOT)?;
    for (name, default) in ROOTS {
        library_slot(&slot_class, meta, name, &[("default", default), ("accessor", "public")])?;
        Site::new(meta, Side::Instances, &Obj::new(name)).define_setter()?;
    }
    Ok(())
}

pub fn chosen_root(class: &Rc<Object>, is_meta: bool) -> Option<Rc<Object>> {
    let (variable, usual) = ROOTS[usize::from(is_meta)];
    let shape = class.class()?.instance_shape();
    let name =
        shape.intrinsic().iter().find_map(|meta| variables::peek(meta, variable.as_bytes()))?;
    if name.is(usual) { None } else { class.world.find(&name) }
}
