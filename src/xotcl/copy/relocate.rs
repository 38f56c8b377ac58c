//! What makes a copy a move: the copies take the places of the originals.

use super::protocol::{ask, tell};
use super::renaming::Renaming;
use crate::model::{Mixin, Object, Side, preorder};
use crate::tcl::{Obj, Res};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// For each original that is a class, its copy.
struct Twins(FxHashMap<*const Object, Rc<Object>>);

impl Twins {
    fn of(&self, class: Rc<Object>) -> Rc<Object> {
        self.0.get(&Rc::as_ptr(&class)).cloned().unwrap_or(class)
    }

    fn has(&self, class: &Rc<Object>) -> bool {
        self.0.contains_key(&Rc::as_ptr(class))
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
        for side in [Side::Own, Side::Instances].into_iter().filter(|&side| copy.has_filters(side))
        {
            let filters = copy.filters(side).into_iter();
            let found =
                filters.filter_map(|filter| copy.resolve_filter(side, &filter.name, filter.guard));
            copy.set_filters(side, found.collect());
        }
    }

    /// The superclasses that `class` is to have, without repeats or cycles.
    fn superclasses(&self, class: &Rc<Object>) -> Vec<Rc<Object>> {
        let mut turned: Vec<Rc<Object>> = Vec::new();
        for old in class.superclasses() {
            let new =
                Some(self.of(old.clone())).filter(|new| !new.descends_from(class)).unwrap_or(old);
            if !turned.iter().any(|earlier| Rc::ptr_eq(earlier, &new)) {
                turned.push(new);
            }
        }
        turned
    }
}

/// Hands the subclasses of `source` and its parts over to the copies, which `copy` has made.
pub fn relocate(source: &Rc<Object>, renaming: &Renaming) -> Res {
    let world = &source.world;
    tell(source, "isclass", std::slice::from_ref(source.name()), || Ok(()))?;
    let same_system = |one: &Object, other: &Object| {
        one.system().zip(other.system()).is_some_and(|(one, other)| Rc::ptr_eq(&one, &other))
    };
    let with_copy = |original: Rc<Object>| {
        let copy = world.find(&renaming.apply(original.name())?)?;
        same_system(&original, &copy).then_some((original, copy))
    };
    let pairs: Vec<_> =
        preorder(source, Object::children).into_iter().filter_map(with_copy).collect();
    let classes: Vec<_> =
        pairs.iter().filter(|(original, copy)| original.is_class() && copy.is_class()).collect();
    if classes.is_empty() {
        return Ok(());
    }
    let twins = Twins(
        classes.iter().map(|(original, copy)| (Rc::as_ptr(original), copy.clone())).collect(),
    );
    for (_, copy) in
        classes.iter().filter(|(_, copy)| copy.superclasses().iter().any(|class| twins.has(class)))
    {
        copy.set_superclasses(twins.superclasses(copy));
    }
    pairs.iter().for_each(|(_, copy)| twins.turn_inwards(copy));
    pairs.iter().for_each(|(_, copy)| twins.rebind_filters(copy));
    for (original, _) in classes {
        ask(original, &["subclass"])?;
        for subclass in original.subclasses().iter().filter(|subclass| !twins.has(subclass)) {
            ask(subclass, &["superclass"])?;
            adopt(subclass, &twins)?;
        }
    }
    Ok(())
}

/// Setting `superclass` drops inherited filters, which a move must not.
fn adopt(subclass: &Rc<Object>, twins: &Twins) -> Res {
    subclass.require_alive()?;
    let superclasses = twins.superclasses(subclass);
    let names: Vec<Obj> = superclasses.iter().map(|class| class.name().clone()).collect();
    tell(subclass, "superclass", &[Obj::list(&names)], || {
        superclasses.iter().try_for_each(|class| class.require_alive())?;
        subclass.set_superclasses(superclasses.clone());
        Ok(())
    })
}
