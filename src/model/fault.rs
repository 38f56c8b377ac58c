//! The errors of the core that a language words in its own way.

use super::Side;
use crate::tcl::Obj;

pub enum Fault<'f> {
    IllegalName(&'f Obj),
    NoParent {
        name: &'f Obj,
        is_class: bool,
    },
    NothingToRecreate(&'f Obj),
    NothingToDestroy(&'f Obj),
    /// The name is that of a command which must not be replaced.
    NameTaken(&'f Obj),
    /// The root class cannot go.
    Root(&'f Obj),
    RootRecreated(&'f Obj),
    OtherSystem {
        object: &'f Obj,
        class: &'f Obj,
    },
    /// The method is static.
    Irreplaceable {
        object: &'f Obj,
        method: &'f Obj,
    },
    /// The object cannot have a relation of classes.
    NotAClass(&'f Obj),
    /// The object's new class is none.
    BadClass {
        object: &'f Obj,
        given: &'f Obj,
    },
    BadSuperclasses(&'f Obj),
    MisorderedSuperclasses(&'f Obj),
    CyclicSuperclasses(&'f Obj),
    BadMixin(&'f Obj),
    BadFilter {
        object: &'f Obj,
        side: Side,
        name: &'f Obj,
    },
    GuardError {
        guard: &'f Obj,
        reason: &'f Obj,
    },
    AssertionFailed {
        condition: &'f Obj,
        method: &'f Obj,
    },
    AssertionError {
        condition: &'f Obj,
        method: &'f Obj,
        reason: &'f Obj,
    },
}
