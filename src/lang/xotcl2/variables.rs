//! The methods that work on variables and levels.

use super::scripted;
use crate::dispatch::variables;
use crate::lang::nx::Member;
use crate::model::{Invocation, Role, method, method_nr};
use crate::tcl::{Obj, Res, after_colon};

pub const SET: Member = Member::variant(
    "set",
    "",
    method!("set", "varName newValue:optional", set).usage("varName ?newValue?").role(Role::Set),
);

pub const METHODS: &[Member] = &[
    Member::command("append", "::append", "object"),
    Member::command("array", "::array", "object"),
    Member::command("dict", "::dict", "object"),
    Member::command("eval", "::eval", "object"),
    Member::shared("exists", "methods::object::exists"),
    Member::command("incr", "::incr", "object"),
    Member::shared("instvar", "methods::object::instvar"),
    Member::command("lappend", "::lappend", "object"),
    SET,
    Member::command("subst", "::subst", "object"),
    Member::command("trace", "::trace", "object"),
    Member::command("unset", "::unset", "object"),
    Member::shared("uplevel", "methods::object::uplevel"),
    Member::shared("upvar", "methods::object::upvar"),
    scripted(method_nr!("vwait", "varName", variables::wait_for).usage("varName")),
];

/// A trace finds the object as `self`.
fn set(call: &Invocation, name: &Obj, value: Option<&Obj>) -> Res<Obj> {
    let (object, interp) = (call.this(), call.interp());
    let bare = after_colon(name.bytes()).map(Obj::new);
    let name = bare.as_ref().unwrap_or(name);
    match value {
        Some(value) if variables::try_set(object, name, value) => Ok(value.clone()),
        Some(value) => variables::on_behalf(object, call.path, || interp.set_var(name, value)),
        None => variables::peek(object, name.bytes())
            .map_or_else(|| variables::on_behalf(object, call.path, || interp.get_var(name)), Ok),
    }
}
