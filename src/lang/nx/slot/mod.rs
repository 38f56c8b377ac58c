//! Slots: the objects that stand for properties, variables and relations.
//!
//! A slot's settings are its instance variables. `init` acts on them: it checks the default, makes
//! the accessor, and tells the domain that its parameters have changed.

mod classes;
mod define;
mod parsing;
mod relations;
mod setup;
mod spec;
mod traces;
mod values;

pub use classes::{install, library_slot};
pub use define::{OF_CLASSES, OF_OBJECTS, declare};
pub use relations::syntax as relation_syntax;
pub use setup::{forwarder, forwarding_accessor, is_multivalued, make_accessor, set_up_variable};
pub use spec::{definition, is_refined, parameter, setter_spec};
pub use values::{UNCHECKED_DELETE, VALUE_SET};

use crate::lang::nsf::slots::{is_on, setting, tail};
use crate::model::{Object, Side};
use crate::tcl::Obj;
use std::rc::Rc;

pub const SLOT: &str = "::nx::Slot";
pub const PARAMETER_SLOT: &str = "::nx::ObjectParameterSlot";
pub const VARIABLE_SLOT: &str = "::nx::VariableSlot";
pub const RELATION_SLOT: &str = "::nx::RelationSlot";

pub const ACCESSORS: [&str; 4] = ["public", "protected", "private", "none"];

/// A setting that counts as absent if it is empty.
fn filled(slot: &Object, name: &str) -> Option<Obj> {
    setting(slot, name).filter(|value| !value.is_empty())
}

pub fn variable_name(slot: &Object) -> Obj {
    setting(slot, "name").unwrap_or_else(|| tail(slot))
}

/// The name of the accessor, which for a private variable is not the variable's.
fn accessor_name(slot: &Object) -> Obj {
    filled(slot, "settername").unwrap_or_else(|| variable_name(slot))
}

/// The object or class that the slot belongs to, and whom it is for.
fn domain(slot: &Object) -> Option<(Rc<Object>, Side)> {
    let domain = slot.world.find(&filled(slot, "domain")?)?;
    let side = crate::lang::nsf::side_of(&domain, is_on(slot, "per-object"));
    Some((domain, side))
}

fn is_a(slot: &Rc<Object>, class: &str) -> bool {
    slot.shape().intrinsic().iter().any(|own| own.name().is(class))
}
