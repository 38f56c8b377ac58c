//! The pointers that C code passes. Only it can make these values, so they keep the contract.

use crate::tcl::sys::{self, Tcl_Interp, Tcl_Obj, public};
use crate::tcl::{Interp, Obj, Res, attach, catch_panic};
use std::ffi::{CStr, c_char, c_int};
use std::ptr;

/// Passes a pointer through, or makes an error of null.
pub fn given<T>(interp: Interp, pointer: *mut T, what: &str) -> Res<*mut T> {
    match pointer.is_null() {
        true => Err(interp.fail("ARGUMENT", Obj::new(format!("C code passed NULL as the {what}")))),
        false => Ok(pointer),
    }
}

#[repr(transparent)]
pub struct CInterp(*mut Tcl_Interp);

impl CInterp {
    /// The boundary of every function that is given an interpreter.
    pub fn enter(self, work: impl FnOnce(Interp) -> Res) -> c_int {
        // SAFETY: the contract. An add-on that is linked with us can call before any `Xotcl_Init`.
        let interp = unsafe {
            if sys::tclStubsPtr.is_null() && attach(self.0).is_err() {
                return sys::TCL_ERROR;
            }
            Interp::from_raw(self.0)
        };
        catch_panic(interp, || work(interp))
    }

    /// For functions that return a pointer, which is null on failure.
    pub fn enter_for_pointer<T>(self, work: impl FnOnce(Interp) -> Res<*mut T>) -> *mut T {
        let mut pointer = ptr::null_mut();
        self.enter(|interp| work(interp).map(|found| pointer = found));
        pointer
    }

    /// For functions that return nothing: they keep the result, and can only warn.
    pub fn enter_quietly(self, work: impl FnOnce(Interp) -> Res) {
        self.enter(|interp| {
            interp.preserving_result(|| work(interp).inspect_err(|_| interp.warn(&interp.result())))
        });
    }
}

#[repr(transparent)]
pub struct CText(*const c_char);

impl CText {
    pub const NULL: CText = CText(ptr::null());

    pub fn raw(&self) -> *mut c_char {
        self.0.cast_mut()
    }

    pub fn value(&self) -> Obj {
        Obj::new(self.bytes())
    }

    /// Null counts as empty.
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the contract.
        if self.0.is_null() { b"" } else { unsafe { CStr::from_ptr(self.0) }.to_bytes() }
    }
}

#[repr(transparent)]
pub struct CObj(*mut Tcl_Obj);

impl CObj {
    pub const NULL: CObj = CObj(ptr::null_mut());

    pub fn raw(&self) -> *mut Tcl_Obj {
        self.0
    }

    /// Its string, for which its count of references stays as it is. Null counts as empty.
    pub fn bytes(&self) -> &[u8] {
        if self.0.is_null() {
            return b"";
        }
        // SAFETY: the contract.
        unsafe { CStr::from_ptr(public!(tcl_GetString(self.0))) }.to_bytes()
    }

    /// A value that has had no reference is freed with the result.
    pub fn retain(self, interp: Interp, what: &str) -> Res<Obj> {
        // SAFETY: the contract.
        given(interp, self.0, what).map(|raw| unsafe { Obj::retain(raw) })
    }
}
