//! The pieces of errors about arguments that all languages share.

use crate::sort;
use crate::tcl::{Code, Interp, Obj, text};

pub fn join(pieces: impl IntoIterator<Item = impl AsRef<[u8]>>, separator: &str) -> Obj {
    let pieces: Vec<_> = pieces.into_iter().collect();
    join_texts(pieces.iter().map(AsRef::as_ref).collect(), separator)
}

#[inline(never)]
fn join_texts(pieces: Vec<&[u8]>, separator: &str) -> Obj {
    Obj::new(pieces.join(separator.as_bytes()))
}

/// The names in alphabetical order, each once.
pub fn sorted(names: impl Iterator<Item = Obj>) -> Vec<Obj> {
    let mut names: Vec<_> = names.collect();
    sort::by_text(&mut names, Obj::bytes);
    names.dedup();
    names
}

impl Interp {
    #[cold]
    pub fn wrong_args(self, message: impl Into<Obj>) -> Code {
        self.fail_with(&Obj::new("TCL WRONGARGS"), &message.into())
    }

    /// The error for a wrong call, with the right one in braces.
    #[cold]
    pub fn usage(self, subject: &Obj, usage: &str) -> Code {
        let gap = if usage.is_empty() { "" } else { " " };
        self.wrong_args(text!["wrong # args: should be {", subject, gap, usage, "}"])
    }

    /// The one of `choices` that `word` is or abbreviates, with the error of `Tcl_GetIndexFromObj`.
    pub fn find_choice(
        self,
        noun: &str,
        word: &Obj,
        choices: &[&'static str],
    ) -> Result<&'static str, Code> {
        if let Some(exact) = choices.iter().find(|choice| word.is(choice)) {
            return Ok(exact);
        }
        let mut longer =
            choices.iter().filter(|choice| choice.as_bytes().starts_with(word.bytes()));
        let flaw = match (longer.next(), longer.next()) {
            (Some(only), None) if !word.is_empty() => return Ok(only),
            (Some(_), Some(_)) => "ambiguous ",
            _ => "bad ",
        };
        let (last, others) = choices.split_last().expect("there is a choice");
        let before_last = if others.len() > 1 { ", or " } else { " or " };
        let message =
            text![flaw, noun, " \"", word, "\": must be ", others.join(", "), before_last, last];
        Err(self.fail_lookup(&["TCL", "LOOKUP", "INDEX", noun], word, message))
    }
}
