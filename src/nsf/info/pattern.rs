//! How queries select among objects, mixins and filters.

use crate::lifecycle::{find_object, qualify, registration};
use crate::model::{Filter, Mixin, Object, World};
use crate::tcl::{Obj, glob_match, has_glob, text};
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
    pub fn new(world: &World, pattern: Option<&Obj>) -> Selector {
        match pattern {
            None => Selector::All,
            Some(name) if !has_glob(name.bytes()) => match find_object(world, name) {
                None if world.has_hidden.get() => Selector::Glob(qualify(world, name)),
                object => Selector::One(object),
            },
            Some(glob) if glob.bytes().starts_with(b":") => Selector::Glob(glob.clone()),
            Some(glob) => Selector::Glob(text!["::", glob]),
        }
    }

    pub fn admits(&self, object: &Rc<Object>) -> bool {
        match self {
            Selector::All => true,
            Selector::Glob(glob) => glob_match(glob, &object.transient_name()),
            Selector::One(one) => one.as_ref().is_some_and(|one| Rc::ptr_eq(one, object)),
        }
    }

    pub fn select(&self, objects: impl IntoIterator<Item = Rc<Object>>) -> Obj {
        objects
            .into_iter()
            .filter(|object| object.is_listed() && self.admits(object))
            .map(|object| object.transient_name())
            .collect()
    }

    pub fn select_mixins(&self, mixins: impl IntoIterator<Item = Mixin>, with_guards: bool) -> Obj {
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
