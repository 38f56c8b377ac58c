//! The operations of an accessor: the methods `value=...` of a variable's slot.

use super::{filled, is_multivalued, spec};
use crate::dispatch::{placed, quick, typed, variables};
use crate::lang::nsf::slots::setting;
use crate::lang::nsf::variables::{self as by_name, GET, SET};
use crate::lang::nsf::{command, existing_object_state, method, object_state, state};
use crate::lang::nx::Member;
use crate::model::{Forward, Given, Object, Role};
use crate::params::{Param, Type};
use crate::tcl::{Obj, Res, glob_match, text};
use std::rc::Rc;

pub const VALUE_SET: Member = Member::variant(
    "value=set",
    "::nsf::var",
    command("set", SET.signature, set).role(Role::ValueSet),
);

const DELETE: &str = "obj prop -nocomplain:switch value";

/// Takes any value or pattern, whatever the slot's type.
pub const UNCHECKED_DELETE: Member = Member::own(method("value=delete", DELETE, delete::<false>));

pub const METHODS: &[Member] = &[
    Member::own(method("value=add", "obj prop value {pos 0}", add).usage("obj prop value ?pos?")),
    Member::own(method("value=delete", DELETE, delete::<true>)),
    Member::own(method("value=exists", "obj prop", |given| {
        given.answer(variables::exists(&given.object(0)?, given.get(1))?)
    })),
    Member::variant("value=get", "::nsf::var", GET.role(Role::ValueGet)),
    VALUE_SET,
    Member::own(method("value=unset", "obj prop -nocomplain:switch", |given| {
        by_name::unset(&given.object(0)?, given.get(1), given.switch(2))
    })),
];

#[inline]
fn value_check(slot: &Rc<Object>) -> Res<Option<Rc<Param>>> {
    let kept = object_state(slot);
    if let Some(known) = kept.value_check.get() {
        return Ok(known);
    }
    let check = filled(slot, "type")
        .map(|_| spec::constraint(slot, &Obj::new("value")))
        .transpose()?
        .map(Rc::new);
    kept.value_check.set(Some(check.clone()));
    Ok(check)
}

/// A checker finds the slot one level up, and the object that is named above that.
#[inline(always)]
fn in_accessor(
    slot: &Rc<Object>,
    object: &Obj,
    param: &Param,
    check: impl Fn() -> Res<Obj>,
) -> Res<Obj> {
    let has_checker = matches!(param.detail().kind, Type::Custom(_));
    let object = has_checker.then(|| slot.world.find(object)).flatten();
    typed::for_receiver(object.as_ref(), param, || typed::for_receiver(Some(slot), param, &check))
}

#[inline]
fn checked(slot: &Rc<Object>, object: &Obj, value: &Obj) -> Res<Obj> {
    match value_check(slot)? {
        Some(check) if slot.world.checks_arguments.get() || check.detail().convert => {
            in_accessor(slot, object, &check, || typed::check(&slot.world, &check, value))
        }
        _ => Ok(value.clone()),
    }
}

/// The slot, unless a refinement has passed the message on: that has taken the check upon itself.
fn checking_slot<'n>(given: &Given<'_, 'n>, message: &Obj) -> Option<&'n Rc<Object>> {
    given.receiver.filter(|slot| {
        let chain = slot.chain(message);
        chain.targets().first().is_some_and(|link| link.method.scripted().is_none())
    })
}

fn set(given: &Given) -> Res<Obj> {
    let message = &state(given.world()).words.value_set;
    match (given.optional(4), checking_slot(given, message)) {
        (Some(value), Some(slot)) => {
            by_name::get_or_set(given, Some(&checked(slot, given.get(2), value)?))
        }
        (value, _) => by_name::get_or_set(given, value),
    }
}

