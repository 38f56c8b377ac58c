//! The options of `info` on methods. Most exist twice: for an object's own, and with `inst`.

use super::option::{class_option, option};
use crate::dispatch::{guard_holds, stack};
use crate::lang::common::terms::{braced, forward_words};
use crate::lang::xotcl::notation;
use crate::model::{Body, Builtin, Conditions, Link, Method, MethodKind, Native, Object, Receiver};
use crate::params::{Param, Signature};
use crate::query::{Holder, MethodPattern, holders_of, unique_by};
use crate::tcl::{Code, Interp, Obj, Proc, Res, text};
use std::rc::Rc;

/// Declares each option for both sides.
macro_rules! options {
    ($($name:literal, $signature:literal, $own_usage:literal, $inst_usage:literal, $run:expr;)*) => {
        pub const OBJECT_OPTIONS: &[Builtin] =
            &[METHODS, $(option!($name, $signature, $own_usage, $run),)*];
        pub const CLASS_OPTIONS: &[Builtin] =
            &[$(class_option!(concat!("inst", $name), $signature, $inst_usage, $run),)*];
    };
}

const METHODS: Builtin = option!(
    "methods",
    "-noprocs:switch -nocmds:switch -nomixins:switch -incontext:switch pattern:optional",
    "?-noprocs? ?-nocmds? ?-nomixins? ?-incontext? ?pattern?",
    methods
);

options! {
    "args", "method", "<proc>", "<instproc>", arguments;
    "body", "method", "<proc>", "<instproc>", body;
    "commands", "pattern:optional", "?pattern?", "?pattern?", commands;
    "default", "method arg var", "<proc> <arg> <var>", "<instproc> <arg> <var>", default;
    "forward", "-definition:switch pattern:optional", "?-definition name? ?pattern?", "?-definition? ?name?", forwarders;
    "nonposargs", "method", "<proc>", "<instproc>", flags;
    "parametercmd", "pattern:optional", "?pattern?", "?pattern?", accessors;
    "params", "method -varNames:switch", "method ?-varNames?", "method ?-varNames?", parameters;
    "post", "method", "<proc>", "<instproc>", |holder: Holder, name| braced(conditions(holder, name).post);
    "pre", "method", "<proc>", "<instproc>", |holder: Holder, name| braced(conditions(holder, name).pre);
    "procs", "pattern:optional", "?pattern?", "?pattern?", procs;
}

/// A backslash always escapes.
fn method_pattern(pattern: Option<&Obj>) -> MethodPattern<'_> {
    MethodPattern::new(pattern, |_| false)
}

fn commands(holder: Holder, pattern: Option<&Obj>) -> Obj {
    method_pattern(pattern).methods(holder, &|_| true).into_iter().map(|(name, _)| name).collect()
}

fn of_kind(holder: Holder, pattern: Option<&Obj>, kind: MethodKind) -> Obj {
    let methods = method_pattern(pattern).methods(holder, &|method| method.listed_kind() == kind);
    methods.into_iter().map(|(name, _)| name).collect()
}

fn procs(holder @ (object, side): Holder, pattern: Option<&Obj>) -> Obj {
    if pattern.is_none() {
        object.proc_names(side)
    } else {
        of_kind(holder, pattern, MethodKind::Procedure)
    }
}

fn accessors(holder: Holder, pattern: Option<&Obj>) -> Obj {
    of_kind(holder, pattern, MethodKind::Accessor)
}

fn forwarders(holder: Holder, definition: bool, pattern: Option<&Obj>) -> Res<Option<Obj>> {
    if !definition {
        return Ok(Some(of_kind(holder, pattern, MethodKind::Forwarder)));
    }
    let Some(name) = pattern else {
        let (object, side) = holder;
        let usage = format!("info {}forward ?-definition name? ?pattern?", side.prefix());
        return Err(object.world.interp.usage(object.name(), &usage));
    };
    let words = |forward| forward_words(forward, &["-methodprefix", "-default", "-objscope"]);
    Ok(find(holder, name).as_ref().and_then(|method| Some(Obj::list(&words(method.forward()?)))))
}

fn methods(
    object: &Rc<Object>,
    no_procs: bool,
    no_commands: bool,
    no_mixins: bool,
    in_context: bool,
    pattern: Option<&Obj>,
) -> Res<Obj> {
    let pattern = method_pattern(pattern.filter(|pattern| !pattern.bytes().starts_with(b"-")));
    let (shape, mut names) = (object.shape(), Vec::new());
    for holder in holders_of(object, if no_mixins { shape.intrinsic() } else { &shape.order }) {
        let is_wanted = |method: &Method| {
            !if method.listed_kind() == MethodKind::Procedure { no_procs } else { no_commands }
        };
        for (name, _) in pattern.methods(holder, &is_wanted) {
            if !in_context || applies(object, holder.0, &name)? {
                names.push(name);
            }
        }
    }
    Ok(Obj::list(&unique_by(names, Obj::clone)))
}

