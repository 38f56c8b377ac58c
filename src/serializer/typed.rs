//! What the objects of nsf's languages have beyond those of XOTcl 1.7: as data, and back.

use super::aliases::import;
use super::format::{Keyword, Statement, is_among};
use super::statements::are_formals;
use crate::dispatch::{Definition, compile_with, final_target};
use crate::lang::nsf::definition::{Site, forwarding};
use crate::lang::nsf::{existing_object_state, notation, object_state, procedure, systems};
use crate::model::{
    Accessor, Alias, Body, Conditions, Forward, Method, Named, Object, Setup, World,
};
use crate::tcl::{Interp, Obj, Proc, Res, split_name, text};
use std::rc::Rc;

/// The values of these options, if the list has no others.
fn read_options<const N: usize>(list: &Obj, names: [&str; N]) -> Option<[Option<Obj>; N]> {
    let mut values = [const { None }; N];
    for pair in list.try_elements()?.chunks(2) {
        values[names.iter().position(|name| pair[0].is(name))?] = Some(pair.get(1)?.clone());
    }
    Some(values)
}

const METHOD_OPTIONS: [&str; 4] = ["-home", "-checkalways", "-precondition", "-postcondition"];
const FORWARD_OPTIONS: [&str; 6] =
    ["-default", "-prefix", "-onerror", "-objscope", "-verbose", "-earlybinding"];
