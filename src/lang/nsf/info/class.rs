//! The queries of `::nsf::methods::class::info`.

use super::listing::{self, Listing, signature};
use super::pattern::Selector;
use super::{method as about, select_slots};
use crate::lang::nsf::{INSTANCES, class_method};
use crate::model::{Builtin, Given, Object, Side};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

pub const OF_CLASSES: &[Builtin] = &[
    class_method("filterguard", "filter", listing::filter_guard::<INSTANCES>),
    class_method("filters", "-guards:switch pattern:optional", listing::filters::<INSTANCES>),
    class_method(
        "forward",
        "-definition:switch pattern:optional",
        listing::forwarders::<INSTANCES>,
    ),
    class_method("heritage", "pattern:optional", |given| {
        let (class, shape) = (given.this(), given.this().instance_shape());
        Ok(Selector::by_whole_name(given.world(), given.optional(0)).select_in_order(|only| {
            let mut others = shape.list_classes(false, only);
            others.retain(|other| !Rc::ptr_eq(other, class));
            others
        }))
    }),
    class_method("instances", "-closure:switch pattern:objpattern,optional", |given| {
        Ok(instances(given.this(), given.switch(0), given.optional(1)))
    }),
    class_method("method", about::SIGNATURE, about::about_method::<INSTANCES>),
    class_method(
        "methods",
        signature!(callprotection "-closure:switch" type "-path:switch" source),
        |given| {
            let (protection, kind, source) = (given.choice(0)?, given.choice(2)?, given.choice(4)?);
            let listing = Listing {
                protection,
                kind,
                source,
                with_paths: given.switch(3),
                with_class_only: true,
                pattern: given.optional(5),
            };
            // A mixin that is an ancestor too has its first place here.
            let classes = match given.switch(1) {
                true => [given.this().mixins_with_heritage(), given.this().linearize()].concat(),
                false => vec![given.this().clone()],
            };
            Ok(listing.list(classes.iter().map(|class| (class, Side::Instances))))
        },
    ),
    class_method("mixinguard", "mixin", listing::mixin_guard::<INSTANCES>),
    class_method(
        "mixinof",
        "-closure:switch -scope:oneof=mixinscope|all|class|object pattern:objpattern,optional",
        |given| Ok(mixin_users(given.this(), given.switch(0), given.choice(1)?, given.optional(2))),
    ),
    class_method(
        "mixins",
        "-closure:switch -guards:switch -heritage:switch pattern:objpattern,optional",
        mixins,
    ),
    class_method("slotobjects", signature!("-closure:switch" source "-type:class"), |given| {
        Ok(list_slots(
            given.this(),
            given.switch(0),
            given.choice(1)?,
            given.optional_object(2)?,
            given.optional(3),
        ))
    }),
    class_method(
        "subclass",
        "-closure:switch -dependent:switch pattern:objpattern,optional!",
        subclasses,
    ),
    class_method("superclass", "-closure:switch pattern:optional", |given| {
        let selector = Selector::new(given.world(), given.optional(1));
        Ok(selector.select(|only| given.this().list_superclasses(given.switch(0), only)))
    }),
];

pub fn list_slots(
    class: &Rc<Object>,
    closure: bool,
    source: &str,
    kind: Option<Rc<Object>>,
    pattern: Option<&Obj>,
) -> Obj {
    let classes = if closure { class.instance_shape().order.clone() } else { vec![class.clone()] };
    select_slots(classes.iter().map(|class| (class, Side::Instances)), source, kind, pattern)
}

pub fn instances(class: &Rc<Object>, closure: bool, pattern: Option<&Obj>) -> Obj {
    Selector::new(&class.world, pattern)
        .select(|only| class.list_instances(Object::descendants_by_precedence, closure, only))
}

fn subclasses(given: &Given) -> Res<Obj> {
    let (class, selector) = (given.this(), Selector::new(given.world(), given.optional(2)));
    match (given.switch(0), given.switch(1)) {
        (true, true) => Err(given
            .interp()
            .fail("OPTION", Obj::new("only -closure or -dependent can be specified, not both"))),
        (_, true) => {
            Ok(selector.select(|only| class.list_dependents(|users| users.list_by_age(), only)))
        }
        (closure, _) => Ok(selector.select(|only| class.list_subclasses(closure, only))),
    }
}

/// Those that have the class as a mixin. A `scope` of `class` or `object` leaves the others out.
/// nsf lists the users of a class by their addresses, which mostly rise as objects are created.
pub fn mixin_users(class: &Rc<Object>, closure: bool, scope: &str, pattern: Option<&Obj>) -> Obj {
    let users = |side, only: Option<&Rc<Object>>| match (side, closure) {
        (_, false) => class.list_users(side, |users| users.list_by_age(), only),
        (Side::Own, true) => class.list_indirect_object_users(|users| users.list_by_age(), only),
        (Side::Instances, true) => {
            class.list_indirect_class_users(|users| users.list_by_age(), true, only)
        }
    };
    let sides = [("object", Side::Instances), ("class", Side::Own)];
    let wanted = sides.into_iter().filter(|(other_scope, _)| scope != *other_scope);
    Selector::new(&class.world, pattern)
        .select(|only| wanted.flat_map(|(_, side)| users(side, only)).collect())
}

fn mixins(given: &Given) -> Res<Obj> {
    let (class, selector) = (given.this(), Selector::new(given.world(), given.optional(3)));
    let refuse = |message: &str| Err(given.interp().fail("OPTION", Obj::new(message)));
    match (given.switch(0), given.switch(1), given.switch(2)) {
        (true, _, true) => refuse("-closure cannot be used together with -heritage\n"),
        (_, true, true) => refuse("-guards cannot be used together with -heritage\n"),
        (_, _, true) => Ok(selector.select(|_| class.mixins_with_heritage())),
        (true, with_guards, _) => Ok(selector.select_mixins(class.mixin_closure(), with_guards)),
        (_, with_guards, _) => Ok(selector.select_mixins_from(with_guards, |only| {
            class.list_mixins(Side::Instances, with_guards, only)
        })),
    }
}
