//! Shapes: the resolved classes, mixins and filters that objects have in common.

use super::{Chain, Link, Method, Object, Slot};
use crate::params::Signature;
use crate::tcl::Obj;
use rustc_hash::FxHashMap;
use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

/// Up to this many classes, going through an order is quicker than hashing.
const SHORT_ORDER: usize = 32;

/// What an object adds to its class: a mixin, or a filter's class and name. A shape that is kept
/// under these ends with any of the classes.
pub(super) type Addition = (*const Object, Option<Obj>);

/// A parsed `objectparameter` definition, with what it was derived from.
pub struct ObjectParams {
    /// `None` if the definition asks for nothing beyond dash arguments.
    pub signature: Option<Signature>,
    /// Whether only slots declared it, whose defaults are applied beforehand.
    pub from_slots: bool,
    pub classes: Vec<(Weak<Object>, u64)>,
    pub methods: Vec<Rc<Method>>,
}

pub struct Shape {
    /// Identifies the shape in caches; 0 once it is out of date.
    pub(super) stamp: Cell<u64>,
    /// The stamp that it had, as long as it may return.
    pub(super) suspended: Cell<u64>,
    /// A suspended shape that stood for the same class and own mixins.
    pub(super) former: Slot<Rc<Shape>>,
    /// The messages known to reach their built-ins, by role; none once it is out of date.
    pub(super) facts: Cell<u64>,
    /// The mixins, then the class and its ancestors.
    pub order: Vec<Rc<Object>>,
    /// The place of each class in a long order, once one has been sought.
    pub(super) places: OnceCell<FxHashMap<*const Object, usize>>,
    /// One entry for each mixin.
    pub guards: Vec<Option<Obj>>,
    pub makes_classes: bool,
    /// The chain of a name that no class defines: only the filters.
    pub(super) undefined: Rc<Chain>,
    pub(super) chains: RefCell<FxHashMap<Box<[u8]>, Rc<Chain>>>,
    pub object_params: Slot<Rc<ObjectParams>>,
    /// For the shape of attribute slots: whether their methods are those of the library.
    pub has_stock_slots: OnceCell<bool>,
    /// What the language has worked out for objects of this shape. It must not hold any object.
    pub language_data: Slot<Rc<dyn Any>>,
}

impl Shape {
    #[inline]
    pub fn is_current(&self) -> bool {
        self.stamp.get() != 0
    }

    pub fn mixins(&self) -> &[Rc<Object>] {
        &self.order[..self.guards.len()]
    }

    pub fn intrinsic(&self) -> &[Rc<Object>] {
        &self.order[self.guards.len()..]
    }

    /// Where a class is in the order.
    pub fn place(&self, class: &Rc<Object>) -> Option<usize> {
        if self.order.len() <= SHORT_ORDER {
            return self.order.iter().position(|one| one == class);
        }
        let places =
            self.places.get_or_init(|| self.order.iter().map(Rc::as_ptr).zip(0..).collect());
        places.get(&Rc::as_ptr(class)).copied()
    }

    pub fn filters(&self) -> &[Link] {
        &self.undefined.links
    }
}
