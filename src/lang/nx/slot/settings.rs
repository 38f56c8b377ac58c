//! The names of the classes of slots, and what a slot's settings say.

use crate::lang::nsf::slots::{is_on, setting, tail};
use crate::model::{Object, Side};
use crate::params::multiplicity;
use crate::tcl::Obj;
use std::rc::Rc;

pub const SLOT: &str = "::nx::Slot";
pub const PARAMETER_SLOT: &str = "::nx::ObjectParameterSlot";
pub const VARIABLE_SLOT: &str = "::nx::VariableSlot";
pub const RELATION_SLOT: &str = "::nx::RelationSlot";

pub const ACCESSORS: [&str; 4] = ["public", "protected", "private", "none"];

/// A setting that counts as absent if it is empty.
pub(super) fn filled(slot: &Object, name: &str) -> Option<Obj> {
    setting(slot, name).filter(|value| !value.is_empty())
}

pub fn variable_name(slot: &Object) -> Obj {
    setting(slot, "name").unwrap_or_else(|| tail(slot))
}

/// The name of the accessor, which for a private variable is not the variable's.
pub(super) fn accessor_name(slot: &Object) -> Obj {
    filled(slot, "settername").unwrap_or_else(|| variable_name(slot))
}

/// The object or class that the slot belongs to, and whom it is for.
pub(super) fn domain(slot: &Object) -> Option<(Rc<Object>, Side)> {
    let domain = slot.world.find(&filled(slot, "domain")?)?;
    let side = crate::lang::nsf::side_of(&domain, is_on(slot, "per-object"));
    Some((domain, side))
}

pub(super) fn has_accessor(slot: &Object) -> bool {
    filled(slot, "accessor").is_some_and(|accessor| !accessor.is("none"))
}

pub fn is_multivalued(slot: &Object) -> bool {
    let bounds = setting(slot, "multiplicity").and_then(|bounds| multiplicity(bounds.bytes()));
    bounds.is_some_and(|(_, many)| many)
}
