//! The methods of every object that concern its life, its type and its assertions.

use super::scripted;
use crate::dispatch::{Record, no_such_method};
use crate::lang::nsf::{method, slots, warn_of_unused_arguments};
use crate::lang::nx::{self, Member};
use crate::lang::xotcl::methods::set_checks;
use crate::lifecycle::find_object;
use crate::model::{Builtin, Given, Object, Origin, Role, Shape};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// OpenACS gives its slots a method with this body.
pub const ISTYPE: Builtin =
    method("istype", "class", |given| has_class(given, Shape::intrinsic)).usage("class").scripted(
        "::expr {[::nsf::is class $class]
        && [::nsf::dispatch [::nsf::self] ::nsf::methods::object::info::hastype $class]}",
    );

pub const METHODS: &[Member] = &[
    Member::shared("autoname", "methods::object::autoname"),
    scripted(
        method("check", "checkoptions", |given| set_checks(given.this(), given.get(0)))
            .usage("checkoptions"),
    ),
    Member::shared("cleanup", "methods::object::cleanup"),
    Member::shared("configure", "methods::object::configure"),
    Member::own(nx::CONTAINS),
    Member::own(nx::COPY),
    Member::own(method("defaultmethod", "", |given| Ok(given.this().name().clone()))),
    Member::shared("destroy", "methods::object::destroy").fixed(),
    Member::shared("filterguard", "methods::object::filterguard"),
    scripted(method("filtersearch", "filter", search_filter).usage("filter")),
    scripted(method("hasclass", "cl", |given| has_class(given, |shape| &shape.order)).usage("cl")),
    scripted(method("init", "args", init).role(Role::Nothing)),
    scripted(method("isclass", "{class:substdefault {[self]}}", |given| {
        test(given, |object| object.is_class())
    })),
    scripted(method("ismetaclass", "{class:substdefault {[self]}}", |given| {
        test(given, Object::is_metaclass)
    })),
    scripted(method("ismixin", "class", |given| has_class(given, Shape::mixins)).usage("class")),
    scripted(method("isobject", "{object:substdefault {[self]}}", |given| test(given, |_| true))),
    Member::own(ISTYPE),
    Member::shared("mixinguard", "methods::object::mixinguard"),
    Member::own(nx::MOVE),
    Member::shared("noinit", "methods::object::noinit"),
    scripted(method("procsearch", "name", search_method).usage("name")),
    Member::shared("requireNamespace", "methods::object::requirenamespace"),
    Member::shared("residualargs", "methods::object::residualargs"),
    scripted(method("self", "", |given| Ok(given.this().name().clone())).usage("")),
    scripted(method("unknown", "m args", unknown).usage("m ?arg ...?")),
    Member::shared("volatile", "methods::object::volatile1"),
    scripted(method("__object_configureparameter", "", |given| {
        with_residual_arguments(given, slots::parameters_of_object(given.this())?)
    })),
];

/// Ends the parameters with the one that takes XOTcl's messages, in place of NX's script.
pub fn with_residual_arguments(given: &Given, parameters: Obj) -> Res<Obj> {
    let mut parameters = parameters.elements(given.interp())?;
    parameters.retain(|parameter| !parameter.bytes().starts_with(b"__initblock:"));
    parameters.push(Obj::new("args:alias,method=residualargs,args"));
    Ok(Obj::list(&parameters))
}

/// Whether the built-in was reached by `next`.
fn is_passed_on(given: &Given) -> bool {
    let continues = |record: &Record| record.is_waiting() && record.link().is_some();
    given.interp().with_stack(|stack| stack.top.record().is_some_and(continues))
}

/// As in nsf, a refinement or a filter that passes the message on gets no error.
fn unknown(given: &Given) -> Res<Obj> {
    if is_passed_on(given) { given.done() } else { Err(no_such_method(given.this(), given.get(0))) }
}

fn init(given: &Given) -> Res<Obj> {
    let this = given.this();
    if !given.words.is_empty() && !is_passed_on(given) {
        warn_of_unused_arguments(this, given.words);
    }
    given.done()
}

/// Tests the named object, or the receiver.
fn test(given: &Given, holds: fn(&Rc<Object>) -> bool) -> Res<Obj> {
    given.answer(match given.optional(0) {
        Some(name) => find_object(given.world(), name).as_ref().is_some_and(holds),
        None => holds(given.this()),
    })
}

fn has_class(given: &Given, among: fn(&Shape) -> &[Rc<Object>]) -> Res<Obj> {
    given.answer(find_object(given.world(), given.get(0)).is_some_and(|class| {
        among(&given.this().shape()).iter().any(|other| Rc::ptr_eq(other, &class))
    }))
}

fn search_method(given: &Given) -> Res<Obj> {
    let (object, name) = (given.this(), given.get(0));
    given.or_empty(object.chain(name).targets().first().map(|link| link.describe(object, name)))
}

fn search_filter(given: &Given) -> Res<Obj> {
    let (shape, wanted) = (given.this().shape(), given.get(0));
    let mut filters = shape.filters().iter();
    let link =
        filters.find(|link| matches!(&link.origin, Origin::Filter { name, .. } if name == wanted));
    given.or_empty(link.map(|link| link.describe(given.this(), wanted)))
}
