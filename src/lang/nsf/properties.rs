//! The properties of methods and forwarders, and assertions.

use super::definition::forwarding;
use super::info::Found;
use super::procedure::Procedure;
use super::{annotate, command, side_of};
use crate::model::{Body, Builtin, Check, Forward, Given, Notes, Object, Side, braced};
use crate::tcl::{Code, Obj, Res, text};
use std::rc::Rc;

pub const COMMANDS: &[Builtin] = &[
    command(
        "assertion",
        "object:object subcmd:oneof=subcmd|check|object-invar|class-invar arg:optional",
        assertion,
    ),
    command(
        "property",
        "object:object -per-object:switch methodName methodProperty:oneof=methodProperty|class-only|call-private|call-protected|debug|deprecated|exists|redefine-protected|returns value:optional",
        property,
    ),
    command("registered", "handle", |given| {
        let found = Found::by_handle(given.world(), given.get(0));
        given
            .or_empty(found.and_then(|found| found.holder).map(|(holder, _)| holder.name().clone()))
    }),
];

pub const OF_FORWARDERS: &[Builtin] = &[command(
    "property",
    "object:object -per-object:switch methodName forwardProperty:oneof=forwardProperty|prefix|target|verbose value:optional",
    forward_property,
)];

#[cold]
pub fn no_such_method(object: &Object, per_object: bool, name: &Obj) -> Code {
    let kind = if per_object { "object method" } else { "method" };
    object
        .world
        .interp
        .fail("LOOKUP METHOD", text!["cannot lookup ", kind, " '", name, "' for ", object.name()])
}

fn find(given: &Given) -> Res<Res<Found>> {
    let (object, name) = (given.object(0)?, given.get(2));
    let found = Found::of(&object, side_of(&object, given.switch(1)), name);
    Ok(found.ok_or_else(|| no_such_method(&object, given.switch(1), name)))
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

fn property(given: &Given) -> Res<Obj> {
    let property = given.choice(3)?;
    let found = match find(given)? {
        found if property == "exists" => {
            given.interp().reset_result();
            return given.answer(found.is_ok());
        }
        found => found?,
    };
    if property == "returns" {
        if let Some(value) = given.optional(4) {
            found.annotate(|notes| notes.returns = Some(value.clone()));
        }
        return given.or_empty(found.returns());
    }
    let (method, value) = (&found.method, given.boolean(4)?);
    if let Some(flag) =
        found.command.handler::<Procedure>().as_ref().and_then(|procedure| procedure.flag(property))
    {
        flag.set(value.unwrap_or(flag.get()));
        return given.answer(flag.get());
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
    given.answer(match property {
        "call-protected" => method.protected.get(),
        "call-private" => method.private.get(),
        "redefine-protected" => method.fixed.get(),
        "debug" => found.note(|notes| notes.debug),
        "deprecated" => found.note(|notes| notes.deprecated),
        _ => super::info::is_class_only(method),
    })
}

/// A change defines the forwarder anew, since calls in progress share the old one.
fn forward_property(given: &Given) -> Res<Obj> {
    let (found, property) = (find(given)??, given.choice(3)?);
    let (Body::Forward(forward), Some(site)) = (&found.method.body, found.site()) else {
        return Err(given
            .interp()
            .fail("FORWARD", text![given.get(2), " is not a forwarder method"]));
    };
    let mut changed = Forward::clone(forward);
    match (property, given.optional(4)) {
        (_, None) => {}
        ("prefix", prefix) => changed.method_prefix = prefix.cloned(),
        ("target", Some(target)) => (changed.template[0], changed.bound) = (target.clone(), None),
        (_, Some(on)) => changed.verbose = on.to_bool(given.interp())?,
    }
    let answer = match property {
        "prefix" => changed.method_prefix.clone(),
        "target" => Some(changed.template[0].clone()),
        _ => Some(given.interp().boolean(changed.verbose)),
    };
    if given.optional(4).is_some() {
        let method = forwarding(given.world(), changed);
        method.take_properties_of(&found.method);
        site.define(method)?;
    }
    given.or_empty(answer)
}

const CHECKS: [(Check, &str); 4] = [
    (Check::Invar, "object-invar"),
    (Check::InstInvar, "class-invar"),
    (Check::Pre, "pre"),
    (Check::Post, "post"),
];

fn check(given: &Given, object: &Rc<Object>) -> Res<Obj> {
    let Some(words) = given.optional(2) else {
        return Ok(CHECKS
            .iter()
            .filter(|(check, _)| object.checks(*check))
            .map(|(_, name)| Obj::new(name))
            .collect());
    };
    let mut checks = Vec::new();
    for word in words.elements(given.interp())? {
        let before = checks.len();
        checks.extend(
            CHECKS
                .iter()
                .filter(|(_, name)| word.is(name) || word.is("all"))
                .map(|(check, _)| *check),
        );
        if checks.len() == before {
            let valid = "', valid: all pre post object-invar class-invar";
            return Err(given.interp().fail(
                "CHECK",
                text!["unknown check option in command '", object.name(), " check ", words, valid],
            ));
        }
    }
    object.set_checks(checks);
    given.done()
}

fn assertion(given: &Given) -> Res<Obj> {
    let object = given.object(0)?;
    let side = match given.choice(1)? {
        "check" => return check(given, &object),
        "object-invar" => Side::Own,
        _ if object.is_class() => Side::Instances,
        _ => return Err(given.interp().fail("ASSERTION", Obj::new("object is not a class"))),
    };
    let Some(conditions) = given.optional(2) else { return Ok(braced(object.invariants(side))) };
    let conditions = conditions.elements(given.interp())?;
    object.facet(side).invariants.set((!conditions.is_empty()).then(|| Obj::list(&conditions)));
    given.done()
}
