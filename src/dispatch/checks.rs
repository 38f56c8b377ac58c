//! Checking and converting the values of parameters.

use super::{call, no_such_method, stack, variables};
use crate::model::{Flag, Object, World};
use crate::params::{Checker, Label, Opt, Param, Signature, Type};
use crate::tcl::{Code, Obj, Res, text};
use smallvec::SmallVec;
use std::rc::Rc;

/// The default, substituted and checked, unless that is left to its options. A switch always has one.
#[inline]
pub fn default(
    world: &World,
    signature: &Signature,
    param: &Param,
    object: Option<&Rc<Object>>,
) -> Res<Option<Obj>> {
    let Some(default) = param.default.as_ref().filter(|_| !signature.has_options) else {
        return Ok(param.plain_default(world.interp));
    };
    let value = substitute(world, default, param.detail().substitutions, object)?;
    // `-checkalways` is for the arguments that are given.
    match param.detail().is_checked_at_once()
        && (world.checks_arguments.get() || param.detail().convert)
    {
        true => check_for(world, object, param, &value).map(Some),
        false => Ok(Some(value)),
    }
}

/// Whether substitution would leave it as it is.
#[inline]
pub fn is_literal(default: &Obj) -> bool {
    !default.bytes().iter().any(|byte| matches!(byte, b'$' | b'[' | b'\\'))
}

#[inline]
pub fn substitute(
    world: &World,
    default: &Obj,
    kinds: u8,
    object: Option<&Rc<Object>>,
) -> Res<Obj> {
    if kinds == 0 || is_literal(default) {
        return Ok(default.clone());
    }
    let substitute = || world.interp.subst_some(default, kinds);
    object.map_or_else(substitute, |object| variables::initializing(object, substitute))
}

pub(super) fn switch(world: &World, param: &Param, word: &Obj) -> Res<Obj> {
    match param.switch_value(word) {
        None => Ok(param.switched_on(world.interp)),
        Some(value) if value.try_bool().is_some() => Ok(value),
        Some(value) => Err(mismatch(world, param, b"boolean", &value)),
    }
}

/// Like [`check_for`], unless checking is off. A conversion is always made.
#[inline]
pub(super) fn admit(
    world: &World,
    signature: &Signature,
    param: &Param,
    value: &Obj,
    receiver: Option<&Rc<Object>>,
) -> Res<Obj> {
    match world.checks_arguments.get() || signature.checks_always || param.detail().convert {
        true => check_for(world, receiver, param, value),
        false => Ok(value.clone()),
    }
}

/// Like [`check`], for a value that `object` is given.
pub fn constrain(object: &Rc<Object>, param: &Param, value: &Obj) -> Res<Obj> {
    check_for(&object.world, Some(object), param, value)
}

/// A checker finds `receiver` one level up, or two if the check is an accessor's: its slot is in
/// between.
#[inline]
pub(super) fn check_for(
    world: &World,
    receiver: Option<&Rc<Object>>,
    param: &Param,
    value: &Obj,
) -> Res<Obj> {
    let detail = param.detail();
    if let Type::Options(options) = &detail.kind {
        let apply = |value, option| apply_option(world, receiver, param, option, value);
        return options.iter().try_fold(value.clone(), apply);
    }
    let levels = || {
        let slot =
            detail.slot.as_ref().filter(|_| receiver.is_some() && detail.is_set_by_accessor());
        [receiver.cloned(), slot.and_then(|slot| world.find(slot))]
    };
    below(&detail.kind, levels, || check(world, param, value))
}

/// Runs a check. If the type has a checker, that finds a frame of each of the objects above it.
#[inline]
pub fn below(
    kind: &Type,
    levels: impl FnOnce() -> [Option<Rc<Object>>; 2],
    check: impl Fn() -> Res<Obj>,
) -> Res<Obj> {
    if matches!(kind, Type::Custom(_)) { in_frames(&levels(), &check) } else { check() }
}

