//! The errors of the core in the words of nsf, which programs match.

use crate::model::{Fault, Side};
use crate::tcl::{Code, Interp, Obj, text};

#[cold]
pub fn outside_method(interp: Interp, what: &Obj) -> Code {
    let why = " called outside the context of a Next Scripting method";
    interp.fail("CONTEXT", text!["no current object; ", what, why])
}

pub fn word(fault: Fault) -> Obj {
    let expected = |relation: &str, what: &str, given: &Obj| {
        text![relation, ": expected ", what, " but got \"", given, "\""]
    };
    let place = |condition: &Obj, method: &Obj| text!["{", condition, "} in proc '", method, "'"];
    match fault {
        Fault::IllegalName(name) => text!["cannot allocate object - illegal name '", name, "'"],
        Fault::NoParent { name, .. } => {
            text!["cannot allocate object '", name, "': its parent namespace does not exist"]
        }
        Fault::NothingToRecreate(name) => text!["can't recreate non existing object ", name],
        Fault::NothingToDestroy(name) => {
            text!["can't destroy object ", name, " that does not exist"]
        }
        Fault::NameTaken(name) => {
            text!["refuse to overwrite cmd ", name, "; delete/rename it before overwriting"]
        }
        Fault::Root(name) => text!["cannot destroy base class ", name],
        Fault::RootRecreated(name) => text!["cannot recreate base class ", name],
        Fault::OtherSystem { object, class } => {
            text!["class \"", object, "\" has a different object system as class  \"", class, "\""]
        }
        Fault::Irreplaceable { method, .. } => {
            text!["refuse to overwrite protected method '", method, "'; derive e.g. a subclass!"]
        }
        Fault::NotAClass(name) => text!["expected class but got \"", name, "\""],
        Fault::BadClass { given, .. } => expected("class", "a class", given),
        Fault::BadSuperclasses(given) => expected("superclass", "a list of classes", given),
        Fault::MisorderedSuperclasses(given) => {
            expected("superclass", "classes in dependence order", given)
        }
        Fault::CyclicSuperclasses(given) => expected("superclass", "a cycle-free graph", given),
        Fault::BadMixin(name) => expected("mixin", "a class as mixin", name),
        Fault::BadFilter { object, side, name } => {
            let holder = if side == Side::Own { "object" } else { "class" };
            text![holder, " filter: can't find filterproc '", name, "' on ", object, " "]
        }
        Fault::GuardError { guard, reason } => text!["Guard error: '", guard, "'\n", reason],
        Fault::AssertionFailed { condition, method } => {
            text!["assertion failed check: ", place(condition, method)]
        }
        Fault::AssertionError { condition, method, reason } => {
            text!["error in Assertion: ", place(condition, method), "\n", reason]
        }
    }
}
