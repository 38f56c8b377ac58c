//! Recognising the bytecode of a procedure's body.

use super::sys::{self, Tcl_Obj, Tcl_ObjType};
use std::cell::Cell;
use std::ptr;

/// A reference to bytecode, or to none. It keeps other code from getting the same address.
pub(super) struct Bytecode {
    kind: Cell<*const Tcl_ObjType>,
    code: Cell<*mut sys::ByteCode>,
}

impl Default for Bytecode {
    fn default() -> Bytecode {
        Bytecode { kind: Cell::new(ptr::dangling()), code: Cell::new(ptr::null_mut()) }
    }
}

impl Bytecode {
    /// The bytecode, if `body` still has it.
    ///
    /// # Safety
    /// `body` is live.
    #[inline]
    pub(super) unsafe fn still_in(&self, body: *mut Tcl_Obj) -> Option<*mut sys::ByteCode> {
        let code = self.code.get();
        // SAFETY: the caller's promise.
        let same = unsafe {
            (*body).typePtr == self.kind.get()
                && (*body).internalRep.twoPtrValue.ptr1 == code.cast()
        };
        same.then_some(code)
    }

    /// Refers to the bytecode of `body` from now on, and returns it.
    ///
    /// # Safety
    /// `body` has just been compiled.
    pub(super) unsafe fn follow(&self, body: *mut Tcl_Obj) -> *mut sys::ByteCode {
        // SAFETY: the caller's promise.
        unsafe {
            let code = (*body).internalRep.twoPtrValue.ptr1.cast::<sys::ByteCode>();
            (*code).refCount += 1;
            drop(Bytecode {
                kind: Cell::new(self.kind.replace((*body).typePtr)),
                code: Cell::new(self.code.replace(code)),
            });
            code
        }
    }
}

impl Drop for Bytecode {
    fn drop(&mut self) {
        if self.code.get().is_null() {
            return;
        }
        // SAFETY: Tcl releases bytecode only on behalf of a value, so one stands in for us.
        unsafe {
            let mut holder = Tcl_Obj { typePtr: self.kind.get(), ..std::mem::zeroed() };
            holder.internalRep.twoPtrValue.ptr1 = self.code.get().cast();
            sys::xotcl_shim_free_internal_rep(&mut holder);
        }
    }
}