fn in_frames(levels: &[Option<Rc<Object>>], check: &dyn Fn() -> Res<Obj>) -> Res<Obj> {
    match levels {
        [] => check(),
        [None, inner @ ..] => in_frames(inner, check),
        [Some(object), inner @ ..] => variables::on_behalf(object, &[], || in_frames(inner, check)),
    }
}

/// The value, or what one option converts it to.
pub fn apply_option(
    world: &World,
    receiver: Option<&Rc<Object>>,
    param: &Param,
    Opt { kind, .. }: &Opt,
    value: Obj,
) -> Res<Obj> {
    let accepted = match kind {
        Type::Custom(checker) => {
            let ask = || ask(&world.require(&checker.holder)?, checker, param, &value);
            return below(kind, || [receiver.cloned(), None], ask);
        }
        _ if kind.is_object() => {
            fitting_object(world, param, kind, &value).map(|object| object.name().clone())
        }
        _ if is_of(world, param, kind, &value) => return Ok(value),
        _ => None,
    };
    let refuse = || expected(world, kind.name(), &value, naming(&param.name));
    let name = accepted.ok_or_else(|| hint_at_object(world, refuse(), kind, &value))?;
    Ok(if param.detail().convert { name } else { value })
}

/// Whether the value is known to pass [`check`] as it is. No script runs, and no error is raised.
#[inline]
pub fn fits(world: &World, param: &Param, value: &Obj) -> bool {
    let detail = param.detail();
    match &detail.kind {
        _ if detail.many => fits_list(world, param, value),
        Type::Any => true,
        kind => is_of(world, param, kind, value) || detail.may_be_empty && value.is_empty(),
    }
}

#[inline(never)]
fn fits_list(world: &World, param: &Param, list: &Obj) -> bool {
    let detail = param.detail();
    let all_fit = |elements: Vec<Obj>| {
        (detail.may_be_empty || !elements.is_empty())
            && elements.iter().all(|element| is_of(world, param, &detail.kind, element))
    };
    list.try_elements().is_some_and(all_fit)
}

/// Like [`fits`], for one value and one type.
#[inline]
pub fn is_of(world: &World, param: &Param, kind: &Type, value: &Obj) -> bool {
    match kind {
        Type::Any | Type::Choice(_) => true,
        // The slot of a relation finds the faults itself.
        Type::FilterRegistration | Type::MixinRegistration if param.detail().slot.is_some() => true,
        Type::FilterRegistration => registered_name(value).is_some(),
        Type::MixinRegistration => registered_name(value)
            .is_some_and(|name| fitting_object(world, param, &Type::Class, &name).is_some()),
        Type::Integer => value.is_integer(),
        Type::Int32 => value.is_int32(),
        Type::Double => value.is_double(),
        Type::Boolean => value.try_bool().is_some(),
        Type::Characters(class) => is_ascii_of(class, value.bytes()),
        Type::Parameter => !matches!(value.bytes(), [b':', ..] | [b'-', b':', ..]),
        Type::Object | Type::Class | Type::Metaclass | Type::Baseclass => {
            fitting_object(world, param, kind, value).is_some()
        }
        Type::Custom(_) | Type::Options(_) => false,
    }
}

/// The name in `name` or `{name -guard condition}`.
fn registered_name(registration: &Obj) -> Option<Obj> {
    match &registration.try_elements()?[..] {
        [name] => Some(name.clone()),
        [name, keyword, _] if keyword.is("-guard") => Some(name.clone()),
        _ => None,
    }
}

/// The common cases of `string is CLASS -strict`; false for all others.
fn is_ascii_of(class: &str, text: &[u8]) -> bool {
    let test: fn(&u8) -> bool = match class {
        "alnum" => u8::is_ascii_alphanumeric,
        "alpha" => u8::is_ascii_alphabetic,
        "digit" => u8::is_ascii_digit,
        "graph" => u8::is_ascii_graphic,
        "lower" => u8::is_ascii_lowercase,
        "upper" => u8::is_ascii_uppercase,
        "wordchar" => |byte| byte.is_ascii_alphanumeric() || *byte == b'_',
        "xdigit" => u8::is_ascii_hexdigit,
        "wideinteger" => {
            return matches!(text, [b'1'..=b'9', rest @ ..] if rest.len() < 18 && rest.iter().all(u8::is_ascii_digit));
        }
        _ => return false,
    };
    !text.is_empty() && text.iter().all(test)
}

