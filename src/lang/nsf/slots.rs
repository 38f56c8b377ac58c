//! Finding the slot objects of objects and classes. What a slot is, NX says.

use super::{existing_object_state, state};
use crate::dispatch::{call, variables};
use crate::lang::common::side_of;
use crate::model::{Object, Side};
use crate::query::{Holder, for_instances, holders_of, unique_by};
use crate::sort;
use crate::tcl::{Namespace, Obj, Res, glob_match, split_name, tail_of, text};
use std::rc::Rc;

/// The name of the child that holds the slots of one side.
pub fn container_name(side: Side) -> &'static str {
    if side == Side::Own { "per-object-slot" } else { "slot" }
}

pub use variables::{is_on, peek as setting};

/// The object or class that the slot belongs to, and whom it is for.
pub fn domain(slot: &Object) -> Option<(Rc<Object>, Side)> {
    let domain = slot.world.find(&setting(slot, "domain").filter(|name| !name.is_empty())?)?;
    let side = side_of(&domain, is_on(slot, "per-object"));
    Some((domain, side))
}

pub fn is_configurable(slot: &Object) -> bool {
    setting(slot, "configurable").is_none_or(|value| value.try_bool() != Some(false))
}

pub fn is_container(object: &Object) -> bool {
    existing_object_state(object).is_some_and(|kept| kept.is_slot_container.get())
}

pub fn tail(object: &Object) -> Obj {
    Obj::new(tail_of(object.name().bytes()))
}

/// The name in its container of the slot for a private variable.
pub fn private_tail(holder: &Object, name: &Obj) -> Obj {
    text!["____", tail(holder), ".", name]
}

/// The slots and the ensembles of one side, in Tcl's order, or only the one with that tail.
fn contained(holder: &Object, side: Side, tail: Option<&Obj>) -> Vec<Rc<Object>> {
    let Some(container) = holder.child(container_name(side).as_bytes()) else { return Vec::new() };
    tail.map_or_else(
        || container.children(),
        |tail| container.child(tail.bytes()).into_iter().collect(),
    )
}

pub fn of(holder: &Object, side: Side) -> Vec<Rc<Object>> {
    let mut slots = contained(holder, side, None);
    slots.retain(|slot| !slot.delegation().is_ensemble);
    slots
}

/// The slots of these holders, without those that an earlier one of the same name hides.
fn visible<'h>(
    holders: impl IntoIterator<Item = Holder<'h>>,
    with_ensembles: bool,
    only: Option<&Obj>,
) -> Vec<Rc<Object>> {
    let (mut all, mut has_rivals) = (Vec::new(), false);
    for (holder, side) in holders {
        let mut slots = contained(holder, side, only);
        slots.retain(|slot| with_ensembles || !slot.delegation().is_ensemble);
        if all.is_empty() {
            all = slots;
        } else {
            has_rivals |= !slots.is_empty();
            all.append(&mut slots);
        }
    }
    if !has_rivals {
        return all;
    }
    unique_by(&all, |&slot| tail_of(slot.name().bytes())).into_iter().cloned().collect()
}

/// The visible slots and ensembles that match.
pub fn matching(holders: Vec<Holder>, pattern: Option<&Obj>) -> Vec<Rc<Object>> {
    let only = pattern.and_then(Obj::only_match).and_then(|name| only_tail(&holders, name));
    let mut slots = visible(holders, true, only.as_ref());
    slots.retain(|slot| pattern.is_none_or(|pattern| matches(pattern, slot)));
    slots
}

/// The tail that a slot of this name must have, unless one is private. That has the name of the
/// class that first held it, so in a copy of that class only its accessor leads to it.
fn only_tail(holders: &[Holder], name: Obj) -> Option<Obj> {
    if let Some((_, tail)) = split_name(name.bytes()) {
        return Some(Obj::new(tail));
    }
    let has_private = holders.iter().any(|(holder, side)| {
        let accessor = holder.method(*side, name.bytes());
        let target =
            accessor.as_ref().and_then(|one| split_name(one.forward()?.template.first()?.bytes()));
        let target = target.map(|(_, tail)| Obj::new(tail)).filter(|tail| *tail != name);
        let mut tails = target.into_iter().chain([private_tail(holder, &name)]);
        tails.any(|tail| !contained(holder, *side, Some(&tail)).is_empty())
    });
    (!has_private).then_some(name)
}

/// A pattern is for the whole name if it is qualified, and else for the name that the slot was defined with.
fn matches(pattern: &Obj, slot: &Object) -> bool {
    if pattern.is_absolute() {
        return glob_match(pattern, slot.name());
    }
    let tail = tail_of(slot.name().bytes());
    let private_name = tail.starts_with(b"____").then(|| setting(slot, "settername")).flatten();
    glob_match(pattern, private_name.as_ref().map_or(tail, Obj::bytes))
}

/// The parameters that slots stand for, by their positions.
pub fn specs(mut slots: Vec<Rc<Object>>) -> Res<Obj> {
    sort::by_number(&mut slots, |slot| {
        setting(slot, "position").and_then(|position| position.try_int()).unwrap_or(0)
    });
    let mut specs = Vec::with_capacity(slots.len());
    for slot in slots {
        let question = &state(&slot.world).parameter_spec;
        if slot.responds_to(question) {
            specs.push(call(&slot, std::slice::from_ref(question))?);
        }
    }
    Ok(Obj::list(&specs))
}

/// What the slots of an object, and those of its precedence, let it be configured with.
pub fn parameters_of_object(object: &Rc<Object>) -> Res<Obj> {
    specs(visible(holders_of(object, &object.shape().order), false, None))
}

/// The same for any instance of a class.
pub fn parameters_of_instances(class: &Rc<Object>) -> Res<Obj> {
    specs(visible(for_instances(&class.instance_shape().order), false, None))
}

/// The methods of slots run there, and must not take a slot named `list` for Tcl's command.
pub fn is_container_namespace(namespace: &Namespace) -> bool {
    let is_named = [Side::Own, Side::Instances]
        .iter()
        .any(|side| container_name(*side).as_bytes() == namespace.tail());
    is_named && namespace.is_owned()
}
