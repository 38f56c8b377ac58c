//! The words of `configure`: leading words, then groups that each begin with `-method`.

use crate::tcl::{Obj, text};
use std::borrow::Cow;

pub struct DashGroup<'w> {
    /// `-method`
    pub flag: Obj,
    pub arguments: Cow<'w, [Obj]>,
}

pub struct DashWords<'w> {
    pub leading: &'w [Obj],
    pub groups: smallvec::SmallVec<[DashGroup<'w>; 4]>,
    /// A plain word after a group given as one list, where it belongs to nothing.
    pub stray: Option<&'w Obj>,
}

enum Word {
    Plain,
    Flag,
    /// A whole group in one word.
    Group(Vec<Obj>),
}

/// A dash and a letter: so negative numbers and `--` are values.
fn starts_flag(word: &[u8]) -> bool {
    matches!(word, [b'-', second, ..] if second.is_ascii_alphabetic())
}

/// A word built with `list` says more clearly that it is a call, so any name will do.
fn is_listed_flag(word: &[u8]) -> bool {
    matches!(word, [b'-', second, ..] if !second.is_ascii_digit() && !b".- ".contains(second))
}

/// A word with one of the `gaps` in it is a whole group.
fn classify(word: &Obj, gaps: &[u8]) -> Word {
    if word.is_list() {
        if !word
            .first_element()
            .is_some_and(|first| first.may_start_with_dash() && is_listed_flag(first.bytes()))
        {
            return Word::Plain;
        }
        return word.try_elements().map_or(Word::Plain, |group| match group.as_slice() {
            [only] if only == word => Word::Flag,
            _ => Word::Group(group),
        });
    }
    if !word.may_start_with_dash() || !starts_flag(word.bytes()) {
        return Word::Plain;
    }
    match word.bytes().iter().any(|byte| gaps.contains(byte)) {
        true => word.try_elements().map_or(Word::Flag, Word::Group),
        false => Word::Flag,
    }
}

#[inline]
pub fn is_dash_word(word: &Obj) -> bool {
    (word.is_list() || word.may_start_with_dash()) && !matches!(classify(word, b" "), Word::Plain)
}

/// Whether the word is `-method` alone.
#[inline]
pub fn is_flag(word: &Obj) -> bool {
    !word.is_list() && starts_flag(word.bytes()) && !word.bytes().contains(&b' ')
}

impl<'w> DashWords<'w> {
    pub fn split(words: &'w [Obj], gaps: &[u8]) -> DashWords<'w> {
        let mut split = DashWords { leading: &[], groups: smallvec::SmallVec::new(), stray: None };
        let mut start = 0;
        for (place, word) in words.iter().enumerate() {
            match (classify(word, gaps), split.groups.last_mut()) {
                (Word::Plain, None) => split.leading = &words[..=place],
                (Word::Plain, Some(DashGroup { arguments: Cow::Borrowed(arguments), .. })) => {
                    *arguments = &words[start..=place];
                }
                (Word::Plain, Some(_)) => {
                    split.stray = Some(word);
                    break;
                }
                (Word::Flag, _) => {
                    start = place + 1;
                    split
                        .groups
                        .push(DashGroup { flag: word.clone(), arguments: Cow::Borrowed(&[]) });
                }
                (Word::Group(mut group), _) => {
                    split
                        .groups
                        .push(DashGroup { flag: group.remove(0), arguments: Cow::Owned(group) });
                }
            }
        }
        split
    }

    /// What is wrong with the arguments of `object`, if there is a stray word.
    pub fn complaint(&self, object: impl FnOnce() -> Obj) -> Option<Obj> {
        let stray = self.stray?;
        Some(text![object(), " configure: unexpected argument '", stray, "' between parameters"])
    }
}

impl DashGroup<'_> {
    pub fn name(&self) -> &[u8] {
        &self.flag.bytes()[1..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_bare_dashes_are_values() {
        for value in ["-1", "-.5", "-", "--", "- item", "x", ""] {
            assert!(!starts_flag(value.as_bytes()) && !is_listed_flag(value.as_bytes()), "{value}");
        }
        assert!(starts_flag(b"-x") && !starts_flag(b"-_x") && is_listed_flag(b"-_x"));
    }
}