/// The value, or what the parameter converts it to.
#[inline]
pub fn check(world: &World, param: &Param, value: &Obj) -> Res<Obj> {
    let detail = param.detail();
    if detail.many {
        check_list(world, param, value)
    } else if detail.may_be_empty && value.is_empty() {
        Ok(value.clone())
    } else {
        check_element(world, param, value)
    }
}

#[inline(never)]
fn check_list(world: &World, param: &Param, list: &Obj) -> Res<Obj> {
    let kind = &param.detail().kind;
    if kind.is_object() && list.is_bare_name() && is_of(world, param, kind, list) {
        return Ok(list.clone());
    }
    let (interp, mut elements) = (world.interp, list.elements(world.interp)?);
    if elements.is_empty() && !param.detail().may_be_empty {
        let why = "': list is not allowed to be empty";
        return Err(interp.fail(
            "PARAMETER VALUE",
            text!["invalid value for parameter '", param.checked_as(param.shown_name()), why],
        ));
    }
    let mut is_converted = false;
    for element in &mut elements {
        let checked = check_element(world, param, element).map_err(|_| {
            interp.reword_error(&text!["invalid value in \"", list, "\": ", interp.result()])
        })?;
        is_converted |= !checked.same(element);
        *element = checked;
    }
    Ok(if is_converted { Obj::list(&elements) } else { list.clone() })
}

/// Like [`check`], for one value whatever the multiplicity.
#[inline]
pub fn check_element(world: &World, param: &Param, value: &Obj) -> Res<Obj> {
    match is_of(world, param, &param.detail().kind, value) {
        true => Ok(value.clone()),
        false => check_in_full(world, param, value),
    }
}

/// For a value that is wrong, or that only a script can tell about.
#[inline(never)]
fn check_in_full(world: &World, param: &Param, value: &Obj) -> Res<Obj> {
    match &param.detail().kind {
        Type::Characters(class) if is_of_class(world, class, value)? => Ok(value.clone()),
        Type::Custom(checker) => {
            let holder = world.require(&checker.holder)?;
            if !holder.responds_to(&checker.method) {
                return Err(no_such_method(&holder, &checker.method));
            }
            ask(&holder, checker, param, value)
        }
        Type::Options(_) => check_for(world, None, param, value),
        Type::Parameter => {
            let why = "' not allowed in parameter specification '";
            let message = text!["leading colon in '", value, why, param.name, "'"];
            Err(world.interp.fail("PARAMETER DEFINITION", message))
        }
        Type::MixinRegistration => {
            let name = registered_name(value).unwrap_or_else(|| value.clone());
            if load_class(world, &name)?.is_some_and(|class| class.is_class()) {
                return Ok(value.clone());
            }
            let message = text!["mixin: expected a class as mixin but got \"", name, "\""];
            Err(hint_at_object(
                world,
                world.interp.fail("PARAMETER VALUE", message),
                &Type::Class,
                &name,
            ))
        }
        kind if kind.is_object() => load_or_refuse(world, param, value).map(|_| value.clone()),
        kind => Err(mismatch(world, param, kind.name(), value)),
    }
}

pub fn is_of_class(world: &World, class: &str, value: &Obj) -> Res<bool> {
    world.interp.command(&["::tcl::string::is", class, "-strict"], [value])?.to_bool(world.interp)
}

fn ask(holder: &Rc<Object>, checker: &Checker, param: &Param, value: &Obj) -> Res<Obj> {
    let detail = param.detail();
    let name = param.checked_as(&param.name);
    let words = [&checker.method, &name, value].into_iter().chain(&detail.argument);
    let converted = call(holder, &words.cloned().collect::<SmallVec<[_; 4]>>())?;
    Ok(if detail.convert { converted } else { value.clone() })
}

