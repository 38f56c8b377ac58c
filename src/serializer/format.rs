//! The Serializer's format: a list of statements, each a keyword and a fixed number of fields.
//! See `docs/serializer.md`.

use crate::model::Side;

/// A script names the oldest format that has all its statements, so that older releases load it.
pub const OLDEST: u8 = 1;
/// The first format with the statements for nsf's languages.
pub const TYPED: u8 = 3;
/// The first format whose statements are followed by demands.
pub const DEMANDING: u8 = 4;
const LATEST: u8 = DEMANDING;

/// The array in which an object keeps the counters of `autoname`.
pub const COUNTERS: &str = "__autonames";

pub fn version_of(word: &[u8]) -> Option<u8> {
    (OLDEST..=LATEST).find(|&version| word == [b'0' + version])
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    System,
    Object,
    Class,
    Extend,
    Superclass,
    ParameterClass,
    Namespace,
    Check,
    Set,
    Array,
    Const,
    ArrayDefault,
    Trace,
    Mixin,
    Filter,
    Invar,
    Proc,
    TclProc,
    ParameterCmd,
    Forward,
    Alias,
    Import,
    Property,
    NsfSystem,
    NsfProc,
    NsfImport,
    Quality,
    Method,
    Setter,
    Forwarder,
    Synonym,
    Note,
    Uninitialized,
}

/// Each keyword with its spelling, its number of fields, and whether it can begin with `inst`.
const KEYWORDS: [(Keyword, &str, usize, bool); 33] = [
    (Keyword::System, "system", 2, false),
    (Keyword::Object, "object", 2, false),
    (Keyword::Class, "class", 2, false),
    (Keyword::Extend, "extend", 1, false),
    (Keyword::Superclass, "superclass", 1, false),
    (Keyword::ParameterClass, "parameterclass", 1, false),
    (Keyword::Namespace, "namespace", 2, false),
    (Keyword::Check, "check", 1, false),
    (Keyword::Set, "set", 2, false),
    (Keyword::Array, "array", 2, false),
    (Keyword::Const, "const", 2, false),
    (Keyword::ArrayDefault, "arraydefault", 2, false),
    (Keyword::Trace, "trace", 3, false),
    (Keyword::Mixin, "mixin", 2, true),
    (Keyword::Filter, "filter", 2, true),
    (Keyword::Invar, "invar", 1, true),
    (Keyword::Proc, "proc", 5, true),
    (Keyword::TclProc, "tclproc", 3, true),
    (Keyword::ParameterCmd, "parametercmd", 2, true),
    (Keyword::Forward, "forward", 3, true),
    (Keyword::Alias, "alias", 3, true),
    (Keyword::Import, "import", 2, true),
    (Keyword::Property, "property", 2, true),
    (Keyword::NsfSystem, "nsfsystem", 3, false),
    (Keyword::NsfProc, "nsfproc", 5, false),
    (Keyword::NsfImport, "nsfimport", 2, false),
    (Keyword::Quality, "quality", 2, false),
    (Keyword::Method, "method", 4, true),
    (Keyword::Setter, "setter", 2, true),
    (Keyword::Forwarder, "forwarder", 3, true),
    (Keyword::Synonym, "synonym", 3, true),
    (Keyword::Note, "note", 3, true),
    (Keyword::Uninitialized, "uninitialized", 0, false),
];

impl Keyword {
    /// The keyword, the side that it speaks of, and its number of fields.
    pub fn parse(word: &[u8]) -> Option<(Keyword, Side, usize)> {
        let (side, word) =
            word.strip_prefix(b"inst").map_or((Side::Own, word), |rest| (Side::Instances, rest));
        let &(keyword, _, fields, sided) =
            KEYWORDS.iter().find(|(_, spelling, ..)| spelling.as_bytes() == word)?;
        (sided || side == Side::Own).then_some((keyword, side, fields))
    }

    pub fn spelling(self) -> &'static str {
        KEYWORDS[self as usize].1
    }

    /// The first format that has it.
    pub fn since(self) -> u8 {
        match self {
            Keyword::Const | Keyword::ArrayDefault => 2,
            Keyword::Uninitialized => DEMANDING,
            _ if self as u8 >= Keyword::NsfSystem as u8 => TYPED,
            _ => OLDEST,
        }
    }

    /// Whether it begins the description of an object, or stands by itself.
    pub fn is_heading(self) -> bool {
        use Keyword::{Class, Extend, NsfImport, NsfProc, NsfSystem, Object, System};
        matches!(self, System | Object | Class | Extend | NsfSystem | NsfProc | NsfImport)
    }

    /// Whether it defines a method, whose name is its first field.
    pub fn is_method(self) -> bool {
        use Keyword::{Alias, Forward, Import, ParameterCmd, Proc, TclProc};
        use Keyword::{Forwarder, Method, Setter, Synonym};
        matches!(self, Proc | TclProc | ParameterCmd | Forward | Alias | Import)
            || matches!(self, Method | Setter | Forwarder | Synonym)
    }
}