const FRAMES: [&str; 3] = ["default", "method", "object"];
const QUALITIES: [&str; 6] = [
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

/// One that is being created is written as it will be.
pub fn is_initialized(object: &Object) -> bool {
    object.setup() == Setup::Ready || object.is_active()
}

fn is_sound_method(interp: Interp, parameters: &Obj) -> bool {
    match notation::is_plain(parameters) {
        true => are_formals(parameters),
        false => notation::signature_alone(interp, &interp.global_namespace(), parameters).is_ok(),
    }
}

fn is_sound_procedure(interp: Interp, fields: &[Obj]) -> Option<bool> {
    let mut signature =
        notation::signature_alone(interp, &interp.global_namespace(), &fields[2]).ok()?;
    procedure::Flags::parse(&fields[1])?.amendment()(&mut signature, interp);
    Some(fields[3].with_text(|formals| procedure::formals_for(&signature).bytes() == formals))
}

pub fn is_well_formed(interp: Interp, &Statement { keyword, fields, .. }: &Statement) -> bool {
    let is_absolute = |name: &Obj| name.bytes().starts_with(b"::");
    match keyword {
        Keyword::NsfSystem => fields[2].try_elements().is_some(),
        Keyword::NsfProc => {
            is_absolute(&fields[0]) && is_sound_procedure(interp, fields) == Some(true)
        }
        Keyword::NsfImport => is_absolute(&fields[0]),
        Keyword::Quality => is_among(&fields[0], &QUALITIES) && fields[1].try_bool().is_some(),
        Keyword::Method => {
            read_options(&fields[3], METHOD_OPTIONS).is_some()
                && is_sound_method(interp, &fields[1].disposable())
        }
        Keyword::Forwarder => {
            read_options(&fields[1], FORWARD_OPTIONS).is_some()
                && fields[2].first_element().is_some()
        }
        Keyword::Synonym => is_among(&fields[1], &FRAMES),
        _ => true,
    }
}

fn scripted(site: &Site, fields: &[Obj]) -> Res<Rc<Method>> {
    let [home, checks_always, pre, post] =
        read_options(&fields[3], METHOD_OPTIONS).unwrap_or_default();
    let home = home.map(|name| site.holder.world.interp.require_namespace(&name)).transpose()?;
    let home = home.unwrap_or_else(|| site.holder.home());
    let (name, parameters, body) = (site.name.clone(), fields[1].clone(), fields[2].clone());
    let typed = || {
        notation::late_signature(
            &site.holder.world,
            &home,
            (&parameters, checks_always.is_some()),
            |_, _| (),
        )
    };
    let signature = (!notation::is_plain(&parameters.disposable())).then(typed).transpose()?;
    let definition = Definition { name, parameters, body, conditions: Conditions { pre, post } };
    compile_with(&site.holder, home, definition, signature).map(Method::new)
}

fn forwarder(world: &World, options: &Obj, template: &Obj) -> Res<Rc<Method>> {
    let [default, method_prefix, on_error, objscope, verbose, early] =
        read_options(options, FORWARD_OPTIONS).unwrap_or_default();
    let template = template.elements(world.interp)?.into_boxed_slice();
    let bound =
        early.and_then(|_| world.interp.find_command(&template[0])).map(|found| found.origin());
    let bound =
        bound.filter(|found| found.handler::<Object>().is_none() && Proc::of(found).is_none());
    let (objscope, verbose) = (objscope.is_some(), verbose.is_some());
    let forward = Forward {
        template,
        default,
        method_prefix,
        on_error,
        objscope,
        verbose,
        bound,
        ..Forward::default()
    };
    Ok(forwarding(world, forward))
}

/// A target that is missing or unfit is looked for at each call.
fn alias(site: &Site, frame: &Obj, target: &Obj) -> Res<Rc<Method>> {
    let frame = FRAMES.into_iter().find(|known| frame.is(known)).unwrap_or_default();
    let found = site.holder.world.interp.find_command(target).and_then(final_target);
    if found.is_some_and(|found| frame == "default" || Proc::of(&found).is_none()) {
        return site.alias(target, frame);
    }
    let named = Named { epoch: 0.into(), entry: None, written: target.clone() };
    Ok(Method::new(Body::Alias(Rc::new(Alias::of_name(target.clone(), None, frame, named)))))
}

fn set_quality(object: &Object, name: &Obj, is_on: bool) {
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

pub fn apply(object: &Rc<Object>, &Statement { keyword, side, fields }: &Statement) -> Res {
    let (world, site) = (&object.world, Site::new(object, side, &fields[0]));
    let method = match keyword {
        Keyword::Quality => {
            set_quality(object, &fields[0], fields[1].try_bool() == Some(true));
            return Ok(());
        }
        Keyword::Method => scripted(&site, fields)?,
        Keyword::Forwarder => forwarder(world, &fields[1], &fields[2])?,
        Keyword::Synonym => alias(&site, &fields[1], &fields[2])?,
        _ => {
            let param = notation::in_namespace(world, &object.home(), false, |notation| {
                notation.param(&fields[1])
            })?;
            Method::new(Body::Accessor(Accessor {
                variable: param.name.clone(),
                parameter: Some(Rc::new(param)),
            }))
        }
    };
    object.method(side, site.name.bytes()).inspect(|old| old.fixed.set(false));
    // A method that `rename` has named need not pass the checks of a definition.
    if keyword == Keyword::Synonym && site.check_name().is_ok() {
        return site.define(method).map(drop);
    }
    systems::prepare_refinement(object, side, &site.name)?;
    object.define(side, &site.name, method)
}

/// Carries out a heading that makes a command: an `nsf::proc` or an import.
pub fn create_command(world: &Rc<World>, &Statement { keyword, fields, .. }: &Statement) -> Res {
    let (outer, tail) = split_name(fields[0].bytes()).unwrap_or_default();
    let (home, tail) = (world.interp.require_namespace(&text![outer, "::"])?, Obj::new(tail));
    if keyword == Keyword::NsfImport {
        return import(world.interp, &home, &tail, &fields[1]).map(drop);
    }
    let flags = procedure::Flags::parse(&fields[1]).unwrap_or_default();
    let signature = notation::late_signature(
        world,
        &home,
        (&fields[2], flags.checks_always()),
        flags.amendment(),
    )?;
    procedure::install(
        world,
        (&home, &tail),
        flags,
        signature,
        [&fields[2], &fields[3], &fields[4]],
    )
}
