//! The options of `info` on an object's structure.

use super::option::option;
use super::pattern::{Selector, matches, matching_classes, refuse_modifier};
use crate::dispatch::variables;
use crate::lifecycle::{Relation, find_object, registration};
use crate::model::{Builtin, Check, Object, Origin, Side, braced};
use crate::params::Args;
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

pub const OPTIONS: &[Builtin] = &[
    option("check", "", "info check", checks),
    option("children", "pattern:optional", "info children ?pattern?", |object, args| {
        Ok(children(object, args, |_| true))
    }),
    option("class", "", "info class", |object, _| Relation::Class.get(object)),
    option(
        "filter",
        "-guards:switch -order:switch pattern:optional",
        "info filter ?-guards? ?-order? ?pattern?",
        filter,
    ),
    option("filterguard", "filter", "info filterguard filter", |object, args| {
        filter_guard(object, Side::Own, args)
    }),
    option("hasNamespace", "", "info hasNamespace", |object, _| {
        Ok(object.world.interp.boolean(object.table(Side::Own).is_some()))
    }),
    option("info", "", "info info", classic_options),
    option("invar", "", "info invar", |object, _| Ok(braced(object.invariants(Side::Own)))),
    option(
        "mixin",
        "-guards:switch -order:switch pattern:optional",
        "info mixin ?-guards? ?-order? ?class?",
        mixin,
    ),
    option("mixinguard", "mixin", "info mixinguard mixin", |object, args| {
        mixin_guard(object, Side::Own, args)
    }),
    option("parent", "", "info parent", parent),
    option(
        "precedence",
        "-intrinsic:switch pattern:optional",
        "info precedence ?-intrinsic? ?pattern?",
        precedence,
    ),
    option("vars", "pattern:optional", "info vars ?pattern?", vars),
];

/// What XOTcl 1.6 lists, which is not all that there is.
fn classic_options(object: &Rc<Object>, _: &Args) -> Res<Obj> {
    let of_objects = "vars body default args procs commands class children filter filterguard forward info invar mixin methods parent pre post precedence";
    let of_classes = " superclass subclass heritage instances instcommands instprocs instdefault instbody instmixin instforward \
        instmixinof mixinof classchildren classparent instfilter instfilterguard instinvar instpre instpost parameter";
    Ok(text![of_objects, if object.is_class() { of_classes } else { "" }])
}

fn checks(object: &Rc<Object>, _: &Args) -> Res<Obj> {
    Ok(Check::ALL
        .iter()
        .filter(|(check, _)| object.checks(*check))
        .map(|(_, name)| Obj::new(name))
        .collect())
}

/// A pattern is matched against the tail; without wildcards it may be the whole name.
pub fn children(object: &Rc<Object>, args: &Args, wanted: fn(&Object) -> bool) -> Obj {
    let pattern = args.optional(0);
    let found = object.named_children(pattern).unwrap_or_else(|| {
        let mut all = object.children();
        all.retain(|child| {
            pattern.is_none()
                || child.command().is_some_and(|command| matches(pattern, &command.tail()))
        });
        all
    });
    found.iter().filter(|child| wanted(child)).map(|child| child.name().clone()).collect()
}

pub fn parent(object: &Rc<Object>, _: &Args) -> Res<Obj> {
    Ok(Obj::new(object.home().name()))
}

fn precedence(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    let list = |only: Option<&Rc<Object>>| object.shape().list_classes(args.switch(0), only);
    Ok(matching_classes(&object.world, args.optional(1), list))
}

fn vars(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    let pattern = args.optional(0);
    Ok(object.named_variables(pattern).unwrap_or_else(|| {
        variables::names(object).into_iter().filter(|name| matches(pattern, name)).collect()
    }))
}

pub fn registered_filters(
    object: &Object,
    side: Side,
    with_guards: bool,
    pattern: Option<&Obj>,
) -> Obj {
    let filters = object.filters(side).into_iter().filter(|filter| matches(pattern, &filter.name));
    filters
        .map(|filter| registration(&filter.name, filter.guard.as_ref().filter(|_| with_guards)))
        .collect()
}

fn filter(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    let (with_guards, pattern) =
        (args.switch(0), refuse_modifier(object, "filter", args.optional(2))?);
    if !args.switch(1) {
        return Ok(registered_filters(object, Side::Own, with_guards, pattern));
    }
    let shape = object.shape();
    let shown = shape.filters().iter().filter_map(|link| match &link.origin {
        Origin::Filter { name, .. } if !matches(pattern, name) => None,
        Origin::Filter { name, .. } if with_guards => Some(registration(name, link.guard.as_ref())),
        Origin::Filter { name, .. } => Some(link.describe(object, name)),
        _ => None,
    });
    Ok(shown.collect())
}

fn mixin(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    let selector = Selector::new(object, "mixin", args.optional(2))?;
    Ok(selector.select_mixins(args.switch(0), |only| match args.switch(1) {
        true => object.shape().list_mixins(only),
        false => object.list_mixins(Side::Own, args.switch(0), only),
    }))
}

/// `found` is the guard of the registration `name`, if there is such a registration.
fn guard_of(object: &Object, side: Side, name: &Obj, found: Option<Option<Obj>>) -> Res<Obj> {
    let interp = object.world.interp;
    // XOTcl 1.6 complains about a class only once it has some registration.
    let bare_class =
        side == Side::Instances && !object.has_filters(side) && object.mixins(side).is_none();
    match found {
        None if !bare_class => {
            Err(interp.fail("GUARD", text!["info (*)guard: can't find filter/mixin ", name]))
        }
        _ => Ok(found.flatten().unwrap_or_else(|| interp.empty())),
    }
}

pub fn filter_guard(object: &Rc<Object>, side: Side, args: &Args) -> Res<Obj> {
    let filter = object.filters(side).into_iter().find(|filter| filter.name == *args.get(0));
    guard_of(object, side, args.get(0), filter.map(|filter| filter.guard))
}

pub fn mixin_guard(object: &Rc<Object>, side: Side, args: &Args) -> Res<Obj> {
    let class = find_object(&object.world, args.get(0));
    let mixin = class.and_then(|class| {
        object.mixin_list(side).into_iter().find(|mixin| Rc::ptr_eq(&mixin.class, &class))
    });
    guard_of(object, side, args.get(0), mixin.map(|mixin| mixin.guard))
}
