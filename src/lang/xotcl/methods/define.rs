//! The methods that define methods.

use crate::dispatch::arguments::Answer;
use crate::dispatch::{Mode, define, send_step, stack};
use crate::lang::common::{methods::conditions, no_such_command, side_of};
use crate::lang::xotcl::checkers::is_checker;
use crate::lang::xotcl::notation::{self, Context};
use crate::lifecycle::qualify;
use crate::model::{
    Accessor, Builtin, Conditions, Definition, Forward, Object, Role, Script, Side, World,
    class_method, method, method_nr,
};
use crate::query::Holder;
use crate::tcl::{Command, Nr, Obj, Res, split_name, tail_of, text};
use std::rc::Rc;

const PROC_USAGE: [&str; 2] = [
    "proc name ?non-positional-args? args body ?preAssertion postAssertion?",
    "instproc name ?non-positional-args? args body ?preAssertion postAssertion?",
];

pub const OBJECT_METHODS: &[Builtin] = &[
    forward("forward")
        .usage("forward method ?target? ?-default name? ?-objscope? ?-methodprefix string? ?args?"),
    method_nr!(
        "method",
        "-protected:switch name parameters body -precondition -postcondition",
        |nr, object, protected, name, parameters, body, pre, post| {
            method(nr, object, Side::Own, protected, [name, parameters, body], [pre, post])
        }
    ),
    parametercmd("parametercmd").usage("parametercmd name"),
    method!("proc", "name parameters body args", procedure)
        .usage(PROC_USAGE[Side::Own as usize])
        .role(Role::Proc),
];

pub const CLASS_METHODS: &[Builtin] = &[
    forward("instforward").for_classes().usage(
        "instforward method ?target? ?-default name? ?-objscope? ?-methodprefix string? ?args?",
    ),
    parametercmd("instparametercmd").for_classes().usage("instparametercmd name"),
    class_method!("instproc", "name parameters body args", procedure)
        .usage(PROC_USAGE[Side::Instances as usize])
        .role(Role::InstProc),
    method_nr!(
        "method",
        "-per-object:switch -protected:switch name parameters body -precondition -postcondition",
        |nr, class, per_object, protected, name, parameters, body, pre, post| {
            let side = side_of(class, per_object);
            method(nr, class, side, protected, [name, parameters, body], [pre, post])
        }
    )
    .for_classes(),
];

const fn parametercmd(name: &'static str) -> Builtin {
    method!(name, "name args", |holder: Holder, name, _| accessor(holder, name))
}

const fn forward(name: &'static str) -> Builtin {
    method!(
        name,
        "name -default -methodprefix -objscope:switch -earlybinding:switch -verbose:switch \
         target:optional args",
        |(object, side): Holder,
         name,
         default,
         prefix,
         objscope,
         earlybinding,
         verbose,
         target,
         args| {
            let (target, command) =
                find_target(&object.world, target.unwrap_or(name), objscope, earlybinding)?;
            let mut forward = Forward::new([default, prefix, None], objscope, verbose);
            forward.template = [target].into_iter().chain(args.iter().cloned()).collect();
            forward.bind_early(command.filter(|_| earlybinding));
            let name = Obj::new(tail_of(name.bytes()));
            define(object, side, &name, Definition::Forward(Rc::new(forward)))
        }
    )
}

/// Joins the two lists of XOTcl 1.6's form into one.
fn join_parameters(object: &Object, flags: &Obj, positional: &Obj) -> Res<Obj> {
    let interp = object.world.interp;
    let mut entries = flags.elements(interp)?;
    for entry in &entries {
        if let Some(spec) = entry.first_element().filter(|spec| !spec.bytes().starts_with(b"-")) {
            return Err(interp.fail(
                "PARAMETER DEFINITION",
                text!["non-positional args does not start with '-': ", spec, " in: ", flags],
            ));
        }
    }
    entries.extend(positional.elements(interp)?);
    Ok(Obj::list(&entries))
}

/// A method is a command in its holder's namespace, so its name cannot be qualified.
pub fn require_simple_name(object: &Object, name: &Obj) -> Res {
    let message = || text!["can't create method \"", name, "\": the name must not contain \"::\""];
    split_name(name.bytes())
        .map_or(Ok(()), |_| Err(object.world.interp.fail("METHOD NAME", message())))
}

