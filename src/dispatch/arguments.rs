//! The types that a built-in's function can take and return. The macros that declare it choose
//! among these by its signature, so a function that does not fit does not compile.
//!
//! | Parameter | Argument |
//! |---|---|
//! | any required one | `&Obj`, unchecked; or an [`Argument`], which can be checked later |
//! | `name:object`, `name:class` | `Rc<Object>` |
//! | `-name:switch` | `bool` |
//! | `name:oneof=noun\|word\|word` | `&'static str`, which is empty if the argument is left out |
//! | an optional one, or a flag | an `Option` of the above; a default is only for show |
//! | `args` | `&[Obj]` |
//!
//! Arguments are converted from left to right.

use super::checks;
use crate::model::{Invocation, Object, Places, World};
use crate::params::{Param, Type};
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
    pub struct Choice;
}

use declared::{Choice, Optional, Required, Rest, Switch, Word};

/// A parameter in one call, as the macros hand it on.
#[derive(Clone, Copy)]
pub struct Site<'a, 'c> {
    call: &'a Invocation<'c, 'a>,
    index: usize,
    /// That of its argument.
    place: usize,
}

impl<'a, 'c> Site<'a, 'c> {
    #[inline]
    pub fn new(call: &'a Invocation<'c, 'a>, places: &Places, index: usize) -> Self {
        Site { call, index, place: places[index] as usize }
    }

    #[inline]
    fn is_given(self) -> bool {
        self.place < self.call.words.len()
    }

    #[inline]
    fn argument(self) -> Argument<'a> {
        Argument { word: &self.call.words[self.place], call: self.call, index: self.index }
    }
}

/// An argument that is not yet checked.
#[derive(Clone, Copy)]
pub struct Argument<'a> {
    pub word: &'a Obj,
    call: &'a Invocation<'a, 'a>,
    index: usize,
}

impl<'a> Argument<'a> {
    #[inline]
    fn param(self) -> &'a Param {
        &self.call.native.signature().params[self.index]
    }

    /// The value after an `=` has been checked by now.
    #[inline(never)]
    fn is_switched_on(self) -> bool {
        self.param().switch_value(self.word).is_none_or(|value| value.try_bool() == Some(true))
    }

    /// The value, if it is of the parameter's type.
    pub fn checked(self) -> Res<Obj> {
        checks::check(self.call.world(), self.param(), self.word)
    }

    #[inline(never)]
    pub fn object(self) -> Res<Rc<Object>> {
        checks::object(self.call.world(), self.param(), self.word)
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
    fn take(site: Site<'a, 'c>) -> Res<Self>;
}

macro_rules! from_argument {
    ($($(for<$($generic:ident),*>)? ($presence:ty, $value:ty) => $type:ty,
        |$site:ident| $take:expr;)*) => {$(
        impl<'a, 'c, $($($generic),*)?> FromArgument<'a, 'c, $presence, $value> for $type {
            #[inline]
            fn take($site: Site<'a, 'c>) -> Res<Self> {
                $take
            }
        }
    )*};
}

from_argument! {
    for<V> (Required, V) => &'c Obj, |site| Ok(&site.call.words[site.place]);
    for<V> (Required, V) => Argument<'a>, |site| Ok(site.argument());
    (Required, declared::Object) => Rc<Object>, |site| site.argument().object();
    (Required, Choice) => &'static str, |site| site.argument().choice();
    (Optional, Choice) => &'static str,
        |site| if site.is_given() { site.argument().choice() } else { Ok("") };
    (Rest, Word) => &'c [Obj], |site| Ok(site.call.words.get(site.place..).unwrap_or_default());
    (Switch, Word) => bool, |site| Ok(site.is_given() && site.argument().is_switched_on());
}

impl<'a, 'c, V, T: FromArgument<'a, 'c, Required, V>> FromArgument<'a, 'c, Optional, V>
    for Option<T>
{
    #[inline]
    fn take(site: Site<'a, 'c>) -> Res<Self> {
        site.is_given().then(|| T::take(site)).transpose()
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
    #[inline(never)]
    fn give(self, interp: Interp) -> Res {
        interp.set_result(&self);
        Ok(())
    }
}

impl Answer for () {
    #[inline(never)]
    fn give(self, interp: Interp) -> Res {
        interp.empty().give(interp)
    }
}

impl Answer for bool {
    #[inline(never)]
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
