//! Binding and checking arguments in the typed notation.

use super::placed::is_ascii_of;
use super::{call, stack, variables};
use crate::model::{Flag, Object, World};
use crate::params::{ABSENT, Label, Misfit, Param, Signature, Type, switch_value};
use crate::tcl::{Code, Obj, Res, after_colon, text};
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// Holds the checkers of parameters that name no slot.
pub const CHECKERS: &str = "::nx::methodParameterSlot";

/// One value or none for each parameter.
pub type Values = SmallVec<[Option<Obj>; 8]>;

/// Who is called: for errors, and for the defaults that are substituted.
#[derive(Clone, Copy)]
pub struct Callee<'c> {
    pub receiver: Option<&'c Rc<Object>>,
    pub path: &'c dyn Fn() -> Vec<Obj>,
}

/// A method's name as it was sent, without the colon of `:name`.
pub fn plain_name(word: &Obj) -> Obj {
    after_colon(word.bytes()).filter(|name| !name.is_empty()).map_or_else(|| word.clone(), Obj::new)
}

impl Callee<'_> {
    pub fn shown(&self) -> Obj {
        let path: Vec<_> = (self.path)().iter().map(plain_name).collect();
        let receiver = self.receiver.map(|receiver| receiver.name());
        crate::params::join(receiver.into_iter().chain(&path).map(Obj::bytes), " ")
    }
}

/// The arguments as they were given, each checked.
#[inline]
pub fn given_values(
    world: &World,
    signature: &Signature,
    words: &[Obj],
    callee: Callee,
) -> Res<Values> {
    let mut places: SmallVec<[u32; 16]> = smallvec![ABSENT; signature.params.len()];
    if let Err(why) = signature.place(words, &mut places) {
        check_before(world, signature, (callee, words), &places, 0, (false, ABSENT))?;
        return Err(signature.complain(world.interp, &callee.shown(), words, why));
    }
    let mut values = Values::with_capacity(places.len());
    for (param, &place) in signature.params.iter().zip(&places) {
        let detail = param.detail();
        values.push(match words.get(place as usize) {
            None => None,
            Some(word) if param.switch => Some(switch(world, param, word)?),
            Some(_) if detail.takes_rest => Some(Obj::list(&words[place as usize..])),
            Some(word) if detail.is_unchecked() || detail.no_argument => Some(word.clone()),
            Some(word) => {
                Some(admit(world, signature, param, word, callee.receiver).or_else(|code| {
                    let (later, turn) = (values.len() + 1, (detail.is_set_by_accessor(), place));
                    match check_before(world, signature, (callee, words), &places, later, turn)? {
                        true => admit(world, signature, param, word, callee.receiver),
                        false => Err(code),
                    }
                })?)
            }
        });
    }
    Ok(values)
}

/// Of several faults nsf reports the leftmost, and last those that an accessor finds. Checks the
/// arguments of the parameters from `first` on that come before `turn`, and tells if there are any.
#[cold]
fn check_before(
    world: &World,
    signature: &Signature,
    (callee, words): (Callee, &[Obj]),
    places: &[u32],
    first: usize,
    turn: (bool, u32),
) -> Res<bool> {
    let is_checked = |param: &Param| {
        let detail = param.detail();
        !(param.switch || detail.takes_rest || detail.no_argument || detail.is_unchecked())
    };
    let placed = signature.params.iter().zip(places).skip(first);
    let mut earlier: Vec<_> = placed
        .map(|(param, &place)| ((param.detail().is_set_by_accessor(), place), param))
        .filter(|(own, param)| *own < turn && own.1 != ABSENT && is_checked(param))
        .collect();
    earlier.sort_by_key(|(turn, _)| *turn);
    for ((_, place), param) in &earlier {
        admit(world, signature, param, &words[*place as usize], callee.receiver)?;
    }
    Ok(!earlier.is_empty())
}

/// The values of all parameters, with their defaults.
#[inline]
pub fn bind(world: &World, signature: &Signature, words: &[Obj], callee: Callee) -> Res<Values> {
    let mut values = given_values(world, signature, words, callee)?;
    for (index, (param, value)) in signature.params.iter().zip(&mut values).enumerate() {
        if value.is_some() {
            continue;
        }
        if param.required {
            return Err(signature.complain(
                world.interp,
                &callee.shown(),
                words,
                Misfit::Missing(index),
            ));
        }
        *value = match param.detail().takes_rest {
            true => Some(world.interp.empty()),
            false => default(world, signature, param, callee.receiver)?,
        };
    }
    Ok(values)
}

