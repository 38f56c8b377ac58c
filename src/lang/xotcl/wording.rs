//! The errors of the core in the words of XOTcl 1.6, which programs match.

use crate::model::Fault;
use crate::tcl::{Obj, text};

pub fn word(fault: Fault) -> Obj {
    let superclass =
        |what: &str, given: &Obj| text!["superclass: expected ", what, " but got '", given, "'"];
    let place = |condition: &Obj, method: &Obj| text!["{", condition, "} in proc '", method, "'"];
    match fault {
        Fault::IllegalName(name) => text!["Cannot create object -- illegal name '", name, "'"],
        Fault::NoParent { name, is_class } => {
            let kind = if is_class { "Class" } else { "Object" };
            text![kind, " alloc failed for '", name, "' (possibly parent namespace does not exist)"]
        }
        Fault::NothingToRecreate(name) => text!["can't recreate not existing obj ", name],
        Fault::NothingToDestroy(name) => {
            text!["Can't destroy object ", name, " that does not exist."]
        }
        Fault::NameTaken(name) => {
            text!["can't create '", name, "': it would replace a static method"]
        }
        Fault::Root(name) | Fault::RootRecreated(name) => {
            text![name, " is a root class: it cannot be destroyed, moved or re-created"]
        }
        Fault::OtherSystem { object, class } => {
            text![object, " and ", class, " belong to different object systems"]
        }
        Fault::Irreplaceable { object, method } => {
            text![
                "method '",
                method,
                "' of ",
                object,
                " is static: it cannot be replaced or deleted"
            ]
        }
        Fault::NotAClass(name) => text!["'", name, "' method should be called on 'Class'"],
        Fault::BadClass { object, .. } => text!["class: expected a class but got '", object, "'"],
        Fault::BadSuperclasses(given) => superclass("a list of classes", given),
        Fault::MisorderedSuperclasses(given) => superclass("classes in dependence order", given),
        Fault::CyclicSuperclasses(given) => superclass("a cycle-free graph", given),
        Fault::BadMixin(name) => text!["mixin: expected a class as mixin but got '", name, "'"],
        Fault::BadFilter { object, side, name } => {
            text![side.prefix(), "filter: can't find filterproc on: ", object, " - proc: ", name]
        }
        Fault::GuardError { guard, reason } => text!["Guard Error: '", guard, "'\n\n", reason],
        Fault::AssertionFailed { condition, method } => {
            text!["Assertion failed check: ", place(condition, method)]
        }
        Fault::AssertionError { condition, method, reason } => {
            text!["Error in Assertion: ", place(condition, method), "\n\n", reason]
        }
    }
}
