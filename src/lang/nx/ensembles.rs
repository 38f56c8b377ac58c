//! The children that hold slots and submethods.

use super::{Member, OBJECT, new_object};
use crate::dispatch::no_such_method;
use crate::dispatch::submethod::no_such_submethod;
use crate::lang::nsf::definition::Site;
use crate::lang::nsf::info::Found;
use crate::lang::nsf::{command, method, object_state, slots};
use crate::lifecycle::find_object;
use crate::model::{Builtin, Delegation, Given, Object, Side};
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

pub use crate::lang::nsf::objects::ENSEMBLE_CLASS as CLASS;

pub const ENSEMBLE: Delegation = Delegation { keeps_self: true, own_only: true, is_ensemble: true };

pub const METHODS: &[Member] = &[
    Member::own(method("init", "", |given| {
        given.this().extra().delegation.set(ENSEMBLE);
        given.done()
    }))
    .protected(),
    Member::own(method("defaultmethod", "", |given| {
        let message = Obj::new("ensemble dispatch called outside of method context");
        Err(given.interp().fail("CONTEXT", message))
    }))
    .protected(),
    Member::own(method("unknown", "callInfo args", unknown)).protected(),
];

/// The first argument has the receiver and the path. A direct message has only its name there.
fn unknown(given: &Given) -> Res<Obj> {
    let call = given.get(0).try_elements().filter(|call| call.len() > 2).unwrap_or_default();
    Err(match call.first().and_then(|receiver| given.world().find(receiver)) {
        Some(object) => no_such_submethod(&object, object.chain(&call[1]).targets(), &call[1..]),
        None => no_such_method(given.this(), given.get(0)),
    })
}

pub const COMMANDS: &[Builtin] = &[
    command("isSlotContainer", "object", |given| {
        let object = find_object(given.world(), given.get(0));
        given.answer(object.is_some_and(|object| slots::is_container(&object)))
    }),
    command("slotObj", "-container baseObject:object name:optional", slot_object),
];

pub const INTERNAL: &[Builtin] =
    &[command("setSlotContainerProperties", "baseObject:object containerName", |given| {
        let holder = given.object(0)?;
        let container = given.world().require(&text![holder.name(), "::", given.get(1)])?;
        mark_container(&holder, &container);
        given.done()
    })];

fn slot_object(given: &Given) -> Res<Obj> {
    let tail = given.optional(0).map_or(&b"slot"[..], Obj::bytes);
    let container = named_container(&given.object(1)?, tail)?;
    Ok(given
        .filled(2)
        .map_or_else(|| container.name().clone(), |name| text![container.name(), "::", name]))
}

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
    if tail == slots::container_name(Side::Own).as_bytes() {
        object_state(holder).has_own_slots.set(true);
    }
    Ok(container)
}

/// The child for the slots of one side, which is made if need be.
pub fn container(holder: &Rc<Object>, side: Side) -> Res<Rc<Object>> {
    named_container(holder, slots::container_name(side).as_bytes())
}

pub fn library_class(asker: &Object, name: &str) -> Res<Rc<Object>> {
    let (world, name) = (&asker.world, Obj::new(name));
    let missing =
        || world.interp.fail("LOOKUP OBJECT", text!["the class ", name, " of NX is gone"]);
    world.find(&name).filter(|class| class.is_class()).ok_or_else(missing)
}

/// The ensemble that the method at `site` stands for, which is made if there is no method.
fn ensemble_at(site: &Site) -> Res<Rc<Object>> {
    let Site { holder, side, name } = site;
    if let Some(method) = holder.method(*side, name.bytes()) {
        let kind = if *side == Side::Own { "object method" } else { "method" };
        return method.ensemble().ok_or_else(|| {
            let message = match side {
                _ if holder.delegation().is_ensemble
                    || *side == Side::Own && holder.child(name.bytes()).is_some() =>
                {
                    text![
                        "refuse to overwrite cmd ",
                        site.handle(),
                        "; delete/rename it before overwriting"
                    ]
                }
                _ => text![
                    "refuse to overwrite ",
                    kind,
                    " ",
                    name,
                    "; delete/rename ",
                    kind,
                    " first."
                ],
            };
            holder.world.interp.fail("NAME", message)
        });
    }
    site.check_name()?;
    let whole = match side {
        Side::Own => holder.require_table(Side::Own)?.qualify(name.bytes()),
        Side::Instances => text![container(holder, Side::Instances)?.name(), "::__", name],
    };
    let ensemble = new_object(&library_class(holder, CLASS)?, whole.bytes())?;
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
    if !name.bytes().iter().any(|byte| byte.is_ascii_whitespace() || *byte == 0x0b) {
        return Ok(vec![name.clone()]);
    }
    let path = name.elements(holder.world.interp)?;
    Ok(if path.is_empty() { vec![name.clone()] } else { path })
}
