//! The methods that define methods.

use super::object::conditions;
use crate::dispatch::{Definition, Mode, Words, compile, message, stack};
use crate::lang::xotcl::checkers::is_checker;
use crate::lang::xotcl::done;
use crate::lifecycle::qualify;
use crate::model::{
    Accessor, Body, Builtin, Conditions, Forward, Method, Object, Role, Run, Side, Skip,
};
use crate::params::{Args, Context, Param};
use crate::tcl::{Nr, Obj, Proc, Res, split_name, text};
use std::rc::Rc;

const PROC: &str = "name parameters body args";
const PROC_USAGE: [&str; 2] = [
    "proc name ?non-positional-args? args body ?preAssertion postAssertion?",
    "instproc name ?non-positional-args? args body ?preAssertion postAssertion?",
];
const FORWARD: &str = "name -default -methodprefix -objscope:switch -earlybinding:switch -verbose:switch target:optional args";

pub const OBJECT_METHODS: &[Builtin] = &[
    Builtin::new("forward", FORWARD, Run::Method(|object, args| forward(object, Side::Own, args)))
        .usage("forward method ?target? ?-default name? ?-objscope? ?-methodprefix string? ?args?"),
    Builtin::new(
        "method",
        "-protected:switch name parameters body -precondition -postcondition",
        Run::MethodNr(|nr, object, args| method(nr, object, Side::Own, args, 0)),
    ),
    Builtin::new(
        "parametercmd",
        "name args",
        Run::Method(|object, args| accessor(object, Side::Own, args.get(0))),
    )
    .usage("parametercmd name"),
    Builtin::new(
        "proc",
        PROC,
        Run::Method(|object, args| procedure(object, Side::Own, args.all())),
    )
    .usage(PROC_USAGE[0])
    .role(Role::Proc),
];

pub const CLASS_METHODS: &[Builtin] = &[
    Builtin::new(
        "instforward",
        FORWARD,
        Run::Method(|class, args| forward(class, Side::Instances, args)),
    )
    .usage("instforward method ?target? ?-default name? ?-objscope? ?-methodprefix string? ?args?")
    .for_classes(),
    Builtin::new(
        "instparametercmd",
        "name args",
        Run::Method(|class, args| accessor(class, Side::Instances, args.get(0))),
    )
    .usage("instparametercmd name")
    .for_classes(),
    Builtin::new(
        "instproc",
        PROC,
        Run::Method(|class, args| procedure(class, Side::Instances, args.all())),
    )
    .usage(PROC_USAGE[1])
    .role(Role::InstProc)
    .for_classes(),
    Builtin::new(
        "method",
        "-per-object:switch -protected:switch name parameters body -precondition -postcondition",
        Run::MethodNr(|nr, class, args| {
            method(nr, class, if args.switch(0) { Side::Own } else { Side::Instances }, args, 1)
        }),
    )
    .for_classes(),
];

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
    match split_name(name.bytes()) {
        Some(_) => Err(object.world.interp.fail(
            "METHOD NAME",
            text!["can't create method \"", name, "\": the name must not contain \"::\""],
        )),
        None => Ok(()),
    }
}

fn procedure(object: &Rc<Object>, side: Side, words: &[Obj]) -> Res<Obj> {
    let (world, name) = (&object.world, &words[0]);
    let (parameters, body, pre, post) = match &words[1..] {
        [parameters, body] => (parameters.clone(), body, None, None),
        [parameters, body, pre, post] => (parameters.clone(), body, Some(pre), Some(post)),
        [flags, positional, body] => {
            (join_parameters(object, flags, positional)?, body, None, None)
        }
        [flags, positional, body, pre, post] => {
            (join_parameters(object, flags, positional)?, body, Some(pre), Some(post))
        }
        _ => return Err(world.interp.usage(object.name(), PROC_USAGE[side as usize])),
    };
    if parameters.is_empty() && body.is_empty() {
        if !object.undefine(side, name)? && side == Side::Instances {
            let message = text![
                object.name(),
                " cannot delete instproc: '",
                name,
                "' of class ",
                object.name()
            ];
            return Err(world.interp.fail("LOOKUP METHOD", message));
        }
        return done(world);
    }
    require_simple_name(object, name)?;
    let conditions = Conditions { pre: conditions(object, pre)?, post: conditions(object, post)? };
    let body = compile(
        object,
        Definition { name: name.clone(), parameters, body: body.clone(), conditions },
    )?;
    object.define(side, name, Method::new(body))?;
    done(world)
}