/// With an odd number of `args`, the parameters are two lists, and the body is the first of those.
fn procedure(
    (object, side): Holder,
    name: &Obj,
    parameters: &Obj,
    body: &Obj,
    args: &[Obj],
) -> Res {
    let interp = object.world.interp;
    let joined = || join_parameters(object, parameters, body);
    let (parameters, body, pre, post) = match args {
        [] => (parameters.clone(), body, None, None),
        [pre, post] => (parameters.clone(), body, Some(pre), Some(post)),
        [body] => (joined()?, body, None, None),
        [body, pre, post] => (joined()?, body, Some(pre), Some(post)),
        _ => return Err(interp.usage(object.name(), PROC_USAGE[side as usize])),
    };
    if parameters.is_empty() && body.is_empty() {
        if !object.undefine(side, name)? && side == Side::Instances {
            let class = object.name();
            let message = text![class, " cannot delete instproc: '", name, "' of class ", class];
            return Err(interp.fail("LOOKUP METHOD", message));
        }
        return Ok(());
    }
    require_simple_name(object, name)?;
    let conditions = Conditions { pre: conditions(object, pre)?, post: conditions(object, post)? };
    let signature = notation::method_signature(object, &parameters)?;
    let script =
        Script::new(object, object.home(), [parameters, body.clone()], conditions, signature);
    define(object, side, name, Definition::Script(script))
}

/// Does what `proc` or `instproc` does, through that message if it would be noticed.
fn method(
    nr: Nr,
    object: &Rc<Object>,
    side: Side,
    protected: bool,
    [name, parameters, body]: [&Obj; 3],
    conditions: [Option<&Obj>; 2],
) -> Res {
    if protected {
        let (object, name) = (object.clone(), name.clone());
        nr.then(move |_, result| {
            if let Some(method) = object.method(side, name.bytes()).filter(|_| result.is_ok()) {
                method.protected.set(true);
                object.keep_properties(side, &method);
            }
            result
        });
    }
    let lists = conditions.map(|list| list.cloned().unwrap_or_else(|| nr.interp.empty()));
    let lists = if conditions.iter().any(Option::is_some) { &lists[..] } else { &[] };
    let definer = if side == Side::Own { Role::Proc } else { Role::InstProc };
    if object.skips(definer) {
        return procedure((object, side), name, parameters, body, lists).give(nr.interp);
    }
    send_step(nr, object, definer, [name, parameters, body].into_iter().chain(lists), Mode::System)
}

/// `spec` is the variable's name, which may carry constraints.
pub fn accessor((object, side): Holder, spec: &Obj) -> Res {
    let accessor = accessor_of(&object.world, spec);
    require_simple_name(object, &accessor.variable)?;
    define(object, side, &accessor.variable.clone(), Definition::Accessor(accessor))
}

pub fn accessor_of(world: &World, spec: &Obj) -> Accessor {
    let parse = || notation::param(spec, None, Context::Object, &|word| is_checker(world, word));
    let parameter = spec.bytes().contains(&b':').then(parse);
    let parameter = parameter.filter(|it| !it.detail().options().is_empty() && it.flag.is_none());
    parameter.map_or(Accessor { variable: spec.clone(), parameter: None }, Accessor::of)
}

/// The first word of a forwarder's template, and the command that it names now.
fn find_target(
    world: &World,
    target: &Obj,
    objscope: bool,
    binds_early: bool,
) -> Res<(Obj, Option<Command>)> {
    if target.bytes().starts_with(b"%") {
        return Ok((target.clone(), None));
    }
    let command = world.interp.find_command_from(target, &stack::sending_namespace(world.interp));
    // The object's scope has a namespace of its own, where a relative name would mean another thing.
    let target = match objscope {
        true => command.as_ref().map_or_else(|| qualify(world, target), Command::full_name),
        false => target.clone(),
    };
    if binds_early && command.is_none() {
        return Err(no_such_command(world.interp, &target));
    }
    Ok((target, command))
}
