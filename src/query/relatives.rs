//! An object's classes, instances and mixins, in the orders that programs rely on.
//!
//! Given `only`, each list has that object or nothing, and is not gone through to find out.

use super::methods::Holder;
use super::selector::Only;
use crate::model::{Instances, Mixin, Object, Objects, Seen, Shape, Side, preorder, topological};
use std::rc::Rc;

fn narrowed(
    only: Only,
    is_member: impl FnOnce(&Rc<Object>) -> bool,
    all: impl FnOnce() -> Objects,
) -> Objects {
    only.map_or_else(all, |one| is_member(one).then(|| one.clone()).into_iter().collect())
}

/// The class and all that it builds on, by inheritance or through instmixins.
fn foundations(class: &Rc<Object>) -> Objects {
    preorder(class, |class| {
        let mixins = class.mixin_list(Side::Instances).into_iter().map(|mixin| mixin.class);
        class.superclasses().into_iter().chain(mixins).collect()
    })
}

impl Object {
    pub fn list_instances(
        self: &Rc<Self>,
        classes: impl FnOnce(&Rc<Object>) -> Objects,
        closure: bool,
        only: Only,
    ) -> Objects {
        let is_instance = |one: &Rc<Object>| {
            one.class().is_some_and(|own| own == *self || closure && own.descends_from(self))
        };
        narrowed(only, is_instance, || {
            if !closure {
                return self.as_class().instances.list();
            }
            let classes = classes(self);
            let rosters = || classes.iter().map(|class| &class.as_class().instances);
            let mut all = Vec::with_capacity(rosters().map(Instances::count).sum());
            rosters().for_each(|instances| instances.append_to(&mut all));
            all
        })
    }

    /// The closure begins with the class itself.
    pub fn list_subclasses(self: &Rc<Self>, closure: bool, only: Only) -> Objects {
        match closure {
            true => narrowed(
                only,
                |one| one.is_class() && one.descends_from(self),
                || self.descendants_by_precedence(),
            ),
            false => {
                narrowed(only, |one| self.as_class().subclasses.contains(one), || self.subclasses())
            }
        }
    }

    pub fn list_superclasses(self: &Rc<Self>, closure: bool, only: Only) -> Objects {
        let is_superclass = |one: &Rc<Object>| match closure {
            true => one != self && !self.instance_shape().list_classes(true, only).is_empty(),
            false => one.class_data().is_some_and(|data| data.subclasses.contains(self)),
        };
        narrowed(only, is_superclass, || match closure {
            true => self.linearize().split_off(1),
            false => self.superclasses(),
        })
    }
}

impl Shape {
    /// The order of precedence, or its part behind the mixins.
    pub fn list_classes(&self, intrinsic: bool, only: Only) -> Objects {
        let first = if intrinsic { self.mixins().len() } else { 0 };
        let is_member = |one: &Rc<Object>| self.place(one).is_some_and(|place| place >= first);
        narrowed(only, is_member, || self.order[first..].to_vec())
    }
}

/// The mixins as registered, or with the `inherited` ones. Their guards may be left out unless they
/// are asked for.
pub fn mixins(
    (object, side): Holder,
    inherited: bool,
    with_guards: bool,
    only: Only,
) -> Vec<Mixin> {
    let is_registered =
        |one: &Object| one.class_data().is_some_and(|data| data.users(side).contains(object));
    match (only, side) {
        (_, Side::Own) if inherited => applied_mixins(&object.shape(), only),
        (_, Side::Instances) if inherited => mixin_closure(object),
        (Some(one), _) if !is_registered(one) => Vec::new(),
        (Some(one), _) if !with_guards => vec![Mixin { class: one.clone(), guard: None }],
        _ => {
            let all = object.mixins(side).unwrap_or_default();
            all.iter().filter(|mixin| only.is_none_or(|one| *one == mixin.class)).cloned().collect()
        }
    }
}

fn applied_mixins(shape: &Shape, only: Only) -> Vec<Mixin> {
    let at = |place: usize| {
        Some(Mixin { guard: shape.guards.get(place)?.clone(), class: shape.order[place].clone() })
    };
    match only {
        Some(one) => shape.place(one).and_then(at).into_iter().collect(),
        None => (0..).map_while(at).collect(),
    }
}

