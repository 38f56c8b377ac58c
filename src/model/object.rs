//! The record of an object. It is small, since most objects need nothing but a class.

use super::{ClassData, Life, Setup, Shape, Side, Slot, World};
use crate::tcl::{
    Code, Command, Namespace, Obj, Res, Retired, Scope, UnsetWatch, VarTable, Vars, text,
};
use std::any::Any;
use std::cell::{Cell, OnceCell};
use std::rc::{Rc, Weak};

#[derive(Clone)]
pub struct Mixin {
    pub class: Rc<Object>,
    pub guard: Option<Obj>,
}

/// The registration of a filter. It is resolved by name whenever the order is computed, and lapses when the
/// method that it last resolved to is deleted. A mixin that comes later only stands in for that.
#[derive(Clone)]
pub struct Filter {
    pub name: Obj,
    pub guard: Option<Obj>,
    pub(super) found: Found,
}

#[derive(Clone)]
pub(super) struct Found {
    pub definer: Weak<Object>,
    pub side: Side,
    pub defined: Rc<Cell<bool>>,
}

/// What an object has for itself, and a class once more for its instances.
#[derive(Default)]
pub struct Facet {
    /// The namespace whose commands are the methods.
    pub(super) table: Slot<Namespace>,
    pub(super) mixins: Slot<Rc<[Mixin]>>,
    pub(super) filters: Slot<Rc<[Filter]>>,
    pub invariants: Slot<Obj>,
    /// The answer of `info procs`, until the table changes.
    pub(super) proc_names: Slot<Obj>,
}

/// What the C interface keeps with an object.
pub trait Attachment: Any {
    /// The object has lost its contents, as it is being re-created.
    fn cleaned_up(&self);
}

/// How an object takes the messages that reach it as a method of another.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Delegation {
    /// The other object stays `self`.
    pub keeps_self: bool,
    /// Only its own methods are found.
    pub own_only: bool,
    /// Its methods are submethods of the other's.
    pub is_ensemble: bool,
}

/// The parts that are allocated on first use.
#[derive(Default)]
pub struct Extra {
    pub(super) own: Facet,
    /// Changes with the object's own methods; 0 if it never had any.
    pub(super) stamp: Cell<u64>,
    /// The stamp of a shape, and those of its facts that are known to hold for this object.
    pub(super) facts: Cell<(u64, u64)>,
    pub(super) class: Option<Box<ClassData>>,
    /// The shape for submethods: without what the object gets from its class.
    pub(super) bare_shape: Slot<Rc<Shape>>,
    /// Its namespaces, if it lost its name while active.
    pub retired: Slot<Vec<Retired>>,
    pub volatile: Slot<Rc<UnsetWatch>>,
    pub foreign: Slot<Rc<dyn Attachment>>,
    pub delegation: Cell<Delegation>,
    /// What the object's language keeps with it. It must not hold any object.
    pub language_data: Slot<Rc<dyn Any>>,
}

pub struct Object {
    pub world: Rc<World>,
    pub(super) shape: Slot<Rc<Shape>>,
    pub(super) extra: OnceCell<Box<Extra>>,
    pub(super) class: Slot<Rc<Object>>,
    pub(super) vars: Slot<VarTable>,
    command: Slot<Command>,
    /// Made on first use: many objects are never asked for it.
    name: OnceCell<Obj>,
    /// Its place among the instances of its class.
    pub(super) place: Cell<u32>,
    /// Orders objects by creation.
    pub serial: u32,
    /// How many of its calls are in progress.
    calls: Cell<u32>,
    pub(super) life: Cell<Life>,
    pub(super) setup: Cell<Setup>,
    /// Its [`super::Flag`]s and its [`super::Check`]s.
    pub(super) flags: Cell<u8>,
    /// How many filters are running on it, not counting those that wait in `next`. Sticks at the top.
    pub running_filters: Cell<u8>,
}

