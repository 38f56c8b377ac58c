//! The properties of methods and forwarders, and assertions.

use super::annotate;
use super::definition::forwarding;
use super::info::{Found, is_class_only, listed};
use super::procedure::Procedure;
use crate::dispatch::arguments::Argument;
use crate::lang::common::terms::set_checks;
use crate::lang::common::{methods::set_invariants, side_of};
use crate::model::{Body, Builtin, Check, Forward, Notes, Object, Side, World, command};
use crate::query;
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

pub const COMMANDS: &[Builtin] = &[
    command!(
        "assertion",
        "object:object subcmd:oneof=subcmd|check|object-invar|class-invar arg:optional",
        |_, object, subcmd, arg| assertion(&object, subcmd, arg)
    ),
    command!(
        "property",
        "object:object -per-object:switch methodName methodProperty:oneof=methodProperty|\
         class-only|call-private|call-protected|debug|deprecated|exists|redefine-protected|returns \
         value:optional",
        property
    ),
    command!("registered", "handle", |world, handle| {
        let holder = Found::by_handle(world, handle).and_then(|found| found.holder);
        holder.map(|(holder, _)| holder.name().clone())
    }),
];

pub const OF_FORWARDERS: &[Builtin] = &[command!(
    "property",
    "object:object -per-object:switch methodName \
     forwardProperty:oneof=forwardProperty|prefix|target|verbose value:optional",
    forward_property
)];

pub fn require_method(object: &Rc<Object>, per_object: bool, name: &Obj) -> Res<Found> {
    Found::of(object, side_of(object, per_object), name).ok_or_else(|| {
        let kind = if per_object { "object method" } else { "method" };
        let message = text!["cannot lookup ", kind, " '", name, "' for ", object.name()];
        object.world.interp.fail("LOOKUP METHOD", message)
    })
}

impl Found {
    /// A private method is protected too.
    pub fn protect(&self, protected: bool, private: bool) {
        self.method.protected.set(protected || private);
        self.method.private.set(private);
        self.changed();
    }

    fn annotate(&self, change: impl FnOnce(&mut Notes)) {
        annotate(&self.method, change);
        self.changed();
    }

    pub fn note(&self, read: impl FnOnce(&Notes) -> bool) -> bool {
        self.method.notes.get().is_some_and(|notes| read(&notes))
    }
}

fn property(
    world: &World,
    object: Argument,
    per_object: bool,
    name: &Obj,
    property: &str,
    value: Option<&Obj>,
) -> Res<Obj> {
    let (interp, found) = (world.interp, require_method(&object.object()?, per_object, name));
    if property == "exists" {
        interp.reset_result();
        return Ok(interp.boolean(found.is_ok()));
    }
    let found = found?;
    if property == "returns" {
        match (value, found.command.handler::<Procedure>()) {
            (Some(value), Some(procedure)) => procedure.set_returns(value),
            (Some(value), None) => found.annotate(|notes| notes.returns = Some(value.clone())),
            (None, _) => return Ok(found.returns().unwrap_or_else(|| interp.empty())),
        }
        return Ok(interp.empty());
    }
    let (method, value) = (&found.method, value.map(|value| value.to_bool(interp)).transpose()?);
    let procedure = found.command.handler::<Procedure>();
    if let Some(flag) = procedure.as_ref().and_then(|procedure| procedure.flag(property, value)) {
        return Ok(interp.boolean(flag));
    }
    match (property, value) {
        (_, None) => {}
        ("call-protected", Some(on)) => found.protect(on, on && method.private.get()),
        ("call-private", Some(on)) => found.protect(on || method.protected.get(), on),
        ("redefine-protected", Some(on)) => {
            method.fixed.set(on);
            found.changed();
        }
        ("debug", Some(on)) => found.annotate(|notes| notes.debug = on),
        ("deprecated", Some(on)) => found.annotate(|notes| notes.deprecated = on),
        (_, Some(on)) => found.annotate(|notes| notes.class_only = on),
    }
    Ok(interp.boolean(match property {
        "call-protected" => method.protected.get(),
        "call-private" => method.private.get(),
        "redefine-protected" => method.fixed.get(),
        "debug" => found.note(|notes| notes.debug),
        "deprecated" => found.note(|notes| notes.deprecated),
        _ => is_class_only(method),
    }))
}

/// A change defines the forwarder anew, since calls in progress share the old one.
fn forward_property(
    world: &World,
    object: Rc<Object>,
    per_object: bool,
    name: &Obj,
    property: Argument,
    value: Option<&Obj>,
) -> Res<Option<Obj>> {
    let (found, property) = (require_method(&object, per_object, name)?, property.choice()?);
    let (Body::Forward(forward), Some(site)) = (&found.method.body, found.site()) else {
        return Err(world.interp.fail("FORWARD", text![name, " is not a forwarder method"]));
    };
    let mut changed = Forward::clone(forward);
    match (property, value) {
        (_, None) => {}
        ("prefix", prefix) => changed.method_prefix = prefix.cloned(),
        ("target", Some(target)) => changed.template[0] = target.clone(),
        (_, Some(on)) => changed.verbose = on.to_bool(world.interp)?,
    }
    let answer = match property {
        "prefix" => changed.method_prefix.clone(),
        "target" => Some(changed.template[0].clone()),
        _ => Some(world.interp.boolean(changed.verbose)),
    };
    if value.is_some() {
        let method = forwarding(world, changed);
        method.take_properties_of(&found.method);
        site.define(method)?;
    }
    Ok(answer)
}

pub const CHECKS: [(Check, &str); 4] = [
    (Check::Invar, "object-invar"),
    (Check::InstInvar, "class-invar"),
    (Check::Pre, "pre"),
    (Check::Post, "post"),
];

fn assertion(object: &Rc<Object>, subcmd: &str, value: Option<&Obj>) -> Res<Option<Obj>> {
    let interp = object.world.interp;
    let side = match (subcmd, value) {
        ("check", None) => return Ok(Some(query::checks(object, &CHECKS))),
        ("check", Some(words)) => {
            let wording = ["unknown check option", "all pre post object-invar class-invar"];
            return set_checks(object, words, &CHECKS, wording).map(|()| None);
        }
        ("object-invar", _) => Side::Own,
        _ if object.is_class() => Side::Instances,
        _ => return Err(interp.fail("ASSERTION", "object is not a class")),
    };
    let Some(conditions) = value else { return Ok(Some(listed(object.invariants(side)))) };
    set_invariants((object, side), conditions).map(|()| None)
}
