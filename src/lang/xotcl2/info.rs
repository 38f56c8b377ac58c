//! `info`: two ensembles, whose methods are its options.

use super::attributes::DECLARED;
use super::scripted;
use crate::dispatch::{no_such_method, stack, variables};
use crate::lang::nsf::definition::Site;
use crate::lang::nsf::info::{
    Found, Listing, Question, Selector, matches, mixin_users, select_filters,
};
use crate::lang::nsf::{INSTANCES, OWN, class_method, method, side};
use crate::lang::nx::{ENSEMBLE, Member, furnish, new_object};
use crate::model::{Body, Builtin, Check, Given, Object, Origin, Side, braced};
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

/// Declares the options that exist twice: for an object's own methods, and with `inst`.
macro_rules! on_both_sides {
    ($($name:literal, $signature:literal, $usage:expr, $run:ident;)*) => {
        const OF_OWN_METHODS: &[Member] =
            &[$(scripted(Builtin { usage: $usage, ..method($name, $signature, $run::<OWN>) }),)*];
        const OF_INSTANCE_METHODS: &[Member] = &[$(scripted(Builtin {
            usage: $usage,
            ..class_method(concat!("inst", $name), $signature, $run::<INSTANCES>)
        }),)*];
    };
}

on_both_sides! {
    "args", "method", Some("method"), arguments;
    "body", "methodName", Some("methodName"), body;
    "commands", "pattern:optional", None, commands;
    "default", "method arg varName", Some("method arg varName"), default;
    "forward", "-definition:switch name:optional", None, forwarders;
    "invar", "", Some(""), invariants;
    "nonposargs", "method", Some("method"), flags;
    "parametercmd", "pattern:optional", None, accessors;
    "post", "methodName", Some("methodName"), postconditions;
    "pre", "methodName", Some("methodName"), preconditions;
    "procs", "pattern:optional", None, procs;
}

const ORDERED: &str = "-order:switch -guards:switch pattern:optional";
const CLOSURE: &str = "-closure:switch pattern:optional";

const OF_OBJECTS: &[Member] = &[
    scripted(method("check", "", checks).usage("")),
    Member::shared("children", "methods::object::info::children"),
    Member::shared("class", "methods::object::info::class"),
    scripted(method("filter", ORDERED, filters)),
    Member::shared("filterguard", "methods::object::info::filterguard"),
    Member::shared("hasnamespace", "methods::object::info::hasnamespace"),
    scripted(method("info", "", options).usage("")),
    scripted(method(
        "methods",
        "-nocmds:switch -noprocs:switch -nomixins:switch -incontext:switch pattern:optional",
        methods,
    )),
    scripted(method("mixin", ORDERED, mixins)),
    Member::shared("mixinguard", "methods::object::info::mixinguard"),
    Member::shared("parent", "methods::object::info::parent"),
    Member::shared("precedence", "methods::object::info::precedence"),
    Member::shared("slots", "methods::object::info::slotobjects"),
    scripted(method("unknown", "method args", |given| {
        Err(no_such_method(&*given.world().require(&Obj::new(OBJECT_INFO))?, given.get(0)))
    })),
    Member::shared("vars", "methods::object::info::vars"),
];

const OF_CLASSES: &[Member] = &[
    Member::shared("classchildren", "methods::object::info::children"),
    Member::shared("classparent", "methods::object::info::parent"),
    scripted(class_method("heritage", "pattern:optional", |given| {
        let selector = Selector::new(given.world(), given.optional(0));
        Ok(selector.select_in_order(|only| given.this().list_superclasses(true, only)))
    })),
    Member::shared("instances", "methods::class::info::instances"),
    Member::shared("instfilter", "methods::class::info::filters"),
    Member::shared("instfilterguard", "methods::class::info::filterguard"),
    scripted(class_method(
        "instmixin",
        "-order:switch -guards:switch -closure:switch pattern:optional",
        instance_mixins,
    )),
    Member::shared("instmixinguard", "methods::class::info::mixinguard"),
    scripted(class_method("instmixinof", CLOSURE, |given| users(given, "class"))),
    scripted(class_method("mixinof", CLOSURE, |given| users(given, "object"))),
    scripted(
        class_method("parameter", "", |given| {
            let container = given.this().child(b"slot");
            given.or_empty(container.and_then(|slots| variables::peek(&slots, DECLARED.as_bytes())))
        })
        .usage(""),
    ),
    Member::shared("slots", "methods::class::info::slotobjects"),
    Member::shared("subclass", "methods::class::info::subclass"),
    Member::shared("superclass", "methods::class::info::superclass"),
];

