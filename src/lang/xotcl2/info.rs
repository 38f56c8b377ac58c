//! `info`: two ensembles, whose methods are its options.

use super::scripted;
use crate::dispatch::no_such_method;
use crate::lang::common::methods::last_declared;
use crate::lang::common::terms::describe;
use crate::lang::nsf::definition::Site;
use crate::lang::nsf::info::{
    Listing, about, class_mixins, forwarder_definition, listed, mixin_users, mixins, selector,
};
use crate::lang::nx::{ENSEMBLE, Member, add_methods, container, new_object};
use crate::lang::xotcl::info::tell_default;
use crate::model::{Builtin, Check, Object, Side, class_method, method};
use crate::params::{join, sorted};
use crate::query::{self, Holder, names};
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

/// Declares the options that exist twice: for an object's own methods, and with `inst`.
macro_rules! on_both_sides {
    ($($name:literal, $signature:literal, $usage:expr, $run:expr;)*) => {
        const OF_OWN_METHODS: &[Member] =
            &[$(scripted(Builtin { usage: $usage, ..method!($name, $signature, $run) }),)*];
        const OF_INSTANCE_METHODS: &[Member] = &[$(scripted(Builtin {
            usage: $usage,
            ..class_method!(concat!("inst", $name), $signature, $run)
        }),)*];
    };
}

on_both_sides! {
    "args", "method", Some("method"), arguments;
    "body", "methodName", Some("methodName"), |holder: Holder, name| about(holder, "body", name, None);
    "commands", "pattern:optional", None, |holder: Holder, pattern| of_kind(holder, "", pattern);
    "default", "method arg varName", Some("method arg varName"), default;
    "forward", "-definition:switch name:optional", None, forwarders;
    "invar", "", Some(""), |(object, side): Holder| listed(object.invariants(side));
    "nonposargs", "method", Some("method"), flags;
    "parametercmd", "pattern:optional", None, |holder: Holder, pattern| of_kind(holder, "setter", pattern);
    "post", "methodName", Some("methodName"), |holder: Holder, name| about(holder, "postcondition", name, None);
    "pre", "methodName", Some("methodName"), |holder: Holder, name| about(holder, "precondition", name, None);
    "procs", "pattern:optional", None, |holder: Holder, pattern| of_kind(holder, "proc", pattern);
}

const OF_OBJECTS: &[Member] = &[
    scripted(method!("check", "", |object| query::checks(object, &Check::ALL)).usage("")),
    Member::shared("children", "methods::object::info::children"),
    Member::shared("class", "methods::object::info::class"),
    scripted(method!("filter", "-order:switch -guards:switch pattern:optional", filters)),
    Member::shared("filterguard", "methods::object::info::filterguard"),
    Member::shared("hasnamespace", "methods::object::info::hasnamespace"),
    scripted(method!("info", "", options).usage("")),
    scripted(method!(
        "methods",
        "-nocmds:switch -noprocs:switch -nomixins:switch -incontext:switch pattern:optional",
        |object, no_cmds, no_procs, no_mixins, in_context, pattern| {
            let kind = match (no_cmds, no_procs) {
                (true, true) => None,
                (true, _) => Some("proc"),
                (_, true) => Some("builtin"),
                _ => Some(""),
            };
            kind.map(|kind| Listing::of_kind(kind, pattern).look_up(object, !no_mixins, in_context))
        }
    )),
    scripted(method!("mixin", "-order:switch -guards:switch pattern:optional", mixins)),
    Member::shared("mixinguard", "methods::object::info::mixinguard"),
    Member::shared("parent", "methods::object::info::parent"),
    Member::shared("precedence", "methods::object::info::precedence"),
    Member::shared("slots", "methods::object::info::slotobjects"),
    scripted(method!("unknown", "method args", |object, method, _| {
        let provider = object.world.require(&Obj::new(OBJECT_INFO))?;
        let code = no_such_method(&provider, method);
        let ensembles =
            object.candidates(b"info").into_iter().filter_map(|it| it.method.ensemble());
        let options =
            ensembles.flat_map(|it| it.methods(Side::Own)).map(|(name, _)| name).collect();
        let word = method.try_elements().and_then(|mut path| path.pop());
        Res::<Obj>::Err(word.map_or(code, |word| object.world.hint_among(code, &word, options)))
    })),
    Member::shared("vars", "methods::object::info::vars"),
];

