//! The definition of an object's parameters, and its cache.

use super::defaults::is_substituted;
use crate::dispatch::{
    Mode, send_step,
    variables::{is_on, peek},
};
use crate::lang::xotcl::checkers::is_checker;
use crate::lang::xotcl::notation::{self, Context, NOTATION};
use crate::lang::xotcl::vocabulary::vocabulary;
use crate::model::{Chain, Object, ObjectParams, Origin, Role, Shape, Side};
use crate::params::{Param, Signature};
use crate::query::unique_by;
use crate::sort;
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

/// The attribute slots of the classes of `object`, in order of precedence and creation.
fn slots(object: &Rc<Object>) -> Vec<Rc<Object>> {
    let Some(attribute) = object.world.find(&vocabulary(&object.world).attribute) else {
        return Vec::new();
    };
    let is_attribute = |slot: &Rc<Object>| slot.shape().intrinsic().contains(&attribute);
    let of_class = |class: &Rc<Object>| {
        let mut slots = class.child(b"slot").map_or_else(Vec::new, |all| all.children());
        slots.retain(|slot| is_attribute(slot) && !is_on(slot, "per-object"));
        sort::by_number(&mut slots, |slot| slot.serial.into());
        slots
    };
    object.shape().order.iter().flat_map(of_class).collect()
}

pub fn slot_parameter(slot: &Object) -> Option<Param> {
    let (name, default) = (peek(slot, b"name")?, peek(slot, b"default"));
    let written =
        peek(slot, b"__options").and_then(|options| options.try_elements()).unwrap_or_default();
    let mut options: Vec<_> = written.iter().map(Obj::bytes).collect();
    let implied = [
        (is_on(slot, "__required"), "required"),
        (default.as_ref().is_some_and(is_substituted), "substdefault"),
    ];
    for (applies, word) in implied {
        if applies && !options.contains(&word.as_bytes()) {
            options.push(word.as_bytes());
        }
    }
    let flag = text!["-", name];
    Some(notation::with_options(Param::new(&NOTATION, name, Some(flag), default), &options))
}

fn slot_parameters(slots: &[Rc<Object>]) -> Vec<Param> {
    unique_by(slots.iter().filter_map(|slot| slot_parameter(slot)), |param| param.name.clone())
}

/// What the built-in `objectparameter` returns.
pub fn declared_parameters(object: &Rc<Object>) -> Obj {
    let relations = ["instfilter", "superclass", "instmixin", "mixin", "filter", "class"];
    let relations = relations[if object.is_class() { 0 } else { 3 }..]
        .iter()
        .map(|name| text!["-", name, ":relation"]);
    slot_parameters(&slots(object))
        .iter()
        .map(Param::entry)
        .chain(relations)
        .chain([Obj::new("args")])
        .collect()
}

/// The definition that `configure` obeys.
#[inline]
pub(super) fn definition(object: &Rc<Object>) -> Res<Rc<ObjectParams>> {
    let shape = object.shape();
    match shape.object_params.get().filter(|_| object.table(Side::Own).is_none()) {
        Some(known) => Ok(known),
        None => compute(object, &shape),
    }
}

#[inline(never)]
fn compute(object: &Rc<Object>, shape: &Shape) -> Res<Rc<ObjectParams>> {
    let chain = object.chain(&object.message_name(Role::ObjectParameter));
    let has_own = chain.targets().iter().any(|link| matches!(link.origin, Origin::Own));
    if let Some(known) = shape.object_params.get().filter(|_| !has_own) {
        return Ok(known);
    }
    let from_slots = chain
        .targets()
        .first()
        .is_none_or(|link| link.guard.is_none() && link.method.role() == Role::ObjectParameter);
    let cacheable = !has_own && object.mixins(Side::Own).is_none();
    let class = object.class().filter(|_| cacheable);
    // A shape ends with any change to its classes; the definition outlasts those that miss it.
    let known = class
        .as_ref()
        .and_then(|class| class.as_class().object_params.get())
        .filter(|known| is_current(known, shape, &chain));
    let params = match known {
        Some(known) => known,
        None => Rc::new(ObjectParams {
            classes: stamps(shape).map(|(class, stamp)| (Rc::downgrade(class), stamp)).collect(),
            methods: chain.targets().iter().map(|link| link.method.clone()).collect(),
            signature: if from_slots { constrained_slots(object) } else { Some(ask(object)?) },
            from_slots,
        }),
    };
    if cacheable || from_slots && !has_own {
        shape.object_params.set(Some(params.clone()));
    }
    if let Some(class) = class.filter(|_| shape.is_current()) {
        class.as_class().object_params.set(Some(params.clone()));
    }
    Ok(params)
}

fn stamps(shape: &Shape) -> impl Iterator<Item = (&Rc<Object>, u64)> {
    shape.order.iter().map(|class| (class, class.as_class().slots_stamp.get()))
}

fn is_current(known: &ObjectParams, shape: &Shape, chain: &Chain) -> bool {
    let classes = stamps(shape).map(|(class, stamp)| (Rc::as_ptr(class), stamp));
    let methods = chain.targets().iter().map(|link| Rc::as_ptr(&link.method));
    known.classes.iter().map(|(class, stamp)| (class.as_ptr(), *stamp)).eq(classes)
        && known.methods.iter().map(Rc::as_ptr).eq(methods)
}

/// The built-in definition, unless it would change nothing.
fn constrained_slots(object: &Rc<Object>) -> Option<Signature> {
    let slots = slots(object);
    let constrained =
        slots.iter().any(|slot| peek(slot, b"__options").is_some() || is_on(slot, "__required"));
    constrained.then(|| {
        let mut params = slot_parameters(&slots);
        params.push(Param::formal(&NOTATION, Obj::new("args"), None));
        Signature::new(&NOTATION, params)
    })
}

fn ask(object: &Rc<Object>) -> Res<Signature> {
    let (world, interp) = (&object.world, object.world.interp);
    interp.run(|nr| send_step(nr, object, Role::ObjectParameter, [], Mode::PastFilters))?;
    notation::signature(interp, &interp.result(), Context::Object, &|word| is_checker(world, word))
}

/// Whether the definition is known to ask for nothing. Runs no script.
#[inline]
pub(super) fn is_empty(object: &Rc<Object>) -> Res<bool> {
    let known = object.shape().object_params.peek(|known| known.signature.is_none());
    match known.filter(|_| object.table(Side::Own).is_none()) {
        Some(empty) => Ok(empty),
        None => Ok(object.skips(Role::ObjectParameter)
            && compute(object, &object.shape())?.signature.is_none()),
    }
}
