//! The types that a built-in's function can take and return. The macros that declare it choose
//! among these by its signature, so a function that does not fit does not compile.
//!
//! | Parameter | Argument |
//! |---|---|
//! | any required one | `&Obj`, unchecked; or an [`Argument`], which can be checked later |
//! | `name:object`, `name:class` | `Rc<Object>` |
//! | `name:boolean`, `-name:switch` | `bool` |
//! | `name:oneof=noun\|word\|word` | `&'static str`, which is empty if the argument is left out |
//! | an optional one, or a flag | an `Option` of the above; a default is only for show |
//! | `args` | `&[Obj]` |
//!
//! Arguments are converted from left to right.

use super::typed;
use crate::model::{Invocation, Object, World};
use crate::params::{Param, Type, switch_value};
use crate::tcl::{Interp, Obj, Res};
use std::rc::Rc;

/// What a signature says of a parameter: whether it has an argument, and of which type.
pub mod declared {
    pub struct Required;
    pub struct Optional;
    pub struct Switch;
    pub struct Rest;

    pub struct Word;
    pub struct Object;
    pub struct Boolean;
    pub struct Choice;
}

use declared::{Boolean, Choice, Optional, Required, Rest, Switch, Word};

/// An argument that is not yet checked.
#[derive(Clone, Copy)]
pub struct Argument<'a> {
    pub word: &'a Obj,
    call: &'a Invocation<'a, 'a>,
    place: usize,
}

impl<'a> Argument<'a> {
    #[inline]
    fn param(self) -> &'a Param {
        &self.call.native.signature().params[self.place]
    }

    /// The value, if it is of the parameter's type.
    pub fn checked(self) -> Res<Obj> {
        typed::check(self.call.world(), self.param(), self.word)
    }

    #[inline]
    pub fn object(self) -> Res<Rc<Object>> {
        typed::object(self.call.world(), self.param(), self.word)
    }

    pub fn choice(self) -> Res<&'static str> {
        match &self.param().detail().kind {
            Type::Choice(words) => self.call.interp().choose(words[0], self.word, &words[1..]),
            _ => Ok(""),
        }
    }
}

/// An argument that counts as absent if it is empty.
pub fn filled(argument: Option<&Obj>) -> Option<&Obj> {
    argument.filter(|word| !word.is_empty())
}

#[diagnostic::on_unimplemented(message = "`{Self}` does not fit the parameter in the signature")]
pub trait FromArgument<'a, 'c, Presence, Value>: Sized {
    fn take(call: &'a Invocation<'c, 'a>, place: usize) -> Res<Self>;
}

macro_rules! from_argument {
    ($($(for<$($generic:ident),*>)? ($presence:ty, $value:ty) => $type:ty,
        |$call:ident, $place:ident| $take:expr;)*) => {$(
        impl<'a, 'c, $($($generic),*)?> FromArgument<'a, 'c, $presence, $value> for $type {
            #[inline]
            fn take($call: &'a Invocation<'c, 'a>, $place: usize) -> Res<Self> {
                $take
            }
        }
    )*};
}

#[inline]
fn argument<'a>(call: &'a Invocation, place: usize) -> Argument<'a> {
    Argument { word: call.get(place), call, place }
}

from_argument! {
    for<V> (Required, V) => &'c Obj, |call, place| Ok(call.get(place));
    for<V> (Required, V) => Argument<'a>, |call, place| Ok(argument(call, place));
    (Required, declared::Object) => Rc<Object>, |call, place| argument(call, place).object();
    (Required, Boolean) => bool, |call, place| call.get(place).to_bool(call.interp());
    (Required, Choice) => &'static str, |call, place| argument(call, place).choice();
    (Optional, Choice) => &'static str,
        |call, place| call.optional(place).map_or(Ok(""), |_| argument(call, place).choice());
    (Rest, Word) => &'c [Obj], |call, place| Ok(call.rest(place));
    // The value after an `=` has been checked by now.
    (Switch, Word) => bool, |call, place| Ok(call.optional(place).is_some_and(|word| {
        switch_value(word).is_none_or(|value| value.try_bool() == Some(true))
    }));
}

impl<'a, 'c, V, T: FromArgument<'a, 'c, Required, V>> FromArgument<'a, 'c, Optional, V>
    for Option<T>
{
    #[inline]
    fn take(call: &'a Invocation<'c, 'a>, place: usize) -> Res<Self> {
        call.optional(place).map(|_| T::take(call, place)).transpose()
    }
}

/// What the function takes first. Only a method, or a query, can ask for its object.
pub trait FromInvocation<'a, 'c, const HAS_RECEIVER: bool> {
    fn take(call: &'a Invocation<'c, 'a>) -> Self;
}

macro_rules! from_invocation {
    ($($(for<$generic:ident>)? ($has_receiver:tt) => $type:ty, |$call:ident| $take:expr;)*) => {$(
        impl<'a, 'c, $(const $generic: bool)?> FromInvocation<'a, 'c, $has_receiver> for $type {
            #[inline]
            fn take($call: &'a Invocation<'c, 'a>) -> Self {
                $take
            }
        }
    )*};
}

from_invocation! {
    (true) => &'a Rc<Object>, |call| call.this();
    (true) => &'a Object, |call| call.this();
    (true) => Rc<Object>, |call| call.this().clone();
    for<ANY> (ANY) => &'a Rc<World>, |call| call.world();
    for<ANY> (ANY) => &'a World, |call| call.world();
    for<ANY> (ANY) => Interp, |call| call.interp();
    for<ANY> (ANY) => &'a Invocation<'c, 'a>, |call| call;
}

/// What the function returns. Nothing and `None` are the empty result.
pub trait Answer {
    fn give(self, interp: Interp) -> Res;
}

impl Answer for Obj {
    #[inline]
    fn give(self, interp: Interp) -> Res {
        interp.set_result(&self);
        Ok(())
    }
}

impl Answer for () {
    fn give(self, interp: Interp) -> Res {
        interp.empty().give(interp)
    }
}

impl Answer for bool {
    fn give(self, interp: Interp) -> Res {
        interp.boolean(self).give(interp)
    }
}

impl<T: Answer> Answer for Option<T> {
    #[inline]
    fn give(self, interp: Interp) -> Res {
        self.map_or_else(|| ().give(interp), |value| value.give(interp))
    }
}

impl<T: Answer> Answer for Res<T> {
    #[inline]
    fn give(self, interp: Interp) -> Res {
        self?.give(interp)
    }
}
