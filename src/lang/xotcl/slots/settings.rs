//! Asking a slot for its settings, which programs may compute.

use crate::dispatch::{call, stack, variables};
use crate::lang::common::side_of;
use crate::lifecycle::require_object;
use crate::model::{Object, Role, Side, Skip, World};
use crate::tcl::{Obj, Res, split_name};
use std::rc::Rc;

/// The object whose method calls a command, which may have lost its name.
pub fn current_object(world: &World) -> Res<Rc<Object>> {
    let missing = || world.interp.fail("CONTEXT", "self: no current object");
    stack::with_current(world.interp, |record| Rc::clone(&record.object)).ok_or_else(missing)
}

/// `::C` for `::C::slot::name`, and nothing for a slot outside a container.
pub fn domain_of(slot: &Obj) -> Obj {
    let container = split_name(slot.bytes()).and_then(|(container, _)| split_name(container));
    Obj::new(container.filter(|(_, tail)| tail == b"slot").map_or(&b""[..], |(domain, _)| domain))
}

pub fn tell(object: &Rc<Object>, method: &[&str], arguments: &[&Obj]) -> Res<Obj> {
    call(object, &Obj::command(method, arguments.iter().copied()))
}

/// A setting of a slot, through its accessor if a program has refined that.
pub fn setting(slot: &Rc<Object>, name: &str) -> Res<Obj> {
    let is_plain = slot.may_skip_along(Skip::LibraryStep, &slot.chain_by_text(name));
    let plain = is_plain.then(|| variables::peek(slot, name.as_bytes()));
    plain.flatten().map_or_else(|| tell(slot, &[name], &[]), Ok)
}

pub fn has_setting(slot: &Rc<Object>, name: &str) -> Res<bool> {
    match slot.runs_library(&slot.message_name(Role::Exists)) {
        true => variables::exists(slot, &Obj::new(name)),
        false => tell(slot, &["exists", name], &[])?.to_bool(slot.world.interp),
    }
}

pub fn optional_setting(slot: &Rc<Object>, name: &str) -> Res<Option<Obj>> {
    has_setting(slot, name)?.then(|| setting(slot, name)).transpose()
}

pub fn is_on(slot: &Rc<Object>, name: &str) -> Res<bool> {
    setting(slot, name)?.to_bool(slot.world.interp)
}

/// The object that gets a slot's accessor, and whether that is for itself or its instances.
pub fn holder(slot: &Rc<Object>, domain: &Obj) -> Res<(Rc<Object>, Side)> {
    let (own, domain) = (is_on(slot, "per-object")?, require_object(&slot.world, domain)?);
    let side = side_of(&domain, own);
    Ok((domain, side))
}
