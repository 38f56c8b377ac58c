//! What the handles of Tcl's counted structures have in common.

/// Gives `$handle`, which wraps a `NonNull<$raw>`, the ways to take a reference. With `$free`, which
/// gets the structure once the last is gone, it also gives one back when it is dropped.
macro_rules! counted {
    ($visibility:vis $handle:ident, $raw:ty, $free:expr) => {
        counted!($visibility $handle, $raw);

        impl $handle {
            #[inline]
            $visibility fn raw(&self) -> *mut $raw {
                self.0.as_ptr()
            }

            #[inline]
            #[allow(dead_code)]
            pub(super) fn get(&self) -> &$raw {
                // SAFETY: we hold a reference; callers only copy fields out.
                unsafe { self.0.as_ref() }
            }
        }

        impl Drop for $handle {
            #[inline]
            fn drop(&mut self) {
                #[inline(never)]
                unsafe extern "C" fn free(raw: *mut $raw) {
                    // SAFETY: no reference is left.
                    unsafe { $free(raw) }
                }
                // SAFETY: gives back the reference that we hold, as Tcl does.
                unsafe {
                    (*self.raw()).refCount -= 1;
                    if (*self.raw()).refCount <= 0 {
                        free(self.raw());
                    }
                }
            }
        }
    };
    ($visibility:vis $handle:ident, $raw:ty) => {
        impl $handle {
            /// Takes a new reference.
            ///
            /// # Safety
            /// `raw` is of this thread, and has not been freed.
            #[inline]
            $visibility unsafe fn retain(raw: *mut $raw) -> $handle {
                // SAFETY: the caller's promise.
                unsafe {
                    (*raw).refCount += 1;
                    $handle(std::ptr::NonNull::new_unchecked(raw))
                }
            }

            /// # Safety
            /// `raw` is null, or as for [`Self::retain`].
            #[inline]
            #[allow(dead_code)]
            $visibility unsafe fn try_retain(raw: *mut $raw) -> Option<$handle> {
                // SAFETY: the caller's promise.
                (!raw.is_null()).then(|| unsafe { $handle::retain(raw) })
            }
        }

        impl Clone for $handle {
            #[inline]
            fn clone(&self) -> $handle {
                // SAFETY: we hold a reference.
                unsafe { $handle::retain(self.0.as_ptr()) }
            }
        }
    };
}
pub(super) use counted;
