//! The Serializer's format: a list of statements, each a keyword and a fixed number of fields.
//! See `docs/serializer.md`.

use super::image::Image;
use crate::model::Side;
use crate::tcl::{Code, Interp, Obj, Res, text};
use std::rc::Rc;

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

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    /// It begins the description of an object, or stands by itself.
    Heading,
    Own,
    /// It can begin with `inst`.
    Sided,
    /// So can this, which defines a method whose name is its first field.
    Method,
}

macro_rules! keywords {
    ($($keyword:ident $spelling:literal $fields:literal $sort:ident $since:expr;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Keyword { $($keyword),* }

        const KEYWORDS: &[(Keyword, &str, usize, Sort, u8)] =
            &[$((Keyword::$keyword, $spelling, $fields, Sort::$sort, $since)),*];
    };
}

// Each with its spelling, its number of fields, its sort, and the first format that has it.
keywords! {
    System "system" 2 Heading OLDEST;
    Object "object" 2 Heading OLDEST;
    Class "class" 2 Heading OLDEST;
    Extend "extend" 1 Heading OLDEST;
    Superclass "superclass" 1 Own OLDEST;
    ParameterClass "parameterclass" 1 Own OLDEST;
    Namespace "namespace" 2 Own OLDEST;
    Check "check" 1 Own OLDEST;
    Set "set" 2 Own OLDEST;
    Array "array" 2 Own OLDEST;
    Const "const" 2 Own 2;
    ArrayDefault "arraydefault" 2 Own 2;
    Trace "trace" 3 Own OLDEST;
    Mixin "mixin" 2 Sided OLDEST;
    Filter "filter" 2 Sided OLDEST;
    Invar "invar" 1 Sided OLDEST;
    Proc "proc" 5 Method OLDEST;
    TclProc "tclproc" 3 Method OLDEST;
    ParameterCmd "parametercmd" 2 Method OLDEST;
    Forward "forward" 3 Method OLDEST;
    Alias "alias" 3 Method OLDEST;
    Import "import" 2 Method OLDEST;
    Property "property" 2 Sided OLDEST;
    NsfSystem "nsfsystem" 3 Heading TYPED;
    NsfProc "nsfproc" 5 Heading TYPED;
    NsfImport "nsfimport" 2 Heading TYPED;
    Quality "quality" 2 Own TYPED;
    Method "method" 4 Method TYPED;
    Setter "setter" 2 Method TYPED;
    Forwarder "forwarder" 3 Method TYPED;
    Synonym "synonym" 3 Method TYPED;
    Note "note" 3 Sided TYPED;
    Uninitialized "uninitialized" 0 Own DEMANDING;
}

impl Keyword {
    /// The keyword, the side that it speaks of, and its number of fields.
    pub fn parse(word: &[u8]) -> Option<(Keyword, Side, usize)> {
        let (side, word) =
            word.strip_prefix(b"inst").map_or((Side::Own, word), |rest| (Side::Instances, rest));
        let &(keyword, _, fields, sort, _) =
            KEYWORDS.iter().find(|(_, spelling, ..)| spelling.as_bytes() == word)?;
        (side == Side::Own || matches!(sort, Sort::Sided | Sort::Method))
            .then_some((keyword, side, fields))
    }

    pub fn spelling(self) -> &'static str {
        KEYWORDS[self as usize].1
    }

    pub fn since(self) -> u8 {
        KEYWORDS[self as usize].4
    }

    pub fn is_heading(self) -> bool {
        KEYWORDS[self as usize].3 == Sort::Heading
    }

    pub fn is_method(self) -> bool {
        KEYWORDS[self as usize].3 == Sort::Method
    }
}

#[crate::model::constructor(pub new(keyword, side, fields))]
pub struct Statement<'w> {
    pub keyword: Keyword,
    pub side: Side,
    /// Where it is deferred it has none, but for the name of a heading.
    pub fields: &'w [Obj],
    pub deferred: Option<(&'w Rc<Image>, u32)>,
}

impl<'w> Statement<'w> {
    /// That of its method or variable.
    pub fn name(&self) -> &'w [u8] {
        self.deferred.map_or_else(|| self.fields[0].bytes(), |(image, step)| image.name(step))
    }

    /// Shows `look` the statement, or the ones that it stands for, with all their fields.
    pub fn each_whole(&self, mut look: impl FnMut(&Statement) -> Res) -> Res {
        match self.deferred {
            Some((image, step)) => image.each_statement(step, look),
            None => look(self),
        }
    }

    pub fn needs_class(&self) -> bool {
        self.side == Side::Instances
            || matches!(self.keyword, Keyword::Superclass | Keyword::ParameterClass)
    }
}

/// A heading with the statements under it.
#[crate::model::constructor(pub new(heading, interp, version))]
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
        for &(keyword, ..) in KEYWORDS {
            assert!(Keyword::parse(keyword.spelling().as_bytes()).unwrap().0 == keyword);
        }
        assert!(Keyword::parse(b"instset").is_none());
    }
}
