//! The languages that an interpreter has, and those that a script needs.

use super::selection::{existing, is_typed, lies_within, related_classes};
use crate::lang::nsf::state;
use crate::lang::nsf::syntax::NOTATION;
use crate::lang::{nsf, xotcl, xotcl2};
use crate::model::{Body, Flag, Method, Object, ObjectSet, World};
use crate::sort;
use crate::tcl::{Namespace, Obj, Res};
use std::rc::Rc;

pub const REQUIRE_NX: &str = "\
if {[info commands ::nsf::internal::install] eq \"\"} {package require nsf 2.4}
::nsf::internal::install nx
";

fn has_classic(world: &World) -> bool {
    world.has_installed(xotcl::NAME)
}

/// What lies within the languages' namespaces is left out of the whole program, unless it is exported.
pub fn is_of_library(world: &World, namespace: &Namespace) -> bool {
    lies_within(namespace, &["xotcl", "nsf", "nx"][..if nsf::is_loaded(world) { 3 } else { 1 }])
}

/// The objects that came with nsf's languages.
pub fn typed_library(world: &World) -> ObjectSet {
    if !nsf::is_loaded(world) {
        return ObjectSet::default();
    }
    let objects = state(world).library.borrow();
    objects.iter().filter_map(|object| object.upgrade()).filter(|one| !one.is_dead()).collect()
}

/// The objects that came with any language.
pub fn predefined(world: &World) -> Res<ObjectSet> {
    let list = || world.interp.get_var(&Obj::new("::xotcl::serializer::predefined"));
    // The list has all that was there when XOTcl 1.7 came.
    let earlier = existing(world, has_classic(world).then(list).transpose()?.as_ref())?;
    let classic = earlier.iter().filter(|one| !is_typed(one));
    Ok(classic.cloned().chain(typed_library(world)).collect())
}

/// Whether the method is defined as nsf's languages do it. Either can give the other's objects one.
pub fn is_typed_method(holder: &Object, method: &Method) -> bool {
    if !nsf::is_loaded(&holder.world) || !has_classic(&holder.world) {
        return is_typed(holder);
    }
    let own = match &method.body {
        Body::Scripted(scripted) => {
            scripted.signature.as_ref().map(|signature| *signature.notation == NOTATION)
        }
        Body::Accessor(accessor) => {
            accessor.parameter.as_ref().map(|one| *one.notation == NOTATION)
        }
        Body::Forward(forward) => Some(forward.is_extended()),
        Body::Alias(alias) => Some(alias.by_name.is_some()),
        Body::Native(_) | Body::Foreign(_) => None,
    };
    own.unwrap_or_else(|| is_typed(holder))
}

fn is_of_xotcl(object: &Rc<Object>) -> bool {
    lies_within(&object.home(), &["xotcl"])
}

/// Whether any object has to do with XOTcl 2.4, or has changed it.
pub fn uses_xotcl(world: &World) -> bool {
    let library = typed_library(world);
    let is_refined = |object: &Rc<Object>| {
        object.sides().any(|side| {
            let is_added =
                |(_, method): &(Obj, Rc<Method>)| !method.is_stock() && method.object().is_none();
            object.mixins(side).is_some()
                || object.has_filters(side)
                || object.methods(side).iter().any(is_added)
        })
    };
    let makes_use = |object: &Rc<Object>| match is_of_xotcl(object) {
        true => !library.contains(object) || object.is_active() || is_refined(object),
        false => related_classes(object).iter().any(is_of_xotcl),
    };
    world.all_objects().iter().any(makes_use)
}

/// Removes XOTcl 2.4, unless the program has made use of it. Tells whether it is gone.
pub fn withdraw_xotcl(world: &World) -> bool {
    let library = typed_library(world);
    if !world.has_installed(xotcl2::NAME) || uses_xotcl(world) {
        return false;
    }
    let mut own: Vec<_> = library.iter().filter(|one| is_of_xotcl(one)).collect();
    sort::by_number(&mut own, |one| one.is(Flag::Root).into());
    own.iter().for_each(|one| one.delete_command());
    world.interp.find_namespace(&Obj::new("::xotcl")).inspect(Namespace::delete);
    world.forget_installed(xotcl2::NAME);
    true
}
