//! The Serializer's format: a list of statements, each a keyword and a fixed number of fields.
//! See `docs/serializer.md`.

use crate::model::Side;
use crate::tcl::{Code, Interp, Obj, Res, text};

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

pub struct Statement<'w> {
    pub keyword: Keyword,
    pub side: Side,
    pub fields: &'w [Obj],
}

impl Statement<'_> {
    pub fn needs_class(&self) -> bool {
        self.side == Side::Instances
            || matches!(self.keyword, Keyword::Superclass | Keyword::ParameterClass)
    }
}

/// A heading with the statements under it.
pub struct Entry<'w> {
    pub heading: Statement<'w>,
    pub body: Vec<Statement<'w>>,
    pub interp: Interp,
    pub version: u8,
}

impl<'w> Entry<'w> {
    pub fn name(&self) -> &'w Obj {
        &self.heading.fields[0]
    }

    pub fn is(&self, keyword: Keyword) -> bool {
        self.heading.keyword == keyword
    }

    pub fn all(&self, keyword: Keyword) -> impl Iterator<Item = &Statement<'w>> {
        self.body.iter().filter(move |statement| statement.keyword == keyword)
    }

    pub fn superclasses(&self) -> Vec<Obj> {
        let lists = self.all(Keyword::Superclass).filter_map(|list| list.fields[0].try_elements());
        lists.flatten().collect()
    }

    /// Names the entry in the current error. The messages of the older formats stay as they were.
    pub fn blame(&self, code: Code) -> Code {
        let (interp, message) = (self.interp, self.interp.result());
        if code != Code::ERROR {
            return code;
        }
        if self.version >= TYPED {
            let reason =
                message.bytes().strip_prefix(REFUSAL.as_bytes()).unwrap_or(message.bytes());
            interp.reword_error(&text!["can't restore ", self.name(), ": ", reason]);
        }
        interp.add_error_info(&text!["\n    (restoring \"", self.name(), "\")"]);
        code
    }

    pub fn blamed<T>(&self, outcome: Res<T>) -> Res<T> {
        outcome.map_err(|code| self.blame(code))
    }
}

const REFUSAL: &str = "can't restore objects: ";

pub fn refusal(interp: Interp, kind: &str, reason: Obj) -> Code {
    interp.fail(kind, text![REFUSAL, reason])
}

pub fn malformed(interp: Interp, reason: Obj) -> Code {
    refusal(interp, "SERIALIZER FORMAT", reason)
}

pub fn is_among(word: &Obj, known: &[&str]) -> bool {
    known.iter().any(|one| word.is(one))
}

/// The keys that have values, each followed by its value.
pub fn dictionary<const N: usize>(pairs: [(&str, Option<Obj>); N]) -> Obj {
    pairs.into_iter().filter_map(|(key, value)| Some([Obj::new(key), value?])).flatten().collect()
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
}
