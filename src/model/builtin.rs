//! Built-ins: their declarations, and a call of one.

use super::{Object, Role, World};
use crate::params::{Mismatch, Signature};
use crate::tcl::{Code, Interp, Nr, Obj, Res};
use std::cell::OnceCell;
use std::rc::Rc;

/// The most parameters that a built-in can have.
pub const MOST_PARAMETERS: usize = 12;

/// For each parameter, the place of its argument. Only the code that the macros write sees them.
pub type Places = [u32; MOST_PARAMETERS];

pub type Function = for<'c> fn(Nr<'c>, &Invocation<'c, '_>, &Places) -> Res;

/// Where a built-in gets the object that it works on.
#[derive(Clone, Copy, PartialEq)]
pub enum Receiver {
    None,
    OfMessage,
    /// Its first word, which is not in the signature, names it.
    FirstWord,
}

/// The declaration of a built-in. It feeds argument parsing, errors and introspection.
#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    /// In the notation of its language.
    pub signature: &'static str,
    pub run: Function,
    /// What the error for wrong arguments shows, if not the signature.
    pub usage: Option<&'static str>,
    pub classes_only: bool,
    pub receiver: Receiver,
    pub role: Role,
    /// Tells whether a message, with its receiver, is meant for the method that this one hides.
    pub declines: Option<Declines>,
    /// If it counts as a proc: the body that introspection shows.
    pub script: Option<&'static str>,
}

pub type Declines = fn(&Rc<Object>, &[Obj]) -> bool;

impl Builtin {
    /// For `method!` and its kin.
    pub const fn declared(
        name: &'static str,
        signature: &'static str,
        receiver: Receiver,
        run: Function,
    ) -> Builtin {
        Builtin {
            name,
            signature,
            run,
            usage: None,
            classes_only: false,
            receiver,
            role: Role::Other,
            declines: None,
            script: None,
        }
    }

    pub const fn usage(self, usage: &'static str) -> Builtin {
        Builtin { usage: Some(usage), ..self }
    }

    pub const fn role(self, role: Role) -> Builtin {
        Builtin { role, ..self }
    }

    pub const fn scripted(self, body: &'static str) -> Builtin {
        Builtin { script: Some(body), ..self }
    }

    pub fn is_method(&self) -> bool {
        self.receiver == Receiver::OfMessage
    }

    pub const fn for_classes(self) -> Builtin {
        Builtin { classes_only: true, ..self }
    }
}

/// How a language declares and calls its built-ins.
pub struct Convention {
    pub parse: fn(Interp, &'static str) -> Signature,
    /// Whether a method that is called as a command works on the current object.
    pub uses_current_object: bool,
    pub refuse: fn(&Invocation, Refusal) -> Code,
}

/// Why a built-in does not run.
#[derive(Clone, Copy)]
pub enum Refusal {
    NoReceiver,
    NotAClass,
    Arguments(Mismatch),
}

/// A built-in in one interpreter.
pub struct Native {
    pub builtin: &'static Builtin,
    pub world: Rc<World>,
    /// The namespace of its command.
    pub family: &'static str,
    pub convention: &'static Convention,
    signature: OnceCell<Signature>,
}

impl Native {
    pub fn new(
        world: &Rc<World>,
        family: &'static str,
        builtin: &'static Builtin,
        convention: &'static Convention,
    ) -> Native {
        Native { builtin, family, convention, world: world.clone(), signature: OnceCell::new() }
    }

    #[inline]
    pub fn signature(&self) -> &Signature {
        let parse = || (self.convention.parse)(self.world.interp, self.builtin.signature);
        self.signature.get_or_init(parse)
    }
}

/// A call of a built-in.
#[derive(Clone, Copy)]
pub struct Invocation<'c, 'n> {
    pub native: &'n Native,
    pub receiver: Option<&'n Rc<Object>>,
    /// The name under which it was called: several words for a submethod.
    pub path: &'c [Obj],
    pub words: &'c [Obj],
}

impl<'c, 'n> Invocation<'c, 'n> {
    /// The last word of the path.
    pub fn sent_name(&self) -> &'c Obj {
        &self.path[self.path.len() - 1]
    }

    #[inline]
    pub fn world(&self) -> &'n Rc<World> {
        &self.native.world
    }

    #[inline]
    pub fn interp(&self) -> Interp {
        self.native.world.interp
    }

    /// The receiver of a built-in method.
    #[inline]
    pub fn this(&self) -> &'n Rc<Object> {
        self.receiver.expect("a method has a receiver")
    }
}