/// The default, substituted and checked. A switch always has one.
#[inline]
pub fn default(
    world: &World,
    signature: &Signature,
    param: &Param,
    object: Option<&Rc<Object>>,
) -> Res<Option<Obj>> {
    let Some(default) = &param.default else { return Ok(param.plain_default(world.interp)) };
    let value = match param.detail().substitutions {
        0 => default.clone(),
        kinds => substitute(world, default, kinds, object)?,
    };
    match param.detail().is_unchecked() {
        true => Ok(Some(value)),
        false => admit(world, signature, param, &value, object).map(Some),
    }
}

/// Whether substitution would leave it as it is.
#[inline]
pub fn is_literal(default: &Obj) -> bool {
    !default.bytes().iter().any(|byte| matches!(byte, b'$' | b'[' | b'\\'))
}

pub fn substitute(
    world: &World,
    default: &Obj,
    kinds: u8,
    object: Option<&Rc<Object>>,
) -> Res<Obj> {
    if is_literal(default) {
        return Ok(default.clone());
    }
    let substitute = || world.interp.subst_some(default, kinds);
    object.map_or_else(substitute, |object| variables::initializing(object, substitute))
}

pub fn switch(world: &World, param: &Param, word: &Obj) -> Res<Obj> {
    match switch_value(word) {
        None => Ok(param.switched_on(world.interp)),
        Some(value) if value.try_bool().is_some() => Ok(value),
        Some(value) => Err(mismatch(world, param, b"boolean", &value)),
    }
}

/// Like [`check`], unless checking is off. A conversion is always made.
#[inline]
fn admit(
    world: &World,
    signature: &Signature,
    param: &Param,
    value: &Obj,
    receiver: Option<&Rc<Object>>,
) -> Res<Obj> {
    match world.checks_arguments.get() || signature.checks_always || param.detail().convert {
        true => for_receiver(receiver, param, || check(world, param, value)),
        false => Ok(value.clone()),
    }
}

/// Runs the check of a value that `receiver` is given. A checker finds that one level up, or two
/// if the check is an accessor's: its slot is in between.
#[inline(always)]
pub fn for_receiver(
    receiver: Option<&Rc<Object>>,
    param: &Param,
    check: impl Fn() -> Res<Obj>,
) -> Res<Obj> {
    let detail = param.detail();
    match receiver {
        Some(receiver) if matches!(detail.kind, Type::Custom(_)) => {
            let slot = detail.slot.as_ref().filter(|_| detail.is_set_by_accessor());
            on_behalf_of(receiver, slot.and_then(|slot| receiver.world.find(slot)), &check)
        }
        _ => check(),
    }
}

#[inline(never)]
fn on_behalf_of(
    receiver: &Rc<Object>,
    slot: Option<Rc<Object>>,
    check: &dyn Fn() -> Res<Obj>,
) -> Res<Obj> {
    variables::on_behalf(receiver, &[], || match &slot {
        Some(slot) => variables::on_behalf(slot, &[], check),
        None => check(),
    })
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
    let (interp, mut elements) = (world.interp, list.elements(world.interp)?);
    if elements.is_empty() && !param.detail().may_be_empty {
        let why = "': list is not allowed to be empty";
        return Err(interp.fail(
            "PARAMETER VALUE",
            text!["invalid value for parameter '", param.checked_as(param.shown_name()), why],
        ));
    }
    for element in &mut elements {
        *element = check_element(world, param, element).map_err(|_| {
            interp.reword_error(&text!["invalid value in \"", list, "\": ", interp.result()])
        })?;
    }
    Ok(if param.detail().convert { Obj::list(&elements) } else { list.clone() })
}

/// Like [`check`], for one value whatever the multiplicity.
#[inline]
pub fn check_element(world: &World, param: &Param, value: &Obj) -> Res<Obj> {
    let kind = &param.detail().kind;
    let fits = match kind {
        Type::Any | Type::Choice(_) | Type::FilterRegistration | Type::MixinRegistration => true,
        Type::Integer => value.is_integer(),
        Type::Int32 => {
            value.try_int().is_some_and(|number| number.unsigned_abs() <= u32::MAX.into())
                && !value.is_huge()
        }
        Type::Double => value.is_double(),
        Type::Boolean => value.try_bool().is_some(),
        Type::Characters(class) => {
            is_ascii_of(class, value.bytes()) || is_of_class(world, class, value)?
        }
        Type::Parameter => return check_parameter(world, param, value),
        Type::Custom(checker) => return ask_slot(world, param, checker, value),
        Type::Object | Type::Class | Type::Metaclass | Type::Baseclass => {
            return object(world, param, value).map(|_| value.clone());
        }
    };
    if fits { Ok(value.clone()) } else { Err(mismatch(world, param, kind.name(), value)) }
}

