//! The slots for mixins and filters.

use super::{RELATION_SLOT, setup, values};
use crate::lang::nsf::info::Selector;
use crate::lang::nsf::method;
use crate::lang::nsf::objects::relate;
use crate::lang::nsf::slots::setting;
use crate::lang::nx::Member;
use crate::lifecycle::{self, Relation, find_object, split_guard};
use crate::model::{Given, Object, Side};
use crate::tcl::{Obj, Res, glob_match, has_glob, text};
use std::rc::Rc;

pub const METHODS: &[Member] = &[
    Member::own(method("init", "args", |given| {
        setup::set_up_relation(given.this()).and_then(|()| given.done())
    }))
    .protected(),
    Member::own(
        method("value=add", "object prop value {pos 0}", add).usage("obj prop value ?pos?"),
    ),
    Member::own(method("value=clear", "obj prop", |given| {
        let (object, relation) = subject(given, 0)?;
        let old = relation.get(&object)?;
        relate(&object, relation, &given.interp().empty()).map(|_| old)
    })),
    Member::own(method("value=delete", "-nocomplain:switch obj prop args", delete)),
    Member::shared("value=get", "relation::get"),
    Member::shared("value=set", "relation::set"),
];

const GUARD: Member = Member::own(method("value=guard", "obj prop name guard:optional", guard));

pub const OF_MIXINS: &[Member] = &[
    GUARD,
    Member::own(method("value=classes", "obj prop pattern:optional", |given| {
        let (object, relation) = subject(given, 0)?;
        let Relation::Mixin(side) = relation else { return given.done() };
        Ok(Selector::new(given.world(), given.optional(2))
            .select_mixins(object.mixin_list(side), false))
    })),
];

pub const OF_FILTERS: &[Member] = &[
    GUARD,
    Member::own(method("value=methods", "obj prop pattern:optional", |given| {
        let (object, relation) = subject(given, 0)?;
        let names = relation
            .get(&object)?
            .elements(given.interp())?
            .into_iter()
            .map(|entry| split_guard(&entry).0);
        Ok(names
            .filter(|name| given.optional(2).is_none_or(|pattern| glob_match(pattern, name)))
            .collect())
    })),
];

/// What the accessor of a relation's slot takes.
pub fn syntax(slot: &Object) -> Option<Obj> {
    slot.class().filter(|class| class.name().is(RELATION_SLOT))?;
    Some(Obj::new(match setting(slot, "elementtype")?.bytes() {
        b"mixinreg" => {
            "add /class/|classes ?/pattern/?|clear|delete /class/|get|guard /class/ /?expr?/|set /class .../"
        }
        b"filterreg" => {
            "add /filter/|clear|delete /filter/|get|guard /filter/ ?/expr/?|methods ?/pattern/?|set /filter .../"
        }
        _ => return None,
    }))
}

/// The object and the relation that the parameters from `first` on name.
fn subject(given: &Given, first: usize) -> Res<(Rc<Object>, Relation)> {
    let (object, relation) =
        (given.object(first)?, Relation::parse(given.world(), given.get(first + 1))?);
    relation.get(&object)?;
    Ok((object, relation))
}

fn add(given: &Given) -> Res<Obj> {
    let (object, relation) = subject(given, 0)?;
    relate(
        &object,
        relation,
        &values::insert(given, &relation.get(&object)?, given.get(2).clone())?,
    )
}

fn delete(given: &Given) -> Res<Obj> {
    let ((object, relation), interp) = (subject(given, 1)?, given.interp());
    let (is_quiet, value) = match given.rest(3) {
        [value] => (given.switch(0), value),
        [flag, value] if flag.is("-nocomplain") => (true, value),
        _ => {
            return Err(interp.wrong_args(Obj::new(
                "wrong # args: should be \"value=delete ?-nocomplain? obj prop value\"",
            )));
        }
    };
    let (is_pattern, names_class) =
        (has_glob(value.bytes()), !matches!(relation, Relation::Filter(_)));
    let wanted = match find_object(given.world(), value).filter(|_| names_class) {
        Some(class) => class.name().clone(),
        None if names_class && is_pattern && !value.bytes().starts_with(b"::") => {
            text!["::", value]
        }
        None if names_class && !is_pattern && !is_quiet => {
            return Err(interp.fail("RELATION", text![value, " does not appear to be an object"]));
        }
        None => value.clone(),
    };
    let old = relation.get(&object)?;
    let mut entries = old.elements(interp)?;
    let count = entries.len();
    entries.retain(|entry| {
        let name = split_guard(entry).0;
        name != wanted && !(is_pattern && glob_match(&wanted, &name))
    });
    if entries.len() == count && !is_pattern && !is_quiet {
        let message = text![
            wanted,
            " is not a ",
            given.get(2),
            " of ",
            object.name(),
            " (valid are: ",
            old,
            ")"
        ];
        return Err(interp.fail("RELATION", message));
    }
    relate(&object, relation, &Obj::list(&entries))
}

fn guard(given: &Given) -> Res<Obj> {
    let ((object, relation), name) = (subject(given, 0)?, given.get(2));
    let Some(guard) = given.optional(3) else {
        let class =
            find_object(given.world(), name).filter(|_| matches!(relation, Relation::Mixin(_)));
        let name = class.as_ref().map_or(name, |class| class.name());
        let entries = relation.get(&object)?.elements(given.interp())?;
        return given.or_empty(
            entries
                .iter()
                .map(split_guard)
                .find(|(own, _)| own == name)
                .and_then(|(_, guard)| guard),
        );
    };
    let set = |kind: &str, side: Side, set: fn(&Rc<Object>, Side, &Obj, &Obj) -> bool| {
        crate::lang::nsf::methods::guarded(&object, kind, name, set(&object, side, name, guard))
    };
    match relation {
        Relation::Mixin(side) => set("mixin", side, lifecycle::guard_mixin),
        Relation::Filter(side) => set("filter", side, |object, side, name, guard| {
            lifecycle::guard_filter(object, side, name, guard)
        }),
        _ => set("relation", Side::Own, |_, _, _, _| false),
    }
}
