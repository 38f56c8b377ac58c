//! The one parameter model, shared by native commands, native methods, scripted methods and
//! object configuration: parse a definition, bind arguments, word the errors. There are two
//! notations: that of XOTcl 1.7 (`parse`, `bind`), and nsf's typed one (`notation`, `matching`).

mod bind;
mod dash;
mod detail;
mod flags;
mod late;
mod matching;
mod notation;
mod parse;
mod syntax;

pub use bind::{ABSENT, Args, Mismatch};
pub use dash::{DashGroup, DashWords, is_dash_word, is_flag};
pub use detail::{Detail, Disposition, Label, Type};
pub use flags::FEW_FLAGS;
pub use late::LateSignature;
pub use matching::{Misfit, switch_value};
pub use notation::{Notation, multiplicity, split_options, split_spec};
pub use parse::Context;
pub use syntax::{join, synopsis};

use crate::tcl::{Interp, Obj, Res};
use std::cell::OnceCell;
use std::rc::Rc;

/// The meaning of an option word.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    Required,
    Optional,
    Switch,
    Convert,
    SubstDefault,
    Relation,
    InitCmd,
    Integer,
    Boolean,
    Object,
    Class,
    /// A checker that the program defines.
    Custom,
}

#[derive(Clone, PartialEq)]
pub struct Opt {
    pub kind: Kind,
    pub word: Obj,
}

#[derive(Clone, PartialEq)]
pub struct Param {
    /// The variable's name: without dash and options.
    pub name: Obj,
    /// `-name`, if the parameter is non-positional.
    pub flag: Option<Obj>,
    pub default: Option<Obj>,
    pub options: Box<[Opt]>,
    pub required: bool,
    pub switch: bool,
    /// Stands in for the options in the typed notation.
    pub detail: Option<Rc<Detail>>,
}

pub struct Signature {
    /// All parameters but a final `args`.
    pub params: Box<[Param]>,
    /// Whether a final `args` takes the remaining words.
    pub rest: bool,
    /// Whether XOTcl 1.6 understands the list, which then keeps its messages.
    pub classic: bool,
    pub has_options: bool,
    /// Whether it is in the typed notation, where a final `args` is among the parameters.
    pub typed: bool,
    /// Whether it is checked even when the checking of arguments is off.
    pub checks_always: bool,
    /// The least and the most number of arguments, if there are no flags.
    arity: Option<(u32, u32)>,
    /// For the typed notation.
    regular: Option<matching::Regular>,
    /// Made when a flag is first looked for among many.
    sorted_flags: OnceCell<Box<flags::SortedFlags>>,
}

/// A call whose arguments have been placed, and are being checked.
pub struct Pending<'p> {
    pub signature: &'p Signature,
    pub method: &'p Obj,
    /// One value or none for each parameter.
    pub values: &'p mut [Option<Obj>],
    pub in_frame: InFrame<'p>,
}

/// Runs a check as if the method had called it, with the values as local variables.
pub type InFrame<'p> = &'p dyn Fn(&mut [Option<Obj>], &dyn Fn() -> Res<Obj>) -> Res;

impl Param {
    pub fn has(&self, kind: Kind) -> bool {
        self.options.iter().any(|option| option.kind == kind)
    }

    /// The default before any substitution. A switch always has one.
    pub fn plain_default(&self, interp: Interp) -> Option<Obj> {
        self.default.clone().or_else(|| self.switch.then(|| interp.boolean(false)))
    }

    /// The value of a switch that is given.
    pub fn switched_on(&self, interp: Interp) -> Obj {
        interp.boolean(
            self.detail().always_true
                || self.default.as_ref().and_then(Obj::try_bool) != Some(true),
        )
    }

    /// The parameter in the notation of a definition.
    pub fn entry(&self) -> Obj {
        if let Some(entry) = &self.detail().entry {
            return entry.clone();
        }
        let mut spec = self.flag.as_ref().unwrap_or(&self.name).bytes().to_vec();
        for (index, option) in self.options.iter().enumerate() {
            spec.push(if index == 0 { b':' } else { b',' });
            spec.extend_from_slice(option.word.bytes());
        }
        [Obj::new(spec)].into_iter().chain(self.default.clone()).collect()
    }
}

impl Signature {
    /// The whole definition.
    pub fn entries(&self) -> Obj {
        self.params.iter().map(Param::entry).chain(self.rest.then(|| Obj::new("args"))).collect()
    }

    pub fn names(&self) -> impl Iterator<Item = Obj> {
        self.params
            .iter()
            .map(|param| param.name.clone())
            .chain(self.rest.then(|| Obj::new("args")))
    }

    pub fn checked_always(self, checks_always: bool) -> Signature {
        Signature { checks_always, ..self }
    }

    pub fn has_flags(&self) -> bool {
        self.arity.is_none()
    }

    /// Whether Tcl's `proc` takes the list just as we do.
    pub fn is_plain(&self) -> bool {
        self.classic && !self.has_flags()
    }
}
