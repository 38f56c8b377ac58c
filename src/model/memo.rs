//! Caches that recognise a value by its address.

use super::{Slot, constructor};
use crate::tcl::Obj;
use std::cell::Cell;
use std::rc::Rc;

/// A value, with what else decides what is made of it.
#[derive(Clone, Copy)]
pub(super) struct Key<'k> {
    pub value: &'k Obj,
    /// Nothing is kept under 0.
    pub stamp: u64,
    pub variant: u64,
    /// Spreads the entries of one value. It must be the same for the same stamp.
    pub spread: u64,
}

#[repr(align(32))]
#[constructor(new())]
struct Entry<T> {
    stamp: Cell<u64>,
    variant: Cell<u64>,
    /// Holding the value keeps its address from being reused, and its string from changing.
    value: Slot<Obj>,
    made: Slot<Rc<T>>,
}

/// Marks the stamp of an entry that has had to leave its usual place.
const DISPLACED: u64 = 1 << 63;

impl<T> Entry<T> {
    #[inline]
    fn get(&self, key: Key) -> Option<Rc<T>> {
        let hit = self.value.peek(|kept| kept.same(key.value))?
            && self.stamp.get() == key.stamp
            && self.variant.get() == key.variant;
        hit.then(|| self.made.get())?
    }

    fn set(&self, (stamp, variant): (u64, u64), value: Option<Obj>, made: Option<Rc<T>>) {
        let _old = (self.value.take(), self.made.take());
        self.stamp.set(stamp);
        self.variant.set(variant);
        self.value.set(value);
        self.made.set(made);
    }
}

pub struct Cache<T, const ENTRIES: usize>(Box<[Entry<T>; ENTRIES]>);

impl<T, const ENTRIES: usize> Default for Cache<T, ENTRIES> {
    fn default() -> Self {
        Cache(Box::new(std::array::from_fn(|_| Entry::new())))
    }
}

impl<T, const ENTRIES: usize> Cache<T, ENTRIES> {
    /// The usual place, and a spare one that keeps two busy values from evicting each other.
    #[inline]
    fn entries(&self, key: Key) -> [&Entry<T>; 2] {
        let sum = (key.value.raw() as u64).wrapping_add(key.spread.wrapping_add(key.variant) << 20);
        let place = (sum.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - ENTRIES.ilog2())) as usize;
        [&self.0[place], &self.0[place ^ 1]]
    }

    #[inline]
    pub(super) fn at_usual_place(&self, key: Key) -> Option<Rc<T>> {
        self.entries(key)[0].get(key)
    }

    #[inline]
    pub(super) fn get_or_make(
        &self,
        key: Key,
        make: impl FnOnce() -> Option<Rc<T>>,
    ) -> Option<Rc<T>> {
        let [entry, spare] = self.entries(key);
        let displaced = || spare.get(Key { stamp: key.stamp | DISPLACED, ..key });
        entry.get(key).or_else(displaced).or_else(|| {
            let made = make()?;
            // An entry moves only once, or an idle one could keep evicting two busy ones in turn.
            if entry.value.is_set() && entry.stamp.get() & DISPLACED == 0 {
                let marks = (entry.stamp.get() | DISPLACED, entry.variant.get());
                spare.set(marks, entry.value.take(), entry.made.take());
            }
            if key.stamp != 0 {
                entry.set((key.stamp, key.variant), Some(key.value.clone()), Some(made.clone()));
            }
            Some(made)
        })
    }

    pub(super) fn clear(&self) {
        self.0.iter().for_each(|entry| drop((entry.value.take(), entry.made.take())));
    }
}

/// Remembers what was made of a value alone.
pub type Memo<T> = Cache<T, 128>;

impl<T> Memo<T> {
    #[inline]
    pub fn get(&self, value: &Obj, make: impl FnOnce(&Obj) -> Option<T>) -> Option<Rc<T>> {
        self.get_or_make(Key { value, stamp: 1, variant: 0, spread: 0 }, || {
            make(value).map(Rc::new)
        })
    }
}
