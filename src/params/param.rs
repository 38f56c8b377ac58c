//! A parameter, and the notation that it was written in.

use super::detail::Detail;
use crate::tcl::{Code, Interp, Obj};
use std::rc::Rc;

/// What follows from the way that parameters were written. A method keeps it, whichever object it
/// is defined on or called for.
pub struct Notation {
    pub flags: FlagSyntax,
    /// Whether a switch that is given twice counts as not given.
    pub switches_toggle: bool,
    /// Whether the first of several parameters with one name sets the variable, and not the last.
    pub first_of_name_wins: bool,
    /// Raises the error for arguments that do not fit, or warns of [`Mismatch::Repeated`].
    pub reject: fn(Interp, &WrongCall) -> Code,
    /// The same for an accessor, given the names of its object and its variable.
    pub reject_access: fn(Interp, &Obj, &Obj) -> Code,
}

impl PartialEq for Notation {
    fn eq(&self, other: &Notation) -> bool {
        std::ptr::eq(self, other)
    }
}

/// How a call names a flag.
#[derive(Clone, Copy, PartialEq)]
pub enum FlagSyntax {
    /// In full. Any other word is positional.
    Exact,
    /// Also by an abbreviation, or as `-switch=value`. An unknown flag is refused if no positional
    /// parameter would take it.
    Flexible,
}

/// Why arguments do not fit. `word` is a place among the arguments, the others among the parameters.
#[derive(Clone, Copy)]
pub enum Mismatch {
    Surplus {
        word: usize,
    },
    NoValue(usize),
    Missing(usize),
    UnknownFlag {
        word: usize,
        first_flag: usize,
    },
    Ambiguous {
        word: usize,
        between: [usize; 2],
    },
    /// A flag is given again. That is only worth a warning: the last one counts.
    Repeated(usize),
}

/// A call of a method whose arguments do not fit.
pub struct WrongCall<'c> {
    pub receiver: Option<&'c Obj>,
    /// The name that was sent: several words for a submethod.
    pub path: &'c [Obj],
    /// The method that runs, which differs for a filter.
    pub method: &'c Obj,
    pub params: &'c [Param],
    pub words: &'c [Obj],
    pub why: Mismatch,
}

#[derive(Clone, PartialEq)]
#[xotcl_macros::constructor(with(notation, name, flag, default, required))]
pub struct Param {
    /// The variable's name: without dash and options.
    pub name: Obj,
    /// `-name`, if the parameter is non-positional.
    pub flag: Option<Obj>,
    pub default: Option<Obj>,
    pub required: bool,
    pub switch: bool,
    /// It takes the remaining words, as a list.
    pub rest: bool,
    /// It takes no word.
    pub no_argument: bool,
    pub notation: &'static Notation,
    /// Allocated only if there is something to say.
    detail: Option<Rc<Detail>>,
}

impl Param {
    /// One without options.
    pub fn new(
        notation: &'static Notation,
        name: Obj,
        flag: Option<Obj>,
        default: Option<Obj>,
    ) -> Param {
        let required = flag.is_none() && default.is_none();
        Param::with(notation, name, flag, default, required)
    }

    /// A formal argument of a Tcl proc.
    pub fn formal(notation: &'static Notation, name: Obj, default: Option<Obj>) -> Param {
        let param = Param::new(notation, name, None, default);
        let rest = param.name.is("args");
        Param { required: param.required && !rest, rest, ..param }
    }

    #[inline]
    pub fn detail(&self) -> &Detail {
        const PLAIN: &Detail = &Detail::PLAIN;
        self.detail.as_deref().unwrap_or(PLAIN)
    }

    pub fn detail_mut(&mut self) -> &mut Detail {
        Rc::make_mut(self.detail.get_or_insert_with(|| Rc::new(Detail::PLAIN)))
    }

    /// The same without its flag.
    pub fn positional(&self) -> Param {
        Param { flag: None, switch: false, ..self.clone() }
    }

    /// The name as a caller writes it.
    pub fn shown_name(&self) -> &Obj {
        self.flag.as_ref().unwrap_or(&self.name)
    }

    /// What a check calls the parameter: `usual`, unless the check is left to an accessor.
    pub fn checked_as(&self, usual: &Obj) -> Obj {
        if self.detail().is_set_by_accessor() { Obj::new("value") } else { usual.clone() }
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

    /// What follows the `=` in `-switch=value`.
    pub fn switch_value(&self, word: &Obj) -> Option<Obj> {
        let may_have_one =
            self.notation.flags == FlagSyntax::Flexible && self.flag_text() != word.bytes();
        let text = may_have_one.then(|| word.bytes())?;
        Some(Obj::new(&text[text.iter().position(|&byte| byte == b'=')? + 1..]))
    }

    /// Whether it takes no word, and so acts without being asked to.
    pub fn is_implicit(&self) -> bool {
        self.no_argument && self.flag.is_none()
    }

    /// The parameter as a definition has it.
    pub fn entry(&self) -> Obj {
        if let Some(entry) = &self.detail().entry {
            return entry.clone();
        }
        let mut spec = self.shown_name().bytes().to_vec();
        for (index, option) in self.detail().options().iter().enumerate() {
            spec.push(if index == 0 { b':' } else { b',' });
            spec.extend_from_slice(option.word.bytes());
        }
        [Obj::new(spec)].into_iter().chain(self.default.clone()).collect()
    }
}
