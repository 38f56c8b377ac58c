//! Changing an object's class, superclasses and mixins. Each change keeps the inverse relation.

use super::{Dependents, Life, Mixin, Object, Side, System, preorder, topological};
use std::rc::Rc;

impl System {
    pub fn members(&self) -> Vec<Rc<Object>> {
        let Some(root) = self.root.get() else { return Vec::new() };
        let classes = preorder(&root, |class| class.as_class().subclasses.list());
        classes.iter().flat_map(|class| class.as_class().instances.list()).collect()
    }
}

impl Object {
    #[inline]
    pub fn set_class(self: &Rc<Self>, class: Option<&Rc<Object>>) {
        if let Some(old) = self.class.take() {
            old.as_class().instances.remove(self);
        }
        if let Some(class) = class {
            class.as_class().instances.add(self);
        }
        self.class.set(class.cloned());
        self.forget_shape();
    }

    /// The caller has ruled out cycles and duplicates.
    pub fn set_superclasses(self: &Rc<Self>, superclasses: Vec<Rc<Object>>) {
        for old in self.as_class().superclasses.take() {
            old.as_class().subclasses.remove(self);
        }
        for new in &superclasses {
            new.as_class().subclasses.add(self);
        }
        self.store_superclasses(superclasses);
    }

    /// The class keeps its place among the subclasses of the others.
    fn drop_superclass(self: &Rc<Self>, superclass: &Rc<Object>) {
        let mut remaining = self.superclasses();
        remaining.retain(|class| class != superclass);
        superclass.as_class().subclasses.remove(self);
        self.store_superclasses(remaining);
    }

    fn store_superclasses(&self, superclasses: Vec<Rc<Object>>) {
        let data = self.as_class();
        data.superclasses.replace(superclasses);
        data.merged.set(None);
        if !data.subclasses.is_empty() {
            data.system.rearranged.update(|count| count + 1);
        }
        self.invalidate_dependents();
    }

    /// Whether `ancestor` is this class or one of its ancestors.
    pub fn descends_from(self: &Rc<Self>, ancestor: &Rc<Object>) -> bool {
        self == ancestor
            || !ancestor.as_class().subclasses.is_empty() && self.linearize().contains(ancestor)
    }

    /// The class and all below it.
    pub fn descendants(self: &Rc<Self>) -> Vec<Rc<Object>> {
        preorder(self, Object::subclasses)
    }

    /// The class and all below it, each after its superclasses, and older siblings first.
    pub fn descendants_by_precedence(self: &Rc<Self>) -> Vec<Rc<Object>> {
        topological(self, |class| class.as_class().subclasses.list())
    }

    /// The direct subclasses, newest first.
    pub fn subclasses(&self) -> Vec<Rc<Object>> {
        let mut subclasses = self.as_class().subclasses.list();
        subclasses.reverse();
        subclasses
    }

    /// The mixins as registered; never an empty list.
    #[inline]
    pub fn mixins(&self, side: Side) -> Option<Rc<[Mixin]>> {
        self.existing_facet(side)?.mixins.get()
    }

    pub fn mixin_list(&self, side: Side) -> Vec<Mixin> {
        self.mixins(side).map_or_else(Vec::new, |mixins| mixins.to_vec())
    }

    pub fn set_mixins(self: &Rc<Self>, side: Side, mixins: Vec<Mixin>) {
        let old = self.mixins(side);
        if old.is_none() && mixins.is_empty() {
            return;
        }
        for mixin in old.iter().flat_map(|old| old.iter()) {
            mixin.class.as_class().users(side).remove(self);
        }
        for mixin in &mixins {
            mixin.class.as_class().users(side).add(self);
        }
        self.store_mixins(side, mixins);
    }

    /// The object keeps its place among the users of the others.
    fn drop_mixin(&self, side: Side, class: &Rc<Object>) {
        let mut remaining = self.mixin_list(side);
        remaining.retain(|mixin| mixin.class != *class);
        class.as_class().users(side).remove(self);
        self.store_mixins(side, remaining);
    }

    /// The caller keeps the classes' rosters right, which a change of guards leaves as they are.
    pub fn store_mixins(&self, side: Side, mixins: Vec<Mixin>) {
        self.facet(side).mixins.set((!mixins.is_empty()).then(|| mixins.into()));
        match side {
            Side::Own => self.forget_shape(),
            Side::Instances => self.suspend_dependents(),
        }
    }

    /// Drops what was computed from one side of this object.
    pub(super) fn changed(&self, side: Side) {
        match side {
            Side::Own => self.forget_shape(),
            Side::Instances => self.invalidate_dependents(),
        }
    }

    /// Removes all that a program can say of it, beyond its contents and its classes.
    pub fn forget_settings(self: &Rc<Self>) {
        self.set_checks(|_, _| false);
        let Some(extra) = self.existing_extra() else { return };
        extra.language_data.set(None);
        extra.delegation.take();
        self.sides().for_each(|side| self.clear_facet(side));
        self.class_data().inspect(|class| class.parameter_class.set(None));
    }

    /// Removes the mixins, filters and invariants of one side.
    fn clear_facet(self: &Rc<Self>, side: Side) {
        if let Some(facet) = self.existing_facet(side) {
            facet.invariants.set(None);
            self.set_mixins(side, Vec::new());
            self.set_filters(side, Vec::new());
        }
    }

    /// The superclass that the class begins with, or the class that takes its place when it goes.
    pub fn default_class(self: &Rc<Self>, is_meta: bool) -> Option<Rc<Object>> {
        let system = &self.as_class().system;
        let fits = |chosen: &Rc<Object>| {
            chosen.class_data().is_some_and(|data| Rc::ptr_eq(&data.system, system))
                && chosen.life() == Life::Alive
                && chosen.is_metaclass() == is_meta
                && !chosen.descends_from(self)
        };
        let chosen = (system.language.rules.life.chosen_root)(self, is_meta).filter(fits);
        chosen.or_else(|| if is_meta { system.meta.get() } else { system.root.get() })
    }

    /// Hands the instances and subclasses of a class over to the roots of its system.
    pub fn release_dependents(self: &Rc<Self>) {
        let data = self.as_class();
        let instances = data.instances.list();
        if instances.is_empty() && data.subclasses.is_empty() {
            return;
        }
        let (root, meta) = (self.default_class(false), self.default_class(true));
        for instance in instances {
            instance.set_class(if instance.is_class() { meta.as_ref() } else { root.as_ref() });
        }
        let stays_meta = data.system.language.rules.life.dependents == Dependents::Spared
            && data
                .system
                .meta
                .get()
                .is_some_and(|meta| meta != *self && self.descends_from(&meta));
        let root = if stays_meta { meta } else { root };
        for subclass in data.subclasses.list() {
            match subclass.superclasses().len() > 1 {
                true => subclass.drop_superclass(self),
                false => subclass.set_superclasses(root.iter().cloned().collect()),
            }
        }
    }

    /// Cuts every relation from and to the object, which is then dead.
    #[inline]
    pub fn cut_relations(self: &Rc<Self>) {
        self.advance(Life::Dead);
        if self.existing_extra().is_some() {
            self.cut_extra_relations();
        }
        self.set_class(None);
    }

    fn cut_extra_relations(self: &Rc<Self>) {
        self.clear_facet(Side::Own);
        let Some(data) = self.class_data() else { return };
        self.clear_facet(Side::Instances);
        for side in [Side::Own, Side::Instances] {
            for user in data.users(side).list() {
                user.drop_mixin(side, self);
            }
        }
        self.release_dependents();
        self.set_superclasses(Vec::new());
        data.object_params.set(None);
    }
}
