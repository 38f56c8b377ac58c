//! Selecting among names and objects by a pattern.

use crate::lifecycle::{find_object, registration};
use crate::model::{Mixin, Object, Objects, World};
use crate::tcl::{Obj, glob_match, text};
use std::rc::Rc;

/// If given, a list needs to have just this object, or nothing.
pub type Only<'o> = Option<&'o Rc<Object>>;

pub fn matches(pattern: Option<&Obj>, name: &Obj) -> bool {
    pattern.is_none_or(|pattern| glob_match(pattern, name))
}

pub fn names(objects: impl IntoIterator<Item = Rc<Object>>) -> Obj {
    objects.into_iter().map(|object| object.name().clone()).collect()
}

/// The names of the classes that match, where a pattern is for the whole name.
pub fn classes_matching(
    world: &World,
    pattern: Option<&Obj>,
    list: impl FnOnce(Only) -> Objects,
) -> Obj {
    let selector = pattern.map_or(Selector::All, |pattern| Selector::glob(world, pattern.clone()));
    names(selector.select(list))
}

/// A pattern for objects.
pub enum Selector {
    All,
    Glob(Obj),
    /// A pattern that can match only this object.
    Exact(Option<Rc<Object>>),
    /// No pattern, but a name.
    Named(Option<Rc<Object>>),
}

impl Selector {
    /// A relative name is the sender's. A pattern is global, unless it begins with `absolute`.
    pub fn new(world: &World, pattern: Option<&Obj>, absolute: &[u8]) -> Selector {
        let Some(pattern) = pattern else { return Selector::All };
        match pattern.as_name(|name| find_object(world, name).is_some()) {
            Some(name) if name == *pattern => Selector::Named(find_object(world, &name)),
            _ if pattern.bytes().starts_with(absolute) => Selector::glob(world, pattern.clone()),
            _ => Selector::glob(world, text!["::", pattern]),
        }
    }

    /// Selects just what `string match` would among the full names.
    fn glob(world: &World, pattern: Obj) -> Selector {
        let Some(name) = pattern.only_match() else { return Selector::Glob(pattern) };
        match world.find(&name).filter(|one| *one.name() == name) {
            // A hidden object keeps its name, though that does not lead to it.
            None if world.has_hidden.get() => Selector::Glob(pattern),
            object => Selector::Exact(object),
        }
    }

    /// Asks `list` for all that can be selected: everything, or only the one that is named.
    fn narrow<T>(&self, list: impl FnOnce(Only) -> Vec<T>) -> Vec<T> {
        match self {
            Selector::All | Selector::Glob(_) => list(None),
            Selector::Exact(one) | Selector::Named(one) => {
                one.as_ref().map_or_else(Vec::new, |one| list(Some(one)))
            }
        }
    }

    fn admits(&self, object: &Rc<Object>) -> bool {
        match self {
            Selector::All => true,
            Selector::Glob(glob) => glob_match(glob, object.name()),
            Selector::Exact(one) | Selector::Named(one) => one.as_ref() == Some(object),
        }
    }

    /// This keeps a class whose command has gone while it still serves.
    pub fn select(&self, list: impl FnOnce(Only) -> Objects) -> impl Iterator<Item = Rc<Object>> {
        self.narrow(list).into_iter().filter(|object| self.admits(object))
    }

    /// The mixins as they are written in a registration.
    pub fn select_mixins(&self, with_guards: bool, list: impl FnOnce(Only) -> Vec<Mixin>) -> Obj {
        let show = |mixin: Mixin| {
            registration(mixin.class.name(), mixin.guard.as_ref().filter(|_| with_guards))
        };
        self.narrow(list).into_iter().filter(|mixin| self.admits(&mixin.class)).map(show).collect()
    }
}
