//! The methods of classes that make, unmake and guard instances.

use super::object::INFO;
use super::variables::AUTONAME;
use crate::dispatch::arguments::filled;
use crate::lang::common::methods::{alloc, create_unknown, new_in, open_container, set_invariants};
use crate::lang::xotcl::vocabulary::vocabulary;
use crate::lifecycle::{self, Relation, find_object};
use crate::model::{Builtin, Invocation, Object, Role, Side, class_method, method_nr};
use crate::tcl::{Namespace, Obj, Res};

pub const METHODS: &[Builtin] = &[
    AUTONAME.for_classes(),
    INFO.for_classes(),
    class_method!("alloc", "name args", |class, name, _| alloc(class, name))
        .usage("alloc <obj/cl> ?args?")
        .role(Role::Alloc),
    method_nr!("create", "name args", lifecycle::create)
        .for_classes()
        .usage("create <obj> ?args?")
        .role(Role::Create),
    method_nr!("dealloc", "obj", lifecycle::dealloc).for_classes().role(Role::Dealloc),
    method_nr!("instdestroy", "obj args", |nr, this, obj, _| lifecycle::instdestroy(nr, this, obj))
        .for_classes()
        .usage("instdestroy <obj/cl>")
        .role(Role::Release),
    class_method!("instfilterguard", "filter guard", |class, filter, guard| {
        Relation::Filter(Side::Instances).set_guard(class, filter, guard, Some("Instfilterguard"))
    })
    .usage("instfilterguard filtername filterGuard"),
    class_method!("instmixinguard", "mixin guard", |class, mixin, guard| {
        Relation::Mixin(Side::Instances).set_guard(class, mixin, guard, Some("Instmixinguard"))
    })
    .usage("instmixinguard mixin guard"),
    class_method!("instinvar", "conditions", set_invariants).usage("instinvar <invariantList>"),
    class_method!("invalidateobjectparameter", "", |class| class.invalidate_parameters()),
    method_nr!("new", "args", |nr, class, args| {
        let (namespace, args) = namespace_for_new(class, args)?;
        new_in(nr, class.clone(), namespace, args)
    })
    .for_classes(),
    class_method!("parameterclass", "class", |this, class| {
        this.as_class().parameter_class.set(filled(Some(class)).cloned())
    })
    .usage("parameterclass cl"),
    method_nr!("recreate", "name args", lifecycle::recreate)
        .for_classes()
        .usage("recreate <obj> ?args?")
        .role(Role::Recreate),
    method_nr!("unknown", "name args", |nr, call: &Invocation, _, _| {
        create_unknown(nr, call.this(), call.words)
    })
    .for_classes()
    .usage("unknown message ?args .. args?"),
];

/// Where `new` puts an object, and the arguments that are left.
fn namespace_for_new<'c>(class: &Object, arguments: &'c [Obj]) -> Res<(Namespace, &'c [Obj])> {
    let (world, interp) = (&class.world, class.world.interp);
    if let [flag, parent, rest @ ..] = arguments
        && flag.may_start_with_dash()
        && flag.is("-childof")
    {
        let invalid = || interp.fail("LOOKUP OBJECT", "not a valid object specified as child");
        let parent = find_object(world, parent).ok_or_else(invalid)?;
        return Ok((parent.require_table(Side::Own)?, rest));
    }
    let names = vocabulary(world);
    let container = || open_container(interp, &names.contains);
    let container = (names.containers.get() > 0).then(container).flatten();
    Ok((container.map_or_else(|| interp.require_outermost(b"xotcl"), Ok)?, arguments))
}
