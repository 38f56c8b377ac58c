//! Shapes: the resolved classes, mixins and filters that objects have in common.
//!
//! A shape registers with every class it was computed from, and any change to one of those ends
//! it. Nothing else is touched, and the next call computes a new one.
//!
//! A change of a class's mixins only suspends its shapes, since programs add a mixin for a moment,
//! even to the root class. If the same order comes about again, the shape returns with all it knew.

use super::filters::filter_order;
use super::precedence::mixin_order;
use super::{Addition, Chain, Link, Mixin, Object, Reach, Shape, Side};
use smallvec::SmallVec;
use std::rc::{Rc, Weak};

/// From this many combinations of mixins and filters on, a class forgets those that are not in use.
const MANY_VARIANTS: usize = 64;

/// Up to this many classes, going through an order is quicker than hashing.
const SHORT_ORDER: usize = 32;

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

    /// `object` is any of the system. `own` is an object whose own filters count.
    /// `stale` is the last shape for the same arguments.
    fn compute(
        object: &Object,
        class: Option<&Rc<Object>>,
        mixins: &[Mixin],
        own: Option<&Rc<Object>>,
        stale: Option<Rc<Shape>>,
    ) -> Rc<Shape> {
        let intrinsic = class.map_or_else(Vec::new, Object::linearize);
        let (mut order, guards) = mixin_order(object.rules().order.precedence, mixins, &intrinsic);

        let for_instances = |class: &Rc<Object>| {
            class.has_filters(Side::Instances).then(|| (class.clone(), Side::Instances))
        };
        let mut registrars: Vec<_> = order.iter().filter_map(for_instances).collect();
        registrars.extend(own.map(|object| (object.clone(), Side::Own)));
        registrars.extend(intrinsic.iter().filter_map(for_instances));
        let mut consulted: Vec<_> = mixins.iter().map(|mixin| mixin.class.clone()).collect();
        let filters = filter_order(&registrars, &order, &mut consulted);

        if order.is_empty() {
            order = intrinsic
        } else {
            order.extend(intrinsic)
        }
        let former = stale.as_ref().and_then(|stale| stale.former.take());
        let mut suspended = [stale, former].map(|shape| shape.filter(|shape| shape.is_suspended()));
        let is_plain = || {
            filters.is_empty()
                && guards.iter().all(Option::is_none)
                && consulted.iter().all(|class| order.contains(class))
        };
        let returning = suspended.iter_mut().find_map(|candidate| {
            candidate.take_if(|shape| shape.has_plain_order(&order, guards.len()) && is_plain())
        });
        let former = suspended.into_iter().flatten().next();
        if let Some(shape) = returning {
            shape.stamp.set(shape.suspended.take());
            shape.former.set(former);
            shape.object_params.set(None);
            return shape;
        }
        let meta = class.and_then(|class| class.as_class().system.meta.get());
        let makes_classes = meta.is_some_and(|meta| order.contains(&meta));
        let undefined = match filters.is_empty() {
            true => object.with_language(|language| language.empty_chain.clone()),
            false => Chain::new(object.rules(), b"", filters, Reach::Everywhere),
        };
        let stamp = object.world.new_stamp().into();
        let shape = Rc::new(Shape::new(stamp, makes_classes, order, guards, undefined));
        shape.former.set(former);
        for class in shape.order.iter().chain(&consulted) {
            class.add_dependent(&shape);
        }
        shape
    }

    fn is_suspended(&self) -> bool {
        self.suspended.get() != 0
    }

    /// Whether it is just these classes, the first `mixins` of them as mixins, with no guard or filter.
    fn has_plain_order(&self, order: &[Rc<Object>], mixins: usize) -> bool {
        self.guards.len() == mixins
            && self.order == order
            && self.guards.iter().all(Option::is_none)
            && self.filters().is_empty()
    }
}

impl Object {
    fn add_dependent(&self, shape: &Rc<Shape>) {
        let mut dependents = self.as_class().dependents.borrow_mut();
        if dependents.len() == dependents.capacity() {
            let is_wanted = |shape: Rc<Shape>| shape.is_current() || shape.is_suspended();
            dependents.retain(|shape| shape.upgrade().is_some_and(is_wanted));
            let room = dependents.len();
            dependents.reserve(room);
        }
        dependents.push(Rc::downgrade(shape));
    }

