//! What a slot gives its domain: an accessor, a default, and a script that sets up the variable.

use super::settings::{
    current_object, has_setting, holder, is_on, optional_setting, setting, tell,
};
use crate::dispatch::variables;
use crate::lang::xotcl::vocabulary::vocabulary;
use crate::lifecycle::{find_object, require_object};
use crate::model::{Flag, Object, Side, World};
use crate::params::sorted;
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

/// Gives the domain an accessor that forwards to the manager.
pub(super) fn attach(world: &World, name: &Obj, domain: &Obj, manager: &Obj) -> Res<Obj> {
    let slot = &current_object(world)?;
    if domain.is_empty() {
        return Ok(world.interp.empty());
    }
    let (domain, side) = holder(slot, domain)?;
    let methods = setting(&require_object(world, manager)?, "defaultmethods")?;
    let [default, first, receiver, method] = ["-default", "%1", "%self", "%proc"].map(Obj::new);
    let definer = ["forward", "instforward"][side as usize];
    tell(&domain, &[definer], &[name, &default, &methods, manager, &first, &receiver, &method])
}

/// A line that makes the current object call a method of the slot on an access to the variable.
fn trace_line(slot: &Object, variable: &Obj, operation: &str, method: &str, script: &Obj) -> Obj {
    let add = Obj::command(
        &["::xotcl::my", "trace", "add", "variable"],
        [variable, &Obj::new(operation)],
    );
    let callee = Obj::list(&[slot.name().clone(), Obj::new(method)]);
    let script = Obj::list(std::slice::from_ref(script));
    text![Obj::list(&add), " [::list ", callee, " [::xotcl::self] ", script, "]\n"]
}

/// The line for `initcmd` or `valuecmd`, which a default rules out.
fn computing_line(slot: &Rc<Object>, variable: &Obj) -> Res<Option<Obj>> {
    for (option, method) in [("initcmd", "__default_from_cmd"), ("valuecmd", "__value_from_cmd")] {
        if has_setting(slot, option)? && !variables::is_set(slot, b"default") {
            return Ok(Some(trace_line(slot, variable, "read", method, &setting(slot, option)?)));
        }
    }
    Ok(None)
}

/// The script that puts the traces on a variable. Tcl runs the newest first, so the type judges
/// what `valuechangedcmd` leaves.
fn complete_script(slot: &Rc<Object>, variable: &Obj, computing: Option<Obj>) -> Res<Obj> {
    let typing = tell(slot, &["mk_type_checker"], &[])?;
    let changed = optional_setting(slot, "valuechangedcmd")?
        .map(|script| trace_line(slot, variable, "write", "__value_changed_cmd", &script));
    let ends_line = typing.is_empty() || typing.bytes().ends_with(b"\n");
    let [computing, changed] =
        [computing, changed].map(|line| line.unwrap_or_else(|| Obj::new("")));
    Ok(text![typing, if ends_line { "" } else { "\n" }, computing, changed])
}

pub fn set_up_script(slot: &Rc<Object>, variable: &Obj) -> Res<Obj> {
    complete_script(slot, variable, computing_line(slot, variable)?)
}

/// Registers an attribute's default and traces with its domain.
pub(super) fn declare(world: &World, domain: &Obj, name: &Obj) -> Res {
    let (interp, slot) = (world.interp, &current_object(world)?);
    if domain.is_empty() {
        return Ok(());
    }
    let (domain, side) = holder(slot, domain)?;
    let entry = |array: &str| text![array, "(", name, ")"];
    tell(&domain, &["unset", "-nocomplain"], &[&entry("__defaults")])?;
    let computing = computing_line(slot, name)?;
    match (optional_setting(slot, "default")?, side) {
        (Some(default), Side::Instances) => {
            drop(tell(&domain, &["set"], &[&entry("__defaults"), &default])?)
        }
        (Some(default), Side::Own) if !tell(&domain, &["exists"], &[name])?.to_bool(interp)? => {
            tell(&domain, &["set"], &[name, &default])?;
        }
        _ => {}
    }
    let script = complete_script(slot, name, computing)?;
    match side {
        _ if script.is_empty() => {}
        Side::Instances => drop(tell(&domain, &["set"], &[&entry("__initcmds"), &script])?),
        Side::Own => drop(tell(&domain, &["eval"], &[&script])?),
    }
    if side == Side::Instances {
        domain.invalidate_parameters();
    }
    Ok(())
}

/// Takes an attribute that is about to go out of the object parameters.
pub(super) fn retract(world: &World) -> Res {
    let slot = &current_object(world)?;
    let domain = variables::peek(slot, b"domain").and_then(|name| find_object(world, &name));
    domain.filter(|domain| domain.is_class()).inspect(|class| class.invalidate_parameters());
    Ok(())
}

/// Replaces the forwarder of a slot that only reads and writes its variable by an accessor.
pub(super) fn optimize(world: &World) -> Res<Obj> {
    let slot = &current_object(world)?;
    let has_no_domain = variables::peek(slot, b"domain").is_some_and(|domain| domain.is_empty());
    if has_no_domain
        || is_on(slot, "multivalued")?
        || !setting(slot, "defaultmethods")?.is("get assign")
    {
        return Ok(world.interp.empty());
    }
    let manager = require_object(world, &variables::get(slot, &vocabulary(world).manager)?)?;
    for method in ["assign", "get"] {
        if tell(&manager, &["procsearch", method], &[])? != text!["::xotcl::Slot instcmd ", method]
        {
            return Ok(world.interp.empty());
        }
    }
    let (domain, side) = holder(slot, &setting(slot, "domain")?)?;
    let mut spec = setting(slot, "name")?;
    let options = variables::peek(slot, b"__options").map(|list| list.elements(world.interp));
    for (place, option) in options.transpose()?.iter().flatten().enumerate() {
        spec = text![spec, if place == 0 { ":" } else { "," }, option];
    }
    tell(&domain, &[["parametercmd", "instparametercmd"][side as usize]], &[&spec])
}

/// The error for an unknown method, with those that slots have beyond other objects.
pub(super) fn refuse(world: &World, method: &Obj) -> Res {
    let slot = current_object(world)?;
    let shape = slot.shape();
    let classes = shape.order.iter().filter(|class| !class.is(Flag::Root));
    let methods =
        classes.flat_map(|class| class.methods(Side::Instances)).chain(slot.methods(Side::Own));
    let root = slot.system().and_then(|system| system.root.get());
    let is_common = |name: &Obj| root.as_ref().is_some_and(|root| root.responds_to(name));
    let names = methods.map(|(name, _)| name);
    let names = sorted(names.filter(|name| !name.bytes().starts_with(b"__") && !is_common(name)));
    let what = text!["Method '", method, "' unknown for slot ", slot.name()];
    let message = text![what, "; valid are: {", Obj::list(&names), "}"];
    let code = world.interp.fail_lookup(&["XOTCL", "LOOKUP", "METHOD"], method, message);
    Err(world.hint_among(code, method, names))
}
