//! The operations of an accessor: the methods `value=...` of a variable's slot.

use super::settings::{filled, has_accessor, is_multivalued};
use super::spec;
use crate::dispatch::arguments::Argument;
use crate::dispatch::{checks, quick, variables};
use crate::lang::nsf::slots::setting;
use crate::lang::nsf::variables::{self as by_name, GET};
use crate::lang::nsf::{existing_object_state, object_state, state};
use crate::lang::nx::{Member, add_methods};
use crate::model::{
    Body, Builtin, Chain, Forward, Invocation, Link, Method, Object, Role, Side, World, command,
    method,
};
use crate::params::Param;
use crate::tcl::{Interp, Obj, Res, glob_match, text};
use std::rc::Rc;

const SET: Builtin =
    command!("set", "-array:switch -notrace:switch object:object varName value:optional", set)
        .role(Role::ValueSet);

const ADD: Builtin =
    method!("value=add", "obj prop value {pos 0}", add).usage("obj prop value ?pos?");

const fn deletion<const IS_CHECKED: bool>() -> Builtin {
    method!("value=delete", "obj prop -nocomplain:switch value", delete::<IS_CHECKED>)
}

pub const VALUE_SET: Member = Member::variant("value=set", "::nsf::var", SET);

/// Takes any value or pattern, whatever the slot's type.
pub const UNCHECKED_DELETE: Member = Member::own(deletion::<false>());

/// The family of the methods that a slot with a type has for itself.
const CHECKS: &str = "::nx::internal::checks";

/// It leaves the work to the methods of the slot's classes, of which the built-in checks for it.
const fn element_check(operation: Builtin) -> Member {
    Member::variant(operation.name, CHECKS, Builtin { declines: Some(|_, _| true), ..operation })
}

const CHECKED_SET: &[Member] = &[Member::variant("value=set", CHECKS, SET)];
const CHECKED_ADD: &[Member] = &[element_check(ADD)];
const CHECKED_DELETE: &[Member] = &[element_check(deletion::<true>())];

/// Whether it is one of the methods that a slot's `init` makes for its type.
pub fn is_check(method: &Method) -> bool {
    matches!(&method.body, Body::Native(native) if native.family == CHECKS)
}

/// Gives a slot with a type its own operations, except where a program's have taken the check
/// upon themselves. Later refinements in its classes stay behind these, and mixins in front.
pub fn add_checks<const OF_DELETION: bool>(slot: &Rc<Object>) -> Res {
    if filled(slot, "type").is_none() {
        return Ok(());
    }
    let is_inherited = |name| {
        slot.chain_by_text(name).targets().first().is_some_and(|link| link.method.is_stock())
    };
    if is_inherited("value=set") {
        spec::warn_of_missing_checker(slot);
        add_methods(slot, Side::Own, &[CHECKED_SET])?;
    }
    if is_multivalued(slot) && is_inherited("value=add") {
        let deletion = if OF_DELETION { CHECKED_DELETE } else { &[] };
        add_methods(slot, Side::Own, &[CHECKED_ADD, deletion])?;
    }
    Ok(())
}

pub const METHODS: &[Member] = &[
    Member::own(ADD),
    Member::own(deletion::<true>()),
    Member::own(method!("value=exists", "obj prop", |_, obj: Argument, prop| {
        variables::exists(&obj.object()?, prop)
    })),
    Member::variant("value=get", "::nsf::var", GET.role(Role::ValueGet)),
    VALUE_SET,
    Member::own(method!(
        "value=unset",
        "obj prop -nocomplain:switch",
        |_, obj: Argument, prop, quietly| by_name::unset(&obj.object()?, prop, quietly)
    )),
];

#[inline]
fn value_check(slot: &Rc<Object>) -> Res<Option<Rc<Param>>> {
    let kept = object_state(slot);
    if let Some(known) = kept.value_check.get() {
        return Ok(known);
    }
    let check = filled(slot, "type")
        .filter(|_| has_accessor(slot))
        .map(|_| spec::constraint(slot, &Obj::new("value")))
        .transpose()?
        .map(Rc::new);
    kept.value_check.set(Some(check.clone()));
    Ok(check)
}

