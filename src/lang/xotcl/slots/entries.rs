//! The entries in the list of a multivalued slot.

use super::settings::setting;
use crate::lifecycle::{Relation, find_object, registration};
use crate::model::{Object, World};
use crate::params::Args;
use crate::tcl::{Obj, Res, glob_match, text};
use std::rc::Rc;

fn is_pattern(value: &Obj) -> bool {
    value.bytes().iter().any(|byte| b"*[".contains(byte))
}

pub(super) fn refuse_add(slot: &Rc<Object>, args: &Args) -> Res<Obj> {
    let place = text![setting(slot, "domain")?, "->", args.get(0)];
    Err(slot
        .world
        .interp
        .fail("SLOT", text!["Property ", args.get(1), " of ", place, " ist not multivalued"]))
}

/// The entries of a relation with their guards, which `info` has left out.
pub(super) fn with_guards(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    let guards: Vec<_> = match Relation::named(args.get(0).bytes()) {
        Some(Relation::Mixin(side)) => object
            .mixin_list(side)
            .into_iter()
            .map(|mixin| (mixin.class.name().clone(), mixin.guard))
            .collect(),
        Some(Relation::Filter(side)) => {
            object.filters(side).into_iter().map(|filter| (filter.name, filter.guard)).collect()
        }
        _ => Vec::new(),
    };
    let guarded = |name: &Obj| {
        registration(
            name,
            guards.iter().find(|(known, _)| known == name).and_then(|(_, guard)| guard.as_ref()),
        )
    };
    Ok(args.get(1).elements(object.world.interp)?.iter().map(guarded).collect())
}

/// A name or pattern as it would stand in a list of objects.
pub(super) fn entry_for(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let value = args.get(0);
    match find_object(world, value) {
        Some(object) => Ok(object.name().clone()),
        None if is_pattern(value) && !value.bytes().starts_with(b"::") => Ok(text!["::", value]),
        None if is_pattern(value) || args.get(1).to_bool(world.interp)? => Ok(value.clone()),
        None => Err(world
            .interp
            .fail("LOOKUP OBJECT", text![value, " does not appear to be an object"])),
    }
}

/// The list without one value, or without all that match a pattern. Entries may have guards.
pub(super) fn without(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let (interp, value) = (world.interp, args.get(1));
    let mut entries = args.get(0).elements(interp)?;
    let guarded = args.optional(5).map(|flag| flag.to_bool(interp)).transpose()? == Some(true);
    let name_of = |entry: &Obj| match guarded.then(|| entry.try_elements()).flatten().as_deref() {
        Some([name, keyword, _]) if keyword.is("-guard") => name.clone(),
        _ => entry.clone(),
    };
    if let Some(place) = entries.iter().position(|entry| name_of(entry) == *value) {
        entries.remove(place);
    } else if is_pattern(value) {
        entries.retain(|entry| !glob_match(value, &name_of(entry)));
    } else if !args.get(2).to_bool(interp)? {
        let names: Obj = entries.iter().map(name_of).collect();
        let message = text![
            value,
            " is not a ",
            args.get(4),
            " of ",
            args.get(3),
            " (valid are: ",
            names,
            ")"
        ];
        return Err(interp.fail("SLOT", message));
    }
    Ok(Obj::list(&entries))
}
