//! Whether the words of a call fit its parameters, as far as they are literal.

use super::fault::{Kind, Verdict, no_option};
use crate::dispatch::checks::{is_of, is_of_class};
use crate::inspect::members::{is_required, synopsis, types_of};
use crate::model::{Flag, Object, World};
use crate::params::{ABSENT, Mismatch, Nearest, Param, Signature, Type, flags_of};
use crate::tcl::{Namespace, Obj, tail_of, text};
use std::rc::Rc;

/// A word of a message.
#[derive(Clone, Copy, PartialEq)]
pub enum Argument<'t> {
    Literal(&'t [u8]),
    /// One word that is no flag.
    Computed,
    /// It may be a flag, or any number of words.
    Anything,
}

impl<'t> Argument<'t> {
    pub fn literal(self) -> Option<&'t [u8]> {
        if let Argument::Literal(text) = self { Some(text) } else { None }
    }

    /// A computed word gets a value that no binder takes for a flag.
    pub fn value(self) -> Obj {
        Obj::new(self.literal().unwrap_or(b"computed"))
    }
}

/// Where a message is written.
pub struct Site<'s> {
    pub world: &'s World,
    pub home: &'s Namespace,
    /// Whether a body creates an object with that tail.
    pub is_created: &'s dyn Fn(&[u8]) -> bool,
}

/// The words before the first that may be anything, and whether those are all.
pub fn settled<'a, 't>(arguments: &'a [Argument<'t>]) -> (&'a [Argument<'t>], bool) {
    let end = arguments.iter().position(|word| *word == Argument::Anything);
    (&arguments[..end.unwrap_or(arguments.len())], end.is_none())
}