    /// Ends every shape that was computed from this class.
    pub fn invalidate_dependents(&self) {
        let Some(data) = self.class_data() else { return };
        for shape in data.dependents.take().iter().filter_map(Weak::upgrade) {
            shape.stamp.set(0);
            shape.suspended.set(0);
            shape.facts.set(0);
            shape.chains.take();
        }
        data.shape.set(None);
        data.variants.take();
    }

    /// Puts every shape that was computed from this class out of use, but lets it keep what it knows.
    pub(super) fn suspend_dependents(&self) {
        let Some(data) = self.class_data() else { return };
        data.dependents.borrow_mut().retain(|shape| {
            let Some(shape) = shape.upgrade() else { return false };
            if shape.is_current() {
                shape.suspended.set(shape.stamp.take());
                shape.facts.set(0);
            }
            shape.is_suspended()
        });
    }

    #[inline]
    pub(super) fn forget_shape(&self) {
        self.shape.set(None);
        if let Some(extra) = self.existing_extra() {
            extra.bare_shape.set(None);
            // The meta-class is among the places where instfilters are looked for.
            if self.has_filters(Side::Instances) {
                self.invalidate_dependents();
            }
        }
    }

    /// The shape of this class's instances, if they have no mixins or filters of their own.
    #[inline]
    pub fn instance_shape(self: &Rc<Self>) -> Rc<Shape> {
        let slot = &self.as_class().shape;
        slot.get().filter(|shape| shape.is_current()).unwrap_or_else(|| {
            let shape = Shape::compute(self, Some(self), &[], None, slot.take());
            // A dead class would never let go of it.
            slot.set(Some(shape.clone()).filter(|_| !self.is_dead()));
            shape
        })
    }

    /// The shape that `instance` shares with all that have the same mixins and `filters` of their own.
    fn variant_shape(
        self: &Rc<Self>,
        instance: &Rc<Object>,
        mixins: &[Mixin],
        filters: &[Addition],
    ) -> Rc<Shape> {
        let classes = mixins.iter().map(|mixin| (Rc::as_ptr(&mixin.class), None));
        let key: SmallVec<[_; 4]> = classes.chain(filters.iter().cloned()).collect();
        let variants = &self.as_class().variants;
        let mut last = variants.borrow().get(&key[..]).cloned();
        if let Some(shape) = last.take_if(|shape| shape.is_current()) {
            return shape;
        }
        let own = Some(instance).filter(|_| !filters.is_empty());
        let shape = Shape::compute(self, Some(self), mixins, own, last);
        // Computing can bind a filter to another method, which the next object must go through too.
        if own.is_some() && instance.filter_additions().as_deref() != Some(filters) {
            return shape;
        }
        let mut variants = variants.borrow_mut();
        if variants.len() >= MANY_VARIANTS && variants.len() == variants.capacity() {
            variants.retain(|_, shape| shape.is_current() && Rc::strong_count(shape) > 1);
            let room = variants.len();
            variants.reserve(room);
        }
        variants.insert(key[..].into(), shape.clone());
        shape
    }

    #[inline]
    pub fn shape(self: &Rc<Self>) -> Rc<Shape> {
        self.shape.get().filter(|shape| shape.is_current()).unwrap_or_else(|| self.renew_shape())
    }

    fn renew_shape(self: &Rc<Self>) -> Rc<Shape> {
        let (mixins, own) =
            (self.mixins(Side::Own), Some(self).filter(|_| self.has_filters(Side::Own)));
        let mixins = mixins.as_deref().unwrap_or(&[]);
        let shape = match self.class() {
            Some(class) if own.is_none() && mixins.is_empty() => class.instance_shape(),
            class => {
                let is_unguarded = mixins.iter().all(|mixin| mixin.guard.is_none());
                match (&class, is_unguarded.then(|| self.filter_additions()).flatten()) {
                    (Some(class), Some(filters)) => class.variant_shape(self, mixins, &filters),
                    _ => Shape::compute(self, class.as_ref(), mixins, own, None),
                }
            }
        };
        self.shape.set(Some(shape.clone()));
        shape
    }

    /// Starts a new instance off with the shape of its class.
    #[inline]
    pub fn assume_shape(&self, shape: Rc<Shape>) {
        self.shape.set(Some(shape));
    }

    /// The shape without anything that the object gets from its class.
    pub(super) fn bare_shape(self: &Rc<Self>) -> Rc<Shape> {
        let slot = &self.extra().bare_shape;
        slot.get().filter(|shape| shape.is_current()).unwrap_or_else(|| {
            let shape = Shape::compute(self, None, &self.mixin_list(Side::Own), Some(self), None);
            slot.set(Some(shape.clone()));
            shape
        })
    }
}
