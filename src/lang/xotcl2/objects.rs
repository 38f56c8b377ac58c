//! The methods of every object that concern its life, its type and its assertions.

use super::scripted;
use crate::dispatch::{Record, no_such_method, quick};
use crate::lang::common::methods::{filtersearch, is_class, is_metaclass};
use crate::lang::common::terms::describe;
use crate::lang::nsf::{slots, warn_of_unused_arguments};
use crate::lang::nx::{self, Member};
use crate::lang::xotcl::methods::set_checks;
use crate::lifecycle::find_object;
use crate::model::{Body, Builtin, Object, Role, Shape, method};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// OpenACS gives its slots a method with this body.
pub const ISTYPE: Builtin =
    method!("istype", "class", |object, class| has_class(object, class, Shape::intrinsic))
        .quick(quick::query)
        .usage("class")
        .scripted(
            "::expr {[::nsf::is class $class]
        && [::nsf::dispatch [::nsf::self] ::nsf::methods::object::info::hastype $class]}",
        );

pub const METHODS: &[Member] = &[
    Member::shared("autoname", "methods::object::autoname"),
    scripted(method!("check", "checkoptions", check).usage("checkoptions")),
    Member::shared("cleanup", "methods::object::cleanup"),
    Member::shared("configure", "methods::object::configure"),
    Member::own(nx::CONTAINS),
    Member::own(nx::COPY),
    Member::own(method!("defaultmethod", "", |object| object.name().clone())),
    Member::shared("destroy", "methods::object::destroy").fixed(),
    Member::shared("filterguard", "methods::object::filterguard"),
    scripted(method!("filtersearch", "filter", filtersearch).usage("filter")),
    scripted(
        method!("hasclass", "cl", |it, cl| has_class(it, cl, |all| &all.order))
            .quick(quick::query)
            .usage("cl"),
    ),
    scripted(method!("init", "args", init).role(Role::Init)),
    scripted(method!("isclass", "{class:substdefault {[self]}}", is_class).quick(quick::query)),
    scripted(
        method!("ismetaclass", "{class:substdefault {[self]}}", is_metaclass).quick(quick::query),
    ),
    scripted(
        method!("ismixin", "class", |it, cl| has_class(it, cl, Shape::mixins))
            .quick(quick::query)
            .usage("class"),
    ),
    scripted(
        method!("isobject", "{object:substdefault {[self]}}", |this, object| {
            object.is_none_or(|name| find_object(&this.world, name).is_some())
        })
        .quick(quick::query),
    ),
    Member::own(ISTYPE),
    Member::shared("mixinguard", "methods::object::mixinguard"),
    Member::own(nx::MOVE),
    Member::shared("noinit", "methods::object::noinit"),
    scripted(method!("procsearch", "name", search_method).quick(quick::query).usage("name")),
    Member::shared("requireNamespace", "methods::object::requirenamespace"),
    Member::shared("residualargs", "methods::object::residualargs"),
    scripted(method!("self", "", |object| object.name().clone()).usage("")),
    scripted(method!("unknown", "m args", unknown).usage("m ?arg ...?")),
    Member::shared("volatile", "methods::object::volatile1"),
    scripted(method!("__object_configureparameter", "", configure_parameters)),
];

/// The invariants also go by the names that `::nsf::method::assertion` has for them.
fn check(object: &Rc<Object>, options: &Obj) -> Res {
    let usual = |word: Obj| match word.bytes() {
        b"object-invar" => Obj::new("invar"),
        b"class-invar" => Obj::new("instinvar"),
        _ => word,
    };
    match options
        .try_elements()
        .filter(|words| words.iter().any(|it| it.bytes().ends_with(b"-invar")))
    {
        Some(words) => set_checks(object, &words.into_iter().map(usual).collect()),
        None => set_checks(object, options),
    }
}

pub fn configure_parameters(object: &Rc<Object>) -> Res<Obj> {
    with_residual_arguments(object, slots::parameters_of_object(object)?)
}

/// Ends the parameters with the one that takes XOTcl's messages, in place of NX's script.
pub fn with_residual_arguments(object: &Object, parameters: Obj) -> Res<Obj> {
    let mut parameters = parameters.elements(object.world.interp)?;
    parameters.retain(|parameter| !parameter.bytes().starts_with(b"__initblock:"));
    parameters.push(Obj::new("args:alias,method=residualargs,args"));
    Ok(Obj::list(&parameters))
}

/// Whether the built-in was reached by `next`.
fn is_passed_on(object: &Object) -> bool {
    let continues = |record: &Record| record.is_waiting() && record.link().is_some();
    object.world.interp.with_stack(|stack| stack.top.record().is_some_and(continues))
}

/// As in nsf, a refinement or a filter that passes the message on gets no error.
fn unknown(object: &Rc<Object>, method: &Obj, _args: &[Obj]) -> Res {
    if is_passed_on(object) { Ok(()) } else { Err(no_such_method(object, method)) }
}

fn init(object: &Rc<Object>, args: &[Obj]) {
    if !args.is_empty() && !is_passed_on(object) {
        warn_of_unused_arguments(object, args);
    }
}

fn has_class(object: &Rc<Object>, name: &Obj, among: fn(&Shape) -> &[Rc<Object>]) -> bool {
    find_object(&object.world, name).is_some_and(|class| among(&object.shape()).contains(&class))
}

/// A setter is named by its whole parameter.
fn search_method(object: &Rc<Object>, name: &Obj) -> Option<Obj> {
    let chain = object.chain(name);
    let link = chain.targets().first()?;
    let spec = match &link.method.body {
        Body::Accessor(accessor) if accessor.parameter.is_some() => accessor.spec(),
        _ => name.clone(),
    };
    Some(describe(link, object, &spec))
}
