//! The layouts of variables and their traces.

use super::{mark, with_namespace};
use crate::tcl::Interp;
use crate::tcl::sys::{self, ClientData, Tcl_Interp, VarInHash, VarTrace, public};
use std::ffi::{c_char, c_int};
use std::ptr;

/// The variable and the next trace, as Tcl has noted them for the running trace.
type Active = (*mut sys::Var, *mut VarTrace);

/// Copies what Tcl has noted to `data`, unless that is a mere mark.
unsafe extern "C" fn note_active(
    data: ClientData,
    interp: *mut Tcl_Interp,
    _: *const c_char,
    _: *const c_char,
    _: c_int,
) -> *mut c_char {
    // SAFETY: the place outlives the write that is traced; a trace is running.
    unsafe {
        if let Some(active) = (*Interp::from_raw(interp).inner()).activeVarTracePtr.as_ref()
            && data != mark(0)
        {
            data.cast::<Active>().write((active.varPtr, active.nextTracePtr));
        }
    }
    ptr::null_mut()
}

pub(super) unsafe fn traced_variable(interp: Interp) -> bool {
    let (tcl, name, none) = (interp.raw(), c"::xotcl layout probe::v".as_ptr(), ptr::null());
    let (writes, value) = (sys::TCL_TRACE_WRITES, interp.empty());
    let mut active: Active = (ptr::null_mut(), ptr::null_mut());
    let data: ClientData = (&raw mut active).cast();
    // SAFETY: the variable and its traces go with the namespace.
    unsafe {
        with_namespace(interp, |namespace| {
            for data in [mark(0), data] {
                public!(tcl_TraceVar2(tcl, name, none, writes, Some(note_active), data));
            }
            public!(tcl_SetVar2Ex(tcl, name, none, value.raw(), 0));
            let table = &raw mut (*namespace).varTable.table;
            let Some(entry) = sys::entries(table).next() else { return false };
            let hashed = entry.byte_sub(std::mem::offset_of!(VarInHash, entry)).cast::<VarInHash>();
            let (var, traces) = (&raw mut (*hashed).var, &raw mut (*interp.inner()).varTraces);
            let (traced, older) = data.cast::<Active>().read();
            let is_ours = |trace: *mut VarTrace, data, next| {
                ((*trace).clientData, (*trace).flags, (*trace).nextPtr) == (data, writes, next)
            };
            let newest = |find: unsafe extern "C" fn(_, _) -> *mut sys::Tcl_HashEntry| {
                find(traces, var.cast_const().cast()).as_ref()
            };
            traced == var
                && (*var).flags == sys::VAR_IN_HASHTABLE | sys::VAR_TRACED_WRITE
                && ((*var).value.objPtr, (*hashed).refCount) == (value.raw(), 1)
                && ((*traces).findProc.and_then(newest))
                    .is_some_and(|entry| is_ours(entry.clientData.cast(), data, older))
                && !older.is_null()
                && is_ours(older, mark(0), ptr::null_mut())
        })
    }
}
