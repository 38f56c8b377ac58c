//! The queries of `::nsf::methods::object::info`.

use super::found::{handle, look_up};
use super::listing::{Listing, applicable_slots, is_instance, select_slots};
use super::pattern::mixins;
use super::sides;
use crate::dispatch::quick;
use crate::lang::nsf::slots;
use crate::model::{Builtin, Link, Object, Side, method};
use crate::query::{self, Holder, names};
use crate::tcl::{Obj, glob_match, tail_of};
use std::rc::Rc;
use std::slice::from_ref;

pub const OF_OBJECTS: &[Builtin] = &[
    method!("baseclass", "", |object| {
        object.system().and_then(|system| system.root.get()).map(|root| root.name().clone())
    }),
    method!("children", "-type:class pattern:optional", children).quick(quick::query),
    method!("class", "", |object| object.class().map(|class| class.name().clone()))
        .quick(quick::query),
    sides::FILTER_GUARD,
    sides::FILTERS,
    sides::FORWARD,
    method!("hasmixin", "class:class", |object, class| has_class(object, &class, true))
        .quick(quick::query),
    method!("hasnamespace", "", |object| object.table(Side::Own).is_some()).quick(quick::query),
    method!("hastype", "class:class", |object, class| has_class(object, &class, false))
        .quick(quick::query),
    method!("lookupfilter", "filter", |object, filter| {
        query::applied_filter(object, filter, filter_handle)
    }),
    method!("lookupfilters", "-guards:switch pattern:optional", |object, guards, pattern| {
        query::applied_filters(object, guards, pattern, filter_handle)
    }),
    method!("lookupmethod", "name", lookup_method).quick(quick::query),
    method!(
        "lookupmethods",
        "-callprotection:oneof=callprotection -incontext:switch -type:oneof=methodtype \
         -nomixins:switch -path:switch -source:oneof=definitionsource pattern:optional",
        |object, protection, in_context, kind, no_mixins, with_paths, source, pattern| {
            let listing = Listing { protection, kind, source, with_paths, pattern };
            listing.look_up(object, !no_mixins, in_context)
        }
    ),
    method!(
        "lookupmixins",
        "-guards:switch pattern:objpattern,optional",
        |holder: Holder, guards, pattern| mixins(holder, true, guards, pattern)
    ),
    method!(
        "lookupslots",
        "-source:oneof=definitionsource -type:class pattern:optional",
        applicable_slots
    ),
    sides::METHOD,
    method!(
        "methods",
        "-callprotection:oneof=callprotection -type:oneof=methodtype -path:switch pattern:optional",
        |holder: Holder, protection, kind, with_paths, pattern| {
            Listing { protection, kind, source: "", with_paths, pattern }.list_one(holder)
        }
    ),
    sides::MIXIN_GUARD,
    method!("mixins", "-guards:switch pattern:objpattern,optional", |object, guards, pattern| {
        mixins((object, Side::Own), false, guards, pattern)
    }),
    method!("name", "", slots::tail).quick(quick::query),
    method!("parent", "", |object| Obj::new(object.home().name())).quick(quick::query),
    method!("precedence", "-intrinsic:switch pattern:optional", query::precedence)
        .quick(quick::query),
    method!("slotobjects", "-type:class pattern:optional", |holder: Holder, kind, pattern| {
        select_slots([holder], "", kind, pattern)
    }),
    method!("vars", "pattern:optional", query::variables).quick(quick::query),
];

fn has_class(object: &Rc<Object>, class: &Rc<Object>, as_mixin: bool) -> bool {
    let shape = object.shape();
    shape.place(class).is_some_and(|place| (place < shape.mixins().len()) == as_mixin)
}

/// A pattern with wildcards is for the last part of the name.
fn children(object: &Object, class: Option<Rc<Object>>, pattern: Option<&Obj>) -> Obj {
    let is_match =
        |pattern: &Obj, child: &Object| glob_match(pattern, tail_of(child.name().bytes()));
    let wanted = |child: &Rc<Object>| child.is_listed() && is_instance(child, class.as_ref());
    names(query::children(object, pattern, is_match).into_iter().filter(wanted))
}

fn filter_handle(link: &Link, object: &Object, name: &Obj) -> Obj {
    let (holder, side) = link.holder(object);
    handle(holder, side, from_ref(name))
}

fn lookup_method(object: &Rc<Object>, name: &Obj) -> Option<Obj> {
    let found = look_up(object, name)?;
    match (&found.holder, name.is_absolute()) {
        (Some((holder, side)), false) => Some(handle(holder, *side, from_ref(name))),
        _ => found.registration_handle(),
    }
}
