//! The order of classes and mixins. The walks keep their own stacks, as graphs can be deep.

use super::{Flag, Mixin, Object, Objects, Precedence, Side};
use crate::tcl::Obj;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::rc::Rc;

const USUAL_DEPTH: usize = 8;

/// The objects that a walk has come to. Most walks are too short for hashing to pay.
#[derive(Default)]
pub struct Seen {
    first: SmallVec<[*const Object; 16]>,
    others: FxHashSet<*const Object>,
}

impl Seen {
    /// Each of the objects in its first place.
    pub fn unique(objects: impl Iterator<Item = Rc<Object>>) -> Objects {
        let mut seen = Seen::default();
        objects.filter(|object| seen.insert(object)).collect()
    }

    /// Tells whether the class is new.
    pub fn insert(&mut self, class: &Rc<Object>) -> bool {
        let class = Rc::as_ptr(class);
        if self.first.iter().any(|one| std::ptr::eq(*one, class)) {
            return false;
        }
        if self.first.len() == self.first.inline_size() {
            return self.others.insert(class);
        }
        self.first.push(class);
        true
    }
}

/// All that can be reached from `start`, each before its neighbours, in depth-first order.
pub fn preorder(start: &Rc<Object>, neighbours: impl Fn(&Object) -> Objects) -> Objects {
    let (mut seen, mut order, mut pending) =
        (Seen::default(), Vec::with_capacity(USUAL_DEPTH), neighbours(start));
    seen.insert(start);
    order.push(start.clone());
    pending.reverse();
    while let Some(class) = pending.pop() {
        if seen.insert(&class) {
            pending.extend(neighbours(&class).into_iter().rev());
            order.push(class);
        }
    }
    order
}