impl Site<'_> {
    pub fn object(&self, name: &[u8]) -> Option<Rc<Object>> {
        Object::behind(self.world.interp.find_command_from(&Obj::new(name), self.home)?)
    }

    fn is_object_of(&self, param: &Param, kind: &Type, value: &Obj) -> bool {
        let Some(object) = self.object(value.bytes()) else {
            // A class may be loaded when it is needed.
            let may_be_loaded =
                || self.world.nearest_class(value.bytes()).is_none() && !value.is_double();
            return (self.is_created)(tail_of(value.bytes()))
                || value.is_absolute() && may_be_loaded()
                || *kind != Type::Object && may_be_loaded();
        };
        let class = param.detail().class.as_ref().and_then(|name| self.world.find(name));
        class.is_none_or(|class| object.shape().intrinsic().contains(&class))
            && match kind {
                Type::Object => true,
                Type::Metaclass => object.is_metaclass(),
                Type::Baseclass => object.is(Flag::Root),
                _ => object.is_class(),
            }
    }

    fn admits(&self, param: &Param, kind: &Type, value: &Obj) -> bool {
        match kind {
            Type::Integer | Type::Int32 | Type::Double | Type::Boolean => {
                is_of(self.world, param, kind, value)
            }
            Type::Characters(class) => is_of_class(self.world, class, value) != Ok(false),
            Type::MixinRegistration => value
                .first_element()
                .is_none_or(|name| self.is_object_of(param, &Type::Class, &name)),
            _ => !kind.is_object() || self.is_object_of(param, kind, value),
        }
    }

    pub fn check_value(&self, callee: &Obj, param: &Param, argument: Argument) -> Verdict {
        let (detail, whole) = (param.detail(), argument.value());
        if argument.literal().is_none() || param.switch || param.rest || param.no_argument {
            return Ok(());
        }
        let values = match detail.many {
            true => whole.try_elements().unwrap_or_default(),
            false => Vec::from_iter(
                Some(whole).filter(|value| !(detail.may_be_empty && value.is_empty())),
            ),
        };
        // A checker may convert the value for the options behind it.
        for kind in types_of(param).into_iter().take_while(|kind| !matches!(kind, Type::Custom(_)))
        {
            let Some(value) = values.iter().find(|value| !self.admits(param, kind, value)) else {
                continue;
            };
            let is_class = matches!(kind, Type::MixinRegistration | Type::Class);
            let wanted = match &detail.class {
                Some(class) => text!["an instance of ", class],
                None => Obj::new(if is_class { b"class" } else { kind.name() }),
            };
            let place = match param.shown_name() {
                name if callee.bytes().split(|&byte| byte == b' ').next() == Some(name.bytes()) => {
                    text!["\"", callee, "\""]
                }
                name => text!["\"", name, "\" of \"", callee, "\""],
            };
            let mut fault =
                Kind::Value.fault(text![place, " expects ", wanted, " but gets \"", value, "\""]);
            fault.meant = is_class.then(|| self.world.nearest_class(value.bytes())).flatten();
            return Err(fault);
        }
        Ok(())
    }

    /// `insists` is false if required arguments may have been given before.
    pub fn check_call(
        &self,
        callee: &Obj,
        signature: &Signature,
        all: &[Argument],
        insists: bool,
    ) -> Verdict {
        let (params, (arguments, is_whole)) = (&signature.params, settled(all));
        let (words, mut places) = (
            arguments.iter().map(|one| one.value()).collect::<Vec<_>>(),
            vec![ABSENT; params.len()],
        );
        let placed = signature.place(&words, &mut places, |_| ());
        let is_missing = |(param, &place): (&Param, &u32)| {
            is_required(param)
                && place == ABSENT
                && !param.no_argument
                && !param.detail().slot_traces
        };
        let missing =
            params.iter().zip(&places).position(is_missing).filter(|_| is_whole && insists);
        let wrong = |what: Obj| {
            let usage = text![callee, if params.is_empty() { "" } else { " " }, synopsis(params)];
            let is_short = usage.bytes().len() < 100;
            Kind::Arguments.fault(if is_short {
                text![what, ": should be \"", usage, "\""]
            } else {
                text![what, " for \"", callee, "\""]
            })
        };
        let unknown = |word: &Obj, meant| no_option(callee, word, meant);
        let verdict = match (placed, missing) {
            (Err(Mismatch::Surplus { .. }), _) => Err(wrong(Obj::new("too many arguments"))),
            (Err(Mismatch::UnknownFlag { word, .. } | Mismatch::Ambiguous { word, .. }), _) => {
                Err(unknown(&words[word], None))
            }
            (Err(Mismatch::NoValue(_)), _) if !is_whole => Ok(()),
            (Err(Mismatch::NoValue(index)), _) => {
                Err(wrong(text!["no value for \"", params[index].shown_name(), "\""]))
            }
            (_, Some(index)) => {
                Err(wrong(text!["missing argument \"", params[index].shown_name(), "\""]))
            }
            _ => params.iter().zip(&places).try_for_each(|(param, &place)| {
                arguments
                    .get(place as usize)
                    .map_or(Ok(()), |&given| self.check_value(callee, param, given))
            }),
        };
        verdict.map_err(|fault| {
            // An unknown flag that a positional parameter has taken shifts all later words.
            let taken = params.iter().zip(&places).filter(|(param, _)| param.flag.is_none());
            let is_dashed = |word: &&Obj| matches!(word.bytes(), [b'-', letter, ..] if letter.is_ascii_alphabetic());
            let surplus = if let Err(Mismatch::Surplus { word }) = placed { words.get(word) } else { None };
            let shifted = taken.filter_map(|(_, &place)| words.get(place as usize)).chain(surplus).next();
            let suspect = fault.name.as_ref().or(shifted.filter(is_dashed).filter(|_| signature.has_flags()));
            let Some(suspect) = suspect.filter(|word| !flags_of(params).contains(word)).cloned() else { return fault };
unknown(&suspect, Nearest::among(suspect.bytes(), flags_of(params)))
        })
    }
}
