//! Finding a method by its name, its path or its handle.

use crate::lang::nsf::procedure::Procedure;
use crate::model::{Body, Method, Object, Side, World};
use crate::params::join;
use crate::query::{Holder, for_instances};
use crate::tcl::{Command, Key, Obj, text};
use std::rc::Rc;

/// A method, or any other command.
pub struct Found {
    pub method: Rc<Method>,
    pub command: Command,
    /// Where its path begins.
    pub holder: Option<(Rc<Object>, Side)>,
    /// Its name; for a submethod, the names that lead to it.
    pub path: Vec<Obj>,
}

/// The name of a method's command, with the further words of a path.
pub fn handle(holder: &Object, side: Side, path: &[Obj]) -> Obj {
    let prefix = if side == Side::Own { "" } else { holder.rules().naming.instance_methods };
    match path {
        [name] => text![prefix, holder.name(), "::", name],
        _ => text![prefix, holder.name(), "::", join(path, " ")],
    }
}

/// The object whose methods are in the namespace of `command`.
fn holder_of(world: &World, command: &Command) -> Option<(Rc<Object>, Side)> {
    let namespace = command.namespace()?;
    let is_named = |holder: &Rc<Object>| holder.command().is_some_and(|own| own.is_exposed());
    if let Some(holder) =
        Method::behind(command).and_then(|method| method.holder()).filter(is_named)
        && let Some(side) =
            holder.sides().find(|side| holder.table(*side).as_ref() == Some(&namespace))
    {
        return Some((holder, side));
    }
    let prefixes = ["::nsf::classes", "::xotcl::classes"];
    let class = prefixes.iter().find_map(|prefix| namespace.name().strip_prefix(prefix.as_bytes()));
    let (name, side) =
        class.map_or((namespace.name(), Side::Own), |class| (class, Side::Instances));
    let holder = world.find_once(name)?;
    (holder.table(side) == Some(namespace)).then_some((holder, side))
}

/// Whether a name has white space, and so may be a path.
pub fn has_gap(name: &Obj) -> bool {
    name.bytes().iter().any(|byte| *byte <= b' ' && matches!(byte, b' ' | b'\t'..=b'\r'))
}

fn split_path(name: &Obj) -> Vec<Obj> {
    has_gap(name)
        .then(|| name.try_elements())
        .flatten()
        .filter(|path| !path.is_empty())
        .unwrap_or_else(|| vec![name.clone()])
}

impl Found {
    fn descend(first: Command, holder: Option<(Rc<Object>, Side)>, rest: &[Obj]) -> Option<Found> {
        let path = [first.tail()].into_iter().chain(rest.iter().cloned()).collect();
        let inner = |command: Command, word: &Obj| {
            Method::of(command).object()?.table(Side::Own)?.command(word.bytes())
        };
        let command = rest.iter().try_fold(first, inner)?;
        Some(Found { method: Method::of(command.clone()), command, holder, path })
    }

    /// By the name of any command, which the rest of a path may follow.
    pub fn by_handle(world: &World, handle: &Obj) -> Option<Found> {
        let start = |name: &Obj, rest: &[Obj]| {
            let command = world.interp.find_command(name)?;
            Found::descend(command.clone(), holder_of(world, &command), rest)
        };
        start(handle, &[]).or_else(|| {
            let path = split_path(handle);
            start(&path[0], &path[1..])
        })
    }

    /// Like [`Found::by_handle`], for one that a definition on `holder` has just returned.
    pub fn by_new_handle(holder: &Rc<Object>, handle: &Obj) -> Option<Found> {
        let own = |side| {
            let table = holder.table(side)?;
            let tail = handle.bytes().strip_prefix(table.name())?.strip_prefix(b"::")?;
            Found::descend(table.command(tail)?, Some((holder.clone(), side)), &[])
        };
        holder.sides().find_map(own).or_else(|| Found::by_handle(&holder.world, handle))
    }

    /// Among the methods of one side, unless the name is a handle.
    pub fn of(holder: &Rc<Object>, side: Side, name: &Obj) -> Option<Found> {
        if name.is_absolute() {
            return Found::by_handle(&holder.world, name);
        }
        let table = holder.table(side)?;
        if let Some(command) = table.command(name.bytes()) {
            return Some(Found::named(command, (holder, side), name));
        }
        let path = Some(name).filter(|name| has_gap(name)).map(split_path)?;
        Found::descend(table.command(path[0].bytes())?, Some((holder.clone(), side)), &path[1..])
    }

    #[inline]
    fn named(command: Command, (holder, side): Holder, name: &Obj) -> Found {
        let (method, holder) = (Method::of(command.clone()), Some((holder.clone(), side)));
        Found { method, command, holder, path: vec![name.clone()] }
    }

    /// The object or class whose namespace has the command: for a submethod, the ensemble.
    pub fn owner(&self) -> Option<(Rc<Object>, Side)> {
        match self.path.len() {
            1 => self.holder.clone(),
            _ => holder_of(&self.holder.as_ref()?.0.world, &self.command),
        }
    }

    /// To be called when a property of the method has changed.
    pub fn changed(&self) {
        match self.owner() {
            Some((owner, side)) => owner.keep_properties(side, &self.method),
            None if Method::behind(&self.command).is_none() => {
                self.command.attach(self.method.clone())
            }
            None => {}
        }
    }

    pub fn registration_handle(&self) -> Option<Obj> {
        self.holder.as_ref().map(|(holder, side)| handle(holder, *side, &self.path))
    }

    pub fn returns(&self) -> Option<Obj> {
        match self.command.handler::<Procedure>() {
            Some(procedure) => procedure.returns(),
            None => self.method.notes.get()?.returns.clone(),
        }
    }

    pub fn protection(&self) -> &'static str {
        match (self.method.private.get(), self.method.protected.get()) {
            (true, _) => "private",
            (_, true) => "protected",
            _ => "public",
        }
    }
}

pub fn is_class_only(method: &Method) -> bool {
    matches!(&method.body, Body::Native(native) if native.builtin.classes_only)
        || method.notes.get().is_some_and(|notes| notes.class_only)
}

/// The method that a name or a path leads to, whatever its protection.
pub fn look_up(object: &Rc<Object>, name: &Obj) -> Option<Found> {
    let shape = object.shape();
    let (mixins, classes) = (for_instances(shape.mixins()), for_instances(shape.intrinsic()));
    let holders = mixins.chain([(object, Side::Own)]).chain(classes);
    let key = (!name.is_absolute() && !has_gap(name)).then(|| Key::new(name.bytes()));
    let mut found = holders.filter_map(|(holder, side)| match key {
        Some(key) => Some(Found::named(holder.table(side)?.command_by(key)?, (holder, side), name)),
        None => Found::of(holder, side, name),
    });
    found.find(|found| object.is_class() || !is_class_only(&found.method))
}
