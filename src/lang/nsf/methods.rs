//! The built-ins of `::nsf::methods::object` and `::nsf::methods::class`.

use super::objects::{make_volatile, namespace_for_new, relate};
use super::plan::Plan;
use super::{configure, levels};
use crate::dispatch::{no_such_method, variables};
use crate::lang::common::methods::{AUTONAME, NOINIT, alloc, new_in};
use crate::lifecycle::{self, Relation, find_object};
use crate::model::{Builtin, Object, Role, Side, class_method, method, method_nr};
use crate::tcl::{Nr, Obj, Res, after_colon};
use std::rc::Rc;

pub const OF_OBJECTS: &[Builtin] = &[
    AUTONAME,
    method_nr!("cget", "name", configure::cget).quick(configure::cget_quickly),
    method!("class", "class:optional", |object, class| get_or_set(object, Relation::Class, class)),
    method!("cleanup", "", lifecycle::cleanup).role(Role::Cleanup),
    method_nr!("configure", "args:virtualobjectargs", configure::configure).role(Role::Configure),
    method!("defaultmethod", "", |object| object.name().clone()),
    method_nr!("destroy", "", lifecycle::destroy).role(Role::Destroy),
    method!("exists", "varName", |object, name| {
        let bare = after_colon(name.bytes()).map(Obj::new);
        variables::exists(object, bare.as_ref().unwrap_or(name))
    })
    .role(Role::Exists),
    method!("filterguard", "filter guard", |object, filter, guard| {
        Relation::Filter(Side::Own).set_guard(object, filter, guard, None)
    }),
    method!("init", "args", |_, _| ()).role(Role::Init),
    method!("instvar", "args:allargs", |object, names| {
        super::variables::import("instvar", object, names)
    })
    .role(Role::Instvar),
    method!("mixinguard", "mixin guard", |object, mixin, guard| {
        Relation::Mixin(Side::Own).set_guard(object, mixin, guard, None)
    }),
    NOINIT,
    method!("requirenamespace", "", |object| object.require_table(Side::Own).map(drop)),
    method_nr!("residualargs", "args:allargs", configure::residual_arguments),
    method_nr!("unknown", "m args", |_, object, name, _| Err(no_such_method(object, name))),
    method_nr!("uplevel", "args:allargs", levels::uplevel),
    method!("upvar", "args:allargs", levels::upvar),
    method!("volatile", "", make_volatile),
    method!("volatile1", "", make_volatile),
];

pub const OF_CLASSES: &[Builtin] = &[
    class_method!("alloc", "objectName", alloc).role(Role::Alloc),
    method_nr!("create", "objectName args:virtualclassargs", lifecycle::create)
        .for_classes()
        .role(Role::Create),
    method_nr!("dealloc", "object", lifecycle::dealloc).for_classes().role(Role::Dealloc),
    class_method!("filterguard", "filter guard", |class, filter, guard| {
        Relation::Filter(Side::Instances).set_guard(class, filter, guard, None)
    }),
    class_method!("getCachedParameters", "", |class| {
        Plan::cached_for(class).map(|plan| plan.signature.entries())
    }),
    class_method!("mixinguard", "mixin guard", |class, mixin, guard| {
        Relation::Mixin(Side::Instances).set_guard(class, mixin, guard, None)
    }),
    method_nr!("new", "-childof args:virtualclassargs", new).for_classes(),
    method_nr!("recreate", "objectName args:virtualclassargs", lifecycle::recreate)
        .for_classes()
        .role(Role::Recreate),
    class_method!("superclass", "superclasses:optional", |class, superclasses| {
        get_or_set(class, Relation::Superclass, superclasses)
    }),
];

fn get_or_set(object: &Rc<Object>, relation: Relation, value: Option<&Obj>) -> Res<Obj> {
    value.map_or_else(|| relation.get(object), |value| relate(object, relation, value))
}

fn new<'c>(nr: Nr<'c>, class: Rc<Object>, parent: Option<&Obj>, arguments: &'c [Obj]) -> Res {
    let world = &class.world;
    if let Some(missing) = parent.filter(|name| find_object(world, name).is_none())
        && nr.interp.find_namespace(&lifecycle::qualify(world, missing)).is_none()
    {
        super::load_class(world, missing)?;
    }
    let namespace = match parent.map(|parent| (parent, find_object(world, parent))) {
        None => namespace_for_new(world)?,
        Some((_, Some(parent))) => parent.require_table(Side::Own)?,
        Some((name, None)) => nr.interp.require_namespace(&lifecycle::qualify(world, name))?,
    };
    new_in(nr, class, namespace, arguments)
}
