//! Data that lasts as long as a command whose delete function is not ours: a delete trace holds it.

use super::interp::swallow_panic;
use super::sys::{self, ClientData, CommandTrace, Tcl_Interp, public};
use super::{Command, Interp, ProcOwner};
use std::ffi::{c_char, c_int};
use std::ptr;
use std::rc::Rc;

type TraceProc =
    unsafe extern "C" fn(ClientData, *mut Tcl_Interp, *const c_char, *const c_char, c_int);

/// Tcl frees the block as a trace.
#[repr(C)]
struct Attachment<O> {
    trace: CommandTrace,
    command: *mut sys::Command,
    owner: Rc<O>,
}

impl Command {
    /// Keeps `owner` for as long as the command exists.
    pub fn attach<O: ProcOwner>(&self, owner: Rc<O>) {
        if self.is_deleted() {
            return;
        }
        // SAFETY: this is `Tcl_TraceCommand` without the lookup; Tcl runs and frees the trace.
        unsafe {
            let block = public!(tcl_Alloc(size_of::<Attachment<O>>() as _)).cast::<Attachment<O>>();
            let trace = CommandTrace {
                traceProc: Some(release::<O>),
                clientData: block.cast(),
                flags: sys::TCL_TRACE_DELETE,
                nextPtr: (*self.raw()).tracePtr,
                refCount: 1,
            };
            block.write(Attachment { trace, command: self.raw(), owner });
            (*self.raw()).tracePtr = block.cast();
        }
    }

    /// What was given to [`Command::attach`]. Delete traces that were added later still find it.
    pub fn proc_owner<O: ProcOwner>(&self) -> Option<Rc<O>> {
        // SAFETY: the traces of a command are live, and ours leaves the list when it runs.
        unsafe {
            let mut trace = (*self.raw()).tracePtr;
            while !trace.is_null() {
                if (*trace).traceProc.is_some_and(|f| ptr::fn_addr_eq(f, release::<O> as TraceProc))
                {
                    return Some((*trace.cast::<Attachment<O>>()).owner.clone());
                }
                trace = (*trace).nextPtr;
            }
        }
        None
    }
}

/// `Tcl_UntraceCommand` without the lookup. A walk over the traces may have led to the command's
/// deletion, and must not go on to one that has been freed.
///
/// # Safety
/// `trace` is a trace of `command`, and is running.
unsafe fn unlink(interp: Interp, command: *mut sys::Command, trace: *mut CommandTrace) {
    // SAFETY: the caller's promise; Tcl holds a count on a running trace, and frees it afterwards.
    unsafe {
        let (mut previous, mut link) = (ptr::null_mut(), &raw mut (*command).tracePtr);
        while *link != trace {
            (previous, link) = (*link, &raw mut (**link).nextPtr);
        }
        *link = (*trace).nextPtr;
        let mut walk = (*interp.inner()).activeCmdTracePtr;
        while !walk.is_null() {
            if (*walk).nextTracePtr == trace {
                (*walk).nextTracePtr = if (*walk).reverseScan != 0 { previous } else { *link };
            }
            walk = (*walk).nextPtr;
        }
        (*trace).refCount -= 1;
    }
}

#[inline(never)]
unsafe extern "C" fn release<O: ProcOwner>(
    data: ClientData,
    interp: *mut Tcl_Interp,
    _: *const c_char,
    _: *const c_char,
    _: c_int,
) {
    // SAFETY: `data` is the block, whose trace runs once.
    let owner = unsafe {
        let block = data.cast::<Attachment<O>>();
        unlink(Interp::from_raw(interp), (*block).command, block.cast());
        Command::retain((*block).command).confirm_dying();
        (&raw const (*block).owner).read()
    };
    swallow_panic(move || owner.deleted());
}
