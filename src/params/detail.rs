//! What a parameter in nsf's notation says beyond its name and default.

use super::Param;
use crate::tcl::Obj;

#[derive(Clone, PartialEq)]
pub enum Type {
    Any,
    Integer,
    Int32,
    Double,
    Boolean,
    Object,
    Class,
    Metaclass,
    Baseclass,
    /// A class of `string is`.
    Characters(&'static str),
    MixinRegistration,
    FilterRegistration,
    Parameter,
    /// The method of the slot that checks it.
    Custom(Obj),
    /// One of some words; the first is what errors call them. For built-ins.
    Choice(Box<[&'static str]>),
}

/// What `configure` does with the value.
#[derive(Clone, Copy, PartialEq)]
pub enum Disposition {
    Store,
    Alias,
    Forward,
    /// Evaluates it on behalf of the object.
    Script,
}

/// How an error refers to the value.
#[derive(Clone, Copy, PartialEq)]
pub enum Label {
    Parameter,
    Result,
    Nothing,
}

#[derive(Clone, PartialEq)]
pub struct Detail {
    /// The parameter as it was written, with its default.
    pub entry: Option<Obj>,
    pub kind: Type,
    /// The absolute name of the class after `type=`.
    pub class: Option<Obj>,
    pub argument: Option<Obj>,
    pub slot: Option<Obj>,
    pub method: Option<Obj>,
    pub disposition: Disposition,
    pub label: Label,
    /// The kinds of substitution in the default: see [`crate::tcl::Interp::subst_some`].
    pub substitutions: u8,
    pub many: bool,
    pub may_be_empty: bool,
    pub convert: bool,
    /// It refuses a word that looks like a flag.
    pub no_dash: bool,
    pub no_argument: bool,
    pub takes_rest: bool,
    pub no_config: bool,
    /// Giving the switch turns it on, whatever its default.
    pub always_true: bool,
    pub slot_sets: bool,
    /// The type is only shown: the slot's own `value=set` decides what it takes.
    pub slot_checks: bool,
    pub slot_initializes: bool,
    pub slot_traces: bool,
}

impl Detail {
    /// Whether it is the option of a property whose accessor checks its values.
    pub fn is_set_by_accessor(&self) -> bool {
        self.slot_sets && !self.slot_traces && self.method.is_none()
    }

    pub(super) const PLAIN: Detail = Detail {
        entry: None,
        kind: Type::Any,
        class: None,
        argument: None,
        slot: None,
        method: None,
        disposition: Disposition::Store,
        label: Label::Parameter,
        substitutions: 0,
        many: false,
        may_be_empty: false,
        convert: false,
        no_dash: false,
        no_argument: false,
        takes_rest: false,
        no_config: false,
        always_true: false,
        slot_sets: false,
        slot_checks: false,
        slot_initializes: false,
        slot_traces: false,
    };

    /// Whether any value will do.
    #[inline]
    pub fn is_unchecked(&self) -> bool {
        matches!(self.kind, Type::Any) && !self.many || self.slot_checks
    }
}

impl Type {
    pub fn name(&self) -> &[u8] {
        match self {
            Type::Any | Type::Choice(_) => b"",
            Type::Integer => b"integer",
            Type::Int32 => b"int32",
            Type::Double => b"double",
            Type::Boolean => b"boolean",
            Type::Object => b"object",
            Type::Class => b"class",
            Type::Metaclass => b"metaclass",
            Type::Baseclass => b"baseclass",
            Type::Characters(class) => class.as_bytes(),
            Type::MixinRegistration => b"mixinreg",
            Type::FilterRegistration => b"filterreg",
            Type::Parameter => b"parameter",
            Type::Custom(method) => &method.bytes()["type=".len()..],
        }
    }

    pub fn is_object(&self) -> bool {
        matches!(self, Type::Object | Type::Class | Type::Metaclass | Type::Baseclass)
    }
}

impl Param {
    #[inline]
    pub fn detail(&self) -> &Detail {
        const PLAIN: &Detail = &Detail::PLAIN;
        self.detail.as_deref().unwrap_or(PLAIN)
    }

    pub fn detail_mut(&mut self) -> Option<&mut Detail> {
        self.detail.as_mut().map(std::rc::Rc::make_mut)
    }

    /// The name as a caller writes it.
    pub fn shown_name(&self) -> &Obj {
        self.flag.as_ref().unwrap_or(&self.name)
    }

    /// What a check calls the parameter: `usual`, unless nsf leaves the check to an accessor.
    pub fn checked_as(&self, usual: &Obj) -> Obj {
        if self.detail().is_set_by_accessor() { Obj::new("value") } else { usual.clone() }
    }
}