#[inline(never)]
fn is_of_class(world: &World, class: &str, value: &Obj) -> Res<bool> {
    let words = ["::tcl::string::is", class, "-strict"].map(Obj::new);
    world.interp.invoke(&[&words[..], std::slice::from_ref(value)].concat())?.to_bool(world.interp)
}

fn check_parameter(world: &World, param: &Param, value: &Obj) -> Res<Obj> {
    if !value.bytes().starts_with(b":") && !value.bytes().starts_with(b"-:") {
        return Ok(value.clone());
    }
    let message = text![
        "leading colon in '",
        value,
        "' not allowed in parameter specification '",
        param.name,
        "'"
    ];
    Err(world.interp.fail("PARAMETER DEFINITION", message))
}

#[inline(never)]
fn ask_slot(world: &World, param: &Param, checker: &Obj, value: &Obj) -> Res<Obj> {
    let detail = param.detail();
    let usual = || world.checkers.get_or_init(|| Obj::new(CHECKERS));
    let slot = world.require(detail.slot.as_ref().unwrap_or_else(usual))?;
    if slot.chain(checker).targets().is_empty() {
        return Err(super::no_such_method(&slot, checker));
    }
    let name = param.checked_as(&param.name);
    let words = [checker, &name, value].into_iter().chain(&detail.argument);
    let converted = call(&slot, &words.cloned().collect::<SmallVec<[_; 4]>>())?;
    Ok(if detail.convert { converted } else { value.clone() })
}

#[inline]
fn is_of_kind(param: &Param, object: &Rc<Object>) -> bool {
    match param.detail().kind {
        Type::Class => object.is_class(),
        Type::Metaclass => object.is_metaclass(),
        Type::Baseclass => object.is(Flag::Root),
        _ => true,
    }
}

#[inline]
fn is_of_named_class(world: &World, param: &Param, object: &Rc<Object>) -> bool {
    let is_instance =
        |class: Rc<Object>| object.shape().intrinsic().iter().any(|own| Rc::ptr_eq(own, &class));
    param.detail().class.as_ref().is_none_or(|name| world.find(name).is_some_and(is_instance))
}

/// Like [`object`], without loading a class or raising an error.
#[inline]
pub fn fitting_object(world: &World, param: &Param, value: &Obj) -> Option<Rc<Object>> {
    stack::find_for_sender(world.interp, value)
        .filter(|object| is_of_kind(param, object) && is_of_named_class(world, param, object))
}

/// The object that the value names for the sender, if it is of the parameter's type.
#[inline]
pub fn object(world: &World, param: &Param, value: &Obj) -> Res<Rc<Object>> {
    fitting_object(world, param, value).map_or_else(|| load_or_refuse(world, param, value), Ok)
}

#[cold]
fn load_or_refuse(world: &World, param: &Param, value: &Obj) -> Res<Rc<Object>> {
    let (detail, interp) = (param.detail(), world.interp);
    let find = || stack::find_for_sender(interp, value);
    let mut found = find();
    let takes_class = detail.kind == Type::Class && detail.label == Label::Parameter;
    if found.is_none() && takes_class {
        found = world.systems.borrow().iter().find_map(|system| system.language.own_class(value));
    }
    if found.is_none() && takes_class {
        (world.hooks.load_class)(world, value)?;
        let aliased =
            || interp.aliased_name(&stack::sending_namespace(interp).qualify(value.bytes()));
        found = find().or_else(|| world.find(&aliased().or_else(|| interp.aliased_name(value))?));
    }
    let kind = if detail.kind.is_object() { detail.kind.name() } else { b"object" };
    let object = found
        .filter(|object| is_of_kind(param, object))
        .ok_or_else(|| mismatch(world, param, kind, value))?;
    let Some(name) = &detail.class else { return Ok(object) };
    match is_of_named_class(world, param, &object) {
        true => Ok(object),
        false => Err(mismatch(world, param, text![kind, " of type ", name].bytes(), value)),
    }
}

#[cold]
pub fn mismatch(world: &World, param: &Param, expected: &[u8], value: &Obj) -> Code {
    let label = match param.detail().label {
        Label::Parameter => text![" for parameter \"", param.checked_as(param.shown_name()), "\""],
        Label::Result => Obj::new(" as return value"),
        Label::Nothing => world.interp.empty(),
    };
    world
        .interp
        .fail("PARAMETER VALUE", text!["expected ", expected, " but got \"", value, "\"", label])
}
