//! The methods that look up filters and put guards on registrations.

use crate::lang::common::methods::filtersearch;
use crate::lifecycle::Relation;
use crate::model::{Builtin, Side, class_method, method};

pub const OBJECT_METHODS: &[Builtin] = &[
    method!("filterguard", "filter guard", |object, filter, guard| {
        Relation::Filter(Side::Own).set_guard(object, filter, guard, Some("Filterguard"))
    })
    .usage("filterguard filtername filterGuards"),
    method!("filtersearch", "name args", |object, name, _| filtersearch(object, name))
        .usage("filtersearch name"),
    method!("mixinguard", "mixin guard", |object, mixin, guard| {
        Relation::Mixin(Side::Own).set_guard(object, mixin, guard, Some("Mixinguard"))
    })
    .usage("mixinguard mixin guards"),
];

pub const CLASS_METHODS: &[Builtin] = &[
    class_method!("instfilterguard", "filter guard", |class, filter, guard| {
        Relation::Filter(Side::Instances).set_guard(class, filter, guard, Some("Instfilterguard"))
    })
    .usage("instfilterguard filtername filterGuard"),
    class_method!("instmixinguard", "mixin guard", |class, mixin, guard| {
        Relation::Mixin(Side::Instances).set_guard(class, mixin, guard, Some("Instmixinguard"))
    })
    .usage("instmixinguard mixin guard"),
];
