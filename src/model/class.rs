//! What a class has beyond an object, and the systems that classes belong to.

use super::{ClassData, Object, Roster, Shape, Side, System};
use std::rc::Rc;

impl ClassData {
    pub fn users(&self, side: Side) -> &Roster {
        &self.users[side as usize]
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

    /// Its own shape, or that of its instances.
    pub fn shape_for(self: &Rc<Self>, side: Side) -> Rc<Shape> {
        if side == Side::Own { self.shape() } else { self.instance_shape() }
    }

    /// Whether its instances are classes.
    pub fn is_metaclass(self: &Rc<Self>) -> bool {
        self.is_class() && self.instance_shape().makes_classes
    }
}
