//! Checking and converting the values of parameters.

use super::{Record, call, stack};
use crate::model::{Link, Object, Role, State, World};
use crate::params::{Kind, Mismatch, Opt, Param, Signature};
use crate::tcl::{Code, Interp, Obj, Res, Scope, text};
use std::rc::Rc;

fn checker_name(word: &[u8]) -> Obj {
    text!["type=", word]
}

/// Whether `::xotcl::parameterType` has a checker for the option `word`.
pub fn is_checker(world: &World, word: &[u8]) -> bool {
    world
        .find(&world.names.parameter_type)
        .is_some_and(|types| !types.chain(&checker_name(word)).targets().is_empty())
}

pub fn required_missing(interp: Interp, name: &Obj) -> Code {
    interp.fail("PARAMETER REQUIRED", text!["required arg: '", name, "' missing"])
}

pub fn not_boolean(interp: Interp, name: &Obj, value: &Obj) -> Code {
    interp.fail(
        "PARAMETER VALUE",
        text![
            "non-positional argument: '",
            name,
            "' with value '",
            value,
            "' is not of type boolean"
        ],
    )
}

/// Applies one option to a value, and returns what `convert` would make of it.
fn apply(world: &World, param: &Param, option: &Opt, value: &Obj) -> Res<Obj> {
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
        Kind::Custom => {
            let types = world.require(&world.names.parameter_type)?;
            return call(
                &types,
                &[checker_name(option.word.bytes()), param.name.clone(), value.clone()],
            );
        }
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

fn refine(world: &World, param: &Param, option: &Opt, value: &mut Obj) -> Res {
    let converted = apply(world, param, option, value)?;
    if param.has(Kind::Convert) {
        *value = converted;
    }
    Ok(())
}

/// Applies all constraints of a parameter, in order.
pub fn constrain(world: &World, param: &Param, value: &Obj) -> Res<Obj> {
    let mut value = value.clone();
    param.options.iter().try_for_each(|option| refine(world, param, option, &mut value))?;
    Ok(value)
}

/// A call whose arguments are being checked: its record and its words.
type Pending<'p> = (Option<&'p Record>, &'p [Obj]);

/// Checks the arguments of a method, one value or none for each parameter.
pub(super) fn check_arguments(
    world: &World,
    pending: Pending,
    signature: &Signature,
    values: &mut [Option<Obj>],
) -> Res {
    for (place, param) in
        signature.params.iter().enumerate().filter(|(_, param)| !param.options.is_empty())
    {
        if param.flag.is_some() {
            check_flag(world, pending, signature, values, place)?;
        } else if let Some(value) = &mut values[place] {
            *value = constrain(world, param, value)?;
        }
    }
    Ok(())
}

/// The options of a flag are first of all methods of `::xotcl::nonposArgs`, as in XOTcl 1.6.
fn check_flag(
    world: &World,
    pending: Pending,
    signature: &Signature,
    values: &mut [Option<Obj>],
    place: usize,
) -> Res {
    let (interp, param) = (world.interp, &signature.params[place]);
    let (mut checker, mut redirected) = (world.find(&world.names.nonpos_args), false);
    for option in &param.options {
        let mut words = match option.word.bytes().contains(&b' ') {
            true => option.word.elements(interp)?.into(),
            false => super::Words::from_iter([option.word.clone()]),
        };
        if let [keyword, name] = &words[..]
            && keyword.is("checkobj")
        {
            (checker, redirected) = (Some(world.require(name)?), true);
            continue;
        }
        let wanted = |checker: &&Rc<Object>| {
            let unknown = || option.kind == Kind::Custom && !is_checker(world, option.word.bytes());
            redirected || defines_check(checker, &words[0], option) || unknown()
        };
        if let Some(checker) = checker.as_ref().filter(wanted) {
            words.extend([param.name.clone()].into_iter().chain(values[place].clone()));
            with_arguments_in_view(world, pending, signature, values, || call(checker, &words))?;
            continue;
        }
        match (&mut values[place], option.kind) {
            (None, Kind::Required) if signature.classic => {
                return Err(required_missing(interp, &param.name));
            }
            (None, Kind::Required) => {
                return Err(signature.reject(interp, &pending.1[0], &[], Mismatch::NoFlag, false));
            }
            (Some(value), Kind::Boolean | Kind::Switch)
                if signature.classic && value.try_bool().is_none() =>
            {
                return Err(not_boolean(interp, &param.name, value));
            }
            (Some(value), _) => refine(world, param, option, value)?,
            (None, _) => {}
        }
    }
    Ok(())
}

/// The method `class` that every object has is no checker for the option `class`.
fn defines_check(checker: &Rc<Object>, name: &Obj, option: &Opt) -> bool {
    let of_root = |link: &Link| link.class.as_ref().is_some_and(|class| class.is(State::Root));
    let inherited =
        || option.kind == Kind::Class && checker.chain(name).targets().iter().all(of_root);
    !(checker.chain(name).is_builtin(Role::Check) || inherited())
}

/// A checker of XOTcl 1.6 is called from the method, and can reach its arguments with `upvar`.
fn with_arguments_in_view(
    world: &World,
    (record, words): Pending,
    signature: &Signature,
    values: &mut [Option<Obj>],
    check: impl FnOnce() -> Res<Obj>,
) -> Res {
    let interp = world.interp;
    let method = record.and_then(Record::link).and_then(|link| link.method.scripted());
    let home =
        method.map_or_else(|| interp.frame().namespace(), |method| method.procedure.home().clone());
    interp.in_scope(Scope::Locals(home), record, words, || {
        for (param, value) in signature.params.iter().zip(&*values) {
            value.as_ref().map(|value| interp.set_var(&param.name, value)).transpose()?;
        }
        check()?;
        for (param, value) in signature.params.iter().zip(values) {
            *value =
                interp.var_exists(&param.name).then(|| interp.get_var(&param.name)).transpose()?;
        }
        Ok(())
    })
}
