//! The pieces of errors about arguments that all languages share.

use crate::sort;
use crate::tcl::{Code, Interp, Obj, text};

pub fn join(pieces: impl IntoIterator<Item = impl AsRef<[u8]>>, separator: &str) -> Obj {
    let (mut text, mut before) = (Text::new(), "");
    for piece in pieces {
        append(&mut text, std::mem::replace(&mut before, separator), piece.as_ref());
    }
    Obj::new(text)
}

type Text = smallvec::SmallVec<[u8; 128]>;

#[inline(never)]
fn append(text: &mut Text, separator: &str, piece: &[u8]) {
    separator.bytes().for_each(|byte| text.push(byte));
    text.extend_from_slice(piece);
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
        let written = word.bytes();
        let is_exact = |choice: &[u8]| {
            choice.len() == written.len() && choice.last() == written.last() && choice == written
        };
        if let Some(exact) = choices.iter().find(|choice| is_exact(choice.as_bytes())) {
            return Ok(exact);
        }
        let mut longer = choices.iter().filter(|choice| choice.as_bytes().starts_with(written));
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
