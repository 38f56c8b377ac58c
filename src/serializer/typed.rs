//! What the objects of nsf's languages have beyond those of XOTcl 1.7: as data, and back.

use super::aliases::import;
use super::format::{Keyword, Statement, dictionary, malformed};
use super::statements::are_formals;
use crate::dispatch::{Definition, compile_with, final_target};
use crate::lang::nsf::definition::{Site, forwarding};
use crate::lang::nsf::{
    annotate, existing_object_state, notation, object_state, procedure, systems,
};
use crate::model::{
    Accessor, Alias, Body, Conditions, Forward, Method, Named, Object, Scripted, Setup, World,
};
use crate::tcl::{Interp, Namespace, Obj, Proc, Res, split_name, text};
use std::rc::Rc;

/// A method, by what it takes to define it again.
pub enum Kind<'m> {
    /// With the namespace that it runs in, unless that is the holder's.
    Scripted(&'m Scripted, Option<&'m Namespace>),
    Setter(Obj),
    Forwarder(&'m Forward),
    Alias {
        frame: &'static str,
        target: Obj,
    },
    TclProc(Proc),
    Import(Obj),
    Child(Rc<Object>),
    /// An `nsf::proc`, or a command written in C.
    Opaque,
}

impl<'m> Kind<'m> {
    pub fn of(holder: &Object, method: &'m Method) -> Kind<'m> {
        match &method.body {
            Body::Scripted(scripted) => {
                let home = scripted.procedure.home();
                Kind::Scripted(
                    scripted,
                    Some(home).filter(|home| home.is_alive() && **home != holder.home()),
                )
            }
            Body::Accessor(Accessor { variable, parameter }) => {
                let spec = parameter.as_ref().and_then(|param| param.entry().first_element());
                Kind::Setter(spec.unwrap_or_else(|| variable.clone()))
            }
            Body::Forward(forward) => Kind::Forwarder(forward),
            Body::Native(native) => Kind::Alias {
                frame: "default",
                target: text![native.family, "::", native.builtin.name],
            },
            Body::Alias(alias) => {
                Kind::Alias { frame: alias.frame(), target: target_name(holder, alias) }
            }
            Body::Foreign(command) if method.is_import() => {
                Kind::Import(command.clone().origin().full_name())
            }
            Body::Foreign(command) => (command.handler().map(Kind::Child))
                .or_else(|| Proc::of(command).map(Kind::TclProc))
                .unwrap_or(Kind::Opaque),
        }
    }

    /// The statement that defines it, with the fields after the name.
    pub fn statement(self, interp: Interp) -> (Option<Keyword>, Vec<Obj>) {
        let (keyword, fields) = match self {
            Kind::Scripted(scripted, home) => {
                let options = [
                    ("-home", home.map(|home| Obj::new(home.name()))),
                    ("-checkalways", checks_always(scripted).then(|| interp.boolean(true))),
                    ("-precondition", scripted.conditions.pre.clone()),
                    ("-postcondition", scripted.conditions.post.clone()),
                ];
                let body = scripted.procedure.body();
                (Keyword::Method, vec![scripted.parameters.clone(), body, dictionary(options)])
            }
            Kind::Setter(spec) => (Keyword::Setter, vec![spec]),
            Kind::Forwarder(forward) => {
                let switch = |is_on: bool| is_on.then(|| interp.boolean(true));
                let options = [
                    ("-default", forward.default.clone()),
                    ("-prefix", forward.method_prefix.clone()),
                    ("-onerror", forward.on_error.clone()),
                    ("-objscope", switch(forward.objscope)),
                    ("-verbose", switch(forward.verbose)),
                    ("-earlybinding", switch(forward.bound.is_some())),
                ];
                (Keyword::Forwarder, vec![dictionary(options), Obj::list(&forward.template)])
            }
            Kind::Alias { frame, target } => (Keyword::Synonym, vec![Obj::new(frame), target]),
            Kind::TclProc(found) => (Keyword::TclProc, vec![found.formals_list(), found.body()]),
            Kind::Import(origin) => (Keyword::Import, vec![origin]),
            Kind::Child(_) | Kind::Opaque => return (None, Vec::new()),
        };
        (Some(keyword), fields)
    }
}

/// An alias of an alias is bound to the last target, and outlives the one between.
fn target_name(holder: &Object, alias: &Alias) -> Obj {
    let named = holder.world.interp.find_command(&alias.name);
    match alias.steady_target().filter(|_| alias.by_name.is_some()) {
        Some(target) if named.and_then(final_target).as_ref() != Some(&target) => {
            target.full_name()
        }
        _ => alias.name.clone(),
    }
}

pub fn checks_always(scripted: &Scripted) -> bool {
    scripted.signature.as_ref().is_some_and(|signature| signature.checks_always)
}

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
const NOTES: [&str; 7] = [
    "call-protected",
    "call-private",
    "redefine-protected",
    "debug",
    "deprecated",
    "class-only",
    "returns",
];
const QUALITIES: [&str; 6] = [
    "slotcontainer",
    "hasperobjectslots",
    "keepcallerself",
    "perobjectdispatch",
    "ensemble",
    "autonamed",
];

/// The method's properties that are set, as `::nsf::method::property` names them.
pub fn notes(method: &Method, interp: Interp) -> impl Iterator<Item = (&'static str, Obj)> + use<> {
    let notes = method.notes.get();
    let noted = notes.as_ref().map(|notes| [notes.debug, notes.deprecated, notes.class_only]);
    let flags = [method.protected.get(), method.private.get(), method.fixed.get()];
    let flags = flags.into_iter().chain(noted.unwrap_or_default());
    let values = flags.map(move |is_on| is_on.then(|| interp.boolean(true)));
    let values = values.chain([notes.and_then(|notes| notes.returns.clone())]);
    NOTES.into_iter().zip(values).filter_map(|(name, value)| Some((name, value?)))
}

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
    let is_among = |word: &Obj, words: &[&str]| words.iter().any(|known| word.is(known));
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
        Keyword::Note => is_among(&fields[1], &NOTES),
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

fn set_note(site: &Site, name: &Obj, value: &Obj) -> Res {
    let Site { holder, side, .. } = site;
    let missing =
        || malformed(holder.world.interp, text![holder.name(), " has no method ", site.name]);
    let method = holder.method(*side, site.name.bytes()).ok_or_else(missing)?;
    match name.bytes() {
        b"call-protected" => method.protected.set(true),
        b"call-private" => method.private.set(true),
        b"redefine-protected" => method.fixed.set(true),
        b"debug" => annotate(&method, |notes| notes.debug = true),
        b"deprecated" => annotate(&method, |notes| notes.deprecated = true),
        b"class-only" => annotate(&method, |notes| notes.class_only = true),
        _ => annotate(&method, |notes| notes.returns = Some(value.clone())),
    }
    holder.keep_properties(*side, &method);
    Ok(())
}

pub fn apply(object: &Rc<Object>, &Statement { keyword, side, fields }: &Statement) -> Res {
    let (world, site) = (&object.world, Site::new(object, side, &fields[0]));
    let method = match keyword {
        Keyword::Quality => {
            set_quality(object, &fields[0], fields[1].try_bool() == Some(true));
            return Ok(());
        }
        Keyword::Note => return set_note(&site, &fields[1], &fields[2]),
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
