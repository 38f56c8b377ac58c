//! Matching arguments to parameters in nsf's notation. There is no backtracking.

use super::{ABSENT, FEW_FLAGS, Param, Signature};
use crate::tcl::{Interp, Obj, Res};

/// A flag may be abbreviated to this many characters, counting its dash.
const SHORTEST_ABBREVIATION: usize = 4;

/// Why arguments do not fit. `word` is a place among the arguments, the others among the parameters.
#[derive(Clone, Copy)]
pub enum Misfit {
    Surplus { word: usize },
    NoValue(usize),
    Missing(usize),
    UnknownFlag { word: usize, first_flag: usize },
    Ambiguous { word: usize, between: [usize; 2] },
}

/// What follows the `=` in `-switch=value`.
pub fn switch_value(word: &Obj) -> Option<Obj> {
    let equals = word.bytes().iter().position(|&byte| byte == b'=')?;
    Some(Obj::new(&word.bytes()[equals + 1..]))
}

/// The form `?flags? required... optional...`, which most signatures have.
#[derive(Clone, Copy)]
pub(super) struct Regular {
    flags: u8,
    /// The number of positional arguments.
    least: u8,
    most: u16,
}

impl Regular {
    pub(super) fn of(params: &[Param]) -> Option<Regular> {
        let (flags, positional) =
            params.split_at(params.iter().take_while(|param| param.flag.is_some()).count());
        let is_regular = flags.iter().all(|flag| !flag.required)
            && positional.iter().all(|param| param.flag.is_none() && !param.detail().no_argument);
        let least = positional.iter().rposition(|param| param.required).map_or(0, |last| last + 1);
        let most = if positional.last().is_some_and(|last| last.detail().takes_rest) {
            usize::MAX
        } else {
            positional.len()
        };
        let (flags, least) = (flags.len().try_into().ok()?, least.try_into().ok()?);
        is_regular.then_some(Regular { flags, least, most: most.try_into().unwrap_or(u16::MAX) })
    }
}

impl Signature {
    /// How many parameters are flags, if none of them is given and the words simply fill the others.
    #[inline(always)]
    pub fn leading_flags(&self, words: &[Obj]) -> Option<u32> {
        let Regular { flags, least, most } = self.regular?;
        let has_no_flag =
            || flags == 0 || words.first().is_none_or(|first| !first.may_start_with_dash());
        ((least.into()..=most.into()).contains(&words.len()) && has_no_flag())
            .then_some(flags.into())
    }

    /// Notes in `places`, which starts out [`ABSENT`], where each parameter's argument is: for a
    /// flag without a value that is the flag, and for the rest its first word. Required parameters
    /// are left to the caller.
    #[inline]
    pub fn place(&self, words: &[Obj], places: &mut [u32]) -> Result<(), Misfit> {
        let (mut index, mut next) = (0, 0);
        while next < words.len() {
            let Some(param) = self.params.get(index) else {
                return Err(Misfit::Surplus { word: next });
            };
            if param.flag.is_some() {
                (index, next) = self.place_flags(index, words, next, places)?;
                continue;
            }
            let detail = param.detail();
            if !detail.no_argument {
                places[index] = next as u32;
                next = if detail.takes_rest { words.len() } else { next + 1 };
            }
            index += 1;
        }
        Ok(())
    }

    /// Places the flags from `first` on. Returns the next parameter and the next word.
    #[inline]
    fn place_flags(
        &self,
        first: usize,
        words: &[Obj],
        mut next: usize,
        places: &mut [u32],
    ) -> Result<(usize, usize), Misfit> {
        let flags = match self.regular {
            Some(regular) => regular.flags as usize,
            None => self.params[first..].iter().take_while(|param| param.flag.is_some()).count(),
        };
        let end = first + flags;
        while let Some(word) = words.get(next).filter(|word| word.may_start_with_dash()) {
            let written = word.bytes();
            // Ahead of the search, since programs declare `--` as if it were a flag.
            if written == b"--" {
                return Ok((end, next + 1));
            }
            let index = match self.exact_flag(first..end, written) {
                Some(found) => found,
                None => match self.guess_flag(first..end, word.bytes(), next)? {
                    Some(found) => found,
                    None => break,
                },
            };
            let param = &self.params[index];
            next += usize::from(!param.switch && !param.detail().no_argument);
            if next == words.len() {
                return Err(Misfit::NoValue(index));
            }
            places[index] = next as u32;
            next += 1;
        }
        Ok((end, next))
    }

    /// The flag that a word abbreviates or gives a value, or none if the word is positional.
    #[inline(never)]
    fn guess_flag(
        &self,
        run: std::ops::Range<usize>,
        written: &[u8],
        word: usize,
    ) -> Result<Option<usize>, Misfit> {
        let equals = written.iter().position(|&byte| byte == b'=');
        let name = &written[..equals.unwrap_or(written.len())];
        let is_eligible =
            |param: &Param| !param.detail().no_config && (equals.is_none() || param.switch);
        let mut found = smallvec::SmallVec::<[usize; 4]>::new();
        let mut is_exact = |&index: &usize| {
            let (param, flag) = (&self.params[index], self.params[index].flag_text());
            let fits = flag.get(1) == name.get(1) && flag.starts_with(name) && is_eligible(param);
            found.extend((fits && name.len() >= SHORTEST_ABBREVIATION).then_some(index));
            fits && flag == name
        };
        let exact = match run.len() {
            ..=FEW_FLAGS => run.clone().find(&mut is_exact),
            _ if name.len() < SHORTEST_ABBREVIATION && equals.is_none() => None,
            _ => self.flags_beginning(run.clone(), name).find(&mut is_exact),
        };
        if exact.is_some() {
            return Ok(exact);
        }
        found.sort_unstable();
        let looks_like_flag = written.get(1).is_some_and(u8::is_ascii_alphabetic);
        let is_refused = |next: &Param| next.detail().no_dash && looks_like_flag;
        match found[..] {
            [only] => Ok(Some(only)),
            [one, other, ..] => Err(Misfit::Ambiguous { word, between: [one, other] }),
            [] if written.starts_with(b"-") && self.params.get(run.end).is_none_or(is_refused) => {
                Err(Misfit::UnknownFlag { word, first_flag: run.start })
            }
            [] => Ok(None),
        }
    }

    /// The parameter that `word` is or abbreviates the flag of.
    #[inline]
    pub fn find_flag(&self, interp: Interp, word: &Obj) -> Res<Option<usize>> {
        if let Some(exact) = self.exact_flag(0..self.params.len(), word.bytes()) {
            return Ok(Some(exact));
        }
        match self.guess_flag(0..self.params.len(), word.bytes(), 0) {
            Err(why @ Misfit::Ambiguous { .. }) => {
                Err(self.complain(interp, word, std::slice::from_ref(word), why))
            }
            found => Ok(found.ok().flatten()),
        }
    }

    /// The first required parameter that has no argument.
    #[inline]
    pub fn first_missing(&self, places: &[u32]) -> Option<usize> {
        self.params.iter().zip(places).position(|(param, &place)| param.required && place == ABSENT)
    }
}
