//! The children that hold slots and submethods.

use super::library::{OBJECT, library_class, new_object};
use crate::dispatch::arguments::{Argument, filled};
use crate::lang::nsf::definition::Site;
use crate::lang::nsf::info::{Found, has_gap};
use crate::lang::nsf::objects::ENSEMBLE_CLASS;
use crate::lang::nsf::{object_state, slots};
use crate::lifecycle::find_object;
use crate::model::{Builtin, Delegation, Object, Side, command};
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

pub const ENSEMBLE: Delegation = Delegation { keeps_self: true, own_only: true, is_ensemble: true };

pub const COMMANDS: &[Builtin] = &[
    command!("isSlotContainer", "object", |world, name| {
        find_object(world, name).is_some_and(|object| slots::is_container(&object))
    }),
    command!(
        "slotObj",
        "-container baseObject:object name:optional",
        |_, tail, holder: Argument, name| {
            let tail = tail.map_or(&b"slot"[..], Obj::bytes);
            named_container(&holder.object()?, tail)?;
            let inside = filled(name).map(|name| text!["::", name]).unwrap_or_else(|| Obj::new(""));
            Res::Ok(text![holder.word, "::", tail, inside])
        }
    ),
];

pub const INTERNAL: &[Builtin] = &[command!(
    "setSlotContainerProperties",
    "baseObject:object containerName",
    |world, holder, tail| {
        mark_container(&holder, &world.require(&text![holder.name(), "::", tail])?)
    }
)];

/// A container is no method for those outside, and none may take its name.
fn mark_container(holder: &Rc<Object>, container: &Rc<Object>) {
    object_state(container).is_slot_container.set(true);
    if let Some(found) = Found::of(holder, Side::Own, &slots::tail(container)) {
        found.method.fixed.set(true);
        found.protect(true, false);
    }
}

fn named_container(holder: &Rc<Object>, tail: &[u8]) -> Res<Rc<Object>> {
    if let Some(container) = holder.child(tail) {
        return Ok(container);
    }
    let name = holder.require_table(Side::Own)?.qualify(tail);
    let container = new_object(&library_class(holder, OBJECT)?, name.bytes())?;
    container.require_table(Side::Own)?;
    mark_container(holder, &container);
    // The namespace may have had slots already.
    if holder.is_class() && !container.children().is_empty() {
        holder.invalidate_parameters();
    }
    if tail == slots::container_name(Side::Own).as_bytes() {
        object_state(holder).has_own_slots.set(true);
    }
    Ok(container)
}

/// The child for the slots of one side, which is made if need be.
pub fn container(holder: &Rc<Object>, side: Side) -> Res<Rc<Object>> {
    named_container(holder, slots::container_name(side).as_bytes())
}

/// The ensemble that the method at `site` stands for, which is made if there is no method.
fn ensemble_at(site: &Site) -> Res<Rc<Object>> {
    let Site { holder, side, name } = site;
    if let Some(method) = holder.method(*side, name.bytes()) {
        let is_child = || *side == Side::Own && holder.child(name.bytes()).is_some();
        let kind = if *side == Side::Own { "object method" } else { "method" };
        return method.ensemble().ok_or_else(|| {
            let what = match holder.delegation().is_ensemble || is_child() {
                true => text!["cmd ", site.handle(), "; delete/rename it before overwriting"],
                false => text![kind, " ", name, "; delete/rename ", kind, " first."],
            };
            holder.world.interp.fail("NAME", text!["refuse to overwrite ", what])
        });
    }
    site.check_name()?;
    let whole = match side {
        Side::Own => holder.require_table(Side::Own)?.qualify(name.bytes()),
        Side::Instances => text![container(holder, Side::Instances)?.name(), "::__", name],
    };
    let ensemble = new_object(&library_class(holder, ENSEMBLE_CLASS)?, whole.bytes())?;
    ensemble.extra().delegation.set(ENSEMBLE);
    if *side == Side::Instances {
        site.define(site.alias(&whole, "")?)?;
    }
    Ok(ensemble)
}

pub(super) fn site_of_path(holder: &Rc<Object>, side: Side, path: &[Obj]) -> Res<Site> {
    let inner = |site: Site, word| Ok(Site::new(&ensemble_at(&site)?, Side::Own, word));
    path[1..].iter().try_fold(Site::new(holder, side, &path[0]), inner)
}

/// The words of a method's name. One that is no list is left for the definition to refuse.
pub(super) fn path_of(holder: &Object, name: &Obj) -> Res<Vec<Obj>> {
    if !has_gap(name) {
        return Ok(vec![name.clone()]);
    }
    let path = name.elements(holder.world.interp)?;
    Ok(if path.is_empty() { vec![name.clone()] } else { path })
}
