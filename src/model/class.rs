//! What a class has beyond an object, and the systems that classes belong to.

use super::object::Facet;
use super::roster::{Instances, Roster};
use super::shape::Addition;
use super::{Language, Object, ObjectName, ObjectParams, Shape, Side, Slot};
use crate::tcl::Obj;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

/// A root class and a root meta-class, with all that descends from them.
pub struct System {
    pub language: Rc<Language>,
    pub root: Slot<Rc<Object>>,
    pub meta: Slot<Rc<Object>>,
    /// The object that applies defaults, if there is one.
    pub parameter_class: ObjectName,
    /// Whether its exit handler has been started.
    pub ending: Cell<bool>,
    /// How often a class with subclasses has got other superclasses.
    pub rearranged: Cell<u64>,
}

pub struct ClassData {
    pub system: Rc<System>,
    pub(super) facet: Facet,
    pub(super) superclasses: RefCell<Vec<Rc<Object>>>,
    /// With several superclasses: the order of its ancestors, as of that [`System::rearranged`].
    pub(super) merged: Slot<(u64, Rc<[Rc<Object>]>)>,
    pub subclasses: Roster,
    pub instances: Instances,
    /// For each side, those that have this class as a mixin there.
    users: [Roster; 2],
    pub parameter_class: Slot<Obj>,
    /// The shape of instances without mixins or filters of their own.
    pub(super) shape: Slot<Rc<Shape>>,
    /// The shapes of instances with these unguarded mixins and filters of their own.
    pub(super) variants: RefCell<FxHashMap<Box<[Addition]>, Rc<Shape>>>,
    /// The shapes that were computed from this class.
    pub(super) dependents: RefCell<Vec<Weak<Shape>>>,
    /// Changes with the slots of this class.
    pub slots_stamp: Cell<u64>,
    pub object_params: Slot<Rc<ObjectParams>>,
    /// Whether an instance has been asked for its parameters since they last changed.
    pub parameters_asked: Cell<bool>,
}

impl ClassData {
    pub fn users(&self, side: Side) -> &Roster {
        &self.users[side as usize]
    }

    pub fn new(system: Rc<System>) -> ClassData {
        ClassData {
            system,
            facet: Facet::default(),
            superclasses: RefCell::default(),
            merged: Slot::default(),
            subclasses: Roster::default(),
            instances: Instances::default(),
            users: Default::default(),
            parameter_class: Slot::default(),
            shape: Slot::default(),
            variants: RefCell::default(),
            dependents: RefCell::default(),
            slots_stamp: Cell::new(0),
            object_params: Slot::default(),
            parameters_asked: Cell::new(false),
        }
    }
}

impl Object {
    #[inline]
    pub fn class_data(&self) -> Option<&ClassData> {
        self.existing_extra()?.class.as_deref()
    }

    #[inline]
    pub fn is_class(&self) -> bool {
        self.class_data().is_some()
    }

    /// For objects that are known to be classes.
    #[inline]
    pub fn as_class(&self) -> &ClassData {
        self.class_data().expect("the object is a class")
    }

    /// The object's class, unless it is dead.
    #[inline]
    pub fn class(&self) -> Option<Rc<Object>> {
        self.class.get()
    }

    pub fn system(&self) -> Option<Rc<System>> {
        self.class.peek(|class| class.as_class().system.clone())
    }

    pub fn shares_system(&self, other: &Object) -> bool {
        let theirs = other.class_data().map(|data| data.system.clone()).or_else(|| other.system());
        self.system().zip(theirs).is_some_and(|(one, other)| Rc::ptr_eq(&one, &other))
    }

    /// Its own side, and for a class that of its instances.
    pub fn sides(&self) -> impl Iterator<Item = Side> + use<> {
        [Side::Own, Side::Instances].into_iter().take(1 + usize::from(self.is_class()))
    }

    /// Whether its class has that name, or an ancestor of its class.
    pub fn is_a(self: &Rc<Self>, class: &str) -> bool {
        self.shape().intrinsic().iter().any(|one| one.name().is(class))
    }

    pub fn superclasses(&self) -> Vec<Rc<Object>> {
        self.as_class().superclasses.borrow().clone()
    }

    /// Drops the cached object parameters of all whose precedence has this class.
    pub fn invalidate_parameters(&self) {
        self.as_class().slots_stamp.set(self.world.new_stamp());
        self.as_class().parameters_asked.set(false);
        self.invalidate_dependents();
    }

    /// Whether its instances are classes.
    pub fn is_metaclass(self: &Rc<Self>) -> bool {
        self.is_class() && self.instance_shape().makes_classes
    }
}
