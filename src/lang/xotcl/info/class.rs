//! The options of `info` on a class's structure.

use super::object::{children, filter_guard, mixin_guard, parent, registered_filters};
use super::option::class_option as option;
use super::pattern::{Selector, matching_classes, refuse_modifier};
use crate::dispatch::variables;
use crate::model::{Builtin, Object, Side, braced};
use crate::params::Args;
use crate::tcl::{Obj, Res};
use std::rc::Rc;

const CLOSURE: &str = "-closure:switch pattern:optional";

pub const OPTIONS: &[Builtin] = &[
    option("classchildren", "pattern:optional", "info classchildren ?pattern?", |class, args| {
        Ok(children(class, args, Object::is_class))
    }),
    option("classparent", "", "info classparent", parent),
    option("heritage", "pattern:optional", "info heritage ?pattern?", heritage),
    option("instances", CLOSURE, "info instances ?-closure? ?pattern?", instances),
    option(
        "instfilter",
        "-guards:switch pattern:optional",
        "info instfilter ?-guards? ?pattern?",
        instfilter,
    ),
    option("instfilterguard", "filter", "info instfilterguard filter", |class, args| {
        filter_guard(class, Side::Instances, args)
    }),
    option("instinvar", "", "info instinvar", |class, _| {
        Ok(braced(class.invariants(Side::Instances)))
    }),
    option(
        "instmixin",
        "-closure:switch -guards:switch pattern:optional",
        "info instmixin ?-closure? ?-guards? ?pattern?",
        instmixin,
    ),
    option("instmixinguard", "mixin", "info instmixinguard mixin", |class, args| {
        mixin_guard(class, Side::Instances, args)
    }),
    option("instmixinof", CLOSURE, "info instmixinof ?-closure? ?class?", instmixin_of),
    option("mixinof", CLOSURE, "info mixinof ?-closure? ?pattern?", mixin_of),
    option("parameter", "", "info parameter", parameter),
    option("parameterclass", "", "info parameterclass", parameter_class),
    option("slots", "", "info slots", slots),
    option("subclass", CLOSURE, "info subclass ?-closure? ?pattern?", subclass),
    option("superclass", CLOSURE, "info superclass ?-closure? ?pattern?", superclass),
];

fn heritage(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    Ok(matching_classes(&class.world, args.optional(0), |only| class.list_superclasses(true, only)))
}

fn superclass(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    let selector = Selector::new(class, "superclass", args.optional(1))?;
    Ok(selector.select(|only| class.list_superclasses(args.switch(0), only)))
}

fn subclass(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    Ok(Selector::new(class, "subclass", args.optional(1))?.select(|only| {
        let mut subclasses = class.list_subclasses(args.switch(0), only);
        subclasses.retain(|subclass| !Rc::ptr_eq(subclass, class));
        subclasses
    }))
}

fn instances(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    let selector = Selector::new(class, "instances", args.optional(1))?;
    Ok(selector.select(|only| class.list_instances(Object::descendants, args.switch(0), only)))
}

fn instfilter(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    Ok(registered_filters(
        class,
        Side::Instances,
        args.switch(0),
        refuse_modifier(class, "instfilter", args.optional(1))?,
    ))
}

fn instmixin(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    let selector = Selector::new(class, "instmixin", args.optional(2))?;
    Ok(selector.select_mixins(args.switch(1), |only| match args.switch(0) {
        true => class.mixin_closure(),
        false => class.list_mixins(Side::Instances, args.switch(1), only),
    }))
}

fn instmixin_of(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    Ok(Selector::new(class, "instmixinof", args.optional(1))?.select(|only| match args.switch(0) {
        true => class.list_indirect_class_users(|users| users.list(), false, only),
        false => class.list_users(Side::Instances, |users| users.list(), only),
    }))
}

fn mixin_of(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    Ok(Selector::new(class, "mixinof", args.optional(1))?.select(|only| match args.switch(0) {
        true => class.list_indirect_object_users(|users| users.list(), only),
        false => class.list_users(Side::Own, |users| users.list(), only),
    }))
}

fn parameter(class: &Rc<Object>, _: &Args) -> Res<Obj> {
    let declared =
        class.child(b"slot").and_then(|container| variables::peek(&container, b"__parameter"));
    Ok(declared.unwrap_or_else(|| class.world.interp.empty()))
}

fn parameter_class(class: &Rc<Object>, _: &Args) -> Res<Obj> {
    let data = class.as_class();
    Ok(data.parameter_class.get().unwrap_or_else(|| data.system.parameter_class.name.clone()))
}

fn slots(class: &Rc<Object>, _: &Args) -> Res<Obj> {
    Ok(class
        .child(b"slot")
        .iter()
        .flat_map(|container| container.children())
        .map(|slot| slot.name().clone())
        .collect())
}