/// `first` is the place of `-protected` in the signature.
fn method<'c>(nr: Nr<'c>, object: Rc<Object>, side: Side, args: &Args<'c>, first: usize) -> Res {
    let mut words: Words = [text![side.prefix(), "proc"]]
        .into_iter()
        .chain((1..=3).map(|place| args.get(first + place).clone()))
        .collect();
    let conditions = [args.optional(first + 4), args.optional(first + 5)];
    if conditions.iter().any(Option::is_some) {
        words.extend(conditions.map(|list| list.cloned().unwrap_or_else(|| nr.interp.empty())));
    }
    nr.holding(words, |nr, words| {
        if args.switch(first) {
            let object = object.clone();
            nr.then(move |_, result| {
                if let Some(method) =
                    object.method(side, words[1].bytes()).filter(|_| result.is_ok())
                {
                    method.protected.set(true);
                    object.keep_properties(side, &method);
                }
                result
            });
        }
        match object
            .may_skip(Skip::Step([Role::Proc, Role::InstProc][side as usize]), || words[0].clone())
        {
            true => procedure(&object, side, &words[1..]).map(|empty| nr.interp.set_result(&empty)),
            false => message(nr, &object, words, Mode::System),
        }
    })
}

/// `spec` is the variable's name, which may carry constraints.
pub fn accessor(object: &Rc<Object>, side: Side, spec: &Obj) -> Res<Obj> {
    let world = &object.world;
    let parameter = spec
        .bytes()
        .contains(&b':')
        .then(|| Param::from_spec(spec, None, Context::Object, &|word| is_checker(world, word)));
    let parameter =
        parameter.filter(|parameter| !parameter.options.is_empty() && parameter.flag.is_none());
    let variable = parameter.as_ref().map_or(spec, |parameter| &parameter.name).clone();
    require_simple_name(object, &variable)?;
    object.define(
        side,
        &variable.clone(),
        Method::new(Body::Accessor(Accessor { variable, parameter: parameter.map(Rc::new) })),
    )?;
    done(world)
}

fn forward(object: &Rc<Object>, side: Side, args: &Args) -> Res<Obj> {
    let (world, interp) = (&object.world, object.world.interp);
    let (objscope, early) = (args.switch(3), args.switch(4));
    let mut target = args.optional(6).unwrap_or(args.get(0)).clone();
    let computed = target.bytes().starts_with(b"%");
    let command =
        interp.find_command_from(&target, &stack::sending_namespace(interp)).filter(|_| !computed);
    // The object's scope has a namespace of its own, where a relative name would mean another thing.
    if objscope && !computed {
        target =
            command.as_ref().map_or_else(|| qualify(world, &target), |command| command.full_name());
    }
    if early && command.is_none() && !computed {
        return Err(interp.fail("LOOKUP COMMAND", text!["cannot lookup command '", target, "'"]));
    }
    let forward = Forward {
        template: [target].into_iter().chain(args.rest().iter().cloned()).collect(),
        default: args.optional(1).cloned(),
        method_prefix: args.optional(2).cloned(),
        objscope,
        verbose: args.switch(5),
        bound: command.filter(|command| {
            early && command.handler::<Object>().is_none() && Proc::of(command).is_none()
        }),
        ..Forward::default()
    };
    let name = split_name(args.get(0).bytes())
        .map_or_else(|| args.get(0).clone(), |(_, tail)| Obj::new(tail));
    object.define(side, &name, Method::new(Body::Forward(Rc::new(forward))))?;
    done(world)
}
