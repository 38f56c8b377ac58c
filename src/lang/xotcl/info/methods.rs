//! The options of `info` on methods. Most exist twice: for an object's own, and with `inst`.

use super::option::{class_option, option};
use super::pattern::matches;
use crate::dispatch::{guard_holds, stack};
use crate::model::{
    Body, Builtin, Conditions, Method, Native, Object, Origin, Receiver, Side, braced,
};
use crate::params::{Args, Context, Param, Signature};
use crate::tcl::{Obj, Proc, Res, text};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Declares each option for both sides. The usage is what follows the option's name.
macro_rules! options {
    ($($name:literal, $signature:literal, $own_usage:literal, $inst_usage:literal, $run:expr;)*) => {
        pub const OBJECT_OPTIONS: &[Builtin] = &[
            option("methods", METHODS, "info methods ?-noprocs? ?-nocmds? ?-nomixins? ?-incontext? ?pattern?", methods),
            $(option($name, $signature, concat!("info ", $name, " ", $own_usage), |object, args| $run(object, Side::Own, args)),)*
        ];
        pub const CLASS_OPTIONS: &[Builtin] = &[
            $(class_option(concat!("inst", $name), $signature, concat!("info inst", $name, " ", $inst_usage), |class, args| $run(class, Side::Instances, args)),)*
        ];
    };
}

const METHODS: &str =
    "-noprocs:switch -nocmds:switch -nomixins:switch -incontext:switch pattern:optional";

options! {
    "args", "method", "<proc>", "<instproc>", arguments;
    "body", "method", "<proc>", "<instproc>", body;
    "commands", "pattern:optional", "?pattern?", "?pattern?", commands;
    "default", "method arg var", "<proc> <arg> <var>", "<instproc> <arg> <var>", default;
    "forward", "-definition:switch pattern:optional", "?-definition name? ?pattern?", "?-definition? ?name?", forwarders;
    "nonposargs", "method", "<proc>", "<instproc>", flags;
    "parametercmd", "pattern:optional", "?pattern?", "?pattern?", accessors;
    "params", "method -varNames:switch", "method ?-varNames?", "method ?-varNames?", parameters;
    "post", "method", "<proc>", "<instproc>", postconditions;
    "pre", "method", "<proc>", "<instproc>", preconditions;
    "procs", "pattern:optional", "?pattern?", "?pattern?", procs;
}

/// The methods of one side whose names match.
fn select(
    object: &Object,
    side: Side,
    pattern: Option<&Obj>,
) -> impl Iterator<Item = (Obj, Rc<Method>)> {
    let commands = match (pattern.and_then(Obj::only_match), object.table(side)) {
        (Some(name), Some(table)) => table.command(name.bytes()).into_iter().collect(),
        _ => object.commands(side),
    };
    let named = commands.into_iter().map(|command| (command.tail(), Method::of(command)));
    named.filter(move |(name, _)| matches(pattern, name))
}

fn of_kind(object: &Object, side: Side, pattern: Option<&Obj>, kind: &str) -> Res<Obj> {
    let methods = select(object, side, pattern);
    Ok(methods
        .filter_map(|(name, method)| (method.listed_kind() == kind).then_some(name))
        .collect())
}

fn commands(object: &Object, side: Side, args: &Args) -> Res<Obj> {
    Ok(select(object, side, args.optional(0)).map(|(name, _)| name).collect())
}

fn procs(object: &Object, side: Side, args: &Args) -> Res<Obj> {
    match args.optional(0) {
        None => Ok(object.proc_names(side)),
        pattern => of_kind(object, side, pattern, "proc"),
    }
}

fn accessors(object: &Object, side: Side, args: &Args) -> Res<Obj> {
    of_kind(object, side, args.optional(0), "parametercmd")
}

