//! The methods that look up filters and put guards on registrations.

use crate::lang::xotcl::done;
use crate::lifecycle;
use crate::model::{Builtin, Object, Origin, Run, Side};
use crate::params::Args;
use crate::tcl::{Code, Obj, Res, text};
use std::rc::Rc;

pub const OBJECT_METHODS: &[Builtin] = &[
    Builtin::new(
        "filterguard",
        "filter guard",
        Run::Method(|object, args| guard_filter(object, Side::Own, args)),
    )
    .usage("filterguard filtername filterGuards"),
    Builtin::new("filtersearch", "name args", Run::Method(search_filter))
        .usage("filtersearch name"),
    Builtin::new(
        "mixinguard",
        "mixin guard",
        Run::Method(|object, args| guard_mixin(object, Side::Own, args)),
    )
    .usage("mixinguard mixin guards"),
];

pub const CLASS_METHODS: &[Builtin] = &[
    Builtin::new(
        "instfilterguard",
        "filter guard",
        Run::Method(|class, args| guard_filter(class, Side::Instances, args)),
    )
    .usage("instfilterguard filtername filterGuard")
    .for_classes(),
    Builtin::new(
        "instmixinguard",
        "mixin guard",
        Run::Method(|class, args| guard_mixin(class, Side::Instances, args)),
    )
    .usage("instmixinguard mixin guard")
    .for_classes(),
];

fn not_registered(object: &Object, side: Side, kind: &str, name: &Obj) -> Code {
    let mut method = text![side.prefix(), kind, "guard"].bytes().to_vec();
    method[0].make_ascii_uppercase();
    object
        .world
        .interp
        .fail("GUARD", text![method, ": can't find ", kind, " ", name, " on ", object.name()])
}

fn guard_filter(object: &Rc<Object>, side: Side, args: &Args) -> Res<Obj> {
    match lifecycle::guard_filter(object, side, args.get(0), args.get(1)) {
        true => done(&object.world),
        false => Err(not_registered(object, side, "filter", args.get(0))),
    }
}

fn guard_mixin(object: &Rc<Object>, side: Side, args: &Args) -> Res<Obj> {
    match lifecycle::guard_mixin(object, side, args.get(0), args.get(1)) {
        true => done(&object.world),
        false => Err(not_registered(object, side, "mixin", args.get(0))),
    }
}

fn search_filter(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    let (shape, wanted) = (object.shape(), args.get(0));
    let link = shape
        .filters()
        .iter()
        .find(|link| matches!(&link.origin, Origin::Filter { name, .. } if name == wanted));
    link.map_or_else(|| done(&object.world), |link| Ok(link.describe(object, wanted)))
}
