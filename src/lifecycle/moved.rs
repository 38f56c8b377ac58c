//! The classes of a move, each with the copy that takes its place.

use crate::model::{Mixin, Object, ObjectSet, OrderedMap, Renaming, Side, preorder};
use std::rc::Rc;

/// For each original that is a class, its copy.
pub struct MovedClasses(OrderedMap<Rc<Object>, Rc<Object>>);

impl MovedClasses {
    /// Finds the copies of `source` and its parts, and turns their relations to each other.
    pub fn after_move(source: &Rc<Object>, renaming: &Renaming) -> MovedClasses {
        let with_copy = |original: Rc<Object>| {
            let copy = source.world.find(&renaming.apply(original.name())?)?;
            original.shares_system(&copy).then_some((original, copy))
        };
        let pairs: Vec<_> =
            preorder(source, Object::children).into_iter().filter_map(with_copy).collect();
        let classes =
            pairs.iter().filter(|(original, copy)| original.is_class() && copy.is_class());
        let moved = MovedClasses(classes.cloned().collect());
        if moved.0.is_empty() {
            return moved;
        }
        for copy in
            moved.0.values().filter(|copy| copy.superclasses().iter().any(|class| moved.has(class)))
        {
            copy.set_superclasses(moved.superclasses(copy));
        }
        pairs.iter().for_each(|(_, copy)| moved.turn_inwards(copy));
        pairs.iter().for_each(|(_, copy)| moved.rebind_filters(copy));
        moved
    }

    pub fn originals(&self) -> impl Iterator<Item = &Rc<Object>> {
        self.0.keys()
    }

    /// The subclasses of an original that have not been moved with it.
    pub fn outside_subclasses(&self, original: &Object) -> Vec<Rc<Object>> {
        original.subclasses().into_iter().filter(|subclass| !self.has(subclass)).collect()
    }

    fn of(&self, class: Rc<Object>) -> Rc<Object> {
        self.0.get(&class).cloned().unwrap_or(class)
    }

    fn has(&self, class: &Rc<Object>) -> bool {
        self.0.contains_key(class)
    }

    /// Turns the relations of a copy to the originals into relations to their copies.
    fn turn_inwards(&self, copy: &Rc<Object>) {
        let class = copy.class().filter(|class| self.has(class)).map(|class| self.of(class));
        if let Some(class) = class.filter(|class| class.is_metaclass() == copy.is_class()) {
            copy.set_class(Some(&class));
        }
        for side in [Side::Own, Side::Instances] {
            let mixins = copy.mixin_list(side);
            if mixins.iter().any(|mixin| self.has(&mixin.class)) {
                let turned =
                    mixins.into_iter().map(|mixin| Mixin { class: self.of(mixin.class), ..mixin });
                copy.set_mixins(side, turned.collect());
            }
        }
    }

    /// Has the filters look for their methods again, as the originals' are about to go.
    fn rebind_filters(&self, copy: &Rc<Object>) {
        for side in copy.sides().filter(|&side| copy.has_filters(side)) {
            copy.adopt_filters(side, copy.filters(side));
        }
    }

    /// The superclasses that `class` is to have, without repeats or cycles.
    pub fn superclasses(&self, class: &Rc<Object>) -> Vec<Rc<Object>> {
        let turn = |old: Rc<Object>| {
            Some(self.of(old.clone())).filter(|new| !new.descends_from(class)).unwrap_or(old)
        };
        ObjectSet::from_iter(class.superclasses().into_iter().map(turn)).into_iter().collect()
    }
}