/// The first byte of NUL in Tcl's strings.
const NUL_LEAD: u8 = 0xc0;
const END_OF_FILE: u8 = 0x1a;
const SURROGATE_LEAD: u8 = 0xed;

fn is_special(byte: u8) -> bool {
    byte <= b' '
        || matches!(byte, b'{' | b'}' | b'"' | b'\\' | b'$' | b'[' | b']' | b';' | NUL_LEAD)
}

/// The half of a surrogate pair that `text` begins with.
fn surrogate(text: &[u8]) -> Option<u16> {
    let [SURROGATE_LEAD, middle @ 0xa0..=0xbf, last, ..] = *text else { return None };
    Some(0xd000 | u16::from(middle & 0x3f) << 6 | u16::from(last & 0x3f))
}

/// The surrogate at `place`, if it lacks its other half. UTF-8 cannot hold it, so Tcl 9 refuses to
/// read or write it. A whole pair is how Tcl 8 keeps one character.
fn lone_surrogate(text: &[u8], place: usize) -> Option<u16> {
    let is_high = |unit: u16| unit < 0xdc00;
    let unit = surrogate(&text[place..])?;
    let partner = if is_high(unit) { Some(place + 3) } else { place.checked_sub(3) };
    let partner = partner.and_then(|partner| surrogate(&text[partner..]));
    partner.is_none_or(|partner| is_high(partner) == is_high(unit)).then_some(unit)
}

/// The bytes that have a say in [`fits_braces`]. Most of a script is bodies, and most bytes have none.
const NOTABLE: [bool; 256] = {
    let (mut table, mut place) = ([false; 256], 0);
    let bytes = [b'{', b'}', b'\\', b'\r', END_OF_FILE, NUL_LEAD, SURROGATE_LEAD];
    while place < bytes.len() {
        table[bytes[place] as usize] = true;
        place += 1;
    }
    table
};

/// Whether braces keep the text as it is, even through a file and `source`.
fn fits_braces(text: &[u8]) -> bool {
    let (mut depth, mut place) = (0_usize, 0);
    while let Some(gap) = text[place..].iter().position(|&byte| NOTABLE[usize::from(byte)]) {
        place += gap;
        match text[place..] {
            [b'{', ..] => depth += 1,
            [b'}', ..] if depth > 0 => depth -= 1,
            [b'\\', b'{' | b'}' | b'\\', ..] => place += 1,
            [b'\\', next, ..] if next != b'\n' => {}
            [SURROGATE_LEAD, ..] if lone_surrogate(text, place).is_none() => {}
            _ => return false,
        }
        place += 1;
    }
    depth == 0
}

/// Appends `text` as one element of a list that may itself stand in braces.
pub fn quote(text: &[u8], out: &mut Vec<u8>) {
    let is_plain = |(place, &byte): (usize, &u8)| {
        !is_special(byte) && (byte != SURROGATE_LEAD || lone_surrogate(text, place).is_none())
    };
    if !text.is_empty() && text.iter().enumerate().all(is_plain) {
        return out.extend_from_slice(text);
    }
    if fits_braces(text) {
        out.push(b'{');
        out.extend_from_slice(text);
        return out.push(b'}');
    }
    let mut rest = text;
    while let [byte, tail @ ..] = rest {
        if let Some(unit) = lone_surrogate(text, text.len() - rest.len()) {
            out.extend(format!("\\u{unit:04x}").bytes());
            rest = &rest[3..];
            continue;
        }
        rest = tail;
        match (*byte, tail) {
            (NUL_LEAD, [0x80, tail @ ..]) => {
                out.extend_from_slice(b"\\000");
                rest = tail;
            }
            (b'\n', _) => out.extend_from_slice(b"\\n"),
            (b'\r', _) => out.extend_from_slice(b"\\r"),
            (END_OF_FILE, _) => out.extend_from_slice(b"\\032"),
            (byte, _) if byte != NUL_LEAD && is_special(byte) => out.extend([b'\\', byte]),
            (byte, _) => out.push(byte),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_keyword_is_read_as_it_is_spelled() {
        for (keyword, ..) in KEYWORDS {
            assert!(Keyword::parse(keyword.spelling().as_bytes()).unwrap().0 == keyword);
        }
        assert!(Keyword::parse(b"instset").is_none());
    }

    #[test]
    fn quoting_survives_a_text_file() {
        let quoted = |text: &[u8]| {
            let mut out = Vec::new();
            quote(text, &mut out);
            String::from_utf8(out).unwrap()
        };
        assert_eq!(quoted(b"a {b}"), "{a {b}}");
        assert_eq!(quoted(br"\{ \\{} \n"), r"{\{ \\{} \n}");
        assert_eq!(quoted(br"a\"), r"a\\");
        assert_eq!(quoted(b"} {"), r"\}\ \{");
        assert_eq!(quoted(b"a\\\nb"), r"a\\\nb");
        assert_eq!(quoted(b"\r\x1a\xc0\x801"), r"\r\032\0001");
        assert_eq!(quoted(b"\xed\xb8\x80\xed\xa0\xbd 1"), r"\ude00\ud83d\ 1");
    }
}