#[inline]
fn is_of_kind(kind: &Type, object: &Rc<Object>) -> bool {
    match kind {
        Type::Class => object.is_class(),
        Type::Metaclass => object.is_metaclass(),
        Type::Baseclass => object.is(Flag::Root),
        _ => true,
    }
}

#[inline]
fn is_of_named_class(world: &World, param: &Param, object: &Rc<Object>) -> bool {
    let is_instance = |class| object.shape().intrinsic().contains(&class);
    param.detail().class.as_ref().is_none_or(|name| world.find(name).is_some_and(is_instance))
}

/// Like [`object`], without loading a class or raising an error.
#[inline]
fn fitting_object(world: &World, param: &Param, kind: &Type, value: &Obj) -> Option<Rc<Object>> {
    stack::find_for_sender(world.interp, value)
        .filter(|object| is_of_kind(kind, object) && is_of_named_class(world, param, object))
}

/// The object that the value names for the sender, if it is of the parameter's type.
#[inline]
pub fn object(world: &World, param: &Param, value: &Obj) -> Res<Rc<Object>> {
    fitting_object(world, param, &param.detail().kind, value)
        .map_or_else(|| load_or_refuse(world, param, value), Ok)
}

/// What a name that is meant for a class leads to, once the program could define that.
#[cold]
fn load_class(world: &World, name: &Obj) -> Res<Option<Rc<Object>>> {
    let (interp, find) = (world.interp, || stack::find_for_sender(world.interp, name));
    let own = || world.systems.borrow().iter().find_map(|system| system.language.own_class(name));
    if let Some(found) = find().or_else(own).filter(|found| found.is_class()) {
        return Ok(Some(found));
    }
    (world.hooks.load_class)(world, name)?;
    let aliased = || interp.aliased_name(&stack::sending_namespace(interp).qualify(name.bytes()));
    Ok(find().or_else(|| world.find(&aliased().or_else(|| interp.aliased_name(name))?)))
}

#[cold]
fn load_or_refuse(world: &World, param: &Param, value: &Obj) -> Res<Rc<Object>> {
    let detail = param.detail();
    let found = match detail.kind == Type::Class && detail.label == Label::Parameter {
        true => load_class(world, value)?,
        false => stack::find_for_sender(world.interp, value),
    };
    let kind = if detail.kind.is_object() { detail.kind.name() } else { b"object" };
    let refuse = |kind: &[u8]| {
        hint_at_object(world, mismatch(world, param, kind, value), &detail.kind, value)
    };
    let object =
        found.filter(|object| is_of_kind(&detail.kind, object)).ok_or_else(|| refuse(kind))?;
    let Some(name) = &detail.class else { return Ok(object) };
    match is_of_named_class(world, param, &object) {
        true => Ok(object),
        false => Err(match world.find(name) {
            Some(_) => refuse(text![kind, " of type ", name].bytes()),
            None => world.hint_at_class(refuse(text![kind, " of type ", name].bytes()), name, None),
        }),
    }
}

/// Tells the class of an object that is not of this kind, or the class that may have been meant.
#[cold]
fn hint_at_object(world: &World, code: Code, kind: &Type, value: &Obj) -> Code {
    let found = kind.is_object().then(|| stack::find_for_sender(world.interp, value)).flatten();
    let is_told = found.is_some() || kind.is_object() && *kind != Type::Object;
    if is_told { world.hint_at_class(code, value, found.as_ref()) } else { code }
}

fn naming(parameter: &Obj) -> Obj {
    text![" for parameter \"", parameter, "\""]
}

#[cold]
fn mismatch(world: &World, param: &Param, kind: &[u8], value: &Obj) -> Code {
    let label = match param.detail().label {
        Label::Parameter => naming(&param.checked_as(param.shown_name())),
        Label::Result => Obj::new(" as return value"),
        Label::Nothing => world.interp.empty(),
    };
    expected(world, kind, value, label)
}

#[cold]
fn expected(world: &World, kind: &[u8], value: &Obj, label: Obj) -> Code {
    let message = text!["expected ", kind, " but got \"", value, "\"", label];
    world.interp.fail("PARAMETER VALUE", message)
}
