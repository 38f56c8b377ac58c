//! The ensemble `info`.

use super::ensembles::path_of;
use super::slot::{self, SLOT, VARIABLE_SLOT};
use super::{Member, library_class};
use crate::dispatch::arguments::Argument;
use crate::dispatch::variables;
use crate::lang::nsf::info::{
    Question, about, applicable_slots, class_slots, look_up, select_slots,
};
use crate::lang::nsf::properties::require_method;
use crate::model::{Flag, Link, Notes, Object, Side, class_method, method};
use crate::params::{join, sorted};
use crate::query::{Holder, unique_by};
use crate::tcl::{Obj, Res, Var, glob_match, split_name, text};
use std::rc::Rc;

/// The members of an `info` ensemble: shared ones, the queries about a method, and its own.
macro_rules! queries {
    ($family:literal, [$($path:literal => $builtin:literal,)*], $declare:ident, $prefix:literal, [$($member:expr,)*]) => {
        &[
            $(Member::shared(concat!("info ", $path), concat!("methods::", $family, "::info::", $builtin)),)*
            queries!($declare, $prefix, "args"),
            queries!($declare, $prefix, "body"),
            queries!($declare, $prefix, "callprotection", protection),
            queries!($declare, $prefix, "debug", |it: Holder, name| has(it, name, |its| its.debug)),
            queries!($declare, $prefix, "definition"),
            queries!($declare, $prefix, "definitionhandle"),
            queries!($declare, $prefix, "deprecated", |it: Holder, name| has(it, name, |its| its.deprecated)),
            queries!($declare, $prefix, "exists"),
            queries!($declare, $prefix, "handle", |it: Holder, name| about(it, "definitionhandle", name, None)),
            queries!($declare, $prefix, "origin"),
            Member::own($declare!(concat!($prefix, "parameters"), "name pattern:optional", parameters)),
            queries!($declare, $prefix, "registrationhandle"),
            queries!($declare, $prefix, "returns"),
            queries!($declare, $prefix, "submethods"),
            queries!($declare, $prefix, "syntax", syntax),
            queries!($declare, $prefix, "type"),
            Member::own(method!("info info", "-asList:switch", options)),
            $(Member::own($member),)*
        ]
    };
    ($declare:ident, $prefix:literal, $name:literal) => {
        queries!($declare, $prefix, $name, |holder: Holder, name| about(holder, $name, name, None))
    };
    ($declare:ident, $prefix:literal, $name:literal, $run:expr) => {
        Member::own($declare!(concat!($prefix, $name), "name", $run).usage("name"))
    };
}

macro_rules! about_variable {
    ($name:literal, $run:expr) => {
        method!($name, "handle:object,type=::nx::VariableSlot", |_, handle| $run(&handle))
    };
}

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
    [
        method!("info lookup parameters", "methodName pattern:optional", |object, name, pattern| {
            about_applicable(object, "parameter", name, pattern)
        }),
        method!(
            "info lookup slots",
            "{-type:class ::nx::Slot} -source:oneof=definitionsource pattern:optional",
            |object, kind: Option<Argument>, source, pattern| {
                applicable_slots(object, source, slot_class(object, kind)?, pattern)
            }
        ),
        method!("info lookup syntax", "methodName pattern:optional", |object, name, pattern| {
            about_applicable(object, "syntax", name, pattern)
        }),
        method!("info lookup variables", "pattern:optional", |object, pattern| {
            applicable_slots(object, "", Some(library_class(object, VARIABLE_SLOT)?), pattern)
        }),
        method!(
            "info object slots",
            "{-type:class ::nx::Slot} pattern:optional",
            |holder: Holder, kind: Option<Argument>, pattern| {
                select_slots([holder], "", slot_class(holder.0, kind)?, pattern)
            }
        ),
        method!("info object variables", "pattern:optional", |object, pattern| {
            select_slots([(object, Side::Own)], "", Some(library_class(object, VARIABLE_SLOT)?), pattern)
        }),
        about_variable!("info variable definition", slot::definition),
        about_variable!("info variable name", slot::variable_name),
        about_variable!("info variable parameter", slot::parameter),
        // nsf 2.4 lacks it, and programs compare its lists. Being last, it leaves their order alone.
        method!("info consts", "pattern:optional", constants).unlisted(),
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
    [
        class_method!(
            "info slots",
            "{-type:class ::nx::Slot} -closure:switch -source:oneof=definitionsource pattern:optional",
            |class, kind: Option<Argument>, closure, source, pattern| {
                class_slots(class, closure, source, slot_class(class, kind)?, pattern)
            }
        ),
        class_method!("info variables", "pattern:optional", |class, pattern| {
            // nsf takes this one flag in the place of the pattern.
            let closure = pattern.is_some_and(|word| word.is("-closure"));
            class_slots(class, closure, "", Some(library_class(class, VARIABLE_SLOT)?), pattern.filter(|_| !closure))
        }),
    ]
);

fn slot_class(object: &Rc<Object>, kind: Option<Argument>) -> Res<Option<Rc<Object>>> {
    kind.map_or_else(|| library_class(object, SLOT), Argument::object).map(Some)
}

fn constants(object: &Object, pattern: Option<&Obj>) -> Obj {
    let is_wanted = |(name, var): &(Obj, Var)| {
        var.is_constant() && pattern.is_none_or(|pattern| glob_match(pattern, name))
    };
    variables::listed(object).into_iter().filter(is_wanted).map(|(name, _)| name).collect()
}

fn protection(holder: Holder, name: &Obj) -> Res<Obj> {
    let is_protected =
        require_method(holder.0, holder.1 == Side::Own, name)?.method.protected.get();
    Ok(Obj::new(if is_protected { "protected" } else { "public" }))
}

fn has(holder: Holder, name: &Obj, note: fn(&Notes) -> bool) -> Res<bool> {
    Ok(require_method(holder.0, holder.1 == Side::Own, name)?.note(note))
}

fn parameters(holder: Holder, name: &Obj, pattern: Option<&Obj>) -> Res<Obj> {
    about(holder, "parameter", name, pattern)
}

fn about_applicable(
    object: &Rc<Object>,
    what: &str,
    name: &Obj,
    pattern: Option<&Obj>,
) -> Res<Obj> {
    let question = Question { world: &object.world, context: Some(object.clone()), pattern };
    question.answer(what, look_up(object, name).as_ref())
}

fn syntax(holder @ (object, side): Holder, name: &Obj) -> Res<Obj> {
    let mut path = path_of(object, name)?;
    if let Some((_, tail)) = split_name(path[0].bytes()) {
        path[0] = Obj::new(tail);
    }
    let parameters = about(holder, "syntax", name, None)?;
    let receiver = Obj::new(if side == Side::Own { "/obj/" } else { "/cls/" });
    Ok(Obj::concat(&[receiver, join(&path, " "), parameters]))
}

/// The first words of all the object's `info` queries.
fn options(object: &Rc<Object>, as_list: bool) -> Obj {
    let chain = object.chain_by_text("info");
    let is_predefined =
        |link: &&Link| link.class.as_ref().is_some_and(|class| class.is(Flag::Root));
    let ensembles =
        chain.targets().iter().filter(is_predefined).filter_map(|link| link.method.ensemble());
    let names = ensembles.flat_map(|one| one.methods(Side::Own)).map(|(name, _)| name);
    match as_list {
        true => Obj::list(&unique_by(names, Obj::clone)),
        false => text!["valid options are: ", join(sorted(names), ", ")],
    }
}
