//! The options of parameters that programs define: methods of `::xotcl::parameterType`, and for
//! non-positional parameters those of `::xotcl::nonposArgs`.

use super::notation::{is_of_1_6, wrong_arguments};
use super::vocabulary::vocabulary;
use crate::dispatch::{Words, call, checks};
use crate::model::{Checkers, Flag, Link, Object, Pending, Role, World};
use crate::params::{Opt, Param, Type};
use crate::tcl::{Code, Interp, Obj, Res, text};
use std::rc::Rc;

pub const CHECKERS: Checkers = Checkers { exists: is_checker, check_flag, flag_fits };

/// Whether `::xotcl::parameterType` has a checker for the option `word`.
pub fn is_checker(world: &World, word: &[u8]) -> bool {
    world
        .find(&vocabulary(world).parameter_type)
        .is_some_and(|types| types.responds_to(&text!["type=", word]))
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

fn flag_fits(world: &World, param: &Param, value: Option<&Obj>) -> bool {
    let checker = world.find(&vocabulary(world).nonpos_args);
    param.detail().options().iter().all(|Opt { word, kind }| {
        let passes = |value: &Obj| !word.is("switch") || value.try_bool().is_some();
        !matches!(kind, Type::Custom(_))
            && checker.as_ref().is_none_or(|checker| !defines_check(checker, word, kind))
            && value.map_or_else(|| !word.is("required"), passes)
    })
}

/// The options of a flag are first of all methods of `::xotcl::nonposArgs`, as in XOTcl 1.6.
fn check_flag(world: &World, pending: &mut Pending, index: usize) -> Res {
    let Pending { signature, receiver, method, values, in_frame } = pending;
    let (interp, param) = (world.interp, &signature.params[index]);
    let (mut checker, mut redirected) = (world.find(&vocabulary(world).nonpos_args), false);
    for option @ Opt { word, kind } in param.detail().options() {
        let split = word.bytes().contains(&b' ').then(|| word.elements(interp)).transpose()?;
        let words = split.as_deref().unwrap_or(std::slice::from_ref(word));
        if let [keyword, name] = words
            && keyword.is("checkobj")
        {
            (checker, redirected) = (Some(world.require(name)?), true);
            continue;
        }
        let wanted = |checker: &&Rc<Object>| {
            let unknown = || matches!(kind, Type::Custom(_)) && !is_checker(world, word.bytes());
            redirected || defines_check(checker, &words[0], kind) || unknown()
        };
        if let Some(checker) = checker.as_ref().filter(wanted) {
            let words: Words =
                words.iter().chain([&param.name]).chain(&values[index]).cloned().collect();
            in_frame(values, &|| call(checker, &words))?;
            continue;
        }
        let is_boolean = || matches!(kind, Type::Boolean) || word.is("switch");
        values[index] = match values[index].take() {
            None if !word.is("required") => None,
            None if is_of_1_6(signature) => return Err(required_missing(interp, &param.name)),
            None => return Err(wrong_arguments(interp, method, &signature.params)),
            Some(value) if is_of_1_6(signature) && is_boolean() && value.try_bool().is_none() => {
                return Err(not_boolean(interp, &param.name, &value));
            }
            Some(value) => Some(checks::apply_option(world, *receiver, param, option, value)?),
        };
    }
    Ok(())
}

/// The method `class` that every object has is no checker for the option `class`.
fn defines_check(checker: &Rc<Object>, name: &Obj, kind: &Type) -> bool {
    let of_root = |link: &Link| link.class.as_ref().is_some_and(|class| class.is(Flag::Root));
    let inherited = || *kind == Type::Class && checker.chain(name).targets().iter().all(of_root);
    !(checker.chain(name).is_builtin(Role::Check) || inherited())
}
