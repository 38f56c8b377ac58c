//! Checking and converting the values of parameters.

use super::record::Record;
use super::{stack, typed, variables};
use crate::model::{Object, Rules, World};
use crate::params::{Kind, Opt, Param, Pending, Signature};
use crate::tcl::{Obj, Res, Scope, text};
use std::rc::Rc;

/// Applies one option to a value, and returns what `convert` would make of it.
fn apply(world: &World, rules: &Rules, param: &Param, option: &Opt, value: &Obj) -> Res<Obj> {
    let interp = world.interp;
    let object =
        || Object::behind(interp.find_command_from(value, &stack::sending_namespace(interp))?);
    let (expected, accepted) = match option.kind {
        Kind::Integer => ("integer", value.is_integer().then(|| value.clone())),
        Kind::Boolean => ("boolean", value.try_bool().map(|_| value.clone())),
        Kind::Object => ("object", object().map(|object| object.name().clone())),
        Kind::Class => {
            ("class", object().filter(|object| object.is_class()).map(|class| class.name().clone()))
        }
        Kind::Custom => return (rules.checkers.apply)(world, param, option, value),
        _ => return Ok(value.clone()),
    };
    accepted.ok_or_else(|| {
        interp.fail(
            "PARAMETER VALUE",
            text![
                "expected ",
                expected,
                " but got \"",
                value,
                "\" for parameter \"",
                param.name,
                "\""
            ],
        )
    })
}

/// Applies one option of a parameter. A checker finds the `receiver` of the value one level up.
pub fn refine(
    world: &World,
    rules: &Rules,
    receiver: Option<&Rc<Object>>,
    (param, option): (&Param, &Opt),
    value: &mut Obj,
) -> Res {
    let apply = || apply(world, rules, param, option, value);
    let converted = match receiver.filter(|_| option.kind == Kind::Custom) {
        Some(receiver) => variables::on_behalf(receiver, &[], apply)?,
        None => apply()?,
    };
    if param.has(Kind::Convert) {
        *value = converted;
    }
    Ok(())
}

/// Applies all constraints of a parameter, in order, to a value that `object` is given.
pub fn constrain(object: &Rc<Object>, param: &Param, value: &Obj) -> Res<Obj> {
    let world = &object.world;
    if param.detail.is_some() {
        return typed::for_receiver(Some(object), param, || typed::check(world, param, value));
    }
    let mut value = value.clone();
    for option in &param.options {
        refine(world, object.rules(), Some(object), (param, option), &mut value)?;
    }
    Ok(value)
}

/// A call whose arguments are being checked: its record and its words.
type Caller<'p> = (Option<&'p Record>, &'p [Obj]);

/// Checks the arguments of a method, one value or none for each parameter.
pub(super) fn check_arguments(
    world: &World,
    rules: &'static Rules,
    call: Caller,
    signature: &Signature,
    values: &mut [Option<Obj>],
) -> Res {
    let in_frame = |values: &mut [Option<Obj>], check: &dyn Fn() -> Res<Obj>| {
        with_arguments_in_view(world, call, signature, values, check)
    };
    let receiver = call.0.map(|record| &*record.object);
    let mut pending = Pending { signature, method: &call.1[0], values, in_frame: &in_frame };
    for (place, param) in
        signature.params.iter().enumerate().filter(|(_, param)| !param.options.is_empty())
    {
        if param.flag.is_some() {
            (rules.checkers.check_flag)(world, rules, receiver, &mut pending, place)?;
        } else if let Some(value) = &mut pending.values[place] {
            for option in &param.options {
                refine(world, rules, receiver, (param, option), value)?;
            }
        }
    }
    Ok(())
}

/// Runs a checker as if the method had called it, so that it can reach the arguments with `upvar`.
fn with_arguments_in_view(
    world: &World,
    (record, words): Caller,
    signature: &Signature,
    values: &mut [Option<Obj>],
    check: impl FnOnce() -> Res<Obj>,
) -> Res {
    let interp = world.interp;
    let method = record.and_then(Record::link).and_then(|link| link.method.scripted());
    let home = method.map_or_else(
        || interp.with_stack(|stack| stack.in_view.namespace()),
        |method| method.procedure.home().clone(),
    );
    let work = || {
        for (param, value) in signature.params.iter().zip(&*values) {
            value.as_ref().map(|value| interp.set_var(&param.name, value)).transpose()?;
        }
        check()?;
        for (param, value) in signature.params.iter().zip(values) {
            *value =
                interp.var_exists(&param.name).then(|| interp.get_var(&param.name)).transpose()?;
        }
        Ok(())
    };
    match record {
        Some(record) => interp.in_scope_under(Scope::Locals(home), record, words, work),
        None => interp.in_scope(Scope::Locals(home), words, work),
    }
}
