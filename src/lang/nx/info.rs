//! The ensemble `info`.

use super::Member;
use super::ensembles::{library_class, path_of};
use super::slot::{self, SLOT, VARIABLE_SLOT};
use crate::lang::nsf::info::{Found, Question, list_slots, look_up, select_slots};
use crate::lang::nsf::properties::no_such_method;
use crate::lang::nsf::{INSTANCES, OWN, class_method, method, side};
use crate::lifecycle::find_object;
use crate::model::{Body, Given, Object, Side};
use crate::params::join;
use crate::tcl::{Obj, Res, split_name, text};
use std::rc::Rc;

/// The members of an `info` ensemble: `$shared` ones, the queries about a method, and `$own` ones.
macro_rules! queries {
    ($family:literal, [$($path:literal => $builtin:literal,)*], $define:ident, $prefix:literal, $own:ident, [$($member:expr,)*]) => {
        &[
            $(Member::shared(concat!("info ", $path), concat!("methods::", $family, "::info::", $builtin)),)*
            queries!($define, $prefix, "args", |given| ask::<$own>(given, "args")),
            queries!($define, $prefix, "body", |given| ask::<$own>(given, "body")),
            queries!($define, $prefix, "callprotection", |given| Ok(Obj::new(require::<$own>(given)?.protection()))),
            queries!($define, $prefix, "debug", |given| given.answer(require::<$own>(given)?.note(|notes| notes.debug))),
            queries!($define, $prefix, "definition", |given| ask::<$own>(given, "definition")),
            queries!($define, $prefix, "definitionhandle", |given| ask::<$own>(given, "definitionhandle")),
            queries!($define, $prefix, "deprecated", |given| given.answer(require::<$own>(given)?.note(|notes| notes.deprecated))),
            queries!($define, $prefix, "exists", |given| ask::<$own>(given, "exists")),
            queries!($define, $prefix, "handle", |given| ask::<$own>(given, "definitionhandle")),
            queries!($define, $prefix, "origin", |given| ask::<$own>(given, "origin")),
            Member::own($define(concat!($prefix, "parameters"), "name pattern:optional", |given| ask::<$own>(given, "parameter"))),
            queries!($define, $prefix, "registrationhandle", |given| ask::<$own>(given, "registrationhandle")),
            queries!($define, $prefix, "returns", |given| ask::<$own>(given, "returns")),
            queries!($define, $prefix, "submethods", |given| ask::<$own>(given, "submethods")),
            queries!($define, $prefix, "syntax", syntax::<$own>),
            queries!($define, $prefix, "type", |given| ask::<$own>(given, "type")),
            Member::own(method("info info", "-asList:switch", options)),
            $(Member::own($member),)*
        ]
    };
    ($define:ident, $prefix:literal, $name:literal, $run:expr) => {
        Member::own($define(concat!($prefix, $name), "name", $run).usage("name"))
    };
}

const HANDLE: &str = "handle:object,type=::nx::VariableSlot";

pub const OF_OBJECTS: &[Member] = queries!(
    "object",
    [
        "baseclass" => "baseclass",
        "children" => "children",
        "class" => "class",
        "has mixin" => "hasmixin",
        "has namespace" => "hasnamespace",
        "has type" => "hastype",
        "lookup filter" => "lookupfilter",
        "lookup filters" => "lookupfilters",
        "lookup method" => "lookupmethod",
        "lookup methods" => "lookupmethods",
        "lookup mixins" => "lookupmixins",
        "name" => "name",
        "object filters" => "filters",
        "object methods" => "methods",
        "object mixins" => "mixins",
        "parent" => "parent",
        "precedence" => "precedence",
        "vars" => "vars",
    ],
    method,
    "info object method ",
    OWN,
    [
        method("info lookup parameters", "methodName pattern:optional", |given| ask_applicable(given, "parameter")),
        method("info lookup slots", "{-type:class ::nx::Slot} -source:oneof=definitionsource|all|application|system pattern:optional", |given| {
            Ok(applicable_slots(given.this(), given.choice(1)?, slot_class(given, 0)?, given.optional(2)))
        }),
        method("info lookup syntax", "methodName pattern:optional", |given| ask_applicable(given, "syntax")),
        method("info lookup variables", "pattern:optional", |given| {
            Ok(applicable_slots(given.this(), "", variable_class(given)?, given.optional(0)))
        }),
        method("info object slots", "{-type:class ::nx::Slot} pattern:optional", |given| {
            Ok(select_slots([(given.this(), Side::Own)], "", slot_class(given, 0)?, given.optional(1)))
        }),
        method("info object variables", "pattern:optional", |given| {
            Ok(select_slots([(given.this(), Side::Own)], "", variable_class(given)?, given.optional(0)))
        }),
        method("info variable definition", HANDLE, |given| slot::definition(&given.object(0)?)),
        method("info variable name", HANDLE, |given| Ok(slot::variable_name(&*given.object(0)?))),
        method("info variable parameter", HANDLE, |given| slot::parameter(&given.object(0)?)),
    ]
);

