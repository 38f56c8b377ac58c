//! A list of parameters, with what can be known of its calls beforehand.

use super::{Notation, Param};
use crate::tcl::Obj;
use rustc_hash::FxHashMap;
use std::cell::{LazyCell, OnceCell};
use std::ops::RangeInclusive;
use std::rc::Rc;

pub struct Signature {
    pub params: Box<[Param]>,
    pub notation: &'static Notation,
    /// Whether it is checked even when the checking of arguments is off.
    pub checks_always: bool,
    /// Whether all arguments and defaults are taken as they are.
    pub is_verbatim: bool,
    /// Whether any parameter has [options](super::Detail::options).
    pub has_options: bool,
    pub(super) leading_flags: u32,
    /// No required argument is missing once this many parameters have had their turn.
    pub(super) required_turns: u32,
    /// The least and the most words that simply fill the parameters after the leading flags.
    pub(super) in_order: (u16, u16),
    /// Made when a flag is first looked for among many.
    pub(super) flag_index: OnceCell<Box<FlagIndex>>,
}

#[derive(Default)]
pub(super) struct FlagIndex {
    /// For each flag, the place of the first parameter that has it and can be given.
    pub exact: OnceCell<FxHashMap<Obj, usize>>,
    /// The places of the parameters, in the order of their flags and then of the definition.
    pub sorted: OnceCell<Box<[u32]>>,
}

/// How many words `positional` takes, if each goes to the parameter at its own place.
fn arity(positional: &[Param]) -> Option<RangeInclusive<u16>> {
    positional.iter().all(|param| param.flag.is_none() && !param.no_argument).then_some(())?;
    let least = positional.iter().rposition(|param| param.required).map_or(0, |last| last + 1);
    let is_open = positional.last().is_some_and(|last| last.rest);
    let most = positional.len().try_into().ok().filter(|_| !is_open);
    Some(least.try_into().ok()?..=most.unwrap_or(u16::MAX))
}

impl Signature {
    pub fn new(notation: &'static Notation, params: Vec<Param>) -> Signature {
        let leading_flags = params.iter().take_while(|param| param.flag.is_some()).count();
        let needs_flag = params.iter().any(|param| param.required && param.flag.is_some());
        let turns = params.iter().rposition(|param| param.required).map_or(0, |last| last + 1);
        let arity = arity(&params[leading_flags..]).filter(|_| !needs_flag);
        Signature {
            notation,
            checks_always: false,
            is_verbatim: params.iter().all(|param| !param.switch && param.detail().is_verbatim()),
            has_options: params.iter().any(|param| !param.detail().options().is_empty()),
            leading_flags: leading_flags as u32,
            required_turns: if needs_flag { u32::MAX } else { turns as u32 },
            in_order: arity.map_or((u16::MAX, 0), RangeInclusive::into_inner),
            flag_index: OnceCell::new(),
            params: params.into(),
        }
    }

    /// Whether a list can go to Tcl's `proc` unparsed: it has neither dashes nor colons.
    pub fn is_surely_plain(list: &Obj) -> bool {
        list.with_text(|text| !text.iter().any(|byte| matches!(byte, b'-' | b':' | b'\\')))
    }

    /// The whole definition.
    pub fn entries(&self) -> Obj {
        self.params.iter().map(Param::entry).collect()
    }

    pub fn names(&self) -> impl Iterator<Item = Obj> {
        self.params.iter().map(|param| param.name.clone())
    }

    /// The arguments of a proc that has one for each parameter.
    pub fn formals(&self) -> Obj {
        self.names().map(|name| Obj::list(&[name])).collect()
    }

    pub fn has_flags(&self) -> bool {
        self.params.iter().any(|param| param.flag.is_some())
    }

    /// Whether the last parameter takes the remaining words.
    #[inline]
    pub fn takes_rest(&self) -> bool {
        self.params.last().is_some_and(|last| last.rest)
    }

    pub fn before_rest(&self) -> &[Param] {
        &self.params[..self.params.len() - usize::from(self.takes_rest())]
    }
}

/// A signature that may be parsed as late as its first use. A server's thread calls few of the
/// methods that it is given.
pub struct LateSignature {
    /// As in the signature, and known without it.
    pub checks_always: bool,
    parsed: LazyCell<Signature, Box<dyn FnOnce() -> Signature>>,
}

impl LateSignature {
    /// `parse` must run no script.
    pub fn new(checks_always: bool, parse: impl FnOnce() -> Signature + 'static) -> Rc<Self> {
        let parse = Box::new(move || Signature { checks_always, ..parse() });
        Rc::new(LateSignature { checks_always, parsed: LazyCell::new(parse) })
    }
}

impl std::ops::Deref for LateSignature {
    type Target = Signature;

    #[inline]
    fn deref(&self) -> &Signature {
        &self.parsed
    }
}