/// False for the method of a mixin whose guard is false now.
fn applies(object: &Rc<Object>, holder: &Rc<Object>, name: &Obj) -> Res<bool> {
    let chain = object.chain(name);
    let of_holder = |link: &Link| link.is_mixin() && link.class.as_ref() == Some(holder);
    let place = chain.links.iter().position(of_holder);
    place.map_or(Ok(true), |place| guard_holds(object, &chain, place, std::slice::from_ref(name)))
}

/// The method, or the one that it is an alias of.
fn find((object, side): Holder, name: &Obj) -> Option<Rc<Method>> {
    let method = object.method(side, name.bytes())?;
    Some(method.target().as_ref().and_then(Method::behind).unwrap_or(method))
}

fn with_procedure<T>(method: &Method, look: impl FnOnce(&Proc) -> T) -> Option<T> {
    match method.scripted() {
        Some(scripted) => Some(look(&scripted.procedure)),
        None => Some(look(&Proc::of(&method.target()?)?)),
    }
}

/// That of a procedure, unless Tcl binds its arguments.
fn signature(method: &Method) -> Option<&Signature> {
    method.scripted()?.signature.as_deref().map(|late| &**late)
}

/// The variables that a procedure's arguments go into, with their defaults.
fn formals(method: &Method, with_flags: bool) -> Option<Vec<(Obj, Option<Obj>)>> {
    let Some(signature) = signature(method) else { return with_procedure(method, Proc::formals) };
    let params = signature.params.iter().filter(|param| with_flags || param.flag.is_none());
    Some(params.map(|param| (param.name.clone(), param.default.clone())).collect())
}

fn formal_names(method: &Method, with_flags: bool) -> Option<Obj> {
    Some(formals(method, with_flags)?.into_iter().map(|(name, _)| name).collect())
}

#[cold]
fn no_script((object, _): Holder, option: &str, name: &Obj) -> Code {
    let message = text!["info ", option, ": expected a tcl method name but got '", name, "'"];
    object.world.interp.fail("LOOKUP METHOD", message)
}

fn arguments(holder: Holder, name: &Obj) -> Res<Obj> {
    let names = find(holder, name).and_then(|method| formal_names(&method, false));
    names.ok_or_else(|| no_script(holder, "args", name))
}

fn body(holder: Holder, name: &Obj) -> Res<Obj> {
    let body = find(holder, name).and_then(|method| with_procedure(&method, Proc::body));
    body.ok_or_else(|| no_script(holder, "body", name))
}

fn flags(holder: Holder, name: &Obj) -> Option<Obj> {
    let method = find(holder, name)?;
    let params = signature(&method)?.params.iter();
    Some(params.filter(|param| param.flag.is_some()).map(Param::entry).collect())
}

fn default(holder: Holder, name: &Obj, wanted: &Obj, variable: &Obj) -> Res<bool> {
    let (interp, method) = (holder.0.world.interp, find(holder, name));
    let formals = method.as_ref().and_then(|method| formals(method, true)).unwrap_or_default();
    let Some((_, default)) = formals.into_iter().find(|(formal, _)| formal == wanted) else {
        let has_flags = method.as_deref().and_then(signature).is_some_and(Signature::has_flags);
        let doubt = if has_flags { "" } else { "doesn't exist or " };
        let message =
            text!["method '", name, "' ", doubt, "doesn't have an argument '", wanted, "'"];
        return Err(interp.fail("LOOKUP ARGUMENT", message));
    };
    tell_default(interp, variable, default)
}

/// Puts a default into the sender's variable, and tells whether there is one.
pub fn tell_default(interp: Interp, variable: &Obj, default: Option<Obj>) -> Res<bool> {
    let value = default.clone().unwrap_or_else(|| interp.empty());
    stack::at_sender(interp, || interp.set_var(variable, &value)).map(|_| default.is_some())
}

fn native_parameters(native: &Native) -> Obj {
    let subject = (native.builtin.receiver == Receiver::FirstWord).then(|| Obj::new("obj"));
    let declared = Obj::new(native.builtin.signature).try_elements().unwrap_or_default();
    subject.into_iter().chain(declared).collect()
}

fn parameters(holder @ (object, _): Holder, name: &Obj, var_names: bool) -> Res<Obj> {
    let interp = object.world.interp;
    let Some(method) = find(holder, name) else {
        let message =
            text!["info params: ", object.name(), " does not define a method '", name, "'"];
        return Err(interp.fail("LOOKUP METHOD", message));
    };
    if var_names && let Some(names) = formal_names(&method, true) {
        return Ok(names);
    }
    let written = match &method.body {
        Body::Scripted(scripted) => scripted.parameters.clone(),
        Body::Native(native) => native_parameters(native),
        Body::Accessor(_) => Obj::new("value:optional"),
        _ => with_procedure(&method, Proc::formals_list).unwrap_or_else(|| Obj::new("args")),
    };
    if !var_names {
        return Ok(written);
    }
    Ok(notation::signature_alone(interp, &written)?.names().collect())
}

fn conditions((object, side): Holder, name: &Obj) -> Conditions {
    let method = object.method(side, name.bytes());
    method.and_then(|method| Some(method.scripted()?.conditions.clone())).unwrap_or_default()
}
