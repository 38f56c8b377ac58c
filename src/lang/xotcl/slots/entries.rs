//! The entries in the list of a multivalued slot.

use super::settings::{current_object, setting};
use crate::lifecycle::{Relation, find_object, split_guard};
use crate::model::{Object, World};
use crate::tcl::{Interp, Obj, Res, glob_match, text};

fn is_pattern(value: &Obj) -> bool {
    value.bytes().iter().any(|byte| b"*[".contains(byte))
}

pub(super) fn refuse_add(world: &World, owner: &Obj, prop: &Obj) -> Res {
    let domain = setting(&current_object(world)?, "domain")?;
    let message = text!["Property ", prop, " of ", domain, "->", owner, " ist not multivalued"];
    Err(world.interp.fail("SLOT", message))
}

/// The entries of a relation with their guards, which `info` has left out.
pub(super) fn with_guards(object: &Object, prop: &Obj, entries: &Obj) -> Res<Obj> {
    let relation = Relation::named(prop.bytes()).unwrap_or(Relation::Class);
    Ok(Obj::list(&relation.with_guards(object, &entries.elements(object.world.interp)?)))
}

/// A name or pattern as it would stand in a list of objects.
pub(super) fn entry_for(world: &World, value: &Obj, nocomplain: &Obj) -> Res<Obj> {
    let interp = world.interp;
    match find_object(world, value) {
        Some(object) => Ok(object.name().clone()),
        None if is_pattern(value) && !value.is_absolute() => Ok(text!["::", value]),
        None if is_pattern(value) || nocomplain.to_bool(interp)? => Ok(value.clone()),
        None => Err(interp.fail("LOOKUP OBJECT", text![value, " does not appear to be an object"])),
    }
}

/// The list without one value, or without all that match a pattern. Entries may have guards.
pub(super) fn without(
    interp: Interp,
    entries: &Obj,
    value: &Obj,
    nocomplain: &Obj,
    obj: &Obj,
    prop: &Obj,
    guarded: Option<&Obj>,
) -> Res<Obj> {
    let mut entries = entries.elements(interp)?;
    let guarded = guarded.map(|flag| flag.to_bool(interp)).transpose()? == Some(true);
    let name_of = |entry: &Obj| if guarded { split_guard(entry).0 } else { entry.clone() };
    if let Some(place) = entries.iter().position(|entry| name_of(entry) == *value) {
        entries.remove(place);
    } else if is_pattern(value) {
        entries.retain(|entry| !glob_match(value, &name_of(entry)));
    } else if !nocomplain.to_bool(interp)? {
        let names: Obj = entries.iter().map(name_of).collect();
        let message = text![value, " is not a ", prop, " of ", obj, " (valid are: ", names, ")"];
        return Err(interp.fail("SLOT", message));
    }
    Ok(Obj::list(&entries))
}
