//! Native checks on every write to a variable.

use super::trace::{self, Callback, Trace};
use super::{TRACED_ELSEWHERE, UNASSIGNABLE};
use crate::tcl::interp::swallow_panic;
use crate::tcl::sys::{self, ClientData, VarTrace};
use crate::tcl::{Interp, Res, Var, catch_panic};
use std::ffi::{CStr, c_char, c_int};
use std::ptr;

/// See [`Var::guard`]. Dropping a guard must run no script. It is cloned for each use, because a
/// script that it runs may unset the variable.
pub trait WriteGuard: Clone + 'static {
    /// `var` has been written under the name `name`, and its other traces are off. After an error,
    /// the write fails with the interpreter's result as its reason; the value stays unless the
    /// guard changes it.
    fn written(&self, interp: Interp, var: &Var, name: &[u8]) -> Res;
}

/// A flag of the trace, clear of Tcl's, which tests only for its own.
const IS_GUARD: c_int = 1 << 28;

/// # Safety
/// `trace` is live.
#[inline]
unsafe fn is_guard(trace: *mut VarTrace) -> bool {
    // SAFETY: the caller's promise; `TraceVarEx` lets no unknown flag into other traces.
    unsafe { (*trace).flags & IS_GUARD != 0 }
}

/// # Safety
/// `trace` is live.
#[inline]
unsafe fn guard_in<G: WriteGuard>(trace: *mut VarTrace) -> Option<G> {
    // SAFETY: the caller's promise; only `Var::guard` installs that callback, with a `G`.
    unsafe {
        ptr::fn_addr_eq((*trace).traceProc?, on_trace::<G> as Callback)
            .then(|| (*trace.cast::<Trace<G>>()).data.clone())
    }
}

impl Var {
    /// Has `guard` see every write, until the variable is unset. It may be unset now. An array's
    /// guard sees the writes to its elements. A link and a deleted variable take no guard.
    pub fn guard<G: WriteGuard>(&self, interp: Interp, guard: G) {
        if self.has(sys::VAR_LINK | sys::VAR_DEAD_HASH) {
            return;
        }
        let flags =
            sys::TCL_TRACE_WRITES | sys::TCL_TRACE_UNSETS | sys::TCL_TRACE_RESULT_OBJECT | IS_GUARD;
        // SAFETY: we hold a reference, and the callback expects this data.
        unsafe { trace::attach(interp, self.raw(), flags, on_trace::<G>, guard) };
    }

    /// The newest guard of this type.
    pub fn find_guard<G: WriteGuard>(&self, interp: Interp) -> Option<G> {
        // SAFETY: we hold a reference, and the search changes nothing.
        unsafe { trace::all(interp, self.raw()).find_map(|trace| guard_in(trace)) }
    }

    /// Like [`Var::find_guard`], if a write would store a scalar and run nothing but this guard.
    #[inline]
    pub fn sole_guard<G: WriteGuard>(&self, interp: Interp) -> Option<G> {
        if self.has(UNASSIGNABLE | TRACED_ELSEWHERE | sys::VAR_TRACE_ACTIVE) {
            return None;
        }
        // SAFETY: we hold a reference, and the search changes nothing.
        unsafe {
            let first = trace::all(interp, self.raw()).next();
            guard_in(first.filter(|&first| (*first).nextPtr.is_null())?)
        }
    }

    /// Removes the guards, which spares an `unset` the calling of traces.
    pub(in crate::tcl) fn unguard_all(&self, interp: Interp) {
        // SAFETY: we hold a reference; each search ends before a trace goes, whose callback has
        // dropped its data.
        unsafe {
            while let Some(found) = trace::all(interp, self.raw()).find(|&trace| is_guard(trace)) {
                let (callback, none) = ((*found).traceProc.unwrap_unchecked(), ptr::null());
                callback(found.cast(), interp.raw(), none, none, sys::TCL_TRACE_DESTROYED);
                trace::detach(interp, self.raw(), found.cast::<Trace<()>>());
            }
        }
    }

    /// Whether it has no traces but guards, which run no script when it is unset.
    pub(in crate::tcl) fn has_only_guards(&self, interp: Interp) -> bool {
        // SAFETY: we hold a reference, and the search changes nothing.
        unsafe { trace::all(interp, self.raw()).all(|trace| is_guard(trace)) }
    }
}

#[inline(never)]
unsafe extern "C" fn on_trace<G: WriteGuard>(
    data: ClientData,
    interp: *mut sys::Tcl_Interp,
    name: *const c_char,
    _: *const c_char,
    flags: c_int,
) -> *mut c_char {
    // SAFETY: `data` is the trace, which Tcl destroys once. For a write, the newest active trace
    // names the variable that we guard. Tcl takes over a reference to the reason.
    unsafe {
        let (guard, interp) =
            (&raw const (*data.cast::<Trace<G>>()).data, Interp::from_raw(interp));
        if flags & sys::TCL_TRACE_DESTROYED != 0 {
            swallow_panic(|| drop(guard.read()));
        } else if flags & sys::TCL_TRACE_WRITES != 0 {
            let var = Var::retain((*(*interp.inner()).activeVarTracePtr).varPtr.cast());
            let (guard, name) = ((*guard).clone(), CStr::from_ptr(name).to_bytes());
            if catch_panic(interp, move || guard.written(interp, &var, name)) != sys::TCL_OK {
                return std::mem::ManuallyDrop::new(interp.result()).raw().cast();
            }
        }
    }
    ptr::null_mut()
}
