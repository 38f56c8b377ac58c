//! The method through which a slot's domain reaches it. Classes of slots can refine each step of
//! making it.

use super::settings::{
    ACCESSORS, HasSettings, accessor_name, domain, filled, has_accessor, store, variable_name,
};
use super::{spec, values};
use crate::lang::common::side_of;
use crate::lang::nsf::definition::{Site, forwarding};
use crate::lang::nsf::info::Found;
use crate::lang::nsf::slots::{is_on, setting};
use crate::lang::nx::ensembles::{path_of, site_of_path};
use crate::lang::nx::{Member, step};
use crate::model::{Forward, Object, method};
use crate::query::Holder;
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

pub const OF_PARAMETER_SLOTS: &[Member] = &[
    Member::own(method!("createForwarder", "name domain:object", |slot, name, domain| {
        create_forwarder(slot, name, &domain, None)
    }))
    .protected(),
    Member::own(method!("makeForwarder", "", make_forwarder)).protected(),
];

pub const OF_VARIABLE_SLOTS: &[Member] = &[
    Member::own(method!("makeAccessor", "", make_accessor)).protected(),
    Member::own(method!("makeIncrementalOperations", "", values::add_checks::<true>)).protected(),
    Member::own(method!("makeSetter", "", make_setter)).protected(),
    Member::own(method!("needsForwarder", "", |_| true)).protected(),
];

/// The method that has the name of the slot's accessor. As in nsf, it need not be the slot's.
fn namesake(slot: &Object, (holder, side): Holder) -> Option<Found> {
    Found::of(holder, side, &accessor_name(slot)).filter(|found| found.method.object().is_none())
}

pub(super) fn handle(slot: &Object, domain: Holder) -> Option<Obj> {
    namesake(slot, domain)?.registration_handle()
}

/// As in nsf, a private accessor stays.
pub(super) fn remove(slot: &Object, domain: Holder) -> Res {
    let found = namesake(slot, domain)
        .filter(|found| !found.method.fixed.get() && !slot.says("accessor", "private"));
    found.and_then(|found| found.site()).map_or(Ok(()), |site| site.delete())
}

/// The forwarder to the slot's `value=` methods. `defaults` serves unless it has `defaultmethods`.
pub fn forwarder(slot: &Rc<Object>, defaults: Option<&str>) -> Forward {
    let target = filled(slot, "forwardername").unwrap_or_else(|| variable_name(slot));
    let first = match filled(slot, "defaultmethods").or_else(|| defaults.map(Obj::new)) {
        Some(defaults) => Obj::list(&[Obj::new("%1"), defaults]),
        None => Obj::new("%1"),
    };
    let manager = filled(slot, "manager").unwrap_or_else(|| slot.name().clone());
    let literal = |word: Obj| if word.bytes().starts_with(b"%") { text!["%", word] } else { word };
    Forward {
        template: [manager, first, Obj::new("%self"), literal(target)].into(),
        method_prefix: Some(Obj::new("value=")),
        on_error: Some(Obj::list(&[slot.name().clone(), Obj::new("onError")])),
        ..Forward::default()
    }
}

/// Returns the handle.
pub fn create_forwarder(
    slot: &Rc<Object>,
    name: &Obj,
    holder: &Rc<Object>,
    defaults: Option<&str>,
) -> Res<Obj> {
    let side = side_of(holder, is_on(slot, "per-object"));
    let method = forwarding(&slot.world, forwarder(slot, defaults));
    site_of_path(holder, side, &path_of(holder, name)?)?.define(method)
}

fn make_forwarder(slot: &Rc<Object>) -> Res<Obj> {
    let Some((holder, _)) = domain(slot) else { return Ok(slot.world.interp.empty()) };
    if filled(slot, "forwardername").is_none() {
        let target = filled(slot, "methodname").unwrap_or_else(|| variable_name(slot));
        store(slot, "forwardername", &target)?;
    }
    let arguments = [accessor_name(slot), holder.name().clone()];
    step(slot, "createForwarder", &arguments, || {
        create_forwarder(slot, &arguments[0], &holder, None)
    })
}

fn make_setter(slot: &Rc<Object>) -> Res<Obj> {
    let Some((holder, side)) = domain(slot) else { return Ok(slot.world.interp.empty()) };
    Site::new(&holder, side, &spec::setter_spec(slot)).define_setter()
}

/// Gives the method that `make` defines the protection that the slot asks for. Tells whether it
/// asks for an accessor at all.
fn protected_as_asked(slot: &Rc<Object>, make: impl FnOnce() -> Res<Obj>) -> Res<bool> {
    let Some(protection) = setting(slot, "accessor").filter(|_| has_accessor(slot)) else {
        return Ok(false);
    };
    if !ACCESSORS.iter().any(|known| protection.is(known)) {
        let valid = "' invalid; might be one of public|protected|private or none";
        return Err(slot.world.interp.fail("SLOT", text!["accessor value '", protection, valid]));
    }
    let handle = make()?;
    if !protection.is("public") {
        store(slot, "configurable", &slot.world.interp.boolean(false))?;
        if let Some(found) = Found::by_handle(&slot.world, &handle) {
            found.protect(true, protection.is("private"));
        }
    }
    Ok(true)
}

fn forwarder_step(slot: &Rc<Object>) -> Res<Obj> {
    step(slot, "makeForwarder", &[], || make_forwarder(slot))
}

pub(super) fn make_for_relation(slot: &Rc<Object>) -> Res {
    let handle = forwarder_step(slot)?;
    protected_as_asked(slot, || Ok(handle)).map(drop)
}

/// A former accessor stays if the slot asks for none.
pub fn make_accessor(slot: &Rc<Object>) -> Res<bool> {
    let interp = slot.world.interp;
    protected_as_asked(slot, || {
        if !step(slot, "needsForwarder", &[], || Ok(interp.boolean(true)))?.to_bool(interp)? {
            return step(slot, "makeSetter", &[], || make_setter(slot));
        }
        let handle = forwarder_step(slot)?;
        let add_checks = || values::add_checks::<true>(slot).map(|()| interp.empty());
        step(slot, "makeIncrementalOperations", &[], add_checks).map(|_| handle)
    })
}
