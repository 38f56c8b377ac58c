//! Traces on a variable that is at hand. Tcl's own functions take only names.
//!
//! An interpreter keeps the traces in a table by the variable's address, and the variable's flags
//! say whether it has an entry there.

use crate::tcl::Interp;
use crate::tcl::interp::swallow_panic;
use crate::tcl::sys::{self, ClientData, Tcl_HashEntry, VarTrace, public};
use std::ffi::{c_char, c_int};
use std::ptr;

pub type Callback = unsafe extern "C" fn(
    ClientData,
    *mut sys::Tcl_Interp,
    *const c_char,
    *const c_char,
    c_int,
) -> *mut c_char;

/// A trace with what its callback needs, which gets the whole as its client data. Tcl frees the
/// block, but does not drop `data`.
#[repr(C)]
pub struct Trace<T> {
    head: VarTrace,
    pub data: T,
}

/// `TraceVarEx`.
///
/// # Safety
/// `var` is a live variable of `interp`, and no link. `callback` expects a `Trace<T>`.
pub unsafe fn attach<T>(
    interp: Interp,
    var: *mut sys::Var,
    flags: c_int,
    callback: Callback,
    data: T,
) -> *mut Trace<T> {
    const { assert!(align_of::<T>() <= align_of::<VarTrace>()) };
    // SAFETY: the caller's promise; the block is Tcl's, and large enough.
    unsafe {
        let (table, mut is_new) = (&raw mut (*interp.inner()).varTraces, 0);
        let entry = (*table).createProc.unwrap_unchecked()(table, var.cast(), &mut is_new);
        let trace = public!(tcl_Alloc(sys::size(size_of::<Trace<T>>()))).cast::<Trace<T>>();
        let head = VarTrace {
            traceProc: Some(callback),
            clientData: trace.cast(),
            flags,
            nextPtr: if is_new == 0 { (*entry).clientData.cast() } else { ptr::null_mut() },
        };
        trace.write(Trace { head, data });
        (*entry).clientData = trace.cast();
        (*var).flags |= flags & sys::VAR_ALL_TRACES;
        trace
    }
}

/// Has `action` run when the variable is unset, or its frame ends.
///
/// # Safety
/// `var` is as for [`attach`].
pub unsafe fn on_unset<F: FnOnce()>(
    interp: Interp,
    var: *mut sys::Var,
    action: F,
) -> *mut Trace<F> {
    unsafe extern "C" fn run<F: FnOnce()>(
        data: ClientData,
        _: *mut sys::Tcl_Interp,
        _: *const c_char,
        _: *const c_char,
        flags: c_int,
    ) -> *mut c_char {
        // Without the flag, only an element of the variable is going.
        if flags & sys::TCL_TRACE_DESTROYED != 0 {
            // SAFETY: the trace is destroyed once.
            swallow_panic(unsafe { (&raw const (*data.cast::<Trace<F>>()).data).read() });
        }
        ptr::null_mut()
    }

    // SAFETY: the caller's promise; the callback expects this data.
    unsafe { attach(interp, var, sys::TCL_TRACE_UNSETS, run::<F>, action) }
}

/// # Safety
/// `var` is live.
#[inline]
unsafe fn entry_of(interp: Interp, var: *mut sys::Var) -> Option<*mut Tcl_HashEntry> {
    // SAFETY: the caller's promise; the table lives as long as the interpreter.
    unsafe {
        if (*var).flags & sys::VAR_ALL_TRACES == 0 {
            return None;
        }
        let table = &raw mut (*interp.inner()).varTraces;
        let entry = (*table).createProc.unwrap_unchecked()(table, var.cast(), ptr::null_mut());
        (!entry.is_null()).then_some(entry)
    }
}

/// The traces of a variable, the newest first.
///
/// # Safety
/// `var` is live, and its traces do not change while the iterator is in use.
#[inline]
pub unsafe fn all(interp: Interp, var: *mut sys::Var) -> impl Iterator<Item = *mut VarTrace> {
    // SAFETY: the caller's promise.
    unsafe {
        let first = entry_of(interp, var).map_or(ptr::null_mut(), |entry| (*entry).clientData);
        sys::nodes(first.cast::<VarTrace>(), |trace| (*trace).nextPtr)
    }
}

/// `Tcl_UntraceVar2`, without the clean-up of the variable. Gives back the data.
///
/// # Safety
/// `var` is live, and `trace` came from [`attach`] with this `T`.
pub unsafe fn detach<T>(interp: Interp, var: *mut sys::Var, trace: *mut Trace<T>) -> Option<T> {
    // SAFETY: the caller's promise; the trace is touched only if the variable still has it.
    unsafe {
        let (entry, head) = (entry_of(interp, var)?, trace.cast::<VarTrace>());
        let mut link = (&raw mut (*entry).clientData).cast::<*mut VarTrace>();
        while *link != head {
            link = &raw mut (*link).as_mut()?.nextPtr;
        }
        *link = ptr::replace(&raw mut (*head).nextPtr, ptr::null_mut());
        for active in sys::nodes((*interp.inner()).activeVarTracePtr, |active| (*active).nextPtr) {
            if (*active).nextTracePtr == head {
                (*active).nextTracePtr = *link;
            }
        }
        let mut rest = 0;
        if (*entry).clientData.is_null() {
            public!(tcl_DeleteHashEntry(entry));
        } else {
            rest = all(interp, var).fold(0, |rest, other| rest | (*other).flags);
        }
        (*var).flags = (*var).flags & !sys::VAR_ALL_TRACES | rest & sys::VAR_ALL_TRACES;
        let data = (&raw const (*trace).data).read();
        // Tcl preserves a trace only while it calls it.
        if (*interp.inner()).activeVarTracePtr.is_null() {
            public!(tcl_Free(trace.cast()));
        } else {
            public!(tcl_EventuallyFree(trace.cast(), Some(free_block)));
        }
        Some(data)
    }
}

unsafe extern "C" fn free_block<Block>(block: *mut Block) {
    // SAFETY: Tcl hands back the block that `attach` took from it.
    unsafe { public!(tcl_Free(block.cast())) }
}