fn forwarders(object: &Object, side: Side, args: &Args) -> Res<Obj> {
    if !args.switch(0) {
        return of_kind(object, side, args.optional(1), "forward");
    }
    let usage = || {
        object.world.interp.usage(
            object.name(),
            &format!("info {}forward ?-definition name? ?pattern?", side.prefix()),
        )
    };
    Ok(
        match find(object, side, args.optional(1).ok_or_else(usage)?)
            .as_ref()
            .map(|method| &method.body)
        {
            Some(Body::Forward(forward)) => Obj::list(&forward.definition(false)),
            _ => object.world.interp.empty(),
        },
    )
}

fn methods(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    let (no_procs, no_commands, no_mixins, in_context) =
        (args.switch(0), args.switch(1), args.switch(2), args.switch(3));
    let (shape, pattern) =
        (object.shape(), args.optional(4).filter(|pattern| !pattern.bytes().starts_with(b"-")));
    let classes = if no_mixins { shape.intrinsic() } else { &shape.order };
    let (mut seen, mut names) = (FxHashSet::default(), Vec::new());
    for (holder, side) in [(object, Side::Own)]
        .into_iter()
        .chain(classes.iter().map(|class| (class, Side::Instances)))
    {
        for (name, method) in select(holder, side, pattern) {
            let unwanted = if method.listed_kind() == "proc" { no_procs } else { no_commands };
            if !unwanted
                && (!in_context || applies(object, holder, &name)?)
                && seen.insert(name.clone())
            {
                names.push(name);
            }
        }
    }
    Ok(Obj::list(&names))
}

/// False for the method of a mixin whose guard is false now.
fn applies(object: &Rc<Object>, holder: &Rc<Object>, name: &Obj) -> Res<bool> {
    let chain = object.chain(name);
    let of_holder = |link: &crate::model::Link| {
        matches!(link.origin, Origin::Mixin)
            && link.class.as_ref().is_some_and(|class| Rc::ptr_eq(class, holder))
    };
    chain
        .links
        .iter()
        .position(of_holder)
        .map_or(Ok(true), |index| guard_holds(object, &chain, index, std::slice::from_ref(name)))
}

/// The method, or the one that it is an alias of.
fn find(object: &Object, side: Side, name: &Obj) -> Option<Rc<Method>> {
    let method = object.method(side, name.bytes())?;
    Some(method.target().as_ref().and_then(Method::behind).unwrap_or(method))
}

/// Shows `look` the procedure of a method that has one, and its signature unless Tcl binds it.
fn with_procedure<T>(
    object: &Object,
    side: Side,
    name: &Obj,
    look: impl FnOnce(Option<&Signature>, &Proc) -> T,
) -> Option<T> {
    let method = find(object, side, name)?;
    match method.scripted() {
        Some(scripted) => {
            Some(look(scripted.signature.as_deref().map(|late| &**late), &scripted.procedure))
        }
        None => Some(look(None, &Proc::of(&method.target()?)?)),
    }
}

/// Like [`with_procedure`], with a signature for every procedure.
fn with_script<T>(
    object: &Object,
    side: Side,
    name: &Obj,
    look: impl FnOnce(&Signature, &Proc) -> T,
) -> Option<T> {
    with_procedure(object, side, name, |signature, procedure| {
        if let Some(signature) = signature {
            return look(signature, procedure);
        }
        let formals = procedure
            .formals()
            .into_iter()
            .map(|(name, default)| Param::new(name, None, default, Box::default()));
        look(&Signature::new(formals.collect(), false), procedure)
    })
}

fn require_script<T>(
    object: &Object,
    side: Side,
    name: &Obj,
    option: &str,
    look: impl FnOnce(Option<&Signature>, &Proc) -> T,
) -> Res<T> {
    let missing = || {
        object.world.interp.fail(
            "LOOKUP METHOD",
            text!["info ", option, ": expected a tcl method name but got '", name, "'"],
        )
    };
    with_procedure(object, side, name, look).ok_or_else(missing)
}