/// `get` and `set`, if the slot would only run the built-ins for them.
pub(super) fn answer_accessor(
    object: &Rc<Object>,
    forward: &Forward,
    arguments: &[Obj],
    silently: bool,
) -> Option<Res<Obj>> {
    let (world, variable) = (&object.world, &forward.template[3]);
    let command = world
        .interp
        .find_command(&forward.template[0])
        .filter(|slot| !slot.is_traced(world.interp))?;
    let slot = command.handler::<Object>()?;
    match arguments {
        [operation]
            if operation.is("get")
                && slot.runs(Role::ValueGet, || state(world).words.value_get.clone()) =>
        {
            quick::get_or_set(object, variable, &[])
                .map(Ok)
                .or_else(|| (!silently).then(|| variables::get(object, variable)))
        }
        [operation, value]
            if operation.is("set")
                && slot.runs(Role::ValueSet, || state(world).words.value_set.clone()) =>
        {
            let fits = |check: Option<Rc<Param>>| {
                check.is_none_or(|check| placed::fits(world, &check, value))
            };
            let is_fit = existing_object_state(&slot)
                .and_then(|kept| kept.value_check.get())
                .is_some_and(fits);
            let slowly = || {
                checked(&slot, object.name(), value)
                    .and_then(|value| variables::set(object, variable, &value))
            };
            is_fit
                .then(|| quick::get_or_set(object, variable, &arguments[1..]))
                .flatten()
                .map(Ok)
                .or_else(|| (!silently).then(slowly))
        }
        _ => None,
    }
}

fn element(given: &Given, value: &Obj) -> Res<Obj> {
    let slot = checking_slot(given, &typed::plain_name(&given.path[0]));
    match slot.zip(slot.map(value_check).transpose()?.flatten()) {
        Some((slot, check)) => in_accessor(slot, given.get(0), &check, || {
            typed::check_element(given.world(), &check, value)
        }),
        None => Ok(value.clone()),
    }
}

fn add(given: &Given) -> Res<Obj> {
    let (slot, object, variable, interp) =
        (given.this(), given.object(0)?, given.get(1), given.interp());
    if !is_multivalued(slot) {
        let domain = setting(slot, "domain").unwrap_or_else(|| interp.empty());
        return Err(interp
            .fail("SLOT", text!["property ", variable, " of ", domain, " is not multivalued"]));
    }
    let value = element(given, given.get(2))?;
    let old = if variables::exists(&object, variable)? {
        variables::get(&object, variable)?
    } else {
        interp.empty()
    };
    variables::set(&object, variable, &insert(given, &old, value)?)
}

/// The list with the value at the place that the last argument of `value=add` names.
pub(super) fn insert(given: &Given, list: &Obj, value: Obj) -> Res<Obj> {
    let mut elements = list.elements(given.interp())?;
    match given.optional(3) {
        None => elements.insert(0, value),
        Some(place) if place.is("end") => elements.push(value),
        Some(place) => {
            return given.interp().invoke(&[
                Obj::new("::linsert"),
                list.clone(),
                place.clone(),
                value,
            ]);
        }
    }
    Ok(Obj::list(&elements))
}

/// Removes the first element that is the value, or else that matches it.
fn delete<const CHECKS: bool>(given: &Given) -> Res<Obj> {
    let (slot, object, variable, value) =
        (given.this(), given.object(0)?, given.get(1), given.get(3));
    let value = if CHECKS && is_multivalued(slot) { element(given, value)? } else { value.clone() };
    let old = variables::get(&object, variable)?;
    let mut elements = old.elements(given.interp())?;
    let exact = elements.iter().position(|element| *element == value);
    match exact.or_else(|| elements.iter().position(|element| glob_match(&value, element))) {
        Some(place) => {
            elements.remove(place);
            variables::set(&object, variable, &Obj::list(&elements))
        }
        None if given.switch(2) => Ok(old),
        None => {
            let message = text![
                object.name(),
                ": '",
                value,
                "' is not in variable '",
                variable,
                "' (values are: '",
                old,
                "')"
            ];
            Err(given.interp().fail("SLOT", message))
        }
    }
}
