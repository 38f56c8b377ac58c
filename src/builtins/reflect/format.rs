//! The Serializer's format: a list of statements, each a keyword and a fixed number of fields.
//! See `docs/serializer.md`.

use crate::model::Side;

pub const VERSION: &str = "1";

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
}

/// Each keyword with its spelling, its number of fields, and whether it can begin with `inst`.
const KEYWORDS: [(Keyword, &str, usize, bool); 21] = [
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

    /// Whether it begins the description of an object, or of a system.
    pub fn is_heading(self) -> bool {
        matches!(self, Keyword::System | Keyword::Object | Keyword::Class | Keyword::Extend)
    }

    /// Whether it defines a method, whose name is its first field.
    pub fn is_method(self) -> bool {
        use Keyword::{Alias, Forward, Import, ParameterCmd, Proc, TclProc};
        matches!(self, Proc | TclProc | ParameterCmd | Forward | Alias | Import)
    }
}

/// The first byte of NUL in Tcl's strings.
const NUL_LEAD: u8 = 0xc0;
const END_OF_FILE: u8 = 0x1a;

fn is_special(byte: u8) -> bool {
    byte <= b' '
        || matches!(byte, b'{' | b'}' | b'"' | b'\\' | b'$' | b'[' | b']' | b';' | NUL_LEAD)
}

/// Whether braces keep the text as it is, even through a file and `source`.
fn fits_braces(text: &[u8]) -> bool {
    let (mut depth, mut escaped) = (0_usize, false);
    for &byte in text {
        match byte {
            b'\r' | END_OF_FILE | NUL_LEAD => return false,
            b'\n' if escaped => return false,
            _ if escaped => {}
            b'{' => depth += 1,
            b'}' if depth == 0 => return false,
            b'}' => depth -= 1,
            _ => {}
        }
        escaped = !escaped && byte == b'\\';
    }
    depth == 0 && !escaped
}

/// Appends `text` as one element of a list that may itself stand in braces.
pub fn quote(text: &[u8], out: &mut Vec<u8>) {
    if !text.is_empty() && !text.iter().copied().any(is_special) {
        return out.extend_from_slice(text);
    }
    if fits_braces(text) {
        out.push(b'{');
        out.extend_from_slice(text);
        return out.push(b'}');
    }
    let mut rest = text;
    while let [byte, tail @ ..] = rest {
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
        assert_eq!(quoted(b"} {"), r"\}\ \{");
        assert_eq!(quoted(b"a\\\nb"), r"a\\\nb");
        assert_eq!(quoted(b"\r\x1a\xc0\x801"), r"\r\032\0001");
    }
}
