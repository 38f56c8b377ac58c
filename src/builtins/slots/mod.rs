//! Slots: objects that manage an attribute or a relation of other objects. Their methods in
//! `library/slots.tcl` are what programs refine, and leave the work to these built-ins.

mod definition;
mod entries;
mod rehome;
mod shorthand;
mod types;

pub use rehome::rehome;

use super::commands::subject;
use crate::dispatch::{Words, call, stack, variables};
use crate::model::{Builtin, Object, Run, Side, World};
use crate::tcl::{Obj, Res, split_name};
use std::rc::Rc;

/// A command that works on the object whose method calls it, which may have lost its name.
macro_rules! of_self {
    ($work:path) => {
        Run::Command(|world, args| $work(&current_object(world)?, args))
    };
}

fn current_object(world: &World) -> Res<Rc<Object>> {
    let missing = || world.interp.fail("CONTEXT", Obj::new("self: no current object"));
    Ok(Rc::clone(&stack::current(world.interp).ok_or_else(missing)?.1.object))
}

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("attach", "name domain manager", of_self!(definition::attach)),
    Builtin::new("declare", "domain name", of_self!(definition::declare)),
    Builtin::new("optimize", "", of_self!(definition::optimize)),
    Builtin::new("retract", "", of_self!(definition::retract)),
    Builtin::new("refuse", "method", of_self!(definition::refuse)),
    Builtin::new("refuseAdd", "owner prop", of_self!(entries::refuse_add)),
    Builtin::new("withGuards", "prop entries", Run::Query(entries::with_guards)),
    Builtin::new("typeScript", "", of_self!(types::script)),
    Builtin::new("domainOf", "slot", Run::Command(|_, args| Ok(domain_of(args.get(0))))),
    Builtin::new("guard", "slot var type class multivalued", of_self!(types::guard)),
    Builtin::new("parameter", "class definitions", Run::Command(shorthand::parameter)),
    Builtin::new("rememberValue", "var", of_self!(types::remember_value)),
    Builtin::new("clearValue", "obj var", Run::Command(types::clear_value)),
    Builtin::new("entryFor", "value nocomplain", Run::Command(entries::entry_for)),
    Builtin::new(
        "without",
        "entries value nocomplain obj prop guarded:optional",
        Run::Command(entries::without),
    ),
];

/// `::C` for `::C::slot::name`, and nothing for a slot outside a container.
fn domain_of(slot: &Obj) -> Obj {
    let container = split_name(slot.bytes()).and_then(|(container, _)| split_name(container));
    Obj::new(container.filter(|(_, tail)| tail == b"slot").map_or(&b""[..], |(domain, _)| domain))
}

fn tell(object: &Rc<Object>, method: &[&str], arguments: &[&Obj]) -> Res<Obj> {
    let arguments = arguments.iter().map(|&word| word.clone());
    call(object, &method.iter().map(Obj::new).chain(arguments).collect::<Words>())
}

/// A setting of a slot, through its accessor if a program has refined that.
fn setting(slot: &Rc<Object>, name: &str) -> Res<Obj> {
    let plain = slot.chain_by_text(name).stock.then(|| variables::peek(slot, name.as_bytes()));
    plain.flatten().map_or_else(|| tell(slot, &[name], &[]), Ok)
}

fn has_setting(slot: &Rc<Object>, name: &str) -> Res<bool> {
    match slot.is_stock(&slot.world.names.exists) {
        true => variables::exists(slot, &Obj::new(name)),
        false => tell(slot, &["exists", name], &[])?.to_bool(slot.world.interp),
    }
}

fn optional_setting(slot: &Rc<Object>, name: &str) -> Res<Option<Obj>> {
    has_setting(slot, name)?.then(|| setting(slot, name)).transpose()
}

fn is_on(slot: &Rc<Object>, name: &str) -> Res<bool> {
    setting(slot, name)?.to_bool(slot.world.interp)
}

/// The object that gets a slot's accessor, and whether that is for itself or its instances.
fn holder(slot: &Rc<Object>, domain: &Obj) -> Res<(Rc<Object>, Side)> {
    let (own, domain) = (is_on(slot, "per-object")?, subject(&slot.world, domain)?);
    let side = if own || !domain.is_class() { Side::Own } else { Side::Instances };
    Ok((domain, side))
}
