//! What nsf's languages have beyond methods: the qualities of objects, `nsf::proc`s and imports.

use super::aliases::import;
use super::format::{Entry, Keyword, Statement};
use crate::lang::nsf::{existing_object_state, notation, object_state, procedure, slots};
use crate::lang::nx::slot::PARAMETER_SLOT;
use crate::model::{Object, Setup, World};
use crate::tcl::{Interp, Namespace, Obj, Proc, Res, split_name, tail_of, text};
use std::rc::Rc;

pub const QUALITIES: [&str; 6] = [
    "slotcontainer",
    "hasperobjectslots",
    "keepcallerself",
    "perobjectdispatch",
    "ensemble",
    "autonamed",
];

/// The object's properties that are set. But for `ensemble`, `::nsf::object::property` has them.
pub fn qualities(object: &Object) -> impl Iterator<Item = (&'static str, bool)> + use<> {
    let (kept, delegation) = (existing_object_state(object), object.delegation());
    let of_slots = kept.as_ref().map(|one| [one.is_slot_container.get(), one.has_own_slots.get()]);
    let flags = [delegation.keeps_self, delegation.own_only, delegation.is_ensemble];
    let values = of_slots.unwrap_or_default().into_iter().chain(flags).map(|on| on.then_some(true));
    let values = values.chain([kept.and_then(|kept| kept.autonamed.get())]);
    QUALITIES.into_iter().zip(values).filter_map(|(name, value)| Some((name, value?)))
}

pub fn is_slot(object: &Rc<Object>) -> bool {
    slots::setting(object, "domain").is_some() && object.is_a(PARAMETER_SLOT)
}

/// Of the objects that a script makes, nsf counts only these as initialized.
pub fn comes_initialized(object: &Rc<Object>) -> bool {
    object.delegation().is_ensemble || is_slot(object)
}

/// The same for an object that has just been restored, whose variables stay deferred.
pub fn comes_initialized_from(object: &Rc<Object>, entry: &Entry) -> bool {
    match entry.all(Keyword::Set).find_map(|variables| variables.deferred) {
        Some((image, step)) if !object.delegation().is_ensemble => {
            object.is_a(PARAMETER_SLOT) && image.sets(step, "domain")
        }
        _ => comes_initialized(object),
    }
}

/// One that is being created is written as it will be.
pub fn is_initialized(object: &Object) -> bool {
    object.setup() == Setup::Ready || object.is_active()
}

/// The flags of an `nsfproc` statement, which can end with `-returns` and a constraint.
fn procedure_options(field: &Obj) -> Option<(procedure::Flags, Option<Obj>)> {
    match &field.try_elements()?[..] {
        [flags @ .., option, constraint] if option.is("-returns") => {
            Some((procedure::Flags::parse(&Obj::list(flags))?, Some(constraint.clone())))
        }
        _ => Some((procedure::Flags::parse(field)?, None)),
    }
}

pub fn is_sound_procedure(interp: Interp, fields: &[Obj]) -> Option<bool> {
    let mut signature =
        notation::signature_alone(interp, &interp.global_namespace(), &fields[2]).ok()?;
    procedure_options(&fields[1])?.0.amendment()(&mut signature, interp);
    Some(fields[3].with_text(|formals| signature.formals().bytes() == formals))
}

pub fn set_quality(object: &Object, name: &Obj, is_on: bool) {
    let mut delegation = object.delegation();
    match name.bytes() {
        b"slotcontainer" => object_state(object).is_slot_container.set(is_on),
        b"hasperobjectslots" => object_state(object).has_own_slots.set(is_on),
        b"autonamed" => object_state(object).autonamed.set(Some(is_on)),
        b"keepcallerself" => delegation.keeps_self = is_on,
        b"perobjectdispatch" => delegation.own_only = is_on,
        _ => delegation.is_ensemble = is_on,
    }
    object.extra().delegation.set(delegation);
}

/// The namespace and the tail of a heading's command.
pub fn place_of<'n>(world: &World, name: &'n Obj) -> Res<(Namespace, &'n [u8])> {
    let (outer, tail) = split_name(name.bytes()).unwrap_or_default();
    Ok((world.interp.require_namespace(&text![outer, "::"])?, tail))
}

pub fn procedure_parts(world: &World, home: &Namespace, fields: &[Obj]) -> Res<procedure::Parts> {
    let (flags, returns) = procedure_options(&fields[1]).unwrap_or_default();
    let written = (&fields[2], flags.checks_always());
    let signature = notation::late_signature(world, home, written, flags.amendment())?;
    let tail = Obj::new(tail_of(fields[0].bytes()));
    let [parameters, formals, body] = [2, 3, 4].map(|place| fields[place].clone());
    Ok(procedure::Parts { tail, flags, returns, signature, parameters, formals, body })
}

/// Whether an `nsf::proc` can be made at any time, and will then be the same.
pub fn can_defer(interp: Interp, &Statement { fields, .. }: &Statement) -> bool {
    !fields[2].with_text(notation::may_name_slot) && Proc::accepts(interp, &fields[3])
}

/// Carries out a heading that makes a command: an `nsf::proc` or an import.
pub fn create_command(world: &Rc<World>, &Statement { keyword, fields, .. }: &Statement) -> Res {
    let (home, tail) = place_of(world, &fields[0])?;
    match keyword {
        Keyword::NsfImport => import(world.interp, &home, &Obj::new(tail), &fields[1]).map(drop),
        _ => procedure::install(world, &home, &procedure_parts(world, &home, fields)?),
    }
}
