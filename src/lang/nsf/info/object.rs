//! The queries of `::nsf::methods::object::info`.

use super::listing::{self, Listing, is_class_only, is_from, signature};
use super::pattern::{Selector, matches};
use super::{Found, handle, method as about};
use crate::dispatch::variables;
use crate::lang::nsf::{OWN, method, names, slots};
use crate::lifecycle::registration;
use crate::model::{Builtin, Given, Link, Object, Origin, Side};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

pub const OF_OBJECTS: &[Builtin] = &[
    method("baseclass", "", |given| {
        given.or_empty(
            given
                .this()
                .system()
                .and_then(|system| system.root.get())
                .map(|root| root.name().clone()),
        )
    }),
    method("children", "-type:class pattern:optional", children),
    method("class", "", |given| {
        given.or_empty(given.this().class().map(|class| class.name().clone()))
    }),
    method("filterguard", "filter", listing::filter_guard::<OWN>),
    method("filters", "-guards:switch pattern:optional", listing::filters::<OWN>),
    method("forward", "-definition:switch pattern:optional", listing::forwarders::<OWN>),
    method("hasmixin", "class:class", |given| has_class(given, true)),
    method("hasnamespace", "", |given| given.answer(given.this().table(Side::Own).is_some())),
    method("hastype", "class:class", |given| has_class(given, false)),
    method("lookupfilter", "filter", |given| {
        let shape = given.this().shape();
        let is_it = |link: &&Link| matches!(&link.origin, Origin::Filter { name, .. } if name == given.get(0));
        given.or_empty(
            shape
                .filters()
                .iter()
                .find(is_it)
                .map(|link| filter_handle(given.this(), link, given.get(0))),
        )
    }),
    method("lookupfilters", "-guards:switch pattern:optional", lookup_filters),
    method("lookupmethod", "name", lookup_method),
    method(
        "lookupmethods",
        signature!(callprotection "-incontext:switch" type "-nomixins:switch" "-path:switch" source),
        lookup_methods,
    ),
    method("lookupmixins", "-guards:switch pattern:objpattern,optional", |given| {
        let selector = Selector::new(given.world(), given.optional(1));
        Ok(selector
            .select_mixins_from(given.switch(0), |only| given.this().shape().list_mixins(only)))
    }),
    method("lookupslots", signature!(source "-type:class"), |given| {
        let shape = given.this().shape();
        let holders = [(given.this(), Side::Own)]
            .into_iter()
            .chain(shape.order.iter().map(|class| (class, Side::Instances)));
        Ok(select_slots(holders, given.choice(0)?, given.optional_object(1)?, given.optional(2)))
    }),
    method("method", about::SIGNATURE, about::about_method::<OWN>),
    method("methods", signature!(callprotection type "-path:switch"), |given| {
        let (protection, kind, pattern) = (given.choice(0)?, given.choice(1)?, given.optional(3));
        let listing = Listing {
            protection,
            kind,
            source: "",
            with_paths: given.switch(2),
            with_class_only: true,
            pattern,
        };
        Ok(listing.list([(given.this(), Side::Own)]))
    }),
    method("mixinguard", "mixin", listing::mixin_guard::<OWN>),
    method("mixins", "-guards:switch pattern:objpattern,optional", |given| {
        let (selector, with_guards) =
            (Selector::new(given.world(), given.optional(1)), given.switch(0));
        Ok(selector.select_mixins_from(with_guards, |only| {
            given.this().list_mixins(Side::Own, with_guards, only)
        }))
    }),
    method("name", "", |given| Ok(slots::tail(given.this()))),
    method("parent", "", |given| Ok(Obj::new(given.this().home().name()))),
    method("precedence", "-intrinsic:switch pattern:optional", |given| {
        let selector = Selector::by_whole_name(given.world(), given.optional(1));
        Ok(selector
            .select_in_order(|only| given.this().shape().list_classes(given.switch(0), only)))
    }),
    method("slotobjects", "-type:class pattern:optional", |given| {
        Ok(select_slots(
            [(given.this(), Side::Own)],
            "",
            given.optional_object(0)?,
            given.optional(1),
        ))
    }),
    method("vars", "pattern:optional", |given| {
        let (object, pattern) = (given.this(), given.optional(0));
        Ok(object.named_variables(pattern).unwrap_or_else(|| {
            variables::names(object).into_iter().filter(|name| matches(pattern, name)).collect()
        }))
    }),
];

fn is_instance(object: &Rc<Object>, class: Option<&Rc<Object>>) -> bool {
    class
        .is_none_or(|class| object.shape().intrinsic().iter().any(|other| Rc::ptr_eq(other, class)))
}

