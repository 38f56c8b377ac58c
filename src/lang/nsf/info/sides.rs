//! The queries that objects and classes have alike. They are declared for objects.

use super::listing::Listing;
use super::method::{FORWARD_FLAGS, about};
use crate::lang::common::terms::forward_words;
use crate::model::{Body, Builtin, Forward, Object, method};
use crate::query::{self, Holder};
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

pub const FILTER_GUARD: Builtin = method!("filterguard", "filter", |holder: Holder, filter| {
    let (object, side) = holder;
    let guard = query::filter_guard(holder, filter);
    guard.map_or_else(|| no_registration(object, filter, object.filters(side).is_empty()), Ok)
});

pub const MIXIN_GUARD: Builtin = method!("mixinguard", "mixin", |holder: Holder, mixin| {
    let (object, side) = holder;
    let guard = query::mixin_guard(holder, mixin);
    guard.map_or_else(|| no_registration(object, mixin, object.mixins(side).is_none()), Ok)
});

pub const FILTERS: Builtin = method!("filters", "-guards:switch pattern:optional", query::filters);

pub const FORWARD: Builtin = method!("forward", "-definition:switch pattern:optional", forwarders);

pub const METHOD: Builtin = method!(
    "method",
    "subcmd:oneof=subcmd|args|body|definition|exists|registrationhandle|definitionhandle|origin|\
     parameter|syntax|type|precondition|postcondition|submethods|returns|disassemble name",
    |holder: Holder, subcmd, name| about(holder, subcmd, name, None)
);

fn no_registration(object: &Object, name: &Obj, has_none: bool) -> Res<Option<Obj>> {
    let message = || text!["info guard: can't find filter/mixin ", name];
    if has_none { Ok(None) } else { Err(object.world.interp.fail("GUARD", message())) }
}

pub fn forwarder((object, side): Holder, name: &Obj) -> Res<Rc<Forward>> {
    match object.method(side, name.bytes()).as_ref().map(|method| &method.body) {
        Some(Body::Forward(forward)) => Ok(forward.clone()),
        _ => Err(object.world.interp.fail("FORWARD", text!["'", name, "' is not a forwarder"])),
    }
}

fn forwarders(holder: Holder, definition: bool, pattern: Option<&Obj>) -> Res<Obj> {
    if !definition {
        let listing = Listing { protection: "all", ..Listing::of_kind("forwarder", pattern) };
        return Ok(listing.list([holder]));
    }
    let forward = forwarder(holder, pattern.unwrap_or(&Obj::new("")))?;
    Ok(Obj::list(&forward_words(&forward, FORWARD_FLAGS)))
}