/// All that can be reached from `start`: neighbours are walked from the last to the first, and
/// each class goes to the front once its own are done.
pub fn topological(start: &Rc<Object>, neighbours: impl Fn(&Object) -> Objects) -> Objects {
    let (mut seen, mut order) = (Seen::default(), Vec::with_capacity(USUAL_DEPTH));
    let mut path = SmallVec::<[_; USUAL_DEPTH]>::new();
    seen.insert(start);
    path.push((start.clone(), neighbours(start)));
    while let Some((_, remaining)) = path.last_mut() {
        match remaining.pop() {
            Some(next) if seen.insert(&next) => {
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
fn merge(first: &Rc<Object>, mut orders: Vec<&[Rc<Object>]>) -> Option<Objects> {
    let most = orders.iter().map(|order| order.len()).sum();
    let mut blocked = FxHashMap::<_, usize>::with_capacity_and_hasher(most, FxBuildHasher);
    for class in orders.iter().flat_map(|order| order.iter().skip(1)) {
        *blocked.entry(Rc::as_ptr(class)).or_default() += 1;
    }
    let mut merged = Vec::with_capacity(most + 1);
    merged.push(first.clone());
    while orders.iter().any(|order| !order.is_empty()) {
        let mut heads = orders.iter().filter_map(|order| order.first());
        let next = heads
            .find(|head| blocked.get(&Rc::as_ptr(head)).is_none_or(|&count| count == 0))?
            .clone();
        for order in orders.iter_mut().filter(|order| order.first() == Some(&next)) {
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
    pub fn linearize(self: &Rc<Self>) -> Objects {
        match self.as_class().system.language.rules.order.precedence {
            Precedence::DepthFirst => self.depth_first_ancestry(),
            Precedence::Monotonic => self.monotonic_ancestry(),
        }
    }

    /// The class and its ancestors, such that each keeps the order that it has by itself. Where
    /// those contradict each other, the depth-first order decides.
    fn monotonic_ancestry(self: &Rc<Self>) -> Objects {
        let mut pending = SmallVec::<[Rc<Object>; 4]>::new();
        loop {
            let Some(fork) = pending.last().cloned() else {
                match self.known_ancestry() {
                    Ok(order) => return order,
                    Err(fork) => pending.push(fork),
                }
                continue;
            };
            let superclasses = fork.superclasses();
            match superclasses.iter().map(Object::known_ancestry).collect::<Result<Vec<_>, _>>() {
                Ok(inherited) => {
                    let orders = inherited.iter().map(Vec::as_slice).chain([&superclasses[..]]);
                    // The superclasses' own orders count for more than the order of the list.
                    let order = merge(&fork, orders.collect())
                        .or_else(|| merge(&fork, inherited.iter().map(Vec::as_slice).collect()));
                    let order = order.unwrap_or_else(|| fork.depth_first_ancestry());
                    let data = fork.as_class();
                    data.merged.set(Some((data.system.rearranged.get(), order[1..].into())));
                    pending.pop();
                }
                Err(further) => pending.push(further),
            }
        }
    }

    /// That order, or else the class with several superclasses whose merge it waits for.
    fn known_ancestry(self: &Rc<Self>) -> Result<Objects, Rc<Object>> {
        let (mut order, last) = self.single_ancestry();
        let data = last.as_class();
        match data.merged.get().filter(|(when, _)| *when == data.system.rearranged.get()) {
            Some((_, merged)) => order.extend_from_slice(&merged),
            None if data.superclasses.borrow().is_empty() => {}
            None => return Err(last),
        }
        Ok(order)
    }

    /// The ancestry up to the root or the first class with several superclasses, and that class.
    fn single_ancestry(self: &Rc<Self>) -> (Objects, Rc<Object>) {
        let (mut order, mut last) = (Vec::with_capacity(USUAL_DEPTH), self.clone());
        order.push(self.clone());
        loop {
            let only = match last.as_class().superclasses.borrow().as_slice() {
                [only] => Some(only.clone()),
                _ => None,
            };
            let Some(only) = only else { return (order, last) };
            order.push(only.clone());
            last = only;
        }
    }

    /// The mixins of the class's instances with their ancestors, even those that the class has anyway.
    pub fn mixins_with_heritage(self: &Rc<Self>) -> Objects {
        let registered: Vec<_> =
            self.linearize().iter().flat_map(|class| class.mixin_list(Side::Instances)).collect();
        mixin_order(self.rules().order.precedence, &registered, &[]).0
    }

    /// The order of [`topological`] among the class and its ancestors.
    fn depth_first_ancestry(self: &Rc<Self>) -> Objects {
        let (mut order, last) = self.single_ancestry();
        if !last.as_class().superclasses.borrow().is_empty() {
            order.extend(topological(&last, Object::superclasses).into_iter().skip(1));
        }
        order
    }
}

/// What is still to be done for a class, which has the guard of the registration that brought it in.
enum Work {
    Expand(Mixin),
    Visit(Mixin),
    Emit(Mixin),
}

/// A list of mixins that is being expanded.
struct List {
    /// The length of the order when it began.
    start: usize,
    /// Up to where its classes have been found in the order, in sequence.
    matched: usize,
}

/// The mixin order, while it is put together. A class can be in it several times.
struct Expansion<'e> {
    precedence: Precedence,
    own: &'e [Mixin],
    order: Vec<Mixin>,
    /// The classes that have brought their instmixins in. Each does so once, which ends cycles.
    opened: FxHashSet<*const Object>,
}

impl Expansion<'_> {
    /// Appends each mixin with its ancestors, each of those after its own instmixins.
    fn expand(&mut self, mixins: &[Mixin], side: Side) {
        let schedule =
            |mixins: &[Mixin]| mixins.iter().rev().cloned().map(Work::Expand).collect::<Vec<_>>();
        let keeps_places = self.precedence == Precedence::Monotonic;
        if !keeps_places {
            self.opened.clear();
        }
        let (mut pending, mut lists) = (schedule(mixins), vec![self.new_list()]);
        while let Some(work) = pending.pop() {
            match work {
                Work::Expand(Mixin { class, guard }) => {
                    let below_root = class.linearize().into_iter().filter(|class| {
                        !class.is(Flag::Root) || !class.as_class().superclasses.borrow().is_empty()
                    });
                    pending.extend(
                        below_root
                            .rev()
                            .map(|class| Work::Visit(Mixin { class, guard: guard.clone() })),
                    );
                }
                Work::Visit(mixin) => {
                    let mut inner = mixin.class.mixins(Side::Instances);
                    let is_repeat =
                        inner.take_if(|_| !self.opened.insert(Rc::as_ptr(&mixin.class))).is_some();
                    if is_repeat && keeps_places {
                        continue;
                    }
                    lists.push(self.new_list());
                    pending.push(Work::Emit(mixin));
                    pending.extend(inner.iter().flat_map(|inner| schedule(inner)));
                }
                Work::Emit(mixin) => {
                    lists.pop();
                    let is_own_list = side == Side::Own && lists.len() == 1;
                    let list = lists.last_mut().filter(|_| keeps_places && !is_own_list);
                    if !list.is_some_and(|list| self.has_place(&mixin.class, list, side)) {
                        self.order.push(mixin);
                    }
                }
            }
        }
    }

    fn new_list(&self) -> List {
        List { start: self.order.len(), matched: 0 }
    }

    /// Whether a class of a class's list stays where it is: the object has it as a mixin of its own, or
    /// the list has so far only repeated what the order has, in that sequence.
    fn has_place(&self, class: &Rc<Object>, list: &mut List, side: Side) -> bool {
        let is_it = |mixin: &Mixin| Rc::ptr_eq(&mixin.class, class);
        if side == Side::Instances && self.own.iter().any(is_it) {
            return true;
        }
        let unmatched = &self.order[list.matched..];
        let place = (self.order.len() == list.start).then(|| unmatched.iter().position(is_it));
        place.flatten().inspect(|place| list.matched += place + 1).is_some()
    }
}

/// The mixin classes of an object, in order, and their guards. A class that comes up twice has its
/// first guard and its last place, which is among the `intrinsic` classes if it is one of them.
pub(super) fn mixin_order(
    precedence: Precedence,
    own: &[Mixin],
    intrinsic: &[Rc<Object>],
) -> (Objects, Vec<Option<Obj>>) {
    let mut expansion =
        Expansion { precedence, own, order: Vec::new(), opened: FxHashSet::default() };
    if !own.is_empty() {
        expansion.expand(own, Side::Own);
    }
    for mixins in intrinsic.iter().filter_map(|class| class.mixins(Side::Instances)) {
        expansion.expand(&mixins, Side::Instances);
    }
    let order = expansion.order;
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
