//! Variables of ours that have left their table while something still refers to them.
//!
//! Each keeps its table's reference, or Tcl would free it with its own allocator. We free it when
//! `CleanupVar` would: if it is unset, has no other reference, and has no trace, since Tcl finds
//! traces by the variable's address. A trace that was added through a link after the deletion
//! keeps the variable until the interpreter ends.

use crate::tcl::interp::swallow_panic;
use crate::tcl::sys::{self, ClientData, VarInHash, public};
use crate::tcl::{Interp, Obj, Var};
use std::cell::RefCell;
use std::ptr;

struct Deleted {
    var: *mut VarInHash,
    /// Null from the end of the interpreter on.
    interp: *mut sys::Tcl_Interp,
}

struct AllDeleted(Vec<Deleted>);

thread_local! {
    static DELETED: RefCell<AllDeleted> = const { RefCell::new(AllDeleted(Vec::new())) };
}

impl AllDeleted {
    fn sweep(&mut self) {
        // SAFETY: our reference keeps each alive until it is the only one.
        self.0.retain(|&Deleted { var, .. }| unsafe {
            let in_use = (*var).refCount > 1
                || (*var).var.flags & sys::VAR_ALL_TRACES != 0
                || !(*var).var.value.objPtr.is_null();
            if !in_use {
                drop(Box::from_raw(var));
            }
            in_use
        });
    }
}

impl Drop for AllDeleted {
    fn drop(&mut self) {
        self.sweep();
    }
}

/// # Safety
/// `var` is a deleted variable of `interp` in a `Box`, and one of its references is given to us.
pub(super) unsafe fn keep(interp: Interp, var: *mut VarInHash) {
    // SAFETY: the interpreter is live. Setting the same data again changes nothing.
    let interp = unsafe {
        if (*interp.inner()).flags & sys::DELETED == 0 {
            let name = c"XOTcl deleted variables".as_ptr();
            public!(tcl_SetAssocData(interp.raw(), name, Some(release_all), ptr::null_mut()));
            interp.raw()
        } else {
            ptr::null_mut()
        }
    };
    // At the very end of a thread the variable is leaked instead.
    let _ = DELETED.try_with(|all| {
        let all = &mut *all.borrow_mut();
        if all.0.len() == all.0.capacity() {
            all.sweep();
            all.0.shrink_to(2 * all.0.len() + 16);
            all.0.reserve(all.0.len() + 16);
        }
        all.0.push(Deleted { var, interp });
    });
}

/// Takes the traces off those of an interpreter that is ending, and so runs no more scripts.
unsafe extern "C" fn release_all(_: ClientData, interp: *mut sys::Tcl_Interp) {
    let take_own = |all: &RefCell<AllDeleted>| -> Vec<Var> {
        let mut all = all.borrow_mut();
        let own = all.0.iter_mut().filter(|deleted| deleted.interp == interp);
        own.map(|deleted| {
            deleted.interp = ptr::null_mut();
            // SAFETY: our reference keeps it alive.
            unsafe { Var::retain(deleted.var) }
        })
        .collect()
    };
    swallow_panic(|| {
        for var in DELETED.try_with(take_own).unwrap_or_default() {
            // SAFETY: Tcl passes the interpreter, whose table of traces goes later.
            var.unset(unsafe { Interp::from_raw(interp) }, &Obj::new(""));
        }
        DELETED.try_with(|all| all.borrow_mut().sweep())
    });
}
