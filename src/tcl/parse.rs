//! Reading scripts with Tcl's parser. Nothing is evaluated, and all text is part of the script's.

use super::sys::{self, Tcl_Parse, Tcl_Token, private, public};
use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::ptr;

/// What a word or an expression substitutes.
#[derive(Clone, Copy)]
pub enum Substitution<'t> {
    /// The name, without the key of `$array(key)`.
    Variable(&'t [u8]),
    Script(&'t [u8]),
}

pub struct Word<'t> {
    /// As it is written.
    pub source: &'t [u8],
    /// Its value, if nothing is substituted in it.
    pub literal: Option<&'t [u8]>,
    /// Whether it begins with `{*}`.
    pub is_expanded: bool,
    pub substitutions: Vec<Substitution<'t>>,
}

/// Tcl's parser recurses for each bracket and each array's key, without a limit.
pub fn is_safe_to_parse(script: &[u8]) -> bool {
    const DEEPEST: usize = 1000;
    let count = |byte: &u8| matches!(byte, b'[' | b'(');
    let depths = script.iter().scan(0usize, |depth, byte| {
        *depth = (*depth + usize::from(count(byte))).saturating_sub(b"])".contains(byte).into());
        Some(*depth)
    });
    depths.max() < Some(DEEPEST)
}

/// Shows `look` what `parse` has made of the text.
fn parsed<T>(
    parse: impl FnOnce(*mut Tcl_Parse) -> c_int,
    look: impl FnOnce(&Tcl_Parse, &[Tcl_Token]) -> T,
) -> Option<T> {
    let mut space = MaybeUninit::<Tcl_Parse>::zeroed();
    // SAFETY: a parser that succeeds has filled the structure in, and one that fails has freed it.
    (parse(space.as_mut_ptr()) == sys::TCL_OK).then(|| unsafe {
        let all = space.assume_init_ref();
        let seen = look(all, std::slice::from_raw_parts(all.tokenPtr, all.numTokens as usize));
        public!(tcl_FreeParse(space.as_mut_ptr()));
        seen
    })
}

fn text_of<'t>(token: &Tcl_Token, text: &'t [u8]) -> &'t [u8] {
    &text[token.start.addr() - text.as_ptr().addr()..][..token.size as usize]
}

fn substitutions<'t>(tokens: &[Tcl_Token], text: &'t [u8]) -> Vec<Substitution<'t>> {
    let of = |(place, token): (usize, &Tcl_Token)| match token.type_ as c_int {
        sys::TCL_TOKEN_VARIABLE => Some(Substitution::Variable(text_of(&tokens[place + 1], text))),
        sys::TCL_TOKEN_COMMAND => {
            Some(Substitution::Script(&text_of(token, text)[1..token.size as usize - 1]))
        }
        _ => None,
    };
    tokens.iter().enumerate().filter_map(of).collect()
}

fn words<'t>(mut tokens: &[Tcl_Token], text: &'t [u8]) -> Vec<Word<'t>> {
    let mut words = Vec::new();
    while let [word, later @ ..] = tokens {
        let (parts, kind);
        ((parts, tokens), kind) =
            (later.split_at(word.numComponents as usize), word.type_ as c_int);
        words.push(Word {
            source: text_of(word, text),
            literal: (kind == sys::TCL_TOKEN_SIMPLE_WORD).then(|| text_of(&parts[0], text)),
            is_expanded: kind == sys::TCL_TOKEN_EXPAND_WORD,
            substitutions: substitutions(parts, text),
        });
    }
    words
}

/// The first command, its length, and whether a bracket has ended it, as one may if it `is_nested`.
fn command(text: &[u8], is_nested: bool) -> Option<(Vec<Word<'_>>, usize, bool)> {
    // Tcl 9 looks at the first byte in any case, and an empty slice may point nowhere.
    text.first()?;
    let (start, length) = (text.as_ptr().cast(), sys::size(text.len()));
    parsed(
        // SAFETY: Tcl reads within the slice.
        |parse| unsafe {
            public!(tcl_ParseCommand(ptr::null_mut(), start, length, is_nested.into(), parse))
        },
        |parse, tokens| {
            let end = parse.commandStart.addr() + parse.commandSize as usize - start.addr();
            let is_last = text.get(parse.term.addr() - start.addr()) == Some(&b']');
            (words(tokens, text), end, is_last)
        },
    )
}

/// The commands of a script, up to the first that is malformed. Each comes with its text, from the
/// end of the one before.
pub fn commands_with_text(mut script: &[u8]) -> impl Iterator<Item = (&[u8], Vec<Word<'_>>)> {
    let next = move || {
        let (words, length, _) = command(script, false).filter(|found| found.1 > 0)?;
        Some((script.split_off(..length)?, words))
    };
    std::iter::from_fn(next).filter(|(_, words)| !words.is_empty())
}

pub fn commands(script: &[u8]) -> Vec<Vec<Word<'_>>> {
    commands_with_text(script).map(|(_, words)| words).collect()
}

/// The substitution that the text begins with, and its length.
fn substitution(text: &[u8]) -> Option<(Vec<Substitution<'_>>, usize)> {
    let (start, length) = (text.as_ptr().cast(), sys::size(text.len()));
    if text[0] == b'$' {
        return parsed(
            // SAFETY: Tcl reads within the slice.
            |parse| unsafe { public!(tcl_ParseVarName(ptr::null_mut(), start, length, parse, 0)) },
            |_, tokens| (substitutions(tokens, text), tokens[0].size as usize),
        );
    }
    let mut end = 1;
    loop {
        let (_, length, is_last) = command(&text[end..], true).filter(|found| found.1 > 0)?;
        end += length;
        if is_last {
            return Some((vec![Substitution::Script(&text[1..end - 1])], end));
        }
    }
}

/// What `subst` would substitute in the text, or `expr`, which passes over braces.
pub fn substitutions_in(mut text: &[u8], is_expression: bool) -> Vec<Substitution<'_>> {
    let (mut all, mut braces) = (Vec::new(), 0usize);
    while let Some(first) = text.first() {
        let mut length = if *first == b'\\' { 2 } else { 1 };
        match first {
            b'{' if is_expression => braces += 1,
            b'}' => braces = braces.saturating_sub(1),
            b'$' | b'[' if braces == 0 => {
                let Some((found, whole)) = substitution(text) else { break };
                length = whole.max(1);
                all.extend(found);
            }
            _ => {}
        }
        text = text.get(length..).unwrap_or_default();
    }
    all
}

/// The elements of a list as they stand in it, up to the first that is malformed.
pub fn elements(mut list: &[u8]) -> Vec<&[u8]> {
    let mut all = Vec::new();
    while !list.trim_ascii_start().is_empty() {
        let (mut element, mut next, mut size) = (ptr::null(), ptr::null(), 0);
        let (start, length) = (list.as_ptr().cast(), sys::size(list.len()));
        // SAFETY: Tcl reads within the slice, and returns pointers into it or to its end.
        let code = unsafe {
            let (interp, place) = (ptr::null_mut(), &mut element);
            private!(tclFindElement(interp, start, length, place, &mut next, &mut size, &mut 0))
        };
        if code != sys::TCL_OK {
            break;
        }
        all.push(&list[element.addr() - start.addr()..][..size as usize]);
        list = &list[next.addr() - start.addr()..];
    }
    all
}
