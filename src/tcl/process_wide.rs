//! A value that all threads share. It is made on first use, and dropped when Tcl ends.

use super::sys::{self, public};
use std::ptr;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct ProcessWide<T>(Mutex<Option<T>>);

impl<T: Default + Send> ProcessWide<T> {
    pub const fn unused() -> Self {
        ProcessWide(Mutex::new(None))
    }

    fn lock(&self) -> MutexGuard<'_, Option<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Other threads wait while `work` runs.
    pub fn with<R>(&'static self, work: impl FnOnce(&mut T) -> R) -> R {
        work(self.lock().get_or_insert_with(|| {
            let data = ptr::from_ref(self).cast_mut().cast();
            // SAFETY: `self` is static, and the library is never unmapped.
            unsafe { public!(tcl_CreateExitHandler(Some(Self::forget), data)) };
            T::default()
        }))
    }

    pub fn if_used<R>(&self, look: impl FnOnce(&T) -> Option<R>) -> Option<R> {
        self.lock().as_ref().and_then(look)
    }

    unsafe extern "C" fn forget(data: sys::ClientData) {
        // SAFETY: this is what `with` registered.
        unsafe { &*data.cast::<Self>() }.lock().take();
    }
}
