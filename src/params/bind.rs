//! Matching arguments to parameters.

use super::Signature;
use crate::tcl::{Code, Interp, Obj, text};

/// Stands for the place of an argument that was not given.
pub const ABSENT: u32 = u32::MAX;

/// The most parameters that a built-in can have.
const MOST_NATIVE: usize = 8;

/// Why arguments do not fit. The numbers are places among the arguments.
#[derive(Clone, Copy)]
pub enum Mismatch {
    TooFew,
    Surplus(usize),
    FlagWithoutValue(usize),
    /// A required flag is missing.
    NoFlag,
}

/// The arguments of a built-in, by the place of their parameter in its signature.
#[derive(Clone, Copy)]
pub struct Args<'c> {
    words: &'c [Obj],
    places: [u32; MOST_NATIVE],
    rest: u32,
}

impl<'c> Args<'c> {
    /// Each word for the parameter at its own place, until [`Signature::bind_native`] knows better.
    #[inline(always)]
    pub fn unbound(words: &'c [Obj]) -> Args<'c> {
        Args { words, places: std::array::from_fn(|place| place as u32), rest: 0 }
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

    #[inline]
    pub fn switch(&self, parameter: usize) -> bool {
        self.optional(parameter).is_some()
    }

    /// What a final `args` took.
    #[inline]
    pub fn rest(&self) -> &'c [Obj] {
        &self.words[self.rest as usize..]
    }

    /// The arguments as they were given.
    #[inline]
    pub fn all(&self) -> &'c [Obj] {
        self.words
    }
}

impl Signature {
    /// Notes in `places`, which starts out [`ABSENT`], where each parameter's argument is.
    /// Returns where the words for `args` begin. Required flags are left to the caller.
    #[inline]
    pub fn bind(&self, words: &[Obj], places: &mut [u32]) -> Result<usize, Mismatch> {
        let (mut index, mut next) = (0, 0);
        while let Some(param) = self.params.get(index) {
            if param.flag.is_some() {
                let run =
                    self.params[index..].iter().take_while(|param| param.flag.is_some()).count();
                next = self.bind_flags(index..index + run, words, next, places)?;
                index += run;
                continue;
            }
            if next < words.len() {
                places[index] = next as u32;
                next += 1;
            } else if param.required {
                return Err(Mismatch::TooFew);
            }
            index += 1;
        }
        if next < words.len() && !self.rest { Err(Mismatch::Surplus(next)) } else { Ok(next) }
    }

    #[inline]
    fn bind_flags(
        &self,
        run: std::ops::Range<usize>,
        words: &[Obj],
        mut next: usize,
        places: &mut [u32],
    ) -> Result<usize, Mismatch> {
        while let Some(word) = words.get(next).filter(|word| word.may_start_with_dash()) {
            let Some(index) = self.exact_flag(run.clone(), word.bytes()) else {
                return Ok(next + usize::from(word.is("--")));
            };
            if self.params[index].switch {
                // In XOTcl 1.6 a repeated switch toggles.
                let undo = self.classic && places[index] != ABSENT;
                places[index] = if undo { ABSENT } else { next as u32 };
                next += 1;
            } else if next + 1 < words.len() {
                places[index] = next as u32 + 1;
                next += 2;
            } else {
                return Err(Mismatch::FlagWithoutValue(next));
            }
        }
        Ok(next)
    }

    #[inline(never)]
    fn bind_native_flags(&self, args: &mut Args) -> Result<(), Mismatch> {
        args.places = [ABSENT; MOST_NATIVE];
        self.bind(args.words, &mut args.places).map(|rest| args.rest = rest as u32)
    }

    /// `places` starts out with each word for the parameter at its own place.
    #[inline(always)]
    pub fn bind_declared(&self, words: &[Obj], places: &mut [u32]) -> Result<(), Mismatch> {
        match self.arity {
            None => self.bind_declared_flags(words, places),
            Some((least, _)) if words.len() < least as usize => Err(Mismatch::TooFew),
            Some((_, most)) if words.len() > most as usize => Err(Mismatch::Surplus(most as usize)),
            Some(_) => Ok(()),
        }
    }

    #[inline(never)]
    fn bind_declared_flags(&self, words: &[Obj], places: &mut [u32]) -> Result<(), Mismatch> {
        places.fill(ABSENT);
        self.bind(words, places).map(|rest| places[self.params.len()] = rest as u32)
    }

    #[inline(always)]
    pub fn bind_native(&self, args: &mut Args) -> Result<(), Mismatch> {
        let Some((least, most)) = self.arity else { return self.bind_native_flags(args) };
        let (least, most, given) = (least as usize, most as usize, args.words.len());
        if given < least {
            return Err(Mismatch::TooFew);
        }
        if given > most {
            return Err(Mismatch::Surplus(most));
        }
        args.rest = self.params.len().min(given) as u32;
        Ok(())
    }

    /// The error for arguments that do not fit `method`. Only with `classic` wording does it vary.
    #[cold]
    pub fn reject(
        &self,
        interp: Interp,
        method: &Obj,
        words: &[Obj],
        why: Mismatch,
        classic: bool,
    ) -> Code {
        let context = text!["for method '", method, "': valid arguments ", self.entries()];
        interp.wrong_args(match why {
            Mismatch::Surplus(place) if classic => {
                text!["unknown argument '", words[place], "' ", context]
            }
            Mismatch::FlagWithoutValue(place) if classic => {
                text!["Non positional arg '", words[place], "': value missing"]
            }
            _ => text!["wrong # args ", context],
        })
    }
}

impl Interp {
    #[cold]
    pub fn wrong_args(self, message: Obj) -> Code {
        self.fail_with(&Obj::new("TCL WRONGARGS"), &message)
    }

    /// XOTcl 1.6's error for a wrong call of one of its built-ins.
    #[cold]
    pub fn usage(self, subject: &Obj, usage: &str) -> Code {
        let gap = if usage.is_empty() { "" } else { " " };
        self.wrong_args(text!["wrong # args: should be {", subject, gap, usage, "}"])
    }
}
