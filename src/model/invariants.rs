//! A check of the model against itself, for tests.

use super::precedence::mixin_order;
use super::{Flag, Object, Side, World};
use crate::tcl::{Obj, text};
use std::rc::Rc;

impl World {
    /// One line for each broken invariant.
    pub fn inconsistencies(&self) -> Vec<Obj> {
        let mut found = Vec::new();
        for object in self.all_objects() {
            let mut require = |holds: bool, what: &str| {
                found.extend((!holds).then(|| text![object.name(), ": ", what]))
            };
            check_object(&object, &mut require);
            if object.is_class() {
                check_class(&object, &mut require);
            }
        }
        found
    }
}

fn check_object(object: &Rc<Object>, require: &mut impl FnMut(bool, &str)) {
    require(!object.is_dead(), "is dead but still an instance");
    let named = object.command().and_then(|command| command.handler::<Object>());
    require(object.is(Flag::Nameless) || named.as_ref() == Some(object), "has lost its command");
    let Some(class) = object.class() else { return require(false, "has no class") };
    require(!class.is_dead(), "has a dead class");
    require(class.as_class().instances.contains(object), "is not among the instances of its class");
    for side in [Side::Own, Side::Instances] {
        for mixin in object.mixin_list(side) {
            require(!mixin.class.is_dead(), "has a dead mixin");
            require(mixin.class.as_class().users(side).contains(object), "is unknown to its mixin");
        }
    }
    let (shape, intrinsic) = (object.shape(), class.linearize());
    let precedence = object.rules().order.precedence;
    let (mixins, _) = mixin_order(precedence, &object.mixin_list(Side::Own), &intrinsic);
    require(
        shape.intrinsic() == intrinsic && shape.mixins() == mixins,
        "has a stale precedence order",
    );
}

fn check_class(class: &Rc<Object>, require: &mut impl FnMut(bool, &str)) {
    let data = class.as_class();
    let is_root = data.system.root.get().as_ref() == Some(class);
    let (is_alone, needs_root) = (class.superclasses().is_empty(), class.rules().order.needs_root);
    require(
        is_alone == is_root || is_alone && !needs_root,
        "has no superclass, or is a root with one",
    );
    for superclass in class.superclasses() {
        require(!superclass.is_dead(), "has a dead superclass");
        require(superclass.as_class().subclasses.contains(class), "is unknown to its superclass");
        require(!superclass.descends_from(class), "is its own ancestor");
    }
    for subclass in data.subclasses.list() {
        require(subclass.superclasses().contains(class), "lists a stranger as subclass");
    }
    for side in [Side::Own, Side::Instances] {
        for user in data.users(side).list() {
            let uses = user.mixin_list(side).iter().any(|mixin| mixin.class == *class);
            require(uses && !user.is_dead(), "lists a stranger as user");
        }
    }
}
