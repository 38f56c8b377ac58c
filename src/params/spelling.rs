//! The name that a mistyped one may have been meant for.

use super::placing::SHORTEST_ABBREVIATION;
use super::{FlagSyntax, Param};
use crate::tcl::{Obj, text};

/// Whether so many edits turn one text into the other, whatever their case. An edit adds, drops or
/// replaces a character, or exchanges two neighbours.
fn are_within(one: &[u8], other: &[u8], edits: usize) -> bool {
    if one.len().abs_diff(other.len()) > edits {
        return false;
    }
    let same = one.iter().zip(other).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    match (&one[same..], &other[same..]) {
        ([], _) | (_, []) => true,
        _ if edits == 0 => false,
        (one @ [_, rest @ ..], other @ [_, others @ ..]) => {
            let goes_on = |one, other| are_within(one, other, edits - 1);
            goes_on(rest, others)
                || goes_on(rest, other)
                || goes_on(one, others)
                || matches!((one, other), ([a, b, rest @ ..], [c, d, others @ ..])
                    if (a, b) == (d, c) && goes_on(rest, others))
        }
    }
}

/// The search for the name nearest to a word. Of equally near ones, the first is kept.
pub struct Nearest<'w> {
    word: &'w [u8],
    /// A name must take fewer edits than this.
    limit: usize,
    pub found: Option<Obj>,
}

impl<'w> Nearest<'w> {
    pub fn to(word: &'w [u8]) -> Nearest<'w> {
        let letters = word.len() - usize::from(word.starts_with(b"-"));
        Nearest {
            word,
            limit: match letters {
                ..2 => 1,
                2..6 => 2,
                _ => 3,
            },
            found: None,
        }
    }

    pub fn among(word: &[u8], names: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Option<Obj> {
        let mut nearest = Nearest::to(word);
        names.into_iter().for_each(|name| nearest.offer(name.as_ref()));
        nearest.found
    }

    #[inline]
    pub fn offer(&mut self, name: &[u8]) {
        if name.len().abs_diff(self.word.len()) < self.limit && name != self.word {
            self.offer_as(name, name);
        }
    }

    /// Offers `name`, which counts as near as `spelling` is.
    pub fn offer_as(&mut self, spelling: &[u8], name: &[u8]) {
        while self.limit > 0 && are_within(self.word, spelling, self.limit - 1) {
            (self.limit, self.found) = (self.limit - 1, Some(Obj::new(name)));
        }
    }
}

/// The flag that is near to one of the words, which is itself neither a flag nor its abbreviation.
pub fn flag_meant(params: &[Param], words: &[Obj]) -> Option<Obj> {
    let (flags, is_flexible) =
        (flags_of(params), params.first()?.notation.flags == FlagSyntax::Flexible);
    let names = |word: &Obj, flag: &Obj| {
        let word = word.bytes().split(|&byte| byte == b'=').next().unwrap_or_default();
        flag.bytes() == word
            || is_flexible && word.len() >= SHORTEST_ABBREVIATION && flag.bytes().starts_with(word)
    };
    let mut unknown = words
        .iter()
        .filter(|word| word.may_start_with_dash() && !flags.iter().any(|flag| names(word, flag)));
    unknown.find_map(|word| Nearest::among(word.bytes(), &flags))
}

/// Those that a call can give.
pub fn flags_of(params: &[Param]) -> Vec<Obj> {
    let given = params.iter().filter(|param| !param.detail().no_config);
    given.filter_map(|param| param.flag.clone()).collect()
}

pub fn did_you_mean(name: Option<Obj>) -> Option<Obj> {
    Some(text!["did you mean \"", name?, "\"?"])
}

#[cfg(test)]
mod tests {
    use super::are_within;

    #[test]
    fn each_kind_of_edit_counts_once() {
        for typo in ["reocrd", "recrd", "recordd", "rekord", "ecord", "Recor"] {
            assert!(are_within(typo.as_bytes(), b"record", 1), "{typo}");
            assert!(!are_within(typo.as_bytes(), b"record", 0), "{typo}");
        }
        assert!(are_within(b"reocr", b"record", 2) && !are_within(b"reocr", b"record", 1));
        assert!(are_within(b"RECORD", b"record", 0) && !are_within(b"drocer", b"record", 2));
    }
}
