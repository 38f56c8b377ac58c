//! The commands of `::nsf` that concern the whole interpreter.

use super::{command, state, systems};
use crate::dispatch::{self, stack, variables};
use crate::lifecycle;
use crate::model::{Builtin, Given};
use crate::tcl::{Obj, Res, text};

pub const COMMANDS: &[Builtin] = &[
    // The bodies that `info body` shows for an `nsf::proc` begin with this; we do its work on entry.
    command("__unset_unknown_args", "", |given| given.done()),
    command(
        "configure",
        "option:oneof=configureoption|debug|dtrace|filter|softrecreate|objectsystems|keepcmds|checkresults|checkarguments value:optional",
        configure,
    ),
    command("definitionnamespace", "", |given| {
        Ok(Obj::new(stack::sending_namespace(given.interp()).name()))
    }),
    command("finalize", "-keepvars:switch", |given| {
        lifecycle::finalize(given.world());
        given.done()
    }),
    command("interp", "name args:allargs", interp),
    command("mixin", "object:object -per-object:switch classes", super::objects::add_mixins),
    command("nscopyvars", "fromNs toNs", copy_variables),
];

/// Returns the setting as it was.
fn configure(given: &Given) -> Res<Obj> {
    let (world, state) = (given.world(), state(given.world()));
    let setting = match given.choice(0)? {
        "debug" => return configure_debug(given),
        "objectsystems" => return Ok(systems::describe(world)),
        "dtrace" => return given.boolean(1).and_then(|_| given.answer(false)),
        "filter" => &world.filters_on,
        "softrecreate" => &world.soft_recreate,
        "keepcmds" => &state.keeps_scripts,
        "checkresults" => &state.checks_results,
        _ => &world.checks_arguments,
    };
    let old = setting.get();
    setting.set(given.boolean(1)?.unwrap_or(old));
    given.answer(old)
}

fn configure_debug(given: &Given) -> Res<Obj> {
    let debug = &state(given.world()).debug;
    if let Some(value) = given.optional(1) {
        let refuse = || {
            given
                .interp()
                .fail("PARAMETER VALUE", text!["expected integer but got \"", value, "\""])
        };
        debug.set(value.try_int().ok_or_else(refuse)?);
    }
    Ok(Obj::int(debug.get()))
}

/// Tcl's `interp`, which also loads `::nsf` into each interpreter that it creates.
fn interp(given: &Given) -> Res<Obj> {
    let result = given.interp().invoke(&dispatch::words(&Obj::new("::interp"), given.words))?;
    if given.get(0).bytes().starts_with(b"cr") {
        given.interp().in_child(&result, |child| (given.world().hooks.load)(child, super::NAME))?;
    }
    Ok(result)
}

/// Either end is an object or a namespace.
fn copy_variables(given: &Given) -> Res<Obj> {
    let (world, interp) = (given.world(), given.interp());
    let missing = |role: &str, name: &Obj| {
        interp.fail(
            "LOOKUP NAMESPACE",
            text!["CopyVars: ", role, " object/namespace ", name, " does not exist"],
        )
    };
    let namespace = |name| interp.find_namespace(&lifecycle::qualify(world, name));
    let (from, to) = (given.get(0), given.get(1));
    let all = match (lifecycle::find_object(world, from), namespace(from)) {
        (Some(object), _) => Some(variables::listed(&object)),
        (None, Some(namespace)) => namespace.vars().map(|vars| vars.all()),
        _ => return Err(missing("Origin", from)),
    };
    let all = all.unwrap_or_default();
    match (lifecycle::find_object(world, to), namespace(to)) {
        (Some(object), _) => lifecycle::copy_into_object(&all, &object)?,
        (None, Some(namespace)) => lifecycle::copy_into_namespace(interp, &all, &namespace)?,
        _ => return Err(missing("Destination", to)),
    }
    given.done()
}
