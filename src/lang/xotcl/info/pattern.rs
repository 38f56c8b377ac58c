//! How the options of `info` select from a list.

use crate::lifecycle::{find_object, registration};
use crate::model::{Mixin, Object, World};
use crate::tcl::{Obj, Res, glob_match, text};
use std::rc::Rc;

pub fn matches(pattern: Option<&Obj>, name: &Obj) -> bool {
    pattern.is_none_or(|pattern| glob_match(pattern, name))
}

/// The names of the classes that match, where a pattern is for the whole name.
pub fn matching_classes(
    world: &World,
    pattern: Option<&Obj>,
    list: impl FnOnce(Option<&Rc<Object>>) -> Vec<Rc<Object>>,
) -> Obj {
    let selector = pattern.map_or(Selector::All, |pattern| Selector::glob(world, pattern.clone()));
    let classes = selector.narrow(list).into_iter().filter(|class| selector.admits(class));
    classes.map(|class| class.name().clone()).collect()
}

/// Where an option has modifiers, a pattern with a dash is a misspelt one.
pub fn refuse_modifier<'p>(
    subject: &Object,
    option: &str,
    pattern: Option<&'p Obj>,
) -> Res<Option<&'p Obj>> {
    match pattern.filter(|pattern| pattern.bytes().starts_with(b"-")) {
        Some(word) => Err(subject
            .world
            .interp
            .fail("OPTION", text!["info ", option, ": unknown modifier ", word])),
        None => Ok(pattern),
    }
}

/// A pattern for objects. Without wildcards it names one, and the answer is its name, not a list.
pub enum Selector {
    All,
    Glob(Obj),
    /// A pattern that can match only this object. The answer is a list.
    Exact(Option<Rc<Object>>),
    One(Option<Rc<Object>>),
}

impl Selector {
    pub fn new(subject: &Object, option: &str, pattern: Option<&Obj>) -> Res<Selector> {
        let world = &subject.world;
        let Some(pattern) = refuse_modifier(subject, option, pattern)? else {
            return Ok(Selector::All);
        };
        Ok(match pattern.as_name(|name| find_object(world, name).is_some()) {
            Some(name) if name == *pattern => Selector::One(find_object(world, &name)),
            _ if pattern.bytes().starts_with(b"::") => Selector::glob(world, pattern.clone()),
            _ => Selector::glob(world, text!["::", pattern]),
        })
    }

    fn glob(world: &World, pattern: Obj) -> Selector {
        world.only_object_matching(&pattern).map_or(Selector::Glob(pattern), Selector::Exact)
    }

    /// Asks `list` for all that can be selected: everything, or only the one that is named.
    fn narrow<T>(&self, list: impl FnOnce(Option<&Rc<Object>>) -> Vec<T>) -> Vec<T> {
        match self {
            Selector::All | Selector::Glob(_) => list(None),
            Selector::Exact(one) | Selector::One(one) => {
                one.as_ref().map_or_else(Vec::new, |one| list(Some(one)))
            }
        }
    }

    fn admits(&self, object: &Rc<Object>) -> bool {
        match self {
            Selector::All => true,
            Selector::Glob(glob) => glob_match(glob, &object.transient_name()),
            Selector::Exact(one) | Selector::One(one) => {
                one.as_ref().is_some_and(|one| Rc::ptr_eq(one, object))
            }
        }
    }

    pub fn select(&self, list: impl FnOnce(Option<&Rc<Object>>) -> Vec<Rc<Object>>) -> Obj {
        let mut names = self
            .narrow(list)
            .into_iter()
            .filter(|object| object.is_listed() && self.admits(object))
            .map(|object| object.name().clone());
        match self {
            Selector::One(_) => names.next().unwrap_or_else(|| Obj::new("")),
            _ => names.collect(),
        }
    }

    pub fn select_mixins(
        &self,
        with_guards: bool,
        list: impl FnOnce(Option<&Rc<Object>>) -> Vec<Mixin>,
    ) -> Obj {
        if !with_guards {
            return self.select(|only| list(only).into_iter().map(|mixin| mixin.class).collect());
        }
        self.narrow(list)
            .iter()
            .filter(|mixin| self.admits(&mixin.class))
            .map(|mixin| registration(mixin.class.name(), mixin.guard.as_ref()))
            .collect()
    }
}
