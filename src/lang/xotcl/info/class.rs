//! The options of `info` on a class's structure.

use super::answers::{self, refuse_modifier};
use super::option::{class_option, option};
use crate::lang::common::{methods::last_declared, terms::braced};
use crate::model::{Builtin, Object, Objects, Side};
use crate::query::{self, Holder, Only, Users, classes_matching, names};
use std::rc::Rc;

const USERS: Users = Users { by_age: false, through_subclasses: false };

/// An option that lists the objects of a relation, or of its closure.
macro_rules! relatives {
    ($name:literal, $usage:literal, $list:expr) => {
        class_option!(
            $name,
            "-closure:switch pattern:optional",
            $usage,
            |class, closure, pattern| {
                let list: fn(&Rc<Object>, bool, Only) -> Objects = $list;
                answers::objects(class, $name, pattern, |only| list(class, closure, only))
            }
        )
    };
}

pub const OPTIONS: &[Builtin] = &[
    class_option!("classchildren", "pattern:optional", "?pattern?", |class, pattern| {
        names(answers::children(class, pattern).into_iter().filter(|child| child.is_class()))
    }),
    class_option!("classparent", answers::parent),
    class_option!("heritage", "pattern:optional", "?pattern?", |class, pattern| {
        classes_matching(&class.world, pattern, |only| class.list_superclasses(true, only))
    }),
    relatives!("instances", "?-closure? ?pattern?", |class, closure, only| {
        class.list_instances(Object::descendants, closure, only)
    }),
    class_option!(
        "instfilter",
        "-guards:switch pattern:optional",
        "?-guards? ?pattern?",
        |holder: Holder, guards, pattern| refuse_modifier(holder.0, "instfilter", pattern)
            .map(|()| query::filters(holder, guards, pattern))
    ),
    class_option!("instfilterguard", "filter", "filter", answers::filter_guard),
    class_option!("instinvar", |class| braced(class.invariants(Side::Instances))),
    class_option!(
        "instmixin",
        "-closure:switch -guards:switch pattern:optional",
        "?-closure? ?-guards? ?pattern?",
        answers::mixins
    ),
    class_option!("instmixinguard", "mixin", "mixin", answers::mixin_guard),
    relatives!("instmixinof", "?-closure? ?class?", |class, closure, only| {
        USERS.list(class, Side::Instances, closure, only)
    }),
    relatives!("mixinof", "?-closure? ?pattern?", |class, closure, only| {
        USERS.list(class, Side::Own, closure, only)
    }),
    class_option!("parameter", last_declared),
    class_option!("parameterclass", |class| {
        let data = class.as_class();
        data.parameter_class.get().unwrap_or_else(|| data.system.parameter_class.name.clone())
    }),
    class_option!("slots", |class| {
        names(class.child(b"slot").iter().flat_map(|container| container.children()))
    }),
    relatives!("subclass", "?-closure? ?pattern?", subclasses),
    relatives!("superclass", "?-closure? ?pattern?", Object::list_superclasses),
];

fn subclasses(class: &Rc<Object>, closure: bool, only: Only) -> Objects {
    let mut subclasses = class.list_subclasses(closure, only);
    subclasses.retain(|subclass| subclass != class);
    subclasses
}
