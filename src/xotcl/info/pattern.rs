//! How the options of `info` select from a list.

use crate::lifecycle::{find_object, registration};
use crate::model::{Mixin, Object};
use crate::tcl::{Obj, Res, glob_match, has_glob, text};
use std::rc::Rc;

pub fn matches(pattern: Option<&Obj>, name: &Obj) -> bool {
    pattern.is_none_or(|pattern| glob_match(pattern, name))
}

pub fn matching(pattern: Option<&Obj>, names: impl IntoIterator<Item = Obj>) -> Obj {
    names.into_iter().filter(|name| matches(pattern, name)).collect()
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
    One(Option<Rc<Object>>),
}

impl Selector {
    pub fn new(subject: &Object, option: &str, pattern: Option<&Obj>) -> Res<Selector> {
        Ok(match refuse_modifier(subject, option, pattern)? {
            None => Selector::All,
            Some(name) if !has_glob(name.bytes()) => {
                Selector::One(find_object(&subject.world, name))
            }
            Some(glob) if glob.bytes().starts_with(b"::") => Selector::Glob(glob.clone()),
            Some(glob) => Selector::Glob(text!["::", glob]),
        })
    }

    fn admits(&self, object: &Rc<Object>) -> bool {
        match self {
            Selector::All => true,
            Selector::Glob(glob) => glob_match(glob, &object.transient_name()),
            Selector::One(one) => one.as_ref().is_some_and(|one| Rc::ptr_eq(one, object)),
        }
    }

    pub fn select(&self, objects: impl IntoIterator<Item = Rc<Object>>) -> Obj {
        let mut names = objects
            .into_iter()
            .filter(|object| object.is_listed() && self.admits(object))
            .map(|object| object.name().clone());
        match self {
            Selector::One(_) => names.next().unwrap_or_else(|| Obj::new("")),
            _ => names.collect(),
        }
    }

    pub fn select_mixins(&self, mixins: Vec<Mixin>, with_guards: bool) -> Obj {
        if !with_guards {
            return self.select(mixins.into_iter().map(|mixin| mixin.class));
        }
        mixins
            .iter()
            .filter(|mixin| self.admits(&mixin.class))
            .map(|mixin| registration(mixin.class.name(), mixin.guard.as_ref()))
            .collect()
    }
}
