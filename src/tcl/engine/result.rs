//! The interpreter's result.

use crate::tcl::sys::{self, public};
use crate::tcl::{Interp, Obj};

impl Interp {
    /// `Tcl_SetObjResult`, inlined for when there is no string result and the old value is the usual
    /// empty one.
    #[inline]
    pub fn set_result(self, value: &Obj) {
        // SAFETY: both are live. The old value goes to the interpreter's cache of values.
        unsafe {
            let inner = self.inner();
            let (old, cache) = ((*inner).objResultPtr, (*inner).allocCache);
            let usual = (*old).refCount == 1
                && (*old).typePtr.is_null()
                && (*old).bytes == (*(*inner).emptyObjPtr).bytes
                && !sys::has_string_result(inner);
            if !usual || old == value.raw() || cache.is_null() || (*cache).numObjects == 0 {
                return public!(tcl_SetObjResult(self.raw(), value.raw()));
            }
            (&raw mut (*inner).objResultPtr).cast::<Obj>().write(value.clone());
            (*old).internalRep.twoPtrValue.ptr1 = (*cache).firstObjPtr.cast();
            (*cache).firstObjPtr = old;
            (*cache).numObjects += 1;
        }
    }
}