pub const OF_CLASSES: &[Member] = queries!(
    "class",
    [
        "filters" => "filters",
        "heritage" => "heritage",
        "instances" => "instances",
        "methods" => "methods",
        "mixinof" => "mixinof",
        "mixins" => "mixins",
        "subclasses" => "subclass",
        "superclasses" => "superclass",
    ],
    class_method,
    "info method ",
    INSTANCES,
    [
        class_method("info slots", "{-type:class ::nx::Slot} -closure:switch -source:oneof=definitionsource|all|application|system pattern:optional", |given| {
            Ok(list_slots(given.this(), given.switch(1), given.choice(2)?, slot_class(given, 0)?, given.optional(3)))
        }),
        class_method("info variables", "pattern:optional", |given| {
            // nsf takes this one flag in the place of the pattern.
            let closure = given.optional(0).is_some_and(|word| word.is("-closure"));
            let pattern = given.optional(0).filter(|_| !closure);
            Ok(list_slots(given.this(), closure, "", variable_class(given)?, pattern))
        }),
    ]
);

fn slot_class(given: &Given, parameter: usize) -> Res<Option<Rc<Object>>> {
    given
        .optional_object(parameter)?
        .map_or_else(|| library_class(given.this(), SLOT), Ok)
        .map(Some)
}

fn variable_class(given: &Given) -> Res<Option<Rc<Object>>> {
    library_class(given.this(), VARIABLE_SLOT).map(Some)
}

fn applicable_slots(
    object: &Rc<Object>,
    source: &str,
    class: Option<Rc<Object>>,
    pattern: Option<&Obj>,
) -> Obj {
    let shape = object.shape();
    let inherited = shape.order.iter().map(|class| (class, Side::Instances));
    select_slots([(object, Side::Own)].into_iter().chain(inherited), source, class, pattern)
}

fn find<const OWN: bool>(given: &Given) -> Option<Found> {
    Found::of(given.this(), side::<OWN>(), given.get(0))
}

fn require<const OWN: bool>(given: &Given) -> Res<Found> {
    find::<OWN>(given).ok_or_else(|| no_such_method(given.this(), OWN, given.get(0)))
}

fn ask<const OWN: bool>(given: &Given, what: &str) -> Res<Obj> {
    let question = Question { world: given.world(), context: None, pattern: given.optional(1) };
    question.answer(what, find::<OWN>(given).as_ref())
}

fn ask_applicable(given: &Given, what: &str) -> Res<Obj> {
    let context = Some(given.this().clone());
    let question = Question { world: given.world(), context, pattern: given.optional(1) };
    question.answer(what, look_up(given.this(), given.get(0)).as_ref())
}

fn syntax<const OWN: bool>(given: &Given) -> Res<Obj> {
    let mut path = path_of(given.this(), given.get(0))?;
    if let Some((_, tail)) = split_name(path[0].bytes()) {
        path[0] = Obj::new(tail);
    }
    let of_relation = |found: Found| match &found.method.body {
        Body::Forward(forward) => {
            slot::relation_syntax(&*find_object(given.world(), &forward.template[0])?)
        }
        _ => None,
    };
    let parameters =
        find::<OWN>(given).and_then(of_relation).map_or_else(|| ask::<OWN>(given, "syntax"), Ok)?;
    let receiver = Obj::new(if OWN { "/obj/" } else { "/cls/" });
    Ok(Obj::concat(&[receiver, join(path.iter().map(Obj::bytes), " "), parameters]))
}

/// The first words of all the object's `info` queries.
fn options(given: &Given) -> Res<Obj> {
    let chain = given.this().chain_by_text("info");
    let ensembles = chain.targets().iter().filter_map(|link| link.method.ensemble());
    let mut names: Vec<_> =
        ensembles.flat_map(|ensemble| ensemble.methods(Side::Own)).map(|(name, _)| name).collect();
    names.sort_by(|one, other| one.bytes().cmp(other.bytes()));
    names.dedup();
    Ok(match given.switch(0) {
        true => Obj::list(&names),
        false => text!["valid options are: ", join(names.iter().map(Obj::bytes), ", ")],
    })
}
