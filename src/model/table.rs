//! The namespaces that hold methods: an object's own, and a class's for its instances.

use super::{Body, Flag, Method, MethodKind, Object, Phase, Side};
use crate::tcl::{Command, Incomplete, Namespace, Obj, Res, Watcher, text};
use std::rc::{Rc, Weak};

struct TableOwner {
    object: Weak<Object>,
    side: Side,
}

impl Watcher for TableOwner {
    fn commands_changed(&self) {
        if let Some(object) = self.object.upgrade() {
            object.methods_changed(self.side);
        }
    }

    /// The owner outlives a `namespace delete`, without the methods, variables and children.
    fn deleting(&self, namespace: &Namespace) {
        let Some(object) = self.object.upgrade() else { return };
        if object.table(self.side).as_ref() == Some(namespace) {
            // Children go first, while their destructors can still reach the parent's parts.
            for command in
                namespace.commands().iter().filter(|command| command.handler::<Object>().is_some())
            {
                command.delete(object.world.interp);
            }
        }
        if object.table(self.side).as_ref() == Some(namespace) {
            object.take_table(self.side);
        }
    }
}

impl Object {
    #[inline]
    pub fn table(&self, side: Side) -> Option<Namespace> {
        self.existing_facet(side)?.table.get()
    }

    /// Parts the object from its namespace, which the caller deletes.
    pub fn take_table(&self, side: Side) -> Option<Namespace> {
        let table = self.existing_facet(side)?.table.take()?;
        self.methods_changed(side);
        Some(table)
    }

    pub fn methods_changed(&self, side: Side) {
        if let Some(facet) = self.existing_facet(side) {
            facet.proc_names.take();
        }
        if side == Side::Own {
            self.extra().stamp.set(self.world.new_stamp());
            self.extra().facts.take();
        }
        if side == Side::Instances || self.has_filters(side) {
            self.changed(side);
        }
    }

    pub fn require_table(self: &Rc<Self>, side: Side) -> Res<Namespace> {
        if let Some(table) = self.table(side) {
            return Ok(table);
        }
        let interp = self.world.interp;
        self.require_alive()?;
        // Another object may have the name by now.
        if self.is(Flag::Nameless) && self.command().is_none_or(|command| !command.is_exposed()) {
            return Err(self.destroyed());
        }
        let table = match side {
            Side::Own => interp.require_namespace(self.name())?,
            Side::Instances => interp.require_namespace(&text![
                self.as_class().system.language.rules.naming.instance_methods,
                self.name()
            ])?,
        };
        self.adopt_table(side, &table)?;
        Ok(table)
    }

    /// Makes a namespace the object's, with whatever is in it.
    pub fn adopt_table(self: &Rc<Self>, side: Side, table: &Namespace) -> Res {
        self.name();
        if side == Side::Own {
            self.complete_vars();
        }
        table
            .watch(self.world.interp, Rc::new(TableOwner { object: Rc::downgrade(self), side }))?;
        self.facet(side).table.set(Some(table.clone()));
        self.methods_changed(side);
        if side == Side::Own {
            table.hide_globals();
            table.hold_instance_variables();
            if let Some(vars) = self.vars.take() {
                vars.move_into(table);
            }
        }
        Ok(())
    }

    pub fn method(&self, side: Side, name: &[u8]) -> Option<Rc<Method>> {
        self.existing_facet(side)?.table.peek(|table| table.command(name))?.map(Method::of)
    }

    pub fn commands(&self, side: Side) -> Vec<Command> {
        self.table(side).map_or_else(Vec::new, |table| table.commands())
    }

    /// All methods of one side with their names, in Tcl's order.
    pub fn methods(&self, side: Side) -> Vec<(Obj, Rc<Method>)> {
        self.commands(side)
            .into_iter()
            .map(|command| (command.tail(), Method::of(command)))
            .filter(|(_, one)| one.is_listed())
            .collect()
    }

    /// The names of one side's procedures, as a list.
    pub fn proc_names(&self, side: Side) -> Obj {
        let Some(facet) = self.existing_facet(side) else { return self.world.interp.empty() };
        facet.proc_names.get().unwrap_or_else(|| {
            let methods = self.methods(side);
            let procs =
                methods.iter().filter(|(_, method)| method.listed_kind() == MethodKind::Procedure);
            let names: Obj = procs.map(|(name, _)| name.clone()).collect();
            // An alias changes its kind with its target, unseen by this table.
            if !methods.iter().any(|(_, method)| matches!(method.body, Body::Alias(_))) {
                facet.proc_names.set(Some(names.clone()));
            }
            names
        })
    }

    /// The objects in this one's namespace, without imported ones.
    pub fn children(&self) -> Vec<Rc<Object>> {
        let objects =
            self.commands(Side::Own).into_iter().filter_map(|command| command.handler::<Object>());
        objects.filter(|child| !child.is_dead()).collect()
    }

    pub fn child(&self, tail: &[u8]) -> Option<Rc<Object>> {
        self.table(Side::Own)?.command(tail)?.handler::<Object>().filter(|child| !child.is_dead())
    }

    /// The method that a change would replace, or an error if that is static.
    fn replaceable(&self, side: Side, name: &Obj) -> Res<Option<Rc<Method>>> {
        match self.method(side, name.bytes()) {
            Some(old) if old.fixed.get() => {
                Err(self.fail("METHOD STATIC", |say| say.irreplaceable, &[self.name(), name]))
            }
            old => Ok(old),
        }
    }

    /// Adds a method, or replaces the one of that name.
    pub fn define(self: &Rc<Self>, side: Side, name: &Obj, method: Rc<Method>) -> Res {
        let interp = self.world.interp;
        let old = self.replaceable(side, name)?;
        let table = self.require_table(side)?;
        method.holder.set(Some(Rc::downgrade(self)));
        method.stock.set(self.world.phase.get() == Phase::Loading);
        if method.scripted().is_none() && !matches!(method.body, Body::Native(_)) {
            method.location.set(self.world.place_of_definition());
        }
        method.existence.set(old.and_then(|old| old.existence.take()));
        match &method.body {
            Body::Scripted(scripted) => {
                scripted.procedure.install(interp, &table, name.bytes(), method.clone())
            }
            _ => table.create_command(interp, name.bytes(), method).map(drop),
        }
    }

    /// The rest of [`Object::define`], for a method whose command was deferred in that phase.
    pub fn complete_method(self: &Rc<Self>, command: Incomplete, method: Rc<Method>, phase: Phase) {
        method.stock.set(phase == Phase::Loading);
        method.holder.set(Some(Rc::downgrade(self)));
        match &method.body {
            Body::Scripted(scripted) => {
                scripted.procedure.install_as(self.world.interp, command, method.clone())
            }
            _ => command.handle_with(method),
        }
    }

    /// To be called when a property of a method has changed. A command that plain Tcl made has
    /// no place of its own for properties, so one is attached to it.
    pub fn keep_properties(&self, side: Side, method: &Rc<Method>) {
        if let Body::Foreign(command) = &method.body
            && Method::behind(command).is_none()
        {
            command.attach(method.clone());
        }
        self.methods_changed(side);
    }

    /// Deletes a method, and tells whether there was one.
    pub fn undefine(&self, side: Side, name: &Obj) -> Res<bool> {
        self.replaceable(side, name)?;
        let command = self.table(side).and_then(|table| table.command(name.bytes()));
        Ok(command.inspect(|command| command.delete(self.world.interp)).is_some())
    }
}