fn has_class(given: &Given, as_mixin: bool) -> Res<Obj> {
    let (class, shape) = (given.object(0)?, given.this().shape());
    given
        .answer(shape.place(&class).is_some_and(|place| (place < shape.mixins().len()) == as_mixin))
}

/// A pattern is for the whole name if it is qualified.
fn children(given: &Given) -> Res<Obj> {
    let (object, class, pattern) = (given.this(), given.optional_object(0)?, given.optional(1));
    let children = object.named_children(pattern).unwrap_or_else(|| {
        let is_qualified = pattern.is_some_and(|pattern| pattern.bytes().starts_with(b"::"));
        let mut all = object.children();
        all.retain(|child| match is_qualified {
            true => matches(pattern, child.name()),
            false => pattern.is_none() || matches(pattern, &slots::tail(child)),
        });
        all
    });
    let wanted = |child: &Rc<Object>| child.is_listed() && is_instance(child, class.as_ref());
    Ok(names(children.into_iter().filter(wanted)))
}

fn filter_handle(object: &Object, link: &Link, name: &Obj) -> Obj {
    let (holder, side) =
        link.class.as_deref().map_or((object, Side::Own), |class| (class, Side::Instances));
    handle(holder, side, std::slice::from_ref(name))
}

fn lookup_filters(given: &Given) -> Res<Obj> {
    let shape = given.this().shape();
    let shown = shape.filters().iter().filter_map(|link| match &link.origin {
        Origin::Filter { name, .. } if matches(given.optional(1), name) => {
            Some(match &link.guard {
                Some(guard) if given.switch(0) => registration(name, Some(guard)),
                _ if given.switch(0) => name.clone(),
                _ => filter_handle(given.this(), link, name),
            })
        }
        _ => None,
    });
    Ok(shown.collect())
}

/// The holders of an object's methods, in order of precedence.
fn holders<'h>(
    object: &'h Rc<Object>,
    mixins: &'h [Rc<Object>],
    classes: &'h [Rc<Object>],
) -> impl Iterator<Item = (&'h Rc<Object>, Side)> {
    let for_instances =
        |classes: &'h [Rc<Object>]| classes.iter().map(|class| (class, Side::Instances));
    for_instances(mixins).chain([(object, Side::Own)]).chain(for_instances(classes))
}

/// The method that a name or a path leads to, whatever its protection.
pub fn look_up(object: &Rc<Object>, name: &Obj) -> Option<Found> {
    let shape = object.shape();
    let found = holders(object, shape.mixins(), shape.intrinsic())
        .filter_map(|(holder, side)| Found::of(holder, side, name));
    found.into_iter().find(|found| object.is_class() || !is_class_only(&found.method))
}

fn lookup_method(given: &Given) -> Res<Obj> {
    let (found, name) = (look_up(given.this(), given.get(0)), given.get(0));
    given.or_empty(found.and_then(|found| match (&found.holder, name.bytes().starts_with(b"::")) {
        (Some((holder, side)), false) => Some(handle(holder, *side, std::slice::from_ref(name))),
        _ => found.registration_handle(),
    }))
}

fn lookup_methods(given: &Given) -> Res<Obj> {
    let (protection, kind, source) = (given.choice(0)?, given.choice(2)?, given.choice(5)?);
    let listing = Listing {
        protection,
        kind,
        source,
        with_paths: given.switch(4),
        with_class_only: given.this().is_class(),
        pattern: given.optional(6),
    };
    listing.look_up(given.this(), !given.switch(3), given.switch(1))
}

impl Listing<'_> {
    /// The methods that an object understands.
    pub fn look_up(&self, object: &Rc<Object>, with_mixins: bool, heeds_guards: bool) -> Res<Obj> {
        let (shape, interp, mut mixins) = (object.shape(), object.world.interp, Vec::new());
        for (class, guard) in shape.mixins().iter().zip(&shape.guards).filter(|_| with_mixins) {
            let applies =
                |guard: &Obj| variables::on_behalf(object, &[], || interp.condition(guard));
            if guard.as_ref().filter(|_| heeds_guards).map_or(Ok(true), applies)? {
                mixins.push(class.clone());
            }
        }
        let mut all: Vec<_> = holders(object, &mixins, shape.intrinsic()).collect();
        all[..=mixins.len()].rotate_right(1);
        Ok(self.list(all))
    }
}

pub fn select_slots<'h>(
    holders: impl IntoIterator<Item = (&'h Rc<Object>, Side)>,
    source: &str,
    class: Option<Rc<Object>>,
    pattern: Option<&Obj>,
) -> Obj {
    let holders = holders.into_iter().filter(|(holder, side)| is_from(source, holder, *side));
    let matching = slots::matching(holders.collect(), class.is_some(), pattern).into_iter();
    names(matching.filter(|slot| is_instance(slot, class.as_ref())))
}
