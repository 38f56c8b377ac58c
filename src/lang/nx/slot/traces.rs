//! The option `-trace`: a slot hears of every read or write of its variable, by traces of Tcl.

use super::settings::{filled, variable_name};
use crate::dispatch::arguments::Argument;
use crate::dispatch::{call, variables};
use crate::lang::nsf::slots::setting;
use crate::lang::nsf::variables::get_untraced;
use crate::lang::nx::Member;
use crate::model::{Object, Role, method};
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

pub const METHODS: &[Member] = &[
    Member::own(method!("__trace_default", "obj var sub op", |slot, obj: Argument, _, _, _| {
        supply_default(slot, &obj.object()?)
    })),
    Member::own(method!("__trace_get", "obj var sub op", |slot, obj: Argument, _, _, _| {
        let get = slot.message_name(Role::ValueGet);
        call(slot, &[get, obj.object()?.name().clone(), variable_name(slot)])
    })),
    Member::own(method!("__trace_set", "obj var sub op", |slot, obj: Argument, _, _, _| {
        let (object, name) = (obj.object()?, variable_name(slot));
        let (set, value) = (slot.message_name(Role::ValueSet), get_untraced(&object, &name)?);
        call(slot, &[set, object.name().clone(), name, value])
    })),
    Member::own(method!("__watch", "obj", watch_once)),
];

const DEFAULT: (&str, &str) = ("default", "read");

/// Each value of `-trace`, with Tcl's operation.
const KINDS: [(&str, &str); 3] = [DEFAULT, ("get", "read"), ("set", "write")];

fn requested(slot: &Object) -> Vec<Obj> {
    let kinds = filled(slot, "trace").filter(|kinds| !kinds.is("none"));
    kinds.map_or_else(Vec::new, |kinds| kinds.try_elements().unwrap_or_else(|| vec![kinds]))
}

pub(super) fn is_traced(slot: &Object) -> bool {
    !requested(slot).is_empty()
}

/// Whether reading the variable asks the slot, so that it always seems to have a value.
pub(super) fn gets(slot: &Object) -> bool {
    requested(slot).iter().any(|kind| kind.is("get"))
}

/// Whether `configure` can leave the call of `value=set` to the trace, as nsf does if it is the only one.
pub(super) fn only_sets(slot: &Object) -> bool {
    matches!(&requested(slot)[..], [only] if only.is("set"))
}

pub(super) fn check(slot: &Object) -> Res {
    let kinds = requested(slot);
    let has = |wanted: &str| kinds.iter().any(|kind| kind.is(wanted));
    let flaw = match kinds.iter().find(|kind| !KINDS.iter().any(|(known, _)| kind.is(known))) {
        Some(unknown) => {
            text!["invalid value '", unknown, "' for trace: '", Obj::list(&kinds), "'"]
        }
        None if has("default") && has("get") => {
            Obj::new("'-trace default' and '-trace get' can't be used together")
        }
        None if has("default") && setting(slot, "default").is_some() => {
            Obj::new("'-trace default' can't be used together with default value")
        }
        None => return Ok(()),
    };
    Err(slot.world.interp.fail("SLOT", flaw))
}

/// `action` is `add` or `remove`.
fn trace(action: &str, slot: &Object, object: &Rc<Object>, (kind, operation): (&str, &str)) -> Res {
    let handler = Obj::list(&[slot.name().clone(), text!["__trace_", kind], object.name().clone()]);
    let arguments = [variable_name(slot), Obj::new(operation), handler];
    variables::invoke(object, &["::trace", action, "variable"], &arguments).map(drop)
}

pub(super) fn watch(slot: &Object, object: &Rc<Object>) -> Res {
    let kinds = requested(slot);
    for kind in KINDS.into_iter().filter(|(known, _)| kinds.iter().any(|kind| kind.is(known))) {
        trace("remove", slot, object, kind)?;
        if kind != DEFAULT || !variables::is_set(object, variable_name(slot).bytes()) {
            trace("add", slot, object, kind)?;
        }
    }
    Ok(())
}

/// Takes the traces of an object's own slot off.
pub(super) fn unwatch(slot: &Object, object: &Rc<Object>) -> Res {
    let name = variable_name(slot);
    if variables::is_simple(name.bytes()) && object.var(&name).is_none_or(|var| !var.is_traced()) {
        return Ok(());
    }
    KINDS.into_iter().try_for_each(|kind| trace("remove", slot, object, kind))
}

/// What each `configure` sends. As in nsf, the array `__initcmd` has the variables that are watched.
fn watch_once(slot: &Object, object: Argument) -> Res {
    let (object, marker) = (object.object()?, text!["__initcmd(", variable_name(slot), ")"]);
    if variables::is_set(&object, marker.bytes()) {
        return Ok(());
    }
    variables::set(&object, &marker, &slot.world.interp.boolean(true))?;
    watch(slot, &object)
}

fn supply_default(slot: &Rc<Object>, object: &Rc<Object>) -> Res<Option<Obj>> {
    let name = variable_name(slot);
    trace("remove", slot, object, DEFAULT)?;
    if variables::is_set(object, name.bytes()) {
        return Ok(None);
    }
    let value = call(slot, &[Obj::new("value=default"), object.name().clone(), name.clone()])?;
    variables::set(object, &name, &value).map(Some)
}
