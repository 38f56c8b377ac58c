//! How queries select among objects, mixins and filters.

use crate::lifecycle::{find_object, qualify, registration};
use crate::model::{Filter, Mixin, Object, World};
use crate::tcl::{Obj, glob_match, text};
use std::rc::Rc;

pub fn matches(pattern: Option<&Obj>, name: &Obj) -> bool {
    pattern.is_none_or(|pattern| glob_match(pattern, name))
}

/// A pattern for objects. Without wildcards it names one.
pub enum Selector {
    All,
    Glob(Obj),
    One(Option<Rc<Object>>),
}

impl Selector {
    /// A relative name is the sender's, and a relative pattern is global.
    pub fn new(world: &World, pattern: Option<&Obj>) -> Selector {
        let Some(pattern) = pattern else { return Selector::All };
        let absolute = |name: &Obj| match name.bytes().starts_with(b":") {
            true => name.clone(),
            false => text!["::", name],
        };
        match pattern.as_name(|name| find_object(world, name).is_some()) {
            Some(name) if name == *pattern => match find_object(world, &name) {
                None if world.has_hidden.get() => Selector::Glob(qualify(world, &name)),
                object => Selector::One(object),
            },
            _ => Selector::by_whole_name(world, Some(&absolute(pattern))),
        }
    }

    /// Selects just what `string match` would among the full names.
    pub fn by_whole_name(world: &World, pattern: Option<&Obj>) -> Selector {
        let Some(pattern) = pattern else { return Selector::All };
        world
            .only_object_matching(pattern)
            .map_or_else(|| Selector::Glob(pattern.clone()), Selector::One)
    }

    /// Asks `list` for all that can be selected: everything, or only the one that is named.
    fn narrow<T>(&self, list: impl FnOnce(Option<&Rc<Object>>) -> Vec<T>) -> Vec<T> {
        match self {
            Selector::One(None) => Vec::new(),
            Selector::One(one) => list(one.as_ref()),
            _ => list(None),
        }
    }

    pub fn admits(&self, object: &Rc<Object>) -> bool {
        match self {
            Selector::All => true,
            Selector::Glob(glob) => glob_match(glob, &object.transient_name()),
            Selector::One(one) => one.as_ref().is_some_and(|one| Rc::ptr_eq(one, object)),
        }
    }

    pub fn select(&self, list: impl FnOnce(Option<&Rc<Object>>) -> Vec<Rc<Object>>) -> Obj {
        self.narrow(list)
            .into_iter()
            .filter(|object| object.is_listed() && self.admits(object))
            .map(|object| object.transient_name())
            .collect()
    }

    /// Unlike [`Selector::select`], this keeps a class whose command has gone while it still serves.
    pub fn select_in_order(
        &self,
        list: impl FnOnce(Option<&Rc<Object>>) -> Vec<Rc<Object>>,
    ) -> Obj {
        crate::lang::nsf::names(self.narrow(list).into_iter().filter(|class| self.admits(class)))
    }

    pub fn select_mixins_from(
        &self,
        with_guards: bool,
        list: impl FnOnce(Option<&Rc<Object>>) -> Vec<Mixin>,
    ) -> Obj {
        self.select_mixins(self.narrow(list), with_guards)
    }

    pub fn select_mixins(&self, mixins: Vec<Mixin>, with_guards: bool) -> Obj {
        let show = |mixin: Mixin| {
            registration(mixin.class.name(), mixin.guard.as_ref().filter(|_| with_guards))
        };
        mixins.into_iter().filter(|mixin| self.admits(&mixin.class)).map(show).collect()
    }
}

pub fn select_filters(filters: Vec<Filter>, with_guards: bool, pattern: Option<&Obj>) -> Obj {
    let wanted = filters.iter().filter(|filter| matches(pattern, &filter.name));
    wanted
        .map(|filter| registration(&filter.name, filter.guard.as_ref().filter(|_| with_guards)))
        .collect()
}
