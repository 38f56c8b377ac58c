//! The methods that work on variables and levels.

use crate::dispatch::{stack, variables};
use crate::lang::common::{levels, methods};
use crate::model::{Builtin, Invocation, Object, Role, method, method_nr};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

const UPVAR_USAGE: &str = "?level? otherVar localVar ?otherVar localVar ...?";

pub const AUTONAME: Builtin = methods::AUTONAME.usage("autoname [-instance | -reset] name");

pub const METHODS: &[Builtin] = &[
    AUTONAME,
    method!("exists", "var", variables::exists).usage("exists var").role(Role::Exists),
    method!("instvar", "var args", |call: &Invocation, _, _| {
        variables::link_all(call.this(), call.words)
    })
    .usage("instvar ?vars?")
    .role(Role::Instvar),
    method!("set", "var value:optional", get_or_set).usage("set var ?value?").role(Role::Set),
    method_nr!("uplevel", "levelOrCommand args", |nr, call: &Invocation, _, _| {
        levels::uplevel(nr, call.words, stack::calling_frame)
    })
    .usage("?level? command ?arg ...?"),
    method!("upvar", "levelOrOtherVar var args", |call: &Invocation, _, _, _| {
        let wrong_args = || call.interp().usage(call.this().name(), UPVAR_USAGE);
        levels::upvar(call.interp(), call.words, stack::linking_frame, wrong_args)
    })
    .usage(UPVAR_USAGE),
    method_nr!("vwait", "var", variables::wait_for).usage("vwait varname"),
];

#[inline]
pub fn get_or_set(object: &Rc<Object>, name: &Obj, value: Option<&Obj>) -> Res<Obj> {
    match value {
        Some(value) => variables::set(object, name, value),
        None => variables::get(object, name),
    }
}