/// The instmixins of a class and its ancestors, each followed by those of its own.
/// Of several superclasses, the last comes first.
fn mixin_closure(class: &Rc<Object>) -> Vec<Mixin> {
    let schedule = |class: &Rc<Object>, pending: &mut Vec<Mixin>| {
        let last_first = |one: &Object| {
            let mut superclasses = one.superclasses();
            superclasses.reverse();
            superclasses
        };
        for mixins in
            preorder(class, last_first).iter().rev().filter_map(|one| one.mixins(Side::Instances))
        {
            pending.extend(mixins.iter().rev().cloned());
        }
    };
    let (mut seen, mut all, mut pending) = (Seen::default(), Vec::new(), Vec::new());
    schedule(class, &mut pending);
    while let Some(mixin) = pending.pop() {
        if seen.insert(&mixin.class) {
            schedule(&mixin.class, &mut pending);
            all.push(mixin);
        }
    }
    all
}

/// How a language lists those that have a class as a mixin.
#[derive(Clone, Copy)]
pub struct Users {
    /// In the order of their creation, and not in that of their registrations.
    pub by_age: bool,
    /// Whether a subclass stands in for the class among the instmixins.
    pub through_subclasses: bool,
}

impl Users {
    fn direct(self, class: &Object, side: Side) -> Objects {
        let users = class.as_class().users(side);
        users.list_by(|user, turn| if self.by_age { user.serial.into() } else { turn })
    }

    /// The classes that build on a class directly: its subclasses, then those with it as an instmixin.
    fn next_dependents(self, class: &Object) -> Objects {
        let mut dependents = class.subclasses();
        dependents.extend(self.direct(class, Side::Instances));
        dependents
    }

    /// The class and all that build on it, each before those that build on it in turn.
    pub fn dependents(self, class: &Rc<Object>, only: Only) -> Objects {
        let is_dependent = |one: &Rc<Object>| one.is_class() && foundations(one).contains(class);
        narrowed(only, is_dependent, || {
            topological(class, |one| self.next_dependents(one).into_iter().rev().collect())
        })
    }

    /// Those that have registered the class on that side, or in the `closure`, get it in any way.
    pub fn list(self, class: &Rc<Object>, side: Side, closure: bool, only: Only) -> Objects {
        let is_user = |one: &Rc<Object>| class.as_class().users(side).contains(one);
        match (closure, side) {
            (false, _) => narrowed(only, is_user, || self.direct(class, side)),
            (true, Side::Own) => self.indirect_objects(class, only),
            (true, Side::Instances) => self.indirect_classes(class, only),
        }
    }

    /// The objects whose own mixins bring the class along.
    fn indirect_objects(self, class: &Rc<Object>, only: Only) -> Objects {
        let brings = |mixin: &Mixin| !self.dependents(class, Some(&mixin.class)).is_empty();
        let is_user = |one: &Rc<Object>| one.mixin_list(Side::Own).iter().any(brings);
        narrowed(only, is_user, || {
            let mixins = self.dependents(class, None);
            let users = mixins.iter().rev().flat_map(|mixin| self.direct(mixin, Side::Own));
            Seen::unique(users)
        })
    }

    /// The classes that have the class as an instmixin, and all that build on those.
    fn indirect_classes(self, class: &Rc<Object>, only: Only) -> Objects {
        let counts = |mixin: Mixin| {
            mixin.class == *class || self.through_subclasses && mixin.class.descends_from(class)
        };
        let registers = |one: &Rc<Object>| one.mixin_list(Side::Instances).into_iter().any(counts);
        let is_user = |one: &Rc<Object>| one.is_class() && foundations(one).iter().any(registers);
        narrowed(only, is_user, || {
            let mixins = match self.through_subclasses {
                true => class.descendants_by_precedence(),
                false => vec![class.clone()],
            };
            let direct = mixins.iter().flat_map(|mixin| self.direct(mixin, Side::Instances));
            let users = direct.flat_map(|user| preorder(&user, |one| self.next_dependents(one)));
            Seen::unique(users)
        })
    }
}