const OBJECT_INFO: &str = "::xotcl::objectInfo";
const CLASS_INFO: &str = "::xotcl::classInfo";

pub fn install(root: &Rc<Object>, meta: &Rc<Object>) -> Res {
    let tables = [OF_OBJECTS, OF_OWN_METHODS, OF_CLASSES, OF_INSTANCE_METHODS];
    for (holder, name, tables) in [(root, OBJECT_INFO, &tables[..2]), (meta, CLASS_INFO, &tables)] {
        let ensemble = new_object(root, name)?;
        ensemble.extra().delegation.set(ENSEMBLE);
        tables.iter().try_for_each(|members| furnish(&ensemble, Side::Own, members))?;
        let site = Site::new(holder, Side::Instances, &Obj::new("info"));
        site.define(site.alias(&Obj::new(name), "")?)?;
    }
    Ok(())
}

fn options(given: &Given) -> Res<Obj> {
    let name = if given.this().is_class() { CLASS_INFO } else { OBJECT_INFO };
    let methods = given.world().require(&Obj::new(name))?.methods(Side::Own);
    let mut options: Vec<_> = methods.iter().map(|(name, _)| name.bytes()).collect();
    options.retain(|name| name != b"unknown");
    options.sort();
    Ok(text!["valid options are: ", options.join(&b", "[..])])
}

fn checks(given: &Given) -> Res<Obj> {
    let checks = Check::ALL.iter().filter(|(check, _)| given.this().checks(*check));
    Ok(checks.map(|(_, name)| Obj::new(name)).collect())
}

/// Conditions as a list, without the braces that `::nsf` shows around each.
fn listed(conditions: Option<Obj>) -> Res<Obj> {
    Ok(Obj::list(&braced(conditions).try_elements().unwrap_or_default()))
}

fn invariants<const OWN: bool>(given: &Given) -> Res<Obj> {
    listed(given.this().invariants(side::<OWN>()))
}

fn filters(given: &Given) -> Res<Obj> {
    let (object, with_guards, pattern) = (given.this(), given.switch(1), given.optional(2));
    if !given.switch(0) || with_guards {
        return Ok(select_filters(object.filters(Side::Own), with_guards, pattern));
    }
    let shape = object.shape();
    let shown = shape.filters().iter().filter_map(|link| match &link.origin {
        Origin::Filter { name, .. } if matches(pattern, name) => Some(link.describe(object, name)),
        _ => None,
    });
    Ok(shown.collect())
}

fn mixins(given: &Given) -> Res<Obj> {
    let (object, selector) = (given.this(), Selector::new(given.world(), given.optional(2)));
    Ok(selector.select_mixins_from(given.switch(1), |only| match given.switch(0) {
        true => object.shape().list_mixins(only),
        false => object.list_mixins(Side::Own, given.switch(1), only),
    }))
}

fn instance_mixins(given: &Given) -> Res<Obj> {
    let (class, selector) = (given.this(), Selector::new(given.world(), given.optional(3)));
    let with_guards = given.switch(1);
    Ok(match (given.switch(0), given.switch(2)) {
        (true, _) => selector.select(|_| class.mixins_with_heritage()),
        (_, true) => selector.select_mixins(class.mixin_closure(), with_guards),
        _ => selector.select_mixins_from(with_guards, |only| {
            class.list_mixins(Side::Instances, with_guards, only)
        }),
    })
}

fn users(given: &Given, scope: &str) -> Res<Obj> {
    Ok(mixin_users(given.this(), given.switch(0), scope, given.optional(1)))
}

fn listing<'l>(kind: &'static str, pattern: Option<&'l Obj>) -> Listing<'l> {
    Listing { protection: "", kind, source: "", with_paths: false, with_class_only: true, pattern }
}

