//! The options of `info` on an object's structure.

use super::answers::{self, refuse_modifier};
use super::option::option;
use crate::dispatch::quick;
use crate::lang::common::terms::{braced, describe};
use crate::lifecycle::Relation;
use crate::model::{Builtin, Check, Object, Side};
use crate::query::{self, Holder, names};
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

pub const OPTIONS: &[Builtin] = &[
    option!("check", |object| query::checks(object, &Check::ALL)),
    option!("children", "pattern:optional", "?pattern?", |object, pattern| {
        names(answers::children(object, pattern))
    })
    .quick(quick::query),
    option!("class", |object| Relation::Class.get(object)).quick(quick::query),
    option!(
        "filter",
        "-guards:switch -order:switch pattern:optional",
        "?-guards? ?-order? ?pattern?",
        filter
    ),
    option!("filterguard", "filter", "filter", answers::filter_guard),
    option!("hasNamespace", |object| object.table(Side::Own).is_some()),
    option!("info", classic_options),
    option!("invar", |object| braced(object.invariants(Side::Own))),
    option!(
        "mixin",
        "-guards:switch -order:switch pattern:optional",
        "?-guards? ?-order? ?class?",
        |holder: Holder, guards, order, pattern| answers::mixins(holder, order, guards, pattern)
    ),
    option!("mixinguard", "mixin", "mixin", answers::mixin_guard),
    option!("parent", answers::parent).quick(quick::query),
    option!(
        "precedence",
        "-intrinsic:switch pattern:optional",
        "?-intrinsic? ?pattern?",
        query::precedence
    )
    .quick(quick::query),
    option!("vars", "pattern:optional", "?pattern?", query::variables).quick(quick::query),
];

/// What XOTcl 1.6 lists, which is not all that there is.
fn classic_options(object: &Object) -> Obj {
    let of_objects = "vars body default args procs commands class children filter filterguard forward info invar mixin methods parent pre post precedence";
    let of_classes = " superclass subclass heritage instances instcommands instprocs instdefault instbody instmixin instforward \
        instmixinof mixinof classchildren classparent instfilter instfilterguard instinvar instpre instpost parameter";
    text![of_objects, if object.is_class() { of_classes } else { "" }]
}

fn filter(object: &Rc<Object>, guards: bool, order: bool, pattern: Option<&Obj>) -> Res<Obj> {
    refuse_modifier(object, "filter", pattern)?;
    Ok(match order {
        true => query::applied_filters(object, guards, pattern, describe),
        false => query::filters((object, Side::Own), guards, pattern),
    })
}
