//! The options of parameters that programs define: methods of `::xotcl::parameterType`, and for
//! non-positional parameters those of `::xotcl::nonposArgs`.

use super::vocabulary::vocabulary;
use crate::dispatch::{Words, call, refine};
use crate::model::{Flag, Link, Object, Role, Rules, World};
use crate::params::{Kind, Mismatch, Opt, Param, Pending};
use crate::tcl::{Code, Interp, Obj, Res, text};
use std::rc::Rc;

fn checker_name(word: &[u8]) -> Obj {
    text!["type=", word]
}

/// Whether `::xotcl::parameterType` has a checker for the option `word`.
pub fn is_checker(world: &World, word: &[u8]) -> bool {
    world
        .find(&vocabulary(world).parameter_type)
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

pub fn apply(world: &World, param: &Param, option: &Opt, value: &Obj) -> Res<Obj> {
    let types = world.require(&vocabulary(world).parameter_type)?;
    call(&types, &[checker_name(option.word.bytes()), param.name.clone(), value.clone()])
}

/// The options of a flag are first of all methods of `::xotcl::nonposArgs`, as in XOTcl 1.6.
pub fn check_flag(
    world: &World,
    rules: &'static Rules,
    receiver: Option<&Rc<Object>>,
    pending: &mut Pending,
    place: usize,
) -> Res {
    let Pending { signature, method, values, in_frame } = pending;
    let (interp, param) = (world.interp, &signature.params[place]);
    let (mut checker, mut redirected) = (world.find(&vocabulary(world).nonpos_args), false);
    for option in &param.options {
        let mut words = match option.word.bytes().contains(&b' ') {
            true => option.word.elements(interp)?.into(),
            false => Words::from_iter([option.word.clone()]),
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
            in_frame(values, &|| call(checker, &words))?;
            continue;
        }
        match (&mut values[place], option.kind) {
            (None, Kind::Required) if signature.classic => {
                return Err(required_missing(interp, &param.name));
            }
            (None, Kind::Required) => {
                return Err(signature.reject(interp, method, &[], Mismatch::NoFlag, false));
            }
            (Some(value), Kind::Boolean | Kind::Switch)
                if signature.classic && value.try_bool().is_none() =>
            {
                return Err(not_boolean(interp, &param.name, value));
            }
            (Some(value), _) => refine(world, rules, receiver, (param, option), value)?,
            (None, _) => {}
        }
    }
    Ok(())
}

/// The method `class` that every object has is no checker for the option `class`.
fn defines_check(checker: &Rc<Object>, name: &Obj, option: &Opt) -> bool {
    let of_root = |link: &Link| link.class.as_ref().is_some_and(|class| class.is(Flag::Root));
    let inherited =
        || option.kind == Kind::Class && checker.chain(name).targets().iter().all(of_root);
    !(checker.chain(name).is_builtin(Role::Check) || inherited())
}
