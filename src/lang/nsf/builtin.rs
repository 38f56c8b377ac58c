//! What the built-ins of the drop-in have in common.

use crate::dispatch::typed;
use crate::model::{Builtin, Given, Object, Run, Side};
use crate::tcl::{Nr, Obj, Res};
use std::rc::Rc;

type Function = fn(&Given) -> Res<Obj>;
type Scheduling = for<'c> fn(Nr<'c>, &Given<'c, '_>) -> Res;

pub const fn command(name: &'static str, signature: &'static str, run: Function) -> Builtin {
    Builtin::new(name, signature, Run::Typed(run))
}

pub const fn command_nr(name: &'static str, signature: &'static str, run: Scheduling) -> Builtin {
    Builtin::new(name, signature, Run::TypedNr(run))
}

pub const fn method(name: &'static str, signature: &'static str, run: Function) -> Builtin {
    command(name, signature, run).for_objects()
}

pub const fn method_nr(name: &'static str, signature: &'static str, run: Scheduling) -> Builtin {
    command_nr(name, signature, run).for_objects()
}

pub const fn class_method(name: &'static str, signature: &'static str, run: Function) -> Builtin {
    method(name, signature, run).for_classes()
}

pub fn side_of(object: &Object, per_object: bool) -> Side {
    if object.is_class() && !per_object { Side::Instances } else { Side::Own }
}

/// The side that a built-in works on, which says so in its generic argument.
pub const fn side<const OWN: bool>() -> Side {
    if OWN { Side::Own } else { Side::Instances }
}

pub const OWN: bool = true;
pub const INSTANCES: bool = false;

pub fn names(objects: impl IntoIterator<Item = Rc<Object>>) -> Obj {
    objects.into_iter().map(|object| object.name().clone()).collect()
}

impl Given<'_, '_> {
    /// The object that a required argument names, if it is of the parameter's type.
    #[inline]
    pub fn object(&self, parameter: usize) -> Res<Rc<Object>> {
        typed::object(self.world(), self.param(parameter), self.get(parameter))
    }

    pub fn optional_object(&self, parameter: usize) -> Res<Option<Rc<Object>>> {
        self.optional(parameter).map(|_| self.object(parameter)).transpose()
    }

    /// An argument that is checked by its parameter's type.
    pub fn checked(&self, parameter: usize) -> Res<Option<Obj>> {
        self.optional(parameter)
            .map(|value| typed::check(self.world(), self.param(parameter), value))
            .transpose()
    }

    pub fn or_empty(&self, value: Option<Obj>) -> Res<Obj> {
        Ok(value.unwrap_or_else(|| self.interp().empty()))
    }
}
