//! The names of the classes of slots, and what a slot's settings say.

use crate::dispatch::variables;
use crate::lang::nsf::reader::multiplicity;
pub(super) use crate::lang::nsf::slots::domain;
use crate::lang::nsf::slots::{setting, tail};
use crate::model::Object;
use crate::tcl::{Obj, Res};
use std::rc::Rc;

pub const META_SLOT: &str = "::nx::MetaSlot";
pub const SLOT: &str = "::nx::Slot";
pub const PARAMETER_SLOT: &str = "::nx::ObjectParameterSlot";
pub const VARIABLE_SLOT: &str = "::nx::VariableSlot";
pub const RELATION_SLOT: &str = "::nx::RelationSlot";

pub const ACCESSORS: [&str; 4] = ["public", "protected", "private", "none"];

/// A slot, or the definition of a variable that may need none.
pub(super) trait HasSettings {
    fn setting(&self, name: &str) -> Option<Obj>;

    fn says(&self, name: &str, value: &str) -> bool {
        self.setting(name).is_some_and(|own| own.is(value))
    }

    fn is_on(&self, name: &str) -> bool {
        self.setting(name).and_then(|value| value.try_bool()) == Some(true)
    }

    /// The kinds of substitution that `substdefault` asks for.
    fn substitutions(&self) -> u8 {
        match self.setting("substdefault").and_then(|kinds| kinds.try_int()) {
            Some(kinds) => kinds as u8 & 0b111,
            None if self.is_on("substdefault") => 0b111,
            None => 0,
        }
    }
}

impl HasSettings for Object {
    fn setting(&self, name: &str) -> Option<Obj> {
        setting(self, name)
    }
}

pub(super) fn store(slot: &Rc<Object>, name: &'static str, value: &Obj) -> Res {
    variables::set(slot, &slot.world.word(name), value).map(drop)
}

/// A setting that counts as absent if it is empty.
pub(super) fn filled(slot: &Object, name: &str) -> Option<Obj> {
    setting(slot, name).filter(|value| !value.is_empty())
}

pub fn variable_name(slot: &Object) -> Obj {
    setting(slot, "name").unwrap_or_else(|| tail(slot))
}

/// The name of the accessor, which for a private variable is not the variable's.
pub fn accessor_name(slot: &Object) -> Obj {
    filled(slot, "settername").unwrap_or_else(|| variable_name(slot))
}

pub(super) fn has_accessor(slot: &Object) -> bool {
    filled(slot, "accessor").is_some_and(|accessor| !accessor.is("none"))
}

/// Whether the value may be empty, and whether it may have many elements.
pub(super) fn bounds(slot: &Object) -> Option<(bool, bool)> {
    multiplicity(setting(slot, "multiplicity")?.bytes())
}

pub fn is_multivalued(slot: &Object) -> bool {
    bounds(slot).is_some_and(|(_, many)| many)
}