fn methods(given: &Given) -> Res<Obj> {
    let kind = match (given.switch(0), given.switch(1)) {
        (true, true) => return given.done(),
        (true, _) => "proc",
        (_, true) => "builtin",
        _ => "",
    };
    let listing =
        Listing { with_class_only: given.this().is_class(), ..listing(kind, given.optional(4)) };
    listing.look_up(given.this(), !given.switch(2), given.switch(3))
}

fn of_kind<const OWN: bool>(given: &Given, kind: &'static str, pattern: usize) -> Res<Obj> {
    Ok(listing(kind, given.optional(pattern)).list([(given.this(), side::<OWN>())]))
}

fn commands<const OWN: bool>(given: &Given) -> Res<Obj> {
    of_kind::<OWN>(given, "", 0)
}

fn procs<const OWN: bool>(given: &Given) -> Res<Obj> {
    of_kind::<OWN>(given, "proc", 0)
}

fn accessors<const OWN: bool>(given: &Given) -> Res<Obj> {
    of_kind::<OWN>(given, "setter", 0)
}

fn forwarders<const OWN: bool>(given: &Given) -> Res<Obj> {
    if !given.switch(0) {
        return of_kind::<OWN>(given, "forwarder", 1);
    }
    let refuse = |message| given.interp().fail("FORWARD", message);
    let name = given.optional(1).ok_or_else(|| {
        refuse(Obj::new("option -definition requires name of forwarding method to be specified"))
    })?;
    let method = given.this().method(side::<OWN>(), name.bytes());
    let Some(Body::Forward(forward)) = method.as_ref().map(|method| &method.body) else {
        return Err(refuse(text!["'", name, "' is not a forwarder"]));
    };
    let mut words = forward.definition(false);
    if forward.bound.is_some() {
        let place = words.len() - forward.template.len() - usize::from(forward.objscope);
        words.insert(place, Obj::new("-earlybinding"));
    }
    Ok(Obj::list(&words))
}

/// Asks what `::nsf::cmd::info` would about the method that the first argument names.
fn ask<const OWN: bool>(given: &Given, what: &str) -> Res<Obj> {
    let found = Found::of(given.this(), side::<OWN>(), given.get(0));
    Question { world: given.world(), context: None, pattern: None }.answer(what, found.as_ref())
}

fn body<const OWN: bool>(given: &Given) -> Res<Obj> {
    ask::<OWN>(given, "body")
}

fn preconditions<const OWN: bool>(given: &Given) -> Res<Obj> {
    listed(Some(ask::<OWN>(given, "precondition")?))
}

fn postconditions<const OWN: bool>(given: &Given) -> Res<Obj> {
    listed(Some(ask::<OWN>(given, "postcondition")?))
}

/// Each parameter's name, and its definition.
fn parameters<const OWN: bool>(given: &Given) -> Res<impl Iterator<Item = (Obj, Obj)> + use<OWN>> {
    let [names, entries] = ["args", "parameter"].map(|what| ask::<OWN>(given, what));
    let entries = entries?.elements(given.interp())?;
    Ok(names?.elements(given.interp())?.into_iter().zip(entries))
}

fn is_flag(entry: &Obj) -> bool {
    entry.first_element().is_some_and(|spec| spec.bytes().starts_with(b"-"))
}

fn arguments<const OWN: bool>(given: &Given) -> Res<Obj> {
    Ok(parameters::<OWN>(given)?
        .filter(|(_, entry)| !is_flag(entry))
        .map(|(name, _)| name)
        .collect())
}

fn flags<const OWN: bool>(given: &Given) -> Res<Obj> {
    Ok(parameters::<OWN>(given)?.map(|(_, entry)| entry).filter(is_flag).collect())
}

fn default<const OWN: bool>(given: &Given) -> Res<Obj> {
    let (interp, wanted) = (given.interp(), given.get(1));
    let Some((_, entry)) = parameters::<OWN>(given)?.find(|(name, _)| name == wanted) else {
        let message =
            text!["procedure \"", given.get(0), "\" doesn't have an argument \"", wanted, "\""];
        return Err(interp.fail("LOOKUP ARGUMENT", message));
    };
    let default = entry.elements(interp)?.into_iter().nth(1);
    let value = default.clone().unwrap_or_else(|| interp.empty());
    stack::at_sender(interp, || interp.set_var(given.get(2), &value))?;
    given.answer(default.is_some())
}
