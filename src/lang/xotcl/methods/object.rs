//! The methods of every object that concern its life, its type, its guards and its assertions.

use crate::dispatch::{quick, stack};
use crate::lang::common::methods::{
    NOINIT, filtersearch, is_class, is_metaclass, procsearch, set_invariants,
};
use crate::lang::common::terms;

use crate::lang::xotcl::primitives::next_with;
use crate::lang::xotcl::{info, setup};
use crate::lifecycle::{self, Relation, find_class, find_object, known_class};
use crate::model::{Builtin, Check, Invocation, Object, Role, Shape, Side, method, method_nr};
use crate::tcl::{Nr, Obj, Res, text};
use std::rc::Rc;

pub const INFO: Builtin = method_nr!("info", "option args", info::dispatch)
    .quick(info::answer_quickly)
    .usage("info <opt> ?args?")
    .role(Role::Info);

pub const METHODS: &[Builtin] = &[
    INFO,
    method_nr!("__next", "args", next),
    method!("check", "options", set_checks).usage("check (?all? ?pre? ?post? ?invar? ?instinvar?)"),
    method!("cleanup", "args", |object, _| lifecycle::cleanup(object)).role(Role::Cleanup),
    method_nr!("configure", "args", setup::configure).role(Role::Configure),
    method_nr!("destroy", "args", |nr, object, _| lifecycle::destroy(nr, object.clone()))
        .role(Role::Destroy),
    method!("filterguard", "filter guard", |object, filter, guard| {
        Relation::Filter(Side::Own).set_guard(object, filter, guard, Some("Filterguard"))
    })
    .usage("filterguard filtername filterGuards"),
    method!("filtersearch", "name args", |object, name, _| filtersearch(object, name))
        .usage("filtersearch name"),
    method!("invar", "conditions", set_invariants).usage("invar <invariantList>"),
    method!("isclass", "name:optional", is_class).quick(quick::query).usage("isclass ?className?"),
    method!("ismetaclass", "name:optional", is_metaclass)
        .quick(quick::query)
        .usage("ismetaclass ?metaClassName?"),
    method!("ismixin", "class", |object, class| has_class(object, class, Shape::mixins))
        .quick(|call| has_known_class(call, Shape::mixins))
        .usage("ismixin <className>"),
    method!("isobject", "name", |object, name| find_object(&object.world, name).is_some())
        .quick(quick::query)
        .usage("isobject <objName>"),
    method!("istype", "class", |object, class| has_class(object, class, Shape::intrinsic))
        .quick(|call| has_known_class(call, Shape::intrinsic))
        .usage("istype <className>"),
    method!("mixinguard", "mixin guard", |object, mixin, guard| {
        Relation::Mixin(Side::Own).set_guard(object, mixin, guard, Some("Mixinguard"))
    })
    .usage("mixinguard mixin guards"),
    NOINIT.usage("noinit"),
    method!("objectparameter", "", setup::declared_parameters).role(Role::ObjectParameter),
    method!("procsearch", "name args", |object, name, _| procsearch(object, name))
        .quick(quick::query)
        .usage("procsearch name"),
    method!("requireNamespace", "", require_namespace).usage("requireNamespace"),
    method!("volatile", "", |object| {
        stack::at_sender(object.world.interp, || lifecycle::make_volatile(object))
    })
    .usage("volatile"),
];

/// `next` of the nearest call on the object.
fn next<'c>(nr: Nr<'c>, object: Rc<Object>, args: &'c [Obj]) -> Res {
    nr.with_stack(|nr, stack| {
        let found = stack::all(stack).find(|call| {
            Rc::ptr_eq(&call.record.object, &object) && !call.frame.words().is_empty()
        });
        let missing = || text!["__next: can't find object ", object.name()];
        next_with(nr, found.ok_or_else(|| nr.interp.fail("CONTEXT", missing()))?, args)
    })
}

pub fn set_checks(object: &Rc<Object>, words: &Obj) -> Res {
    let wording = ["Unknown check option", "all pre post invar instinvar"];
    terms::set_checks(object, words, &Check::ALL, wording)
}

fn has_class(object: &Rc<Object>, name: &Obj, among: fn(&Shape) -> &[Rc<Object>]) -> bool {
    let class = find_class(object, name, &mut None).unwrap_or_else(|_| {
        object.world.interp.reset_result();
        None
    });
    class.is_some_and(|class| among(&object.shape()).contains(&class))
}

/// [`has_class`] for a name that needs no loading.
fn has_known_class(call: &Invocation, among: fn(&Shape) -> &[Rc<Object>]) -> Option<Obj> {
    let (object, [name]) = (call.receiver?, call.words) else { return None };
    let class = known_class(object, name).filter(|class| class.is_class())?;
    Some(call.interp().boolean(among(&object.shape()).contains(&class)))
}

/// As in XOTcl 1.6, whose tests insist on it, an `eval` that asks for the namespace before the
/// object has any variable goes on with local ones.
fn require_namespace(object: &Rc<Object>) -> Res {
    if object.table(Side::Own).is_none()
        && object.with_vars(|vars| Some(vars.all().is_empty())) == Some(true)
    {
        object.drop_vars();
    }
    object.require_table(Side::Own).map(drop)
}
