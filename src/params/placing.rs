//! Matching arguments to parameters. There is no backtracking.

use super::{FEW_FLAGS, FlagSyntax, Mismatch, Param, Signature};
use crate::sort;
use crate::tcl::Obj;

/// Stands for the place of an argument that was not given.
pub const ABSENT: u32 = u32::MAX;

/// A flag may be abbreviated to this many characters, counting its dash.
pub(super) const SHORTEST_ABBREVIATION: usize = 4;

impl Signature {
    /// How many parameters are flags, if none of them is given and the words simply fill the others.
    #[inline]
    pub fn omitted_flags(&self, words: &[Obj]) -> Option<u32> {
        let (flags, (least, most)) = (self.leading_flags, self.in_order);
        let has_no_flag =
            || flags == 0 || words.first().is_none_or(|first| !first.may_start_with_dash());
        ((least.into()..=most.into()).contains(&words.len()) && has_no_flag()).then_some(flags)
    }

    /// Notes in `places`, which starts out [`ABSENT`], where each parameter's argument is: for a
    /// flag without a value that is the flag, and for the rest its first word. All words have their
    /// place if the only fault is [`Mismatch::Missing`].
    #[inline(always)]
    pub fn place(
        &self,
        words: &[Obj],
        places: &mut [u32],
        mut on_repeat: impl FnMut(usize),
    ) -> Result<(), Mismatch> {
        let (mut index, mut next) = (0, 0);
        while next < words.len() {
            let Some(param) = self.params.get(index) else {
                return Err(Mismatch::Surplus { word: next });
            };
            if param.flag.is_some() {
                (index, next) = self.place_flags(index, (words, next), places, &mut on_repeat)?;
                continue;
            }
            if !param.no_argument {
                places[index] = next as u32;
                next = if param.rest { words.len() } else { next + 1 };
            }
            index += 1;
        }
        if index >= self.required_turns as usize {
            return Ok(());
        }
        let is_missing = |(param, &place): (&Param, &u32)| param.required && place == ABSENT;
        let missing = self.params.iter().zip(&*places).position(is_missing);
        missing.map_or(Ok(()), |index| Err(Mismatch::Missing(index)))
    }

    /// Places the flags from `first` on. Returns the next parameter and the next word.
    #[inline]
    fn place_flags(
        &self,
        first: usize,
        (words, mut next): (&[Obj], usize),
        places: &mut [u32],
        on_repeat: &mut impl FnMut(usize),
    ) -> Result<(usize, usize), Mismatch> {
        let end = match first {
            0 => self.leading_flags as usize,
            _ => first + self.params[first..].iter().take_while(|one| one.flag.is_some()).count(),
        };
        let is_flexible = || self.notation.flags == FlagSyntax::Flexible;
        while let Some(word) = words.get(next).filter(|word| word.may_start_with_dash()) {
            let written = word.bytes();
            // Ahead of the search, since programs declare `--` as if it were a flag.
            if written == b"--" && is_flexible() {
                return Ok((end, next + 1));
            }
            let index = match self.exact_flag(first..end, written) {
                Some(found) => found,
                None if !is_flexible() => return Ok((end, next + usize::from(written == b"--"))),
                None => match self.guess_flag(first..end, written, next)? {
                    Some(found) => found,
                    None => break,
                },
            };
            let param = &self.params[index];
            next += usize::from(!param.switch && !param.no_argument);
            if next == words.len() {
                return Err(Mismatch::NoValue(index));
            }
            let is_repeat = places[index] != ABSENT;
            if is_repeat && is_flexible() {
                on_repeat(index);
            }
            let undoes = is_repeat && param.switch && self.notation.switches_toggle;
            places[index] = if undoes { ABSENT } else { next as u32 };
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
    ) -> Result<Option<usize>, Mismatch> {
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
        sort::by_number(&mut found, |&place| place as i64);
        let looks_like_flag = written.get(1).is_some_and(u8::is_ascii_alphabetic);
        let is_refused = |next: &Param| next.detail().no_dash && looks_like_flag;
        match found[..] {
            [only] => Ok(Some(only)),
            [one, other, ..] => Err(Mismatch::Ambiguous { word, between: [one, other] }),
            [] if written.starts_with(b"-") && self.params.get(run.end).is_none_or(is_refused) => {
                Err(Mismatch::UnknownFlag { word, first_flag: run.start })
            }
            [] => Ok(None),
        }
    }

    /// The parameter that `word` is or abbreviates the flag of. It fails only if there are several.
    #[inline]
    pub fn find_flag(&self, word: &Obj) -> Result<Option<usize>, Mismatch> {
        if let Some(exact) = self.exact_flag(0..self.params.len(), word.bytes()) {
            return Ok(Some(exact));
        }
        match self.guess_flag(0..self.params.len(), word.bytes(), 0) {
            Err(Mismatch::UnknownFlag { .. }) => Ok(None),
            found => found,
        }
    }
}