/// A checker finds the slot one level up, and the object that is named above that.
#[inline]
fn in_accessor(
    slot: &Rc<Object>,
    object: &Obj,
    param: &Param,
    check: impl Fn() -> Res<Obj>,
) -> Res<Obj> {
    checks::below(&param.detail().kind, || [slot.world.find(object), Some(slot.clone())], check)
}

#[inline]
fn checked(slot: &Rc<Object>, object: &Obj, value: &Obj) -> Res<Obj> {
    match value_check(slot)? {
        Some(check) if slot.world.checks_arguments.get() || check.detail().convert => {
            in_accessor(slot, object, &check, || checks::check(&slot.world, &check, value))
        }
        _ => Ok(value.clone()),
    }
}

/// Whether the built-in at the end of the chain must check. A slot from a stored script lacks its
/// own methods, so that one also does unless a refinement has passed the message on.
fn is_checking(chain: &Chain) -> bool {
    let links = chain.targets();
    links.first().is_some_and(|link| link.method.scripted().is_none())
        || links.iter().any(|link| is_check(&link.method))
}

fn set(
    call: &Invocation,
    array: bool,
    notrace: bool,
    object: Argument,
    name: &Obj,
    value: Option<&Obj>,
) -> Res<Obj> {
    let slot =
        call.receiver.filter(|slot| is_checking(&slot.chain(&slot.message_name(Role::ValueSet))));
    let checked = slot.zip(value).map(|(slot, value)| checked(slot, object.word, value));
    let checked = checked.transpose()?;
    by_name::get_or_set(&object.object()?, name, checked.as_ref().or(value), [array, notrace])
}

/// What the forwarder that is a slot's accessor calls, unless a trace must see that call, and the
/// property that it passes.
#[inline]
pub fn slot_and_property<'f>(world: &World, forward: &'f Forward) -> Option<(Rc<Object>, &'f Obj)> {
    let [slot, _, _, property, ..] = &forward.template[..] else { return None };
    let command = world.interp.find_command(slot).filter(|slot| !slot.is_traced(world.interp))?;
    Some((command.handler()?, property))
}

/// The operations, if the slot would only run the built-ins for them.
pub(super) fn answer_accessor(
    object: &Rc<Object>,
    forward: &Forward,
    arguments: &[Obj],
    silently: bool,
) -> Option<Res<Obj>> {
    let world = &object.world;
    let (slot, variable) = slot_and_property(world, forward)?;
    match arguments {
        [operation] if operation.is("get") && slot.runs(Role::ValueGet) => {
            quick::get_or_set(object, variable, &[])
                .map(Ok)
                .or_else(|| (!silently).then(|| variables::get(object, variable)))
        }
        [operation, value] if operation.is("set") && slot.runs(Role::ValueSet) => {
            let fits = |check: Option<Rc<Param>>| {
                check.is_none_or(|check| checks::fits(world, &check, value))
            };
            let is_fit = existing_object_state(&slot)
                .and_then(|kept| kept.value_check.get())
                .is_some_and(fits);
            let slowly = || {
                checked(&slot, object.name(), value)
                    .and_then(|value| variables::set(object, variable, &value))
            };
            is_fit
                .then(|| quick::get_or_set(object, variable, std::slice::from_ref(value)))
                .flatten()
                .map(Ok)
                .or_else(|| (!silently).then(slowly))
        }
        _ => answer_seldom_used(object, &slot, variable, arguments).map(Ok),
    }
}

