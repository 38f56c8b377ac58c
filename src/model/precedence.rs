//! The order of classes and mixins. The walks keep their own stacks, as graphs can be deep.

use super::{Mixin, Object, Rules, Side};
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

/// `first`, then the C3 merge of `orders`.
fn merge(first: &Rc<Object>, mut orders: Vec<&[Rc<Object>]>) -> Option<Classes> {
    let mut blocked = FxHashMap::<_, usize>::default();
    for class in orders.iter().flat_map(|order| order.iter().skip(1)) {
        *blocked.entry(Rc::as_ptr(class)).or_default() += 1;
    }
    let mut merged = vec![first.clone()];
    while orders.iter().any(|order| !order.is_empty()) {
        let mut heads = orders.iter().filter_map(|order| order.first());
        let next = heads
            .find(|head| blocked.get(&Rc::as_ptr(head)).is_none_or(|&count| count == 0))?
            .clone();
        for order in orders
            .iter_mut()
            .filter(|order| order.first().is_some_and(|head| Rc::ptr_eq(head, &next)))
        {
            *order = &order[1..];
            if let Some(head) = order.first() {
                blocked.entry(Rc::as_ptr(head)).and_modify(|count| *count -= 1);
            }
        }
        merged.push(next);
    }
    Some(merged)
}

impl Object {
    /// The class and its ancestors, in order of precedence.
    pub fn linearize(self: &Rc<Self>) -> Classes {
        (self.as_class().system.language.rules.linearize)(self)
    }

    /// The class and its ancestors, such that each keeps the order that it has by itself. Where
    /// those contradict each other, the depth-first order decides.
    pub fn monotonic_ancestry(self: &Rc<Self>) -> Classes {
        let mut order = self.depth_first_ancestry();
        let forks = |class: &Rc<Object>| class.as_class().superclasses.borrow().len() > 1;
        let Some(fork) = order.iter().position(forks) else { return order };
        let mut known = FxHashMap::<_, Classes>::default();
        for class in order[fork..].iter().rev() {
            let superclasses = class.superclasses();
            let inherited =
                superclasses.iter().map(|superclass| &known[&Rc::as_ptr(superclass)][..]);
            let merged = merge(class, inherited.chain([&superclasses[..]]).collect());
            known.insert(Rc::as_ptr(class), merged.unwrap_or_else(|| class.depth_first_ancestry()));
        }
        let rest = known.remove(&Rc::as_ptr(&order[fork])).unwrap_or_default();
        order.splice(fork.., rest);
        order
    }

    /// The mixins of the class's instances with their ancestors, even those that the class has anyway.
    pub fn mixins_with_heritage(self: &Rc<Self>) -> Classes {
        let registered: Vec<_> =
            self.linearize().iter().flat_map(|class| class.mixin_list(Side::Instances)).collect();
        mixin_order(self.rules(), &registered, &[]).0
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
/// first guard, and its place is among the `intrinsic` classes if it is one of them.
pub(super) fn mixin_order(
    rules: &Rules,
    own: &[Mixin],
    intrinsic: &[Rc<Object>],
) -> (Classes, Vec<Option<Obj>>) {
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
    if rules.mixins_keep_first_place {
        return first_places(order, first_guards);
    }
    let last_places = order.into_iter().rev().filter_map(|Mixin { class, .. }| {
        first_guards.remove(&Rc::as_ptr(&class)).map(|guard| (class, guard))
    });
    last_places.collect::<Vec<_>>().into_iter().rev().unzip()
}

/// Each of the classes in `guards` at its first place in `order` that is behind its subclasses.
fn first_places(
    order: Vec<Mixin>,
    mut guards: FxHashMap<*const Object, Option<Obj>>,
) -> (Classes, Vec<Option<Obj>>) {
    let (mut subclasses_to_come, mut seen) =
        (FxHashMap::<_, usize>::default(), FxHashSet::default());
    for Mixin { class, .. } in &order {
        if guards.contains_key(&Rc::as_ptr(class)) && seen.insert(Rc::as_ptr(class)) {
            for superclass in class.superclasses() {
                *subclasses_to_come.entry(Rc::as_ptr(&superclass)).or_default() += 1;
            }
        }
    }
    let place = |Mixin { class, .. }| {
        if subclasses_to_come.get(&Rc::as_ptr(&class)).is_some_and(|&count| count > 0) {
            return None;
        }
        let guard = guards.remove(&Rc::as_ptr(&class))?;
        for superclass in class.superclasses() {
            subclasses_to_come.entry(Rc::as_ptr(&superclass)).and_modify(|count| *count -= 1);
        }
        Some((class, guard))
    };
    order.into_iter().filter_map(place).unzip()
}