fn arguments(object: &Object, side: Side, args: &Args) -> Res<Obj> {
    require_script(object, side, args.get(0), "args", |signature, procedure| {
        let Some(signature) = signature else {
            return procedure.formals().into_iter().map(|(name, _)| name).collect();
        };
        let positional = signature
            .params
            .iter()
            .filter(|param| param.flag.is_none())
            .map(|param| param.name.clone());
        positional.chain(signature.rest.then(|| Obj::new("args"))).collect()
    })
}

fn body(object: &Object, side: Side, args: &Args) -> Res<Obj> {
    require_script(object, side, args.get(0), "body", |_, procedure| procedure.body())
}

fn flags(object: &Object, side: Side, args: &Args) -> Res<Obj> {
    let entries = |signature: &Signature, _: &Proc| {
        signature.params.iter().filter(|param| param.flag.is_some()).map(Param::entry).collect()
    };
    Ok(with_script(object, side, args.get(0), entries)
        .unwrap_or_else(|| object.world.interp.empty()))
}

fn default(object: &Object, side: Side, args: &Args) -> Res<Obj> {
    let (interp, method, wanted) = (object.world.interp, args.get(0), args.get(1));
    let found = with_procedure(object, side, method, |signature, procedure| {
        let Some(signature) = signature else {
            let formal = procedure.formals().into_iter().find(|(name, _)| name == wanted);
            return (formal.map(|(_, default)| default), false);
        };
        let param = signature
            .params
            .iter()
            .find(|param| param.name == *wanted)
            .map(|param| param.default.clone());
        (param.or((signature.rest && wanted.is("args")).then_some(None)), signature.has_flags())
    });
    let default = match found {
        Some((Some(default), _)) => default,
        found => {
            let doubt = if matches!(found, Some((_, true))) { "" } else { "doesn't exist or " };
            return Err(interp.fail(
                "LOOKUP ARGUMENT",
                text!["method '", method, "' ", doubt, "doesn't have an argument '", wanted, "'"],
            ));
        }
    };
    stack::at_sender(interp, || {
        interp.set_var(args.get(2), default.as_ref().unwrap_or(&interp.empty()))
    })?;
    Ok(interp.boolean(default.is_some()))
}

fn native_parameters(native: &Native) -> Obj {
    let subject = (native.builtin.receiver == Receiver::FirstWord).then(|| Obj::new("obj"));
    subject
        .into_iter()
        .chain(Obj::new(native.builtin.signature).try_elements().unwrap_or_default())
        .collect()
}

fn parameters(object: &Object, side: Side, args: &Args) -> Res<Obj> {
    let (interp, name) = (object.world.interp, args.get(0));
    let missing = || {
        interp.fail(
            "LOOKUP METHOD",
            text!["info params: ", object.name(), " does not define a method '", name, "'"],
        )
    };
    let method = find(object, side, name).ok_or_else(missing)?;
    if let Some(names) = with_script(object, side, name, |signature, _| signature.names().collect())
        .filter(|_| args.switch(1))
    {
        return Ok(names);
    }
    let written = match &method.body {
        Body::Scripted(scripted) => scripted.parameters.clone(),
        Body::Native(native) => native_parameters(native),
        Body::Accessor(_) => Obj::new("value:optional"),
        _ => method
            .target()
            .as_ref()
            .and_then(Proc::of)
            .map_or_else(|| Obj::new("args"), |procedure| procedure.formals_list()),
    };
    match args.switch(1) {
        true => {
            Ok(Signature::parse(interp, &written.elements(interp)?, Context::Method, &|_| false)?
                .names()
                .collect())
        }
        false => Ok(written),
    }
}

fn conditions(object: &Object, side: Side, args: &Args) -> Conditions {
    object
        .method(side, args.get(0).bytes())
        .and_then(|method| Some(method.scripted()?.conditions.clone()))
        .unwrap_or_default()
}

fn preconditions(object: &Object, side: Side, args: &Args) -> Res<Obj> {
    Ok(braced(conditions(object, side, args).pre))
}

fn postconditions(object: &Object, side: Side, args: &Args) -> Res<Obj> {
    Ok(braced(conditions(object, side, args).post))
}