/// The operations other than `get` and `set`, where they take no script and cannot fail.
#[inline(never)]
fn answer_seldom_used(
    object: &Rc<Object>,
    slot: &Rc<Object>,
    variable: &Obj,
    arguments: &[Obj],
) -> Option<Obj> {
    let (world, (operation, rest)) = (&object.world, arguments.split_first()?);
    let is_built_in = |name: &Obj| {
        let chain = slot.chain(name);
        let is_ours = |link: &Link| {
            link.guard.is_none() && (link.method.is_stock() || is_check(&link.method))
        };
        // The slots of relations have other methods of these names.
        slot.runs(Role::ValueGet)
            && chain.filters == 0
            && !chain.has_notes
            && chain.links.last().is_some_and(|last| last.method.is_stock())
            && chain.links.iter().all(is_ours)
    };
    let change = |name: &Obj, value: &Obj, edit: &dyn Fn(&mut Vec<Obj>) -> Option<()>| {
        let check = existing_object_state(slot)?.value_check.get()?;
        let fits =
            check.is_none_or(|check| checks::is_of(world, &check, &check.detail().kind, value));
        (fits && is_multivalued(slot) && is_built_in(name)).then_some(())?;
        let mut elements = quick::peek(object, variable)?.try_elements()?;
        edit(&mut elements)?;
        quick::get_or_set(object, variable, &[Obj::list(&elements)])
    };
    let names = state(world);
    match (operation.bytes(), rest) {
        (b"exists", []) if is_built_in(&names.exists_operation) => {
            Some(world.interp.boolean(quick::exists(object, variable)?))
        }
        (b"unset", []) if is_built_in(&names.unset_operation) => {
            quick::unset(object, variable, false)
        }
        (b"add", [value, place @ ..])
            if place.len() <= 1 && place.iter().all(|place| place.is("end")) =>
        {
            change(&names.add_operation, value, &|all| {
                all.insert(if place.is_empty() { 0 } else { all.len() }, value.clone());
                Some(())
            })
        }
        (b"delete", [value]) if !value.may_start_with_dash() => {
            change(&names.delete_operation, value, &|all| {
                place_to_delete(all, value).map(|place| drop(all.remove(place)))
            })
        }
        _ => None,
    }
}

fn checked_element(call: &Invocation, object: &Obj, value: &Obj) -> Res<Obj> {
    let slot = call.this();
    match value_check(slot)?.filter(|_| is_checking(&slot.chain(&state(&slot.world).add_operation)))
    {
        Some(check) => {
            in_accessor(slot, object, &check, || checks::check_element(&slot.world, &check, value))
        }
        None => Ok(value.clone()),
    }
}

fn add(call: &Invocation, obj: Argument, name: &Obj, value: &Obj, place: Option<&Obj>) -> Res<Obj> {
    let (slot, object, interp) = (call.this(), obj.object()?, call.interp());
    if !is_multivalued(slot) {
        let domain = setting(slot, "domain").unwrap_or_else(|| interp.empty());
        let message = text!["property ", name, " of ", domain, " is not multivalued"];
        return Err(interp.fail("SLOT", message));
    }
    let value = checked_element(call, obj.word, value)?;
    let exists = variables::exists(&object, name)?;
    let old = if exists { variables::get(&object, name)? } else { interp.empty() };
    variables::set(&object, name, &insert(interp, &old, value, place)?)
}

/// The list with the value at the place that the last argument of `value=add` names.
pub(super) fn insert(interp: Interp, list: &Obj, value: Obj, place: Option<&Obj>) -> Res<Obj> {
    let mut elements = list.elements(interp)?;
    match place {
        None => elements.insert(0, value),
        Some(place) if place.is("end") => elements.push(value),
        Some(place) => return interp.command(&["::linsert"], [list, place, &value]),
    }
    Ok(Obj::list(&elements))
}

/// The first element that matches the value, or else that is it.
fn place_to_delete(elements: &[Obj], value: &Obj) -> Option<usize> {
    let matching = elements.iter().position(|element| glob_match(value, element));
    matching.or_else(|| elements.iter().position(|element| element == value))
}

fn delete<const IS_CHECKED: bool>(
    call: &Invocation,
    obj: Argument,
    name: &Obj,
    is_quiet: bool,
    value: &Obj,
) -> Res<Obj> {
    let (object, checks) = (obj.object()?, IS_CHECKED && is_multivalued(call.this()));
    let value = if checks { checked_element(call, obj.word, value)? } else { value.clone() };
    let old = variables::get(&object, name)?;
    let mut elements = old.elements(call.interp())?;
    match place_to_delete(&elements, &value) {
        Some(place) => {
            elements.remove(place);
            variables::set(&object, name, &Obj::list(&elements))
        }
        None if is_quiet => Ok(old),
        None => {
            let message = text![object.name(), ": '", value, "' is not in variable '", name];
            Err(call.interp().fail("SLOT", text![message, "' (values are: '", old, "')"]))
        }
    }
}