/// An object is equal only to itself.
impl PartialEq for Object {
    #[inline]
    fn eq(&self, other: &Object) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Object {
    /// A record that has neither a command nor a class yet.
    #[inline]
    pub fn new(world: &Rc<World>, class: Option<ClassData>) -> Rc<Object> {
        let extra =
            class.map(|class| Box::new(Extra { class: Some(Box::new(class)), ..Extra::default() }));
        Rc::new(Object {
            world: world.clone(),
            shape: Slot::default(),
            extra: extra.map_or_else(OnceCell::new, OnceCell::from),
            class: Slot::default(),
            vars: Slot::default(),
            command: Slot::default(),
            name: OnceCell::new(),
            place: Cell::new(0),
            serial: world.new_stamp() as u32,
            calls: Cell::new(0),
            life: Cell::new(Life::Alive),
            setup: Cell::new(Setup::Fresh),
            flags: Cell::new(0),
            running_filters: Cell::new(0),
        })
    }

    /// The object that a command, or the one it was imported from, stands for.
    #[inline]
    pub fn behind(command: Command) -> Option<Rc<Object>> {
        command
            .handler::<Object>()
            .or_else(|| command.origin().handler::<Object>())
            .filter(|object| !object.is_dead())
    }

    pub fn command(&self) -> Option<Command> {
        self.command.get()
    }

    pub fn set_command(&self, command: Command) {
        self.command.set(Some(command));
    }

    #[inline]
    pub fn delete_command(&self) {
        self.command().inspect(|command| command.delete(self.world.interp));
    }

    /// Gives up the command. The name is lost too, unless [`Object::name`] was called before.
    pub fn take_command(&self) -> Option<Command> {
        self.command.take()
    }

    #[inline]
    pub fn name(&self) -> &Obj {
        self.name
            .get_or_init(|| self.command.peek(Command::full_name).unwrap_or_else(|| Obj::new("")))
    }

    /// The name, without keeping it if it has not been kept so far.
    pub fn transient_name(&self) -> Obj {
        self.name
            .get()
            .cloned()
            .or_else(|| self.command.peek(Command::full_name))
            .unwrap_or_else(|| Obj::new(""))
    }

    /// Supplies the name, to save computing it later.
    pub fn know_name(&self, name: &Obj) {
        self.name.get_or_init(|| name.clone());
    }

    /// The namespace that holds the command, where the object's methods run.
    pub fn home(&self) -> Namespace {
        self.command
            .peek(Command::namespace)
            .flatten()
            .unwrap_or_else(|| self.world.interp.global_namespace())
    }

    #[inline]
    pub fn is_active(&self) -> bool {
        self.calls.get() > 0
    }

    /// False once it can no longer be reached by its name.
    pub fn is_listed(&self) -> bool {
        self.command.is_set()
    }

    /// An error if the object has been freed.
    #[inline]
    pub fn require_alive(&self) -> Res {
        if self.is_dead() { Err(self.destroyed()) } else { Ok(()) }
    }

    #[cold]
    pub(super) fn destroyed(&self) -> Code {
        self.world.interp.fail("DELETED", text!["object ", self.name(), " has been destroyed"])
    }

    #[inline]
    pub fn delegation(&self) -> Delegation {
        self.existing_extra().map(|extra| extra.delegation.get()).unwrap_or_default()
    }

    pub fn extra(&self) -> &Extra {
        self.extra.get_or_init(Box::default)
    }

    #[inline]
    pub fn existing_extra(&self) -> Option<&Extra> {
        self.extra.get().map(|extra| &**extra)
    }

    #[inline]
    pub fn existing_facet(&self, side: Side) -> Option<&Facet> {
        match side {
            Side::Own => self.existing_extra().map(|extra| &extra.own),
            Side::Instances => self.class_data().map(|class| &class.facet),
        }
    }

    /// [`Side::Instances`] is for classes only.
    pub fn facet(&self, side: Side) -> &Facet {
        match side {
            Side::Own => &self.extra().own,
            Side::Instances => &self.as_class().facet,
        }
    }

    pub fn invariants(&self, side: Side) -> Option<Obj> {
        self.existing_facet(side)?.invariants.get()
    }

    /// Looks at the variables, if there are any. `look` must run no script and leave the object alone.
    #[inline(always)]
    pub fn with_vars<R>(&self, look: impl FnOnce(Vars) -> Option<R>) -> Option<R> {
        match self.vars.is_set() {
            true => self.vars.peek(
                #[inline(always)]
                |table| look(table.vars()),
            )?,
            false => self.existing_facet(Side::Own)?.table.peek(
                #[inline(always)]
                |table| look(table.vars()?),
            )?,
        }
    }

    /// Like [`Object::with_vars`], making a table if there is none and the object is not dead.
    #[inline(always)]
    pub fn with_writable_vars<R>(&self, look: impl FnOnce(Vars) -> Option<R>) -> Option<R> {
        if !self.vars.is_set() {
            self.provide_vars();
        }
        self.with_vars(look)
    }

    #[inline(never)]
    fn provide_vars(&self) {
        if !self.vars.is_set() && self.table(Side::Own).is_none() && !self.is_dead() {
            self.vars.set(Some(VarTable::new(self.world.interp)));
        }
    }

    /// The scope in which the instance variables are the local ones.
    pub fn scope(&self) -> Res<Scope> {
        self.require_alive()?;
        self.provide_vars();
        let scratch = || self.with_language(|language| language.scope_namespace(self.world.interp));
        Ok(match (self.vars.get(), self.table(Side::Own)) {
            (Some(table), _) => Scope::Table(table, scratch()),
            (None, Some(namespace)) => Scope::Namespace(namespace),
            (None, None) => Scope::Locals(scratch()),
        })
    }

    /// Runs `work` as if a call were in progress, whose end frees nothing.
    pub fn as_if_active(&self, work: impl FnOnce()) {
        self.calls.update(|calls| calls + 1);
        work();
        self.calls.update(|calls| calls - 1);
    }

    /// Frees a table of variables that no namespace holds.
    pub fn drop_vars(&self) {
        self.vars.set(None);
    }
}

/// Keeps an object usable while a call on it is in progress, even if it is destroyed meanwhile.
pub struct Active(Rc<Object>);

impl Active {
    #[inline]
    pub fn new(object: Rc<Object>) -> Active {
        object.calls.set(object.calls.get() + 1);
        Active(object)
    }
}

impl std::ops::Deref for Active {
    type Target = Rc<Object>;

    #[inline]
    fn deref(&self) -> &Rc<Object> {
        &self.0
    }
}

impl Drop for Active {
    #[inline]
    fn drop(&mut self) {
        self.0.calls.set(self.0.calls.get() - 1);
        if self.0.life() == Life::Doomed && !self.0.is_active() {
            (self.0.world.hooks.reclaim)(&self.0);
        }
    }
}
