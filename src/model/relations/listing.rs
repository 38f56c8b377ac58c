//! Listing an object's relatives and parts for introspection, in the orders that programs rely on.
//!
//! Given `only`, each list has that object or nothing, and is not gone through to find out.

use crate::model::roster::Roster;
use crate::model::{Mixin, Object, Shape, Side, World, preorder, topological};
use crate::tcl::{Obj, split_name};
use rustc_hash::FxHashSet;
use std::rc::Rc;

type Objects = Vec<Rc<Object>>;
type Only<'o> = Option<&'o Rc<Object>>;

fn narrowed(
    only: Only,
    is_member: impl FnOnce(&Rc<Object>) -> bool,
    all: impl FnOnce() -> Objects,
) -> Objects {
    only.map_or_else(all, |one| is_member(one).then(|| one.clone()).into_iter().collect())
}

fn distinct(objects: impl Iterator<Item = Rc<Object>>) -> Objects {
    let mut seen = FxHashSet::default();
    objects.filter(|object| seen.insert(Rc::as_ptr(object))).collect()
}

/// The classes that build on a class directly: its subclasses, then those with it as an instmixin.
fn dependents(class: &Object, users: impl Fn(&Roster) -> Objects) -> Objects {
    [class.subclasses(), users(&class.as_class().instmixin_of)].concat()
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
            one.class()
                .is_some_and(|own| Rc::ptr_eq(&own, self) || closure && own.descends_from(self))
        };
        narrowed(only, is_instance, || match closure {
            true => classes(self).iter().flat_map(|one| one.as_class().instances.list()).collect(),
            false => self.as_class().instances.list(),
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
            true => {
                !Rc::ptr_eq(one, self) && !self.instance_shape().list_classes(true, only).is_empty()
            }
            false => one.class_data().is_some_and(|data| data.subclasses.contains(self)),
        };
        narrowed(only, is_superclass, || match closure {
            true => self.linearize().split_off(1),
            false => self.superclasses(),
        })
    }

    /// The class and all that build on it, each before those that build on it in turn.
    pub fn list_dependents(
        self: &Rc<Self>,
        users: impl Fn(&Roster) -> Objects,
        only: Only,
    ) -> Objects {
        narrowed(
            only,
            |one| one.is_class() && foundations(one).iter().any(|class| Rc::ptr_eq(class, self)),
            || topological(self, |class| dependents(class, &users).into_iter().rev().collect()),
        )
    }

    /// Those that have registered the class as a mixin on that side.
    pub fn list_users(
        &self,
        side: Side,
        users: impl Fn(&Roster) -> Objects,
        only: Only,
    ) -> Objects {
        let roster = self.as_class().users(side);
        narrowed(only, |one| roster.contains(one), || users(roster))
    }

    /// The objects whose own mixins bring the class along.
    pub fn list_indirect_object_users(
        self: &Rc<Self>,
        users: impl Fn(&Roster) -> Objects,
        only: Only,
    ) -> Objects {
        let brings = |mixin: &Mixin| !self.list_dependents(&users, Some(&mixin.class)).is_empty();
        narrowed(
            only,
            |one| one.mixin_list(Side::Own).iter().any(brings),
            || {
                let classes = self.list_dependents(&users, None);
                distinct(classes.iter().rev().flat_map(|class| users(&class.as_class().mixin_of)))
            },
        )
    }

    /// The classes that have the class as an instmixin, and all that build on those. A subclass
    /// of the class may stand in for it.
    pub fn list_indirect_class_users(
        self: &Rc<Self>,
        users: impl Fn(&Roster) -> Objects,
        with_subclasses: bool,
        only: Only,
    ) -> Objects {
        let counts = |mixin: Mixin| {
            Rc::ptr_eq(&mixin.class, self) || with_subclasses && mixin.class.descends_from(self)
        };
        let is_user =
            |class: &Rc<Object>| class.mixin_list(Side::Instances).into_iter().any(counts);
        narrowed(
            only,
            |one| one.is_class() && foundations(one).iter().any(is_user),
            || {
                let mixins = match with_subclasses {
                    true => self.descendants_by_precedence(),
                    false => vec![self.clone()],
                };
                let direct = mixins.iter().flat_map(|mixin| users(&mixin.as_class().instmixin_of));
                distinct(direct.flat_map(|user| preorder(&user, |one| dependents(one, &users))))
            },
        )
    }

    /// The mixins as registered. Their guards may be left out unless they are asked for.
    pub fn list_mixins(&self, side: Side, with_guards: bool, only: Only) -> Vec<Mixin> {
        let is_mixin =
            |one: &Object| one.class_data().is_some_and(|data| data.users(side).contains(self));
        match only {
            Some(one) if !is_mixin(one) => Vec::new(),
            Some(one) if !with_guards => vec![Mixin { class: one.clone(), guard: None }],
            _ => {
                let all = self.mixins(side).unwrap_or_default();
                let is_wanted =
                    |mixin: &&Mixin| only.is_none_or(|one| Rc::ptr_eq(one, &mixin.class));
                all.iter().filter(is_wanted).cloned().collect()
            }
        }
    }

    /// For a pattern without wildcards: the child that has it as its tail or its name, or none.
    pub fn named_children(&self, pattern: Option<&Obj>) -> Option<Vec<Rc<Object>>> {
        let find = |name: &Obj| {
            let rest = name.bytes().strip_prefix(self.name().bytes());
            self.child(rest.and_then(|rest| rest.strip_prefix(b"::")).unwrap_or(name.bytes()))
        };
        let name = pattern?.as_name(|name| find(name).is_some())?;
        Some(find(&name).into_iter().collect())
    }

    /// The same for the name of a variable. Only the colon reaches one with `::` in its name.
    pub fn named_variables(&self, pattern: Option<&Obj>) -> Option<Obj> {
        let exists = |name: &Obj| {
            split_name(name.bytes()).is_none()
                && self.with_vars(|vars| vars.find(name.bytes())).is_some_and(|var| var.is_set())
        };
        let name = pattern?.as_name(exists)?;
        Some(exists(&name).then_some(name).into_iter().collect())
    }

    /// The instmixins of a class and its ancestors, each followed by those of its own.
    /// Of several superclasses, the last comes first.
    pub fn mixin_closure(self: &Rc<Self>) -> Vec<Mixin> {
        let registered = |class: &Rc<Object>| -> Vec<_> {
            let ancestry = preorder(class, |one| one.superclasses().into_iter().rev().collect());
            ancestry.iter().flat_map(|class| class.mixin_list(Side::Instances)).rev().collect()
        };
        let (mut seen, mut all, mut pending) = (FxHashSet::default(), Vec::new(), registered(self));
        while let Some(mixin) = pending.pop() {
            if seen.insert(Rc::as_ptr(&mixin.class)) {
                pending.extend(registered(&mixin.class));
                all.push(mixin);
            }
        }
        all
    }
}

impl World {
    /// For a pattern without wildcards: the object with just that full name, or none. Gives no answer
    /// where a list must be searched: a hidden object keeps its name, though that does not lead to it.
    pub fn only_object_matching(&self, pattern: &Obj) -> Option<Option<Rc<Object>>> {
        let name = pattern.only_match()?;
        let object = self.find(&name).filter(|one| *one.name() == name);
        (object.is_some() || !self.has_hidden.get()).then_some(object)
    }
}

impl Shape {
    /// The order of precedence, or its part behind the mixins.
    pub fn list_classes(&self, intrinsic: bool, only: Only) -> Objects {
        let first = if intrinsic { self.mixins().len() } else { 0 };
        let is_member = |one: &Rc<Object>| self.place(one).is_some_and(|place| place >= first);
        narrowed(only, is_member, || self.order[first..].to_vec())
    }

    /// The mixins that apply, with their guards.
    pub fn list_mixins(&self, only: Only) -> Vec<Mixin> {
        let at = |place: usize| {
            Some(Mixin { guard: self.guards.get(place)?.clone(), class: self.order[place].clone() })
        };
        match only {
            Some(one) => self.place(one).and_then(at).into_iter().collect(),
            None => (0..).map_while(at).collect(),
        }
    }
}
