//! What may be wrong with one place in a body.

use crate::params::did_you_mean;
use crate::tcl::{Obj, text};

/// Of the faults that several recipients find with one message, the last kind here is reported.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Kind {
    Method,
    Protection,
    Option,
    Arguments,
    Value,
    Variable,
    Type,
    Class,
}

/// What must hold besides, since the program may do what cannot be seen.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Doubt {
    None,
    /// No body has the name anywhere else.
    Unmentioned,
    /// That, and it is near to one that exists, or the object's other names are many.
    Unusual,
    /// That, and it is near to one that exists.
    Mistyped,
}

pub struct Fault {
    pub kind: Kind,
    message: Obj,
    /// The name that nothing has, and the one that may have been meant.
    pub name: Option<Obj>,
    pub meant: Option<Obj>,
    pub doubt: Doubt,
}

pub type Verdict = Result<(), Fault>;

impl Kind {
    pub fn word(self) -> &'static str {
        ["method", "protection", "option", "arguments", "value", "variable", "type", "class"]
            [self as usize]
    }

    pub fn fault(self, message: Obj) -> Fault {
        Fault { kind: self, message, name: None, meant: None, doubt: Doubt::None }
    }

    pub fn unknown(self, message: Obj, name: &[u8], meant: Option<Obj>) -> Fault {
        Fault { name: Some(Obj::new(name)), meant, ..self.fault(message) }
    }
}

pub fn no_option(callee: &Obj, flag: &Obj, meant: Option<Obj>) -> Fault {
    Kind::Option.unknown(
        text!["\"", callee, "\" has no option \"", flag, "\""],
        flag.bytes(),
        meant,
    )
}

impl Fault {
    pub fn doubt(&mut self, doubt: Doubt) {
        if self.name.is_some() && doubt > self.doubt {
            self.doubt = doubt;
        }
    }

    pub fn message(&self) -> Obj {
        let hint = did_you_mean(self.meant.clone());
        hint.map_or_else(|| self.message.clone(), |hint| text![self.message, "; ", hint])
    }
}
