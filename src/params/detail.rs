//! What a parameter says beyond its name and default.

use crate::tcl::{NameHash, Obj, text};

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
    Custom(Checker),
    /// One of some words; the first is what errors call them. For built-ins.
    Choice(Box<[&'static str]>),
    /// Whatever passes each of the options in turn. They are applied when all the values of a call
    /// are there, so that a checker can look at the others.
    Options(Box<[Opt]>),
}

/// A type that the program defines, by a method `type=NAME`.
#[derive(Clone, PartialEq)]
pub struct Checker {
    /// The name of the object that has the method.
    pub holder: Obj,
    pub method: Obj,
}

/// An option as it was written, and the type that it asks for.
#[derive(Clone, PartialEq)]
pub struct Opt {
    pub word: Obj,
    pub kind: Type,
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
    /// Known for an object's option that only sets a variable, and has a simple name.
    pub variable_hash: Option<NameHash>,
    pub disposition: Disposition,
    pub label: Label,
    /// The kinds of substitution in the default: see [`crate::tcl::Interp::subst_some`].
    pub substitutions: u8,
    pub many: bool,
    pub may_be_empty: bool,
    pub convert: bool,
    /// It refuses a word that looks like a flag.
    pub no_dash: bool,
    pub no_config: bool,
    /// Giving the switch turns it on, whatever its default.
    pub always_true: bool,
    /// The default is a script that each object runs once, and a given value is only stored.
    pub runs_once: bool,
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
        variable_hash: None,
        disposition: Disposition::Store,
        label: Label::Parameter,
        substitutions: 0,
        many: false,
        may_be_empty: false,
        convert: false,
        no_dash: false,
        no_config: false,
        always_true: false,
        runs_once: false,
        slot_sets: false,
        slot_checks: false,
        slot_initializes: false,
        slot_traces: false,
    };

    /// Whether a value is checked as soon as it is taken.
    #[inline]
    pub fn is_checked_at_once(&self) -> bool {
        (self.many || !matches!(self.kind, Type::Any | Type::Options(_))) && !self.slot_checks
    }

    pub(super) fn is_verbatim(&self) -> bool {
        matches!(self.kind, Type::Any) && !self.many && self.substitutions == 0
    }

    #[inline]
    pub fn options(&self) -> &[Opt] {
        if let Type::Options(options) = &self.kind { options } else { &[] }
    }
}

impl Type {
    pub fn custom(holder: Obj, name: &[u8]) -> Type {
        Type::Custom(Checker { holder, method: text!["type=", name] })
    }

    /// The types that one word names.
    pub const NAMED: &[(&str, Type)] = &[
        ("integer", Type::Integer),
        ("int32", Type::Int32),
        ("double", Type::Double),
        ("boolean", Type::Boolean),
        ("object", Type::Object),
        ("class", Type::Class),
        ("metaclass", Type::Metaclass),
        ("baseclass", Type::Baseclass),
        ("mixinreg", Type::MixinRegistration),
        ("filterreg", Type::FilterRegistration),
        ("parameter", Type::Parameter),
    ];

    pub fn name(&self) -> &[u8] {
        match self {
            Type::Characters(class) => class.as_bytes(),
            Type::Custom(checker) => &checker.method.bytes()["type=".len()..],
            _ => Type::NAMED
                .iter()
                .find(|(_, kind)| kind == self)
                .map_or(b"", |(name, _)| name.as_bytes()),
        }
    }

    pub fn is_object(&self) -> bool {
        matches!(self, Type::Object | Type::Class | Type::Metaclass | Type::Baseclass)
    }
}
