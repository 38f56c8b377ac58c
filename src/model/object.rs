//! An object's name, command and variables, and the calls on it.

use super::{Active, ClassData, Delegation, Extra, Facet, Life, Object, Side, World};
use crate::tcl::{Code, Command, Key, Namespace, Obj, Res, Scope, Var, VarTable, Vars, text};
use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// An object is equal only to itself.
impl PartialEq for Object {
    #[inline]
    fn eq(&self, other: &Object) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Object {}

impl Hash for Object {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}

impl Object {
    /// A record that has neither a command nor a class yet.
    #[inline]
    pub fn new(world: &Rc<World>, class: Option<ClassData>) -> Rc<Object> {
        let extra =
            class.map(|class| Box::new(Extra { class: Some(Box::new(class)), ..Extra::default() }));
        let extra = extra.map_or_else(OnceCell::new, OnceCell::from);
        Rc::new(Object::with(world.clone(), world.new_stamp() as u32, extra))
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
    #[inline]
    pub fn with_vars<R>(&self, look: impl FnOnce(Vars) -> Option<R>) -> Option<R> {
        match self.vars.is_set() || self.complete_vars() {
            true => self.vars.peek(
                #[inline]
                |table| look(table.vars()),
            )?,
            false => self.existing_facet(Side::Own)?.table.peek(
                #[inline]
                |table| look(table.vars()?),
            )?,
        }
    }

    /// The variable of that simple name, after following links. It may be unset.
    #[inline]
    pub fn var<'n>(&self, name: impl Into<Key<'n>>) -> Option<Var> {
        self.var_by_key(name.into())
    }

    #[inline(never)]
    fn var_by_key(&self, key: Key) -> Option<Var> {
        self.with_vars(|vars| vars.find(key))
    }

    /// See [`Vars::all`].
    pub fn all_vars(&self) -> smallvec::SmallVec<[(Obj, Var); 4]> {
        self.with_vars(|vars| Some(vars.all())).unwrap_or_default()
    }

    /// Like [`Object::with_vars`], making a table if there is none and the object is not dead.
    #[inline]
    pub fn with_writable_vars<R>(&self, look: impl FnOnce(Vars) -> Option<R>) -> Option<R> {
        if !self.vars.is_set() {
            self.provide_vars();
        }
        self.with_vars(look)
    }

    #[inline(never)]
    fn provide_vars(&self) {
        if !self.vars.is_set() && self.table(Side::Own).is_none() && !self.is_dead() {
            let table = VarTable::new(self.world.interp);
            if let Some(fill) = self.existing_extra().and_then(|extra| extra.deferred_vars.take()) {
                fill(table.vars());
            }
            self.vars.set(Some(table));
        }
    }

    /// Leaves it to `fill`, which must run no script, to set the variables when they are first needed.
    /// Refuses if the object has some, or a namespace through which Tcl could reach them unseen.
    pub fn defer_vars(&self, fill: impl FnOnce(Vars) + 'static) -> bool {
        let is_bare =
            !self.complete_vars() && !self.vars.is_set() && self.table(Side::Own).is_none();
        if is_bare {
            self.extra().deferred_vars.set(Some(Box::new(fill)));
        }
        is_bare
    }

    /// Sets the variables that have been deferred, and tells whether there were any.
    #[inline]
    pub(super) fn complete_vars(&self) -> bool {
        let has_any = self.existing_extra().is_some_and(|extra| extra.deferred_vars.is_set());
        if has_any {
            self.provide_vars();
        }
        has_any
    }

    /// For an object that is about to lose its variables, and their table's size.
    pub fn discard_deferred_vars(&self) {
        self.existing_extra().inspect(|extra| extra.deferred_vars.set(None));
    }

    /// The scope in which the instance variables are the local ones.
    #[inline]
    pub fn scope(&self) -> Res<Scope> {
        self.require_alive()?;
        if !self.vars.is_set() {
            self.provide_vars();
        }
        let scratch = || self.with_language(|language| language.scope_namespace(self.world.interp));
        Ok(match self.vars.get() {
            Some(table) => Scope::Table(table, scratch()),
            None => {
                self.table(Side::Own).map_or_else(|| Scope::Locals(scratch()), Scope::Namespace)
            }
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
