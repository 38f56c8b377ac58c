//! The methods and properties that an object or class holds, whatever its language. No script runs.

use crate::dispatch::variables::{is_on, peek};
use crate::lang::nsf::reader::Reader;
use crate::lang::nsf::{self, notation, slots};
use crate::lang::nx::slot::{self, PARAMETER_SLOT};
use crate::lang::xotcl;
use crate::model::{Body, Method, Object, Side, Source};
use crate::params::{Param, Signature, Type, join};
use crate::query::Holder;
use crate::sort;
use crate::tcl::{Obj, text};
use std::rc::{Rc, Weak};

/// Whether reports name what the object holds as NX does. Of nsf's systems, only XOTcl 2.4 differs.
pub fn speaks_nx(object: &Object) -> bool {
    object.system().is_some_and(|system| {
        system.language.lexicon.is_some()
            && system.root.get().is_some_and(|root| !root.name().is("::xotcl::Object"))
    })
}

/// The methods by name, with submethods in the place of ensembles, and without children.
pub fn methods((holder, side): Holder) -> Vec<(Obj, Rc<Method>)> {
    // The ensembles in a class's container of slots are that class's.
    let mut leaves =
        if slots::is_container(holder) { holder.methods(side) } else { holder.leaves(side) };
    leaves.retain(|(_, leaf)| !matches!(leaf.body, Body::Foreign(_)) || leaf.object().is_none());
    sort::by_text(&mut leaves, |(name, _)| name.bytes());
    leaves
}

/// Shows `look` the parameters of a method that has any of its own.
pub fn with_signature<T>(method: &Method, look: impl FnOnce(&Signature) -> T) -> Option<T> {
    let aliased = method.target().and_then(|target| Method::behind(&target));
    match &aliased.as_deref().unwrap_or(method).body {
        Body::Native(native) => Some(look(native.signature())),
        Body::Scripted(scripted) if scripted.signature.is_some() => {
            scripted.signature.as_ref().map(|signature| look(signature))
        }
        _ => {
            let notation = &xotcl::notation::NOTATION;
            let formals = method.with_procedure(|procedure| procedure.formals())?;
            let formal = |(name, default)| Param::new(notation, name, None, default);
            let mut params: Vec<_> = formals.into_iter().map(formal).collect();
            if let Some(last) = params.last_mut() {
                *last = Param::formal(notation, last.name.clone(), last.default.clone());
            }
            Some(look(&Signature::new(notation, params)))
        }
    }
}

/// How a call is written, after the method's name.
pub fn synopsis(params: &[Param]) -> Obj {
    let shown = params.iter().filter(|param| !param.detail().no_config).map(|param| {
        let whole = match &param.flag {
            _ if param.rest => Obj::new("arg ..."),
            Some(flag) if !param.switch && !param.no_argument => text![flag, " value"],
            _ => param.shown_name().clone(),
        };
        if is_required(param) { whole } else { text!["?", whole, "?"] }
    });
    join(shown, " ")
}

pub fn is_required(param: &Param) -> bool {
    param.required || param.default.is_none() && xotcl::notation::has_option(param, "required")
}

/// A property, a declared variable or a parameter.
pub struct Property {
    pub slot: Rc<Object>,
    /// That of its accessor, if it has one.
    pub name: Obj,
    /// As an option of `create`.
    pub option: Param,
    /// As a definition has it: the name with its constraints, and the default.
    pub entry: Obj,
}

/// The classes of `string is` for which nsf has no type.
const FURTHER_CLASSES: [&str; 3] = ["dict", "entier", "list"];

/// The `-type` of a slot of XOTcl 1.7 in nsf's notation, unless it is a command.
fn classic_type(holder: &Object, slot: &Object) -> Option<Obj> {
    let kind =
        peek(slot, "type").filter(|kind| !kind.is_empty() && !kind.bytes().contains(&b' '))?;
    let class =
        holder.world.interp.find_command_from(&kind, &holder.home()).and_then(Object::behind);
    let many = if is_on(slot, "multivalued") { "n" } else { "1" };
    match class.as_ref().map(|class| class.name()).or(kind.is_absolute().then_some(&kind)) {
        Some(class) => Some(text!["object,type=", class, ",0..", many]),
        None if FURTHER_CLASSES.iter().any(|class| kind.is(class)) => None,
        None => Some(text![kind, ",0..", many]),
    }
}

impl Property {
    fn of_classic(holder: &Object, slot: Rc<Object>) -> Option<Property> {
        let mut option = xotcl::setup::slot_parameter(&slot)?;
        let mut entry = option.positional().entry();
        if let Some(kind) = classic_type(holder, &slot) {
            let read =
                Reader::literal(slot.world.interp, true).param(&Obj::list(&[text!["-x:", kind]]));
            *option.detail_mut() = read.ok()?.detail().clone();
            let spec = text![option.name, ":", peek(&slot, "type")?];
            entry = [spec].into_iter().chain(option.default.clone()).collect();
        }
        Some(Property { name: option.name.clone(), slot, option, entry })
    }

    fn of_typed(holder: &Object, slot: Rc<Object>) -> Option<Property> {
        let written = slot::option_entry(&slot);
        let read = |reader: &Reader| reader.param(&written).ok();
        let option = notation::in_namespace(&holder.world, &holder.home(), true, read)?;
        let (name, entry) = (slot::accessor_name(&slot), slot::own_parameter(&slot));
        Some(Property { slot, name, option, entry })
    }

    pub fn is_predefined(&self) -> bool {
        let is_it = |known: &Weak<Object>| known.as_ptr() == Rc::as_ptr(&self.slot);
        nsf::is_loaded(&self.slot.world)
            && nsf::state(&self.slot.world).library.borrow().iter().any(is_it)
    }

    /// That of its slot, or else of its accessor.
    pub fn source(&self, (holder, side): Holder) -> Option<Source> {
        self.slot.source().or_else(|| {
            let accessor = holder.method(side, self.name.bytes())?;
            accessor.source((holder, side), &self.name).filter(|_| accessor.scripted().is_none())
        })
    }
}

/// In the order of their definition.
pub fn properties((holder, side): Holder) -> Vec<Property> {
    let mut all = slots::of(holder, Side::Instances);
    all.extend(slots::of(holder, Side::Own));
    all.retain(|slot| (is_on(slot, "per-object") || !holder.is_class()) == (side == Side::Own));
    sort::by_number(&mut all, |slot| slot.serial.into());
    let read = |slot: Rc<Object>| match slot.is_a(PARAMETER_SLOT) {
        true => Property::of_typed(holder, slot),
        false if slot.is_a("::xotcl::Attribute") => Property::of_classic(holder, slot),
        false => None,
    };
    holder.world.interp.preserving_result(|| all.into_iter().filter_map(read).collect())
}

/// The types that a value of the parameter must have.
pub fn types_of(param: &Param) -> Vec<&Type> {
    match &param.detail().kind {
        Type::Options(options) => options.iter().map(|option| &option.kind).collect(),
        kind => vec![kind],
    }
}
