//! The queries of `::nsf::methods::class::info`.

use super::listing::{self, Listing, signature};
use super::pattern::{Selector, matches};
use super::{method as about, select_slots};
use crate::model::{Builtin, Given, Mixin, Object, Side, preorder, topological};
use crate::nsf::{INSTANCES, class_method, names};
use crate::tcl::{Obj, Res};
use rustc_hash::FxHashSet;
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
        let others = shape.order.iter().filter(|other| !Rc::ptr_eq(other, class));
        Ok(names(others.filter(|other| matches(given.optional(0), other.name())).cloned()))
    }),
    class_method("instances", "-closure:switch pattern:objpattern,optional", instances),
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
            Ok(listing.list(
                with_heritage(given.this(), given.switch(1))
                    .iter()
                    .map(|class| (class, Side::Instances)),
            ))
        },
    ),
    class_method("mixinguard", "mixin", listing::mixin_guard::<INSTANCES>),
    class_method(
        "mixinof",
        "-closure:switch -scope:oneof=mixinscope|all|class|object pattern:objpattern,optional",
        mixin_of,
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
        let classes = if given.switch(0) {
            given.this().linearize().split_off(1)
        } else {
            given.this().superclasses()
        };
        Ok(Selector::new(given.world(), given.optional(1)).select(classes))
    }),
];

fn with_heritage(class: &Rc<Object>, closure: bool) -> Vec<Rc<Object>> {
    if closure { class.instance_shape().order.clone() } else { vec![class.clone()] }
}

pub fn list_slots(
    class: &Rc<Object>,
    closure: bool,
    source: &str,
    kind: Option<Rc<Object>>,
    pattern: Option<&Obj>,
) -> Obj {
    select_slots(
        with_heritage(class, closure).iter().map(|class| (class, Side::Instances)),
        source,
        kind,
        pattern,
    )
}

fn instances(given: &Given) -> Res<Obj> {
    let classes = if given.switch(0) {
        given.this().descendants_by_precedence()
    } else {
        vec![given.this().clone()]
    };
    Ok(match Selector::new(given.world(), given.optional(1)) {
        Selector::One(one) => names(
            one.filter(|one| classes.iter().any(|class| class.as_class().instances.contains(one))),
        ),
        selector => {
            selector.select(classes.iter().flat_map(|class| class.as_class().instances.list()))
        }
    })
}

/// The subclasses, and the classes that have it as a mixin.
fn dependents(class: &Object) -> Vec<Rc<Object>> {
    [class.subclasses(), class.as_class().instmixin_of.list()].concat()
}

fn subclasses(given: &Given) -> Res<Obj> {
    let classes = match (given.switch(0), given.switch(1)) {
        (true, true) => {
            return Err(given.interp().fail(
                "OPTION",
                Obj::new("only -closure or -dependent can be specified, not both"),
            ));
        }
        (true, _) => given.this().descendants_by_precedence(),
        (_, true) => topological(given.this(), dependents),
        _ => given.this().subclasses(),
    };
    Ok(Selector::new(given.world(), given.optional(2)).select(classes))
}

fn mixin_of(given: &Given) -> Res<Obj> {
    let users = mixin_users(given.this(), given.switch(0), given.choice(1)?);
    Ok(Selector::new(given.world(), given.optional(2)).select(users))
}

/// Those that have the class as a mixin. A `scope` of `class` or `object` leaves the others out.
pub fn mixin_users(class: &Rc<Object>, closure: bool, scope: &str) -> Vec<Rc<Object>> {
    let (mut classes, mut objects) =
        (class.as_class().instmixin_of.list(), class.as_class().mixin_of.list());
    if closure {
        let carriers = preorder(class, dependents);
        let users = carriers.iter().flat_map(|carrier| carrier.as_class().instmixin_of.list());
        classes = users.flat_map(|user| user.descendants()).collect();
        objects = carriers.iter().flat_map(|carrier| carrier.as_class().mixin_of.list()).collect();
    }
    let unique = |users: Vec<Rc<Object>>, other_scope| {
        let mut seen = FxHashSet::default();
        users.into_iter().filter(move |user| scope != other_scope && seen.insert(Rc::as_ptr(user)))
    };
    unique(classes, "object").chain(unique(objects, "class")).collect()
}

/// The registered mixins of a class and its ancestors, each followed by those of its own.
pub fn mixin_closure(class: &Rc<Object>) -> Vec<Mixin> {
    let registered = |class: &Rc<Object>| {
        let ancestry = preorder(class, Object::superclasses);
        ancestry
            .into_iter()
            .flat_map(|class| class.mixin_list(Side::Instances))
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
    };
    let (mut seen, mut all, mut pending) =
        (FxHashSet::default(), Vec::new(), registered(class).collect::<Vec<_>>());
    while let Some(mixin) = pending.pop() {
        if seen.insert(Rc::as_ptr(&mixin.class)) {
            pending.extend(registered(&mixin.class));
            all.push(mixin);
        }
    }
    all
}

fn mixins(given: &Given) -> Res<Obj> {
    let (class, selector) = (given.this(), Selector::new(given.world(), given.optional(3)));
    let refuse = |message: &str| Err(given.interp().fail("OPTION", Obj::new(message)));
    match (given.switch(0), given.switch(1), given.switch(2)) {
        (true, _, true) => refuse("-closure cannot be used together with -heritage\n"),
        (_, true, true) => refuse("-guards cannot be used together with -heritage\n"),
        (_, _, true) => Ok(selector.select(class.mixins_with_heritage())),
        (true, with_guards, _) => Ok(selector.select_mixins(mixin_closure(class), with_guards)),
        (_, with_guards, _) => {
            Ok(selector.select_mixins(class.mixin_list(Side::Instances), with_guards))
        }
    }
}
