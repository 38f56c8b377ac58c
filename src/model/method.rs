//! The kinds of method, as data.

use super::builtin::Declines;
use super::{Alias, Forward, Native, Object, Role, Rules, Slot};
use crate::params::{LateSignature, Param};
use crate::tcl::{Command, Nr, Obj, Proc, Res};
use std::cell::{Cell, OnceCell};
use std::rc::{Rc, Weak};

#[derive(Clone, Default)]
pub struct Conditions {
    pub pre: Option<Obj>,
    pub post: Option<Obj>,
}

pub struct Scripted {
    pub procedure: Proc,
    /// `None` if Tcl binds the arguments itself.
    pub signature: Option<Rc<LateSignature>>,
    /// The parameters as they were written.
    pub parameters: Obj,
    pub conditions: Conditions,
    pub does_nothing: bool,
    pub rules: &'static Rules,
}

#[derive(Clone)]
pub struct Accessor {
    pub variable: Obj,
    /// The variable's constraints, if it has any.
    pub parameter: Option<Rc<Param>>,
}

/// What is to be done around each call of a method.
#[derive(Clone)]
pub struct Notes {
    /// The constraint on the result, as it was written.
    pub returns: Option<Obj>,
    pub result_check: OnceCell<Rc<Param>>,
    pub debug: bool,
    pub deprecated: bool,
    /// Only introspection heeds it.
    pub class_only: bool,
    pub watch: Watch,
}

/// Gets the receiver, the class that holds the method, and the message.
pub type Watch = for<'c> fn(Nr<'c>, Rc<Notes>, &Rc<Object>, Option<&Rc<Object>>, &'c [Obj]) -> Res;

pub enum Body {
    Scripted(Scripted),
    Native(Rc<Native>),
    Accessor(Accessor),
    Forward(Rc<Forward>),
    Alias(Rc<Alias>),
    /// A command that plain Tcl, or the creation of a child object, put among the methods.
    Foreign(Command),
}

/// What introspection counts a method as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MethodKind {
    Procedure,
    Accessor,
    Forwarder,
    Command,
}

pub struct Method {
    pub body: Body,
    pub protected: Cell<bool>,
    /// Lookup passes over it: see [`Object::pin`].
    pub private: Cell<bool>,
    pub notes: Slot<Rc<Notes>>,
    /// The `static` property: it cannot be replaced or deleted.
    pub fixed: Cell<bool>,
    /// The object or class that it was defined on.
    pub(super) holder: Slot<Weak<Object>>,
    /// Whether the library defined it.
    pub(super) stock: Cell<bool>,
    /// Tells filter registrations that the method exists. A redefinition inherits it.
    pub(super) existence: Slot<Rc<Cell<bool>>>,
}

impl Method {
    pub fn new(body: Body) -> Rc<Method> {
        Rc::new(Method {
            body,
            protected: Cell::new(false),
            private: Cell::new(false),
            notes: Slot::default(),
            fixed: Cell::new(false),
            holder: Slot::default(),
            stock: Cell::new(false),
            existence: Slot::default(),
        })
    }

    /// The method behind a command that we made.
    pub fn behind(command: &Command) -> Option<Rc<Method>> {
        command.handler::<Method>().or_else(|| command.proc_owner::<Method>())
    }

    /// The method that any command stands for in a table of methods.
    pub fn of(command: Command) -> Rc<Method> {
        Method::behind(&command).unwrap_or_else(|| Method::new(Body::Foreign(command)))
    }

    /// For a method that is not yet defined.
    pub fn take_properties_of(&self, other: &Method) {
        self.protected.set(other.protected.get());
        self.private.set(other.private.get());
        self.fixed.set(other.fixed.get());
        self.notes.set(other.notes.get());
    }

    pub fn holder(&self) -> Option<Rc<Object>> {
        self.holder.peek(Weak::upgrade).flatten()
    }

    pub fn declines(&self) -> Option<Declines> {
        match &self.body {
            Body::Native(native) => native.builtin.declines,
            _ => None,
        }
    }

    pub fn is_stock(&self) -> bool {
        self.stock.get()
    }

    /// The command that the method merely stands for.
    pub fn target(&self) -> Option<Command> {
        match &self.body {
            Body::Foreign(command) => Some(command.clone().origin()),
            Body::Alias(alias) => alias.target.get().filter(Command::is_exposed),
            _ => None,
        }
    }

    /// The kind under which it is listed: an alias as its target, an import as a mere command.
    pub fn listed_kind(&self) -> MethodKind {
        match (&self.body, self.target()) {
            (Body::Alias(alias), Some(target)) if !alias.objscope => Method::of(target).kind(),
            (Body::Foreign(command), Some(origin)) if origin != *command => MethodKind::Command,
            _ => self.kind(),
        }
    }

    /// Whether it is a script of the library.
    pub fn is_predefined(&self) -> bool {
        self.is_stock() && self.scripted().is_some()
    }

    pub fn scripted(&self) -> Option<&Scripted> {
        match &self.body {
            Body::Scripted(scripted) => Some(scripted),
            _ => None,
        }
    }

    pub fn role(&self) -> Role {
        match &self.body {
            Body::Native(native) => native.builtin.role,
            Body::Scripted(scripted) if scripted.does_nothing => Role::Nothing,
            Body::Accessor(Accessor { parameter: None, .. }) => Role::Accessor,
            _ => Role::Other,
        }
    }

    pub fn kind(&self) -> MethodKind {
        match &self.body {
            Body::Scripted(_) => MethodKind::Procedure,
            Body::Native(native) if native.builtin.script.is_some() => MethodKind::Procedure,
            Body::Foreign(command) if Proc::of(&command.clone().origin()).is_some() => {
                MethodKind::Procedure
            }
            Body::Accessor(_) => MethodKind::Accessor,
            Body::Forward(_) => MethodKind::Forwarder,
            _ => MethodKind::Command,
        }
    }

    pub(super) fn existence(&self) -> Rc<Cell<bool>> {
        let existence = self.existence.get().unwrap_or_else(|| Rc::new(Cell::new(true)));
        self.existence.set(Some(existence.clone()));
        existence
    }

    /// To be called when its command is deleted.
    pub fn retire(&self) {
        if let (Body::Alias(alias), Some(holder)) = (&self.body, self.holder())
            && holder.world.interp.can_evaluate()
        {
            alias
                .element(holder.world.interp)
                .inspect(|element| element.clear(holder.world.interp));
        }
        self.existence.peek(|existence| existence.set(false));
    }
}
