//! XOTcl's C interface, as `include/xotcl.h` declares it.
//!
//! Every exported function has the same contract, which the `SAFETY` notes call "the contract":
//! the interpreter is live and of this thread, and each other pointer is null or what the header
//! says it is.

#![allow(unsafe_code)]

mod arguments;
mod errors;
mod handle;
mod methods;
mod objects;
mod variables;

use std::ffi::c_int;

unsafe extern "C" {
    /// Defined in `table.c`. Only its address is used here.
    static xotcl_stubs_table: c_int;
}

pub fn stubs_table() -> *const () {
    (&raw const xotcl_stubs_table).cast()
}
