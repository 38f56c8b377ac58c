//! The arguments of a built-in that is declared in the typed notation.

use super::{Native, Object, World};
use crate::params::{Param, Type, switch_value};
use crate::tcl::{Interp, Obj, Res};
use std::rc::Rc;

/// The most parameters that such a built-in can have.
pub const MOST_PARAMETERS: usize = 12;

/// Arguments by the place of their parameter. A built-in checks their types as it takes them.
pub type Given<'c, 'n> = Invocation<'c, 'n>;

pub struct Invocation<'c, 'n> {
    pub native: &'n Native,
    pub receiver: Option<&'n Rc<Object>>,
    /// The name under which it was called: several words for a submethod.
    pub path: &'c [Obj],
    pub words: &'c [Obj],
    pub places: [u32; MOST_PARAMETERS],
}

impl<'c, 'n> Invocation<'c, 'n> {
    #[inline]
    pub fn world(&self) -> &'n Rc<World> {
        &self.native.world
    }

    #[inline]
    pub fn interp(&self) -> Interp {
        self.native.world.interp
    }

    /// The receiver of a built-in method.
    #[inline]
    pub fn this(&self) -> &'n Rc<Object> {
        self.receiver.expect("a method has a receiver")
    }

    pub fn param(&self, parameter: usize) -> &'n Param {
        &self.native.signature().params[parameter]
    }

    /// A required argument.
    #[inline]
    pub fn get(&self, parameter: usize) -> &'c Obj {
        &self.words[self.places[parameter] as usize]
    }

    #[inline]
    pub fn optional(&self, parameter: usize) -> Option<&'c Obj> {
        self.words.get(self.places[parameter] as usize)
    }

    /// An argument that counts as absent if it is empty.
    pub fn filled(&self, parameter: usize) -> Option<&'c Obj> {
        self.optional(parameter).filter(|word| !word.is_empty())
    }

    /// What `args` took.
    #[inline]
    pub fn rest(&self, parameter: usize) -> &'c [Obj] {
        self.words.get(self.places[parameter] as usize..).unwrap_or_default()
    }

    /// The value after an `=` has been checked by the time the built-in runs.
    #[inline]
    pub fn switch(&self, parameter: usize) -> bool {
        self.optional(parameter).is_some_and(|word| {
            switch_value(word).is_none_or(|value| value.try_bool() == Some(true))
        })
    }

    pub fn boolean(&self, parameter: usize) -> Res<Option<bool>> {
        self.optional(parameter).map(|word| word.to_bool(self.interp())).transpose()
    }

    /// The word that was chosen for a parameter with `oneof=`, or the empty string.
    #[inline]
    pub fn choice(&self, parameter: usize) -> Res<&'static str> {
        self.optional(parameter).map_or(Ok(""), |word| self.choose(parameter, word))
    }

    fn choose(&self, parameter: usize, word: &Obj) -> Res<&'static str> {
        match &self.param(parameter).detail().kind {
            Type::Choice(words) => self.interp().choose(words[0], word, &words[1..]),
            _ => Ok(""),
        }
    }

    /// The empty result of a built-in that is run for its effect.
    pub fn done(&self) -> Res<Obj> {
        Ok(self.interp().empty())
    }

    pub fn answer(&self, truth: bool) -> Res<Obj> {
        Ok(self.interp().boolean(truth))
    }
}
