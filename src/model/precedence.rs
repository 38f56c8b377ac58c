//! The order of classes and mixins. The walks keep their own stacks, as graphs can be deep.

use super::{Mixin, Object, Side};
use crate::tcl::Obj;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

type Classes = Vec<Rc<Object>>;

/// All that can be reached from `start`, each before its neighbours, in depth-first order.
pub fn preorder(start: &Rc<Object>, neighbours: impl Fn(&Object) -> Classes) -> Classes {
    let (mut seen, mut order, mut pending) =
        (FxHashSet::default(), Vec::new(), vec![start.clone()]);
    while let Some(class) = pending.pop() {
        if seen.insert(Rc::as_ptr(&class)) {
            pending.extend(neighbours(&class).into_iter().rev());
            order.push(class);
        }
    }
    order
}

/// All that can be reached from `start`: neighbours are walked from the last to the first, and
/// each class goes to the front once its own are done.
pub fn topological(start: &Rc<Object>, neighbours: impl Fn(&Object) -> Classes) -> Classes {
    let mut seen = FxHashSet::default();
    let (mut order, mut path) = (Vec::new(), vec![(start.clone(), neighbours(start))]);
    while let Some((_, remaining)) = path.last_mut() {
        match remaining.pop() {
            Some(next) if seen.insert(Rc::as_ptr(&next)) => {
                let onward = neighbours(&next);
                path.push((next, onward));
            }
            Some(_) => {}
            None => order.extend(path.pop().map(|(class, _)| class)),
        }
    }
    order.reverse();
    order
}

impl Object {
    /// The class and its ancestors, in order of precedence.
    pub fn linearize(self: &Rc<Self>) -> Classes {
        (self.as_class().system.language.rules.linearize)(self)
    }

    /// The order of [`topological`] among the class and its ancestors.
    pub fn depth_first_ancestry(self: &Rc<Self>) -> Classes {
        let mut order = vec![self.clone()];
        // Up to the first class with several superclasses there is nothing to sort.
        while let Some(last) = order.last().cloned() {
            match last.as_class().superclasses.borrow().as_slice() {
                [] => break,
                [only] => order.push(only.clone()),
                _ => {
                    order.extend(topological(&last, Object::superclasses).into_iter().skip(1));
                    break;
                }
            }
        }
        order
    }
}

/// A class of the mixin order, with the guard of the registration that brought it in.
enum Work {
    Expand(Mixin),
    Visit(Mixin),
    Emit(Mixin),
}

/// Appends each mixin with its ancestors, each of those after its own instmixins. Every class
/// brings its instmixins in only once, which ends cycles.
fn expand(mixins: &[Mixin], order: &mut Vec<Mixin>) {
    let schedule =
        |mixins: &[Mixin]| mixins.iter().rev().cloned().map(Work::Expand).collect::<Vec<_>>();
    let (mut opened, mut pending) = (FxHashSet::default(), schedule(mixins));
    while let Some(work) = pending.pop() {
        match work {
            Work::Expand(Mixin { class, guard }) => {
                let below_root = class
                    .linearize()
                    .into_iter()
                    .filter(|class| !class.as_class().superclasses.borrow().is_empty());
                pending.extend(
                    below_root
                        .rev()
                        .map(|class| Work::Visit(Mixin { class, guard: guard.clone() })),
                );
            }
            Work::Visit(mixin) => {
                let inner = mixin
                    .class
                    .mixins(Side::Instances)
                    .filter(|_| opened.insert(Rc::as_ptr(&mixin.class)));
                pending.push(Work::Emit(mixin));
                pending.extend(inner.iter().flat_map(|inner| schedule(inner)));
            }
            Work::Emit(mixin) => order.push(mixin),
        }
    }
}

/// The mixin classes of an object, in order, and their guards. A class that comes up twice has its
/// first guard and its last place, which is among the `intrinsic` classes if it is one of them.
pub(super) fn mixin_order(own: &[Mixin], intrinsic: &[Rc<Object>]) -> (Classes, Vec<Option<Obj>>) {
    let mut order = Vec::new();
    expand(own, &mut order);
    for mixins in intrinsic.iter().filter_map(|class| class.mixins(Side::Instances)) {
        expand(&mixins, &mut order);
    }
    if order.is_empty() {
        return Default::default();
    }
    let mut first_guards: FxHashMap<_, _> =
        order.iter().rev().map(|mixin| (Rc::as_ptr(&mixin.class), mixin.guard.clone())).collect();
    for class in intrinsic {
        first_guards.remove(&Rc::as_ptr(class));
    }
    let last_places = order.into_iter().rev().filter_map(|Mixin { class, .. }| {
        first_guards.remove(&Rc::as_ptr(&class)).map(|guard| (class, guard))
    });
    last_places.collect::<Vec<_>>().into_iter().rev().unzip()
}
