//! An object's children, variables, precedence, filters, guards and checks.

use super::methods::Holder;
use super::selector::{classes_matching, matches};
use crate::dispatch::variables;
use crate::lifecycle::registration;
use crate::model::{Check, Link, Object, Objects};
use crate::tcl::{Obj, split_name};
use std::rc::Rc;

/// Names the method of a link, given the receiver and the message.
type Show = fn(&Link, &Object, &Obj) -> Obj;

/// A pattern without wildcards is a child's tail or its name. Any other is for `is_match`.
pub fn children(
    object: &Object,
    pattern: Option<&Obj>,
    is_match: impl Fn(&Obj, &Object) -> bool,
) -> Objects {
    let Some(pattern) = pattern else { return object.children() };
    let find = |name: &Obj| {
        let rest = name.bytes().strip_prefix(object.name().bytes());
        object.child(rest.and_then(|rest| rest.strip_prefix(b"::")).unwrap_or(name.bytes()))
    };
    match pattern.as_name(|name| find(name).is_some()) {
        Some(name) => find(&name).into_iter().collect(),
        None => object.children().into_iter().filter(|child| is_match(pattern, child)).collect(),
    }
}

pub fn variables(object: &Rc<Object>, pattern: Option<&Obj>) -> Obj {
    // Only the colon reaches a variable with `::` in its name.
    let exists = |name: &Obj| {
        split_name(name.bytes()).is_none() && object.var(name).is_some_and(|var| var.is_set())
    };
    match pattern.and_then(|pattern| pattern.as_name(exists)) {
        Some(name) => exists(&name).then_some(name).into_iter().collect(),
        None => {
            variables::names(object).into_iter().filter(|name| matches(pattern, name)).collect()
        }
    }
}

/// The filters as they are registered.
pub fn filters((object, side): Holder, with_guards: bool, pattern: Option<&Obj>) -> Obj {
    let wanted = object.filters(side).into_iter().filter(|filter| matches(pattern, &filter.name));
    wanted
        .map(|filter| registration(&filter.name, filter.guard.as_ref().filter(|_| with_guards)))
        .collect()
}

/// The filters that apply, in their order: as registered if `with_guards`, and else by `show`.
pub fn applied_filters(
    object: &Rc<Object>,
    with_guards: bool,
    pattern: Option<&Obj>,
    show: Show,
) -> Obj {
    let shown = |link: &Link| {
        let name = link.filter_name().filter(|name| matches(pattern, name))?;
        Some(if with_guards {
            registration(name, link.guard.as_ref())
        } else {
            show(link, object, name)
        })
    };
    object.shape().filters().iter().filter_map(shown).collect()
}

/// The first filter of that name that applies.
pub fn applied_filter(object: &Rc<Object>, name: &Obj, show: Show) -> Option<Obj> {
    let shape = object.shape();
    let link = shape.filters().iter().find(|link| link.filter_name() == Some(name))?;
    Some(show(link, object, name))
}

/// The assertions that are checked, by the words that a language has for them.
pub fn checks(object: &Object, words: &[(Check, &str)]) -> Obj {
    let checked = words.iter().filter(|(check, _)| object.checks(*check));
    checked.map(|(_, word)| Obj::new(word)).collect()
}

pub fn precedence(object: &Rc<Object>, intrinsic: bool, pattern: Option<&Obj>) -> Obj {
    classes_matching(&object.world, pattern, |only| object.shape().list_classes(intrinsic, only))
}
