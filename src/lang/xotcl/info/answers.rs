//! How the options of `info` read a pattern, and answer with objects and guards.

use crate::lifecycle::Relation;
use crate::model::{Object, Objects, Side};
use crate::query::{self, Holder, Only, Selector, names};
use crate::tcl::{Obj, Res, text};

/// Where an option has modifiers, a pattern with a dash is a misspelt one.
pub fn refuse_modifier(subject: &Object, option: &str, pattern: Option<&Obj>) -> Res {
    let Some(word) = pattern.filter(|word| word.bytes().starts_with(b"-")) else { return Ok(()) };
    Err(subject.world.interp.fail("OPTION", text!["info ", option, ": unknown modifier ", word]))
}

fn selector(subject: &Object, option: &str, pattern: Option<&Obj>) -> Res<Selector> {
    refuse_modifier(subject, option, pattern)?;
    Ok(Selector::new(&subject.world, pattern, b"::"))
}

/// For a pattern without wildcards the answer is a name, and not a list.
pub fn objects(
    subject: &Object,
    option: &str,
    pattern: Option<&Obj>,
    list: impl FnOnce(Only) -> Objects,
) -> Res<Option<Obj>> {
    let selector = selector(subject, option, pattern)?;
    let mut listed = selector.select(list).filter(|object| object.is_listed());
    Ok(match selector {
        Selector::Named(_) => listed.next().map(|object| object.name().clone()),
        _ => Some(names(listed)),
    })
}

pub fn mixins(
    holder @ (subject, side): Holder,
    inherited: bool,
    with_guards: bool,
    pattern: Option<&Obj>,
) -> Res<Option<Obj>> {
    let option = if side == Side::Own { "mixin" } else { "instmixin" };
    let list = |only: Only| query::mixins(holder, inherited, with_guards, only);
    if with_guards {
        return Ok(Some(selector(subject, option, pattern)?.select_mixins(true, list)));
    }
    objects(subject, option, pattern, |only| list(only).into_iter().map(|one| one.class).collect())
}

/// A pattern is matched against the tail.
pub fn children(object: &Object, pattern: Option<&Obj>) -> Objects {
    query::children(object, pattern, |pattern, child| {
        child.command().is_some_and(|command| command.tail_matches(pattern))
    })
}

pub fn parent(object: &Object) -> Obj {
    Obj::new(object.home().name())
}

/// XOTcl 1.6 complains about a class only once it has some registration.
fn guard((object, side): Holder, name: &Obj, relation: fn(Side) -> Relation) -> Res<Option<Obj>> {
    let has_none = || !object.has_filters(side) && object.mixins(side).is_none();
    let guard = relation(side).guard(object, name);
    let guard = guard.or_else(|| (side == Side::Instances && has_none()).then_some(None));
    let message = || text!["info (*)guard: can't find filter/mixin ", name];
    guard.ok_or_else(|| object.world.interp.fail("GUARD", message()))
}

pub fn filter_guard(holder: Holder, filter: &Obj) -> Res<Option<Obj>> {
    guard(holder, filter, Relation::Filter)
}

pub fn mixin_guard(holder: Holder, mixin: &Obj) -> Res<Option<Obj>> {
    guard(holder, mixin, Relation::Mixin)
}
