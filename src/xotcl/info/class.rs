//! The options of `info` on a class's structure.

use super::object::{children, filter_guard, mixin_guard, parent, registered_filters};
use super::option::class_option as option;
use super::pattern::{Selector, matching, refuse_modifier};
use crate::dispatch::variables;
use crate::model::{Builtin, Mixin, Object, Side, braced, preorder};
use crate::params::Args;
use crate::tcl::{Obj, Res};
use rustc_hash::FxHashSet;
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
    Ok(matching(
        args.optional(0),
        class.linearize().iter().skip(1).map(|ancestor| ancestor.name().clone()),
    ))
}

fn superclass(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    let selector = Selector::new(class, "superclass", args.optional(1))?;
    Ok(selector.select(if args.switch(0) {
        class.linearize().split_off(1)
    } else {
        class.superclasses()
    }))
}

fn subclass(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    let selector = Selector::new(class, "subclass", args.optional(1))?;
    Ok(selector.select(match (&selector, args.switch(0)) {
        (_, true) => class.descendants_by_precedence().split_off(1),
        (Selector::One(one), false) => {
            one.iter().filter(|one| class.as_class().subclasses.contains(one)).cloned().collect()
        }
        (_, false) => class.subclasses(),
    }))
}

fn instances(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    let selector = Selector::new(class, "instances", args.optional(1))?;
    let is_instance = |object: &&Rc<Object>| {
        object.class().is_some_and(|own| {
            Rc::ptr_eq(&own, class) || args.switch(0) && own.descends_from(class)
        })
    };
    Ok(selector.select(match (&selector, args.switch(0)) {
        (Selector::One(one), _) => one.iter().filter(is_instance).cloned().collect(),
        (_, true) => {
            class.descendants().iter().flat_map(|class| class.as_class().instances.list()).collect()
        }
        (_, false) => class.as_class().instances.list(),
    }))
}

fn instfilter(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    Ok(registered_filters(
        class,
        Side::Instances,
        args.switch(0),
        refuse_modifier(class, "instfilter", args.optional(1))?,
    ))
}

/// The instmixins of a class and its ancestors, each followed by its own.
fn all_instmixins(class: &Rc<Object>) -> Vec<Mixin> {
    let direct = |class: &Rc<Object>| {
        preorder(class, Object::superclasses)
            .iter()
            .flat_map(|class| class.mixin_list(Side::Instances))
            .rev()
            .collect::<Vec<_>>()
    };
    let (mut seen, mut found, mut pending) = (FxHashSet::default(), Vec::new(), direct(class));
    while let Some(mixin) = pending.pop() {
        if seen.insert(Rc::as_ptr(&mixin.class)) {
            pending.extend(direct(&mixin.class));
            found.push(mixin);
        }
    }
    found
}

fn instmixin(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    let selector = Selector::new(class, "instmixin", args.optional(2))?;
    Ok(selector.select_mixins(
        if args.switch(0) { all_instmixins(class) } else { class.mixin_list(Side::Instances) },
        args.switch(1),
    ))
}

/// The classes whose instances get this class's methods directly: by inheritance or as an instmixin.
fn carriers(class: &Object) -> Vec<Rc<Object>> {
    [class.subclasses(), class.as_class().instmixin_of.list()].concat()
}

fn distinct(objects: impl Iterator<Item = Rc<Object>>) -> Vec<Rc<Object>> {
    let mut seen = FxHashSet::default();
    objects.filter(|object| seen.insert(Rc::as_ptr(object))).collect()
}

fn instmixin_of(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    let (selector, users) = (
        Selector::new(class, "instmixinof", args.optional(1))?,
        class.as_class().instmixin_of.list(),
    );
    Ok(selector.select(if args.switch(0) {
        distinct(users.iter().flat_map(|user| preorder(user, carriers)))
    } else {
        users
    }))
}

fn mixin_of(class: &Rc<Object>, args: &Args) -> Res<Obj> {
    let selector = Selector::new(class, "mixinof", args.optional(1))?;
    let classes = if args.switch(0) { preorder(class, carriers) } else { vec![class.clone()] };
    Ok(selector
        .select(distinct(classes.iter().rev().flat_map(|class| class.as_class().mixin_of.list()))))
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
