//! The commands of `::nsf::var`.

use super::command;
use crate::dispatch::{Record, quick, stack, variables};
use crate::model::{Builtin, Given, Object};
use crate::tcl::{FrameRef, Obj, Res, Var, split_element, split_name, text};
use std::rc::Rc;

pub const GET: Builtin =
    command("get", "-array:switch -notrace:switch object:object varName", |given| {
        get_or_set(given, None)
    });
pub const SET: Builtin =
    command("set", "-array:switch -notrace:switch object:object varName value:optional", |given| {
        get_or_set(given, given.optional(4))
    });

pub const COMMANDS: &[Builtin] = &[
    command("exists", "-array:switch object:object varName", exists),
    GET,
    command("import", "object:object args", |given| {
        import(given, &given.object(0)?, given.rest(1))
    }),
    SET,
    command("unset", "-nocomplain:switch object:object varName", |given| {
        unset(&given.object(1)?, checked_name(given, 2)?, given.switch(0))
    }),
];

fn checked_name<'c>(given: &Given<'c, '_>, parameter: usize) -> Res<&'c Obj> {
    let name = given.get(parameter);
    match name.bytes().starts_with(b":") {
        true => {
            let why = "\" must not contain namespace separator or colon prefix";
            Err(given.interp().fail("NAME", text!["variable name \"", name, why]))
        }
        false => Ok(name),
    }
}

fn array(object: &Rc<Object>, command: &str, arguments: &[Obj]) -> Res<Obj> {
    let words = crate::dispatch::words(&Obj::new(command), arguments);
    variables::in_view(object, || object.world.interp.invoke(&words))
}

fn exists(given: &Given) -> Res<Obj> {
    let (object, name) = (given.object(1)?, checked_name(given, 2)?);
    match given.switch(0) {
        true => array(&object, "::tcl::array::exists", std::slice::from_ref(name)),
        false => given.answer(variables::exists(&object, name)?),
    }
}

/// The scalar or element, if it is one that can be reached without running a trace.
fn untraced(object: &Rc<Object>, name: &Obj) -> Res<Option<Var>> {
    match split_element(name.bytes()).is_none() && split_name(name.bytes()).is_none() {
        true => Ok(object.with_writable_vars(|vars| vars.require(name))),
        false => variables::in_view(object, || object.world.interp.require_var(name)),
    }
}

pub fn set_untraced(object: &Rc<Object>, name: &Obj, value: &Obj) -> Res<Obj> {
    match untraced(object, name)?.is_some_and(|var| var.store_untraced(Some(value))) {
        true => Ok(value.clone()),
        false => variables::set(object, name, value),
    }
}

pub fn get_untraced(object: &Rc<Object>, name: &Obj) -> Res<Obj> {
    let missing = || {
        let code =
            Obj::list(&[Obj::new("TCL"), Obj::new("LOOKUP"), Obj::new("VARNAME"), name.clone()]);
        object.world.interp.fail_with(&code, &text!["can't read \"", name, "\": no such variable"])
    };
    untraced(object, name)?.and_then(|var| var.value()).ok_or_else(missing)
}

/// For the signature of [`SET`].
pub fn get_or_set(given: &Given, value: Option<&Obj>) -> Res<Obj> {
    let (object, name) = (given.object(2)?, checked_name(given, 3)?);
    match (given.switch(0), given.switch(1), value) {
        (true, _, None) => array(&object, "::tcl::array::get", std::slice::from_ref(name)),
        (true, _, Some(value)) => {
            array(&object, "::tcl::array::set", &[name.clone(), value.clone()])
        }
        (_, true, None) => get_untraced(&object, name),
        (_, true, Some(value)) => set_untraced(&object, name, value),
        (_, _, None) => variables::get(&object, name),
        (_, _, Some(value)) => variables::set(&object, name, value),
    }
}

pub fn unset(object: &Rc<Object>, name: &Obj, quietly: bool) -> Res<Obj> {
    if let Some(done) = quick::unset(object, name, quietly) {
        return Ok(done);
    }
    let words = [Obj::new("-nocomplain"), Obj::new("--"), name.clone()];
    array(object, "::unset", &words[usize::from(!quietly)..])
}

/// Links instance variables into the sender's frame.
pub(super) fn import(given: &Given, object: &Rc<Object>, names: &[Obj]) -> Res<Obj> {
    let interp = given.interp();
    let is_outside = |frame: FrameRef| !frame.has_locals() && frame.record::<Record>().is_none();
    if let Some(first) =
        names.first().filter(|_| interp.with_stack(|stack| is_outside(stack::sending_frame(stack))))
    {
        let what = if given.receiver.is_some() && given.native.builtin.is_method() {
            "instvar"
        } else {
            "importvar"
        };
        let why = "' into method scope; not called from a method frame";
        return Err(interp.fail("INSTVAR", text![what, " cannot import variable '", first, why]));
    }
    if let Some(name) = names.iter().find(|name| name.bytes().starts_with(b":")) {
        let why = "\" must not contain namespace separator or colon prefix";
        return Err(interp.fail("NAME", text!["variable name \"", name, why]));
    }
    let is_bare_element = |name: &&Obj| {
        split_element(name.bytes()).is_some()
            && name.try_elements().is_some_and(|words| words.len() == 1)
    };
    if let Some(name) = names.iter().find(is_bare_element) {
        let why = ": Variable cannot be an element in an array; use e.g. an alias.";
        return Err(interp.fail(
            "INSTVAR",
            text!["can't make instance variable ", name, " on ", object.name(), why],
        ));
    }
    variables::link_all(object, names)?;
    given.done()
}
