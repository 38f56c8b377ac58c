//! What kind a method is of, and its properties.

use super::{Accessor, Body, Declines, Forward, Method, MethodKind, Object, Role, Scripted};
use crate::tcl::{Command, Obj, Proc};
use std::cell::Cell;
use std::rc::{Rc, Weak};

impl Method {
    pub fn new(body: Body) -> Rc<Method> {
        Rc::new(Method::with(body))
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

    /// The name of its command.
    pub fn name_of(&self, command: &Command) -> Obj {
        let name = self
            .name
            .take()
            .filter(|name| command.has_tail(name))
            .unwrap_or_else(|| command.tail());
        self.name.set(Some(name.clone()));
        name
    }

    /// Whether lists of methods have it.
    pub fn is_listed(&self) -> bool {
        !matches!(&self.body, Body::Native(native) if !native.builtin.is_listed)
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

    pub fn forward(&self) -> Option<&Rc<Forward>> {
        if let Body::Forward(forward) = &self.body { Some(forward) } else { None }
    }

    pub fn role(&self) -> Role {
        match &self.body {
            Body::Native(native) => native.builtin.role,
            Body::Scripted(scripted) if scripted.does_nothing => Role::Init,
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
            let interp = holder.world.interp;
            alias.element(interp).inspect(|element| element.clear(interp));
        }
        self.existence.peek(|existence| existence.set(false));
    }
}
