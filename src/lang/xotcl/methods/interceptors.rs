//! The methods that look up filters and put guards on registrations.

use crate::lang::common::methods::filtersearch;
use crate::lang::common::{INSTANCES, OWN, side};
use crate::lifecycle;
use crate::model::{Builtin, Object, Side, class_method, method};
use crate::tcl::{Code, Obj, Res, text};
use std::rc::Rc;

pub const OBJECT_METHODS: &[Builtin] = &[
    method!("filterguard", "filter guard", guard_filter::<OWN>)
        .usage("filterguard filtername filterGuards"),
    method!("filtersearch", "name args", |object, name, _| filtersearch(object, name))
        .usage("filtersearch name"),
    method!("mixinguard", "mixin guard", guard_mixin::<OWN>).usage("mixinguard mixin guards"),
];

pub const CLASS_METHODS: &[Builtin] = &[
    class_method!("instfilterguard", "filter guard", guard_filter::<INSTANCES>)
        .usage("instfilterguard filtername filterGuard"),
    class_method!("instmixinguard", "mixin guard", guard_mixin::<INSTANCES>)
        .usage("instmixinguard mixin guard"),
];

fn not_registered(object: &Object, side: Side, kind: &str, name: &Obj) -> Code {
    let mut method = text![side.prefix(), kind, "guard"].bytes().to_vec();
    method[0].make_ascii_uppercase();
    let message = text![method, ": can't find ", kind, " ", name, " on ", object.name()];
    object.world.interp.fail("GUARD", message)
}

fn guard_filter<const OWN: bool>(object: &Rc<Object>, filter: &Obj, guard: &Obj) -> Res {
    let found = lifecycle::guard_filter(object, side::<OWN>(), filter, guard);
    if found { Ok(()) } else { Err(not_registered(object, side::<OWN>(), "filter", filter)) }
}

fn guard_mixin<const OWN: bool>(object: &Rc<Object>, mixin: &Obj, guard: &Obj) -> Res {
    let found = lifecycle::guard_mixin(object, side::<OWN>(), mixin, guard);
    if found { Ok(()) } else { Err(not_registered(object, side::<OWN>(), "mixin", mixin)) }
}
