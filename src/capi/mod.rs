//! XOTcl's C interface, as `include/xotcl.h` declares it.
//!
//! Every exported function has the same contract, which the `SAFETY` notes call "the contract":
//! the interpreter is live and of this thread, and each other pointer is null or what the header
//! says it is.

#![allow(unsafe_code)]

mod errors;
mod handle;
mod methods;
mod objects;
mod variables;

use crate::tcl::sys::{self, Tcl_Interp};
use crate::tcl::{Interp, Obj, Res, attach, catch_panic};
use std::ffi::{CStr, c_char, c_int};

unsafe extern "C" {
    /// Defined in `table.c`. Only its address is used here.
    static xotcl_stubs_table: c_int;
}

pub fn stubs_table() -> *const () {
    (&raw const xotcl_stubs_table).cast()
}

/// The boundary of every function that is given an interpreter.
///
/// # Safety
/// The contract.
unsafe fn enter(raw: *mut Tcl_Interp, work: impl FnOnce(Interp) -> Res) -> c_int {
    // SAFETY: the contract. An add-on that is linked with us can call before any `Xotcl_Init`.
    let interp = unsafe {
        if sys::tclStubsPtr.is_null() && attach(raw).is_err() {
            return sys::TCL_ERROR;
        }
        Interp::from_raw(raw)
    };
    catch_panic(interp, || work(interp))
}

/// [`enter`] for functions that return a pointer, which is null on failure.
///
/// # Safety
/// The contract.
unsafe fn enter_for_pointer<T>(
    raw: *mut Tcl_Interp,
    work: impl FnOnce(Interp) -> Res<*mut T>,
) -> *mut T {
    let mut pointer = std::ptr::null_mut();
    // SAFETY: the contract.
    unsafe { enter(raw, |interp| work(interp).map(|found| pointer = found)) };
    pointer
}

/// [`enter`] for functions that return nothing: they keep the result, and can only warn.
///
/// # Safety
/// The contract.
unsafe fn enter_quietly(raw: *mut Tcl_Interp, work: impl FnOnce(Interp) -> Res) {
    let attempt = |interp: Interp| {
        interp.preserving_result(|| work(interp).inspect_err(|_| interp.warn(&interp.result())))
    };
    // SAFETY: the contract.
    unsafe { enter(raw, attempt) };
}

/// The bytes of a C string. Null counts as empty.
///
/// # Safety
/// `string` is null or ends with a zero byte, and does not change during `'s`.
unsafe fn bytes<'s>(string: *const c_char) -> &'s [u8] {
    // SAFETY: the caller's promise.
    if string.is_null() { b"" } else { unsafe { CStr::from_ptr(string) }.to_bytes() }
}

/// Passes a pointer through, or makes an error of null.
fn given<T>(interp: Interp, pointer: *mut T, what: &str) -> Res<*mut T> {
    match pointer.is_null() {
        true => Err(interp.fail("ARGUMENT", Obj::new(format!("C code passed NULL as the {what}")))),
        false => Ok(pointer),
    }
}
