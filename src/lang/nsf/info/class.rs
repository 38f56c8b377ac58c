//! The queries of `::nsf::methods::class::info`.

use super::listing::{Listing, class_slots};
use super::pattern::{mixins, objects};
use super::sides;
use crate::model::{Builtin, Object, Seen, Side, class_method};
use crate::query::{Users, classes_matching, for_instances};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// nsf lists the users of a class by their addresses, which mostly rise as objects are created.
const USERS: Users = Users { by_age: true, through_subclasses: true };

pub const OF_CLASSES: &[Builtin] = &[
    sides::FILTER_GUARD.for_classes(),
    sides::FILTERS.for_classes(),
    sides::FORWARD.for_classes(),
    class_method!("heritage", "pattern:optional", |class, pattern| {
        let shape = class.instance_shape();
        classes_matching(&class.world, pattern, |only| {
            let mut others = shape.list_classes(false, only);
            others.retain(|other| other != class);
            others
        })
    }),
    class_method!("instances", "-closure:switch pattern:objpattern,optional", instances),
    sides::METHOD.for_classes(),
    class_method!(
        "methods",
        "-callprotection:oneof=callprotection -closure:switch -type:oneof=methodtype -path:switch \
         -source:oneof=definitionsource pattern:optional",
        |class, protection, closure, kind, with_paths, source, pattern| {
            let listing = Listing { protection, kind, source, with_paths, pattern };
            // A mixin that is an ancestor too has its first place here.
            let classes = || [class.mixins_with_heritage(), class.linearize()].concat();
            match closure {
                true => listing.list(for_instances(&classes())),
                false => listing.list_one((class, Side::Instances)),
            }
        }
    ),
    sides::MIXIN_GUARD.for_classes(),
    class_method!(
        "mixinof",
        "-closure:switch -scope:oneof=mixinscope|all|class|object pattern:objpattern,optional",
        mixin_users
    ),
    class_method!(
        "mixins",
        "-closure:switch -guards:switch -heritage:switch pattern:objpattern,optional",
        |class, closure, guards, heritage, pattern| match (heritage, closure, guards) {
            (true, true, _) => refuse(class, "-closure cannot be used together with -heritage\n"),
            (true, _, true) => refuse(class, "-guards cannot be used together with -heritage\n"),
            _ => Ok(class_mixins(class, heritage, guards, closure, pattern)),
        }
    ),
    class_method!(
        "slotobjects",
        "-closure:switch -source:oneof=definitionsource -type:class pattern:optional",
        class_slots
    ),
    class_method!(
        "subclass",
        "-closure:switch -dependent:switch pattern:objpattern,optional!",
        subclasses
    ),
    class_method!("superclass", "-closure:switch pattern:optional", |class, closure, pattern| {
        objects(&class.world, pattern, |only| class.list_superclasses(closure, only))
    }),
];

fn refuse(class: &Object, message: &str) -> Res<Obj> {
    Err(class.world.interp.fail("OPTION", message))
}

pub fn instances(class: &Rc<Object>, closure: bool, pattern: Option<&Obj>) -> Obj {
    objects(&class.world, pattern, |only| {
        class.list_instances(Object::descendants_by_precedence, closure, only)
    })
}

fn subclasses(
    class: &Rc<Object>,
    closure: bool,
    dependent: bool,
    pattern: Option<&Obj>,
) -> Res<Obj> {
    if closure && dependent {
        return refuse(class, "only -closure or -dependent can be specified, not both");
    }
    Ok(objects(&class.world, pattern, |only| match dependent {
        true => USERS.dependents(class, only),
        false => class.list_subclasses(closure, only),
    }))
}

/// Those that have the class as a mixin. A `scope` of `class` or `object` leaves the others out.
pub fn mixin_users(class: &Rc<Object>, closure: bool, scope: &str, pattern: Option<&Obj>) -> Obj {
    let sides = [("object", Side::Instances), ("class", Side::Own)];
    let wanted = sides.into_iter().filter(|(other_scope, _)| scope != *other_scope);
    objects(&class.world, pattern, |only| {
        let users = wanted.flat_map(|(_, side)| USERS.list(class, side, closure, only));
        // Without `-closure`, a class that has the mixin on both sides is listed twice.
        if closure { Seen::unique(users) } else { users.collect() }
    })
}

/// `heritage` overrides the other flags.
pub fn class_mixins(
    class: &Rc<Object>,
    heritage: bool,
    guards: bool,
    closure: bool,
    pattern: Option<&Obj>,
) -> Obj {
    match heritage {
        true => objects(&class.world, pattern, |_| class.mixins_with_heritage()),
        false => mixins((class, Side::Instances), closure, guards, pattern),
    }
}