const OF_CLASSES: &[Member] = &[
    Member::shared("classchildren", "methods::object::info::children"),
    Member::shared("classparent", "methods::object::info::parent"),
    scripted(class_method!("heritage", "pattern:optional", |class, pattern| {
        names(selector(&class.world, pattern).select(|only| class.list_superclasses(true, only)))
    })),
    Member::shared("instances", "methods::class::info::instances"),
    Member::shared("instfilter", "methods::class::info::filters"),
    Member::shared("instfilterguard", "methods::class::info::filterguard"),
    scripted(class_method!(
        "instmixin",
        "-order:switch -guards:switch -closure:switch pattern:optional",
        class_mixins
    )),
    Member::shared("instmixinguard", "methods::class::info::mixinguard"),
    scripted(class_method!(
        "instmixinof",
        "-closure:switch pattern:optional",
        |class, closure, pattern| mixin_users(class, closure, "class", pattern)
    )),
    scripted(class_method!(
        "mixinof",
        "-closure:switch pattern:optional",
        |class, closure, pattern| mixin_users(class, closure, "object", pattern)
    )),
    scripted(class_method!("parameter", "", declared).usage("")),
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
        add_methods(&ensemble, Side::Own, tables)?;
        let site = Site::new(holder, Side::Instances, &Obj::new("info"));
        site.define(site.alias(&Obj::new(name), "")?)?;
    }
    Ok(())
}

fn options(object: &Object) -> Res<Obj> {
    let name = if object.is_class() { CLASS_INFO } else { OBJECT_INFO };
    let methods = object.world.require(&Obj::new(name))?.methods(Side::Own);
    let options = methods.into_iter().map(|(name, _)| name).filter(|name| !name.is("unknown"));
    Ok(text!["valid options are: ", join(sorted(options), ", ")])
}

fn filters(object: &Rc<Object>, order: bool, guards: bool, pattern: Option<&Obj>) -> Obj {
    match order && !guards {
        true => query::applied_filters(object, false, pattern, describe),
        false => query::filters((object, Side::Own), guards, pattern),
    }
}

fn of_kind(holder: Holder, kind: &str, pattern: Option<&Obj>) -> Obj {
    Listing::of_kind(kind, pattern).list_one(holder)
}

fn forwarders(holder: Holder, definition: bool, name: Option<&Obj>) -> Res<Obj> {
    if !definition {
        return Ok(of_kind(holder, "forwarder", name));
    }
    let Some(name) = name else {
        let message = "option -definition requires name of forwarding method to be specified";
        return Err(holder.0.world.interp.fail("FORWARD", message));
    };
    forwarder_definition(holder, name, &["-methodprefix", "-default", "-earlybinding", "-objscope"])
}

/// As in nsf, the class has a container for slots from then on.
fn declared(class: &Rc<Object>) -> Res<Option<Obj>> {
    container(class, Side::Instances).map(|_| last_declared(class))
}

/// Each parameter's name, and its definition.
fn parameters(holder: Holder, name: &Obj) -> Res<impl Iterator<Item = (Obj, Obj)> + use<>> {
    let interp = holder.0.world.interp;
    let [names, entries] = ["args", "parameter"].map(|what| about(holder, what, name, None));
    let entries = entries?.elements(interp)?;
    Ok(names?.elements(interp)?.into_iter().zip(entries))
}

fn is_flag(entry: &Obj) -> bool {
    entry.first_element().is_some_and(|spec| spec.bytes().starts_with(b"-"))
}

fn arguments(holder: Holder, name: &Obj) -> Res<Obj> {
    let positional = parameters(holder, name)?.filter(|(_, entry)| !is_flag(entry));
    Ok(positional.map(|(name, _)| name).collect())
}

fn flags(holder: Holder, name: &Obj) -> Res<Obj> {
    Ok(parameters(holder, name)?.map(|(_, entry)| entry).filter(is_flag).collect())
}

fn default(holder: Holder, method: &Obj, wanted: &Obj, variable: &Obj) -> Res<bool> {
    let interp = holder.0.world.interp;
    let Some((_, entry)) = parameters(holder, method)?.find(|(name, _)| name == wanted) else {
        let message = text!["procedure \"", method, "\" doesn't have an argument \"", wanted, "\""];
        return Err(interp.fail("LOOKUP ARGUMENT", message));
    };
    tell_default(interp, variable, entry.elements(interp)?.into_iter().nth(1))
}
