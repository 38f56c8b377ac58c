//! The third step of a message: giving each parameter its value. A method with plain parameters
//! leaves that to Tcl; a forwarder has `template.rs`.

use super::checks;
use crate::model::{Checkers, Object, World};
use crate::params::{ABSENT, Mismatch, Param, Signature};
use crate::sort;
use crate::tcl::{Code, Interp, Obj, Res};
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// Up to this many parameters are placed without allocating.
const FEW: usize = 32;

/// One value or none for each parameter.
pub type Values = SmallVec<[Option<Obj>; 8]>;

/// Who is called.
#[derive(Clone, Copy)]
pub struct Callee<'c> {
    /// For the checkers, and the defaults that are substituted.
    pub receiver: Option<&'c Rc<Object>>,
    pub reject: &'c dyn Fn(Mismatch) -> Code,
}

/// The arguments of one call. It is filled in place, as a copy out of a `Result` stalls the processor.
pub struct Binding<'a> {
    pub(super) signature: &'a Signature,
    words: &'a [Obj],
    /// For each parameter, the place of its argument.
    places: SmallVec<[u32; FEW]>,
    placed: Result<(), Mismatch>,
    /// Empty while the words and the defaults serve as they are.
    pub(super) values: Values,
}

impl<'a> Binding<'a> {
    #[inline(always)]
    pub fn new(signature: &'a Signature, words: &'a [Obj]) -> Binding<'a> {
        let places = match signature.params.len() {
            count @ ..=FEW => SmallVec::from_buf_and_len([ABSENT; FEW], count),
            count => smallvec![ABSENT; count],
        };
        Binding { signature, words, places, placed: Ok(()), values: Values::new() }
    }

    /// Each parameter with its argument.
    #[inline]
    fn given(&self) -> impl Iterator<Item = (&'a Param, Option<&'a Obj>)> {
        let words = self.places.iter().map(|&place| self.words.get(place as usize));
        self.signature.params.iter().zip(words)
    }

    pub fn is_omitted(&self, index: usize) -> bool {
        self.places[index] == ABSENT
    }

    /// The words from the argument of a parameter on.
    fn rest(&self, index: usize) -> Obj {
        Obj::list(self.words.get(self.places[index] as usize..).unwrap_or_default())
    }

    /// Places the arguments, and tells whether that is all: nothing is wrong, and no script has a
    /// say. Otherwise [`Binding::complete`] must follow.
    #[inline]
    pub fn suffices(&mut self, world: &World) -> bool {
        self.place() && !world.observed.get() && (self.signature.is_verbatim || self.all_fit(world))
    }

    /// Tells whether there is nothing to report.
    #[inline(always)]
    pub fn place(&mut self) -> bool {
        let repeated = |index| self.placed = Err(Mismatch::Repeated(index));
        if let Err(why) = self.signature.place(self.words, &mut self.places, repeated) {
            self.placed = Err(why);
        }
        self.placed.is_ok()
    }

    #[cold]
    fn hint(&self, world: &World, code: Code) -> Code {
        world.hint_at_flag(code, &self.signature.params, self.words)
    }

    #[cold]
    fn warn_of_repeats(&self, callee: Callee) {
        let warn = |index| _ = (callee.reject)(Mismatch::Repeated(index));
        _ = self.signature.place(self.words, &mut vec![ABSENT; self.places.len()], warn);
    }

    #[inline(never)]
    fn all_fit(&self, world: &World) -> bool {
        let fits = |(param, word): (&Param, Option<&Obj>)| match (word, &param.default) {
            (Some(word), _) if param.switch => !word.bytes().contains(&b'='),
            (Some(word), _) => param.rest || checks::fits(world, param, word),
            (None, Some(default)) => {
                param.detail().substitutions == 0 && checks::fits(world, param, default)
            }
            (None, None) => true,
        };
        !self.signature.has_options && self.given().all(fits)
    }

    /// Like [`Binding::suffices`] for a signature with options, once the arguments are placed.
    pub(super) fn meets_options(&self, world: &World, checkers: &Checkers) -> bool {
        let is_met = |(param, word): (&Param, Option<&Obj>)| {
            let detail = param.detail();
            if detail.options().is_empty() {
                return true;
            }
            let value = match word {
                Some(_) if param.switch => Some(param.switched_on(world.interp)),
                _ => word.cloned().or_else(|| param.plain_default(world.interp)),
            };
            let is_of_all = |value: &Obj| {
                detail
                    .options()
                    .iter()
                    .all(|option| checks::is_of(world, param, &option.kind, value))
            };
            (detail.substitutions == 0 || word.is_some())
                && !detail.convert
                && value.as_ref().is_none_or(is_of_all)
                && (param.flag.is_none() || (checkers.flag_fits)(world, param, value.as_ref()))
        };
        self.placed.is_ok() && !world.observed.get() && self.given().all(is_met)
    }

    /// Checks the arguments, and adds the defaults.
    #[inline(never)]
    pub fn complete(&mut self, world: &World, callee: Callee) -> Res {
        self.take_given(world, callee).map_err(|code| self.hint(world, code))?;
        let (signature, words) = (self.signature, self.words);
        let missing = |index| {
            world.hint_at_flag((callee.reject)(Mismatch::Missing(index)), &signature.params, words)
        };
        for (index, (param, value)) in signature.params.iter().zip(&mut self.values).enumerate() {
            *value = match value {
                Some(_) => continue,
                None if param.required => return Err(missing(index)),
                None if param.rest => Some(world.interp.empty()),
                None => checks::default(world, signature, param, callee.receiver)?,
            };
        }
        Ok(())
    }

    /// Gives `take` the place and the value of each parameter that has one.
    #[inline(always)]
    pub fn for_each(&self, interp: Interp, mut take: impl FnMut(usize, &Obj)) {
        if !self.values.is_empty() {
            for (index, value) in self.values.iter().enumerate() {
                value.iter().for_each(|value| take(index, value));
            }
            return;
        }
        for (index, (param, word)) in self.given().enumerate() {
            match (word, &param.default) {
                _ if param.rest => take(index, &self.rest(index)),
                (Some(_), _) if param.switch => take(index, &param.switched_on(interp)),
                (Some(value), _) | (None, Some(value)) => take(index, value),
                (None, None) if param.switch => take(index, &interp.boolean(false)),
                (None, None) => {}
            }
        }
    }

    /// Makes the values of the arguments that are given.
    #[inline]
    fn take_given(&mut self, world: &World, callee: Callee) -> Res {
        match self.placed {
            Ok(()) | Err(Mismatch::Missing(_)) => {}
            Err(Mismatch::Repeated(_)) => self.warn_of_repeats(callee),
            Err(why) => {
                self.check_before(world, callee, 0, (false, ABSENT))?;
                return Err((callee.reject)(why));
            }
        }
        self.values = match self.places.len() {
            count @ ..=8 => Values::from_buf_and_len(Default::default(), count),
            count => Values::from_vec((0..count).map(|_| None).collect()),
        };
        let mut first = 0;
        while let Some(skipped) = self.places[first..].iter().position(|&place| place != ABSENT) {
            let index = first + skipped;
            let param = &self.signature.params[index];
            self.values[index] = match self.words.get(self.places[index] as usize) {
                None => None,
                Some(word) if param.switch => Some(checks::switch(world, param, word)?),
                Some(_) if param.rest => Some(self.rest(index)),
                Some(word) if !is_checked(param) => Some(word.clone()),
                Some(word) => Some(self.check(world, callee, index, word)?),
            };
            first = index + 1;
        }
        Ok(())
    }

    /// Of several faults the leftmost is reported, and last those that an accessor finds.
    #[inline]
    fn check(&self, world: &World, callee: Callee, index: usize, word: &Obj) -> Res<Obj> {
        let param = &self.signature.params[index];
        let admit = || checks::admit(world, self.signature, param, word, callee.receiver);
        admit().or_else(|code| {
            let has_earlier = self.check_before(world, callee, index + 1, self.turn(index))?;
            if has_earlier { admit() } else { Err(code) }
        })
    }

    fn turn(&self, index: usize) -> (bool, u32) {
        (self.signature.params[index].detail().is_set_by_accessor(), self.places[index])
    }

    /// Checks the arguments of the parameters from `first` on that come before `turn`, and tells if
    /// there are any.
    #[cold]
    fn check_before(
        &self,
        world: &World,
        callee: Callee,
        first: usize,
        turn: (bool, u32),
    ) -> Res<bool> {
        let all = self.given().enumerate().skip(first);
        let mut earlier: Vec<_> = all
            .filter_map(|(index, (param, word))| Some((self.turn(index), param, word?)))
            .filter(|&(own, param, _)| own < turn && is_checked(param))
            .collect();
        sort::by_number(&mut earlier, |&((is_late, place), ..)| {
            i64::from(is_late) << 32 | i64::from(place)
        });
        for (_, param, word) in &earlier {
            checks::admit(world, self.signature, param, word, callee.receiver)?;
        }
        Ok(!earlier.is_empty())
    }
}

#[inline]
fn is_checked(param: &Param) -> bool {
    !(param.switch || param.rest || param.no_argument) && param.detail().is_checked_at_once()
}

/// Only the arguments that are given, each checked. A required one may be missing.
#[inline]
pub fn given_values(
    world: &World,
    signature: &Signature,
    words: &[Obj],
    callee: Callee,
) -> Res<Values> {
    let mut binding = Binding::new(signature, words);
    binding.place();
    binding.take_given(world, callee).map_err(|code| binding.hint(world, code))?;
    Ok(binding.values)
}
