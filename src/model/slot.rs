//! A mutable field that cannot be borrowed while a script runs.

use std::cell::Cell;

/// An optional value behind a shared reference. Readers get a clone.
pub struct Slot<T>(Cell<Option<T>>);

impl<T> Default for Slot<T> {
    fn default() -> Self {
        Slot(Cell::new(None))
    }
}

impl<T> Slot<T> {
    pub fn new(value: T) -> Slot<T> {
        Slot(Cell::new(Some(value)))
    }

    /// Looks at the value. The slot is empty meanwhile, so `look` must not come back to it.
    #[inline]
    pub fn peek<R>(&self, look: impl FnOnce(&T) -> R) -> Option<R> {
        let value = std::mem::ManuallyDrop::new(self.0.take()?);
        let seen = look(&value);
        std::mem::forget(self.0.replace(Some(std::mem::ManuallyDrop::into_inner(value))));
        Some(seen)
    }

    #[inline]
    pub fn is_set(&self) -> bool {
        self.peek(|_| ()).is_some()
    }

    #[inline]
    pub fn set(&self, value: Option<T>) {
        self.0.set(value);
    }

    #[inline]
    pub fn take(&self) -> Option<T> {
        self.0.take()
    }
}

impl<T: Clone> Slot<T> {
    #[inline]
    pub fn get(&self) -> Option<T> {
        self.peek(T::clone)
    }
}
