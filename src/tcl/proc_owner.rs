//! What a proc command belongs to. Its delete function is Tcl's, so a delete trace holds the owner.

use super::command::{Callable, is_bound_to};
use super::interp::swallow_panic;
use super::sys::{self, ClientData, CommandTrace, Tcl_Interp, public};
use super::{Command, Interp, Nr, Obj, Res};
use std::any::Any;
use std::ffi::{c_char, c_int};
use std::ptr;
use std::rc::Rc;

/// What a proc command made by [`super::Proc::install`] belongs to.
pub trait ProcOwner: Sized + 'static {
    /// The proc was called as a plain command.
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res;
    fn deleted(&self);
}

/// The procs that an `O` owns.
pub(super) struct OwnedBy<O>(O);

impl<O: ProcOwner> Callable for OwnedBy<O> {
    #[inline]
    unsafe fn run(data: ClientData, interp: Interp, words: &[Obj]) -> Res {
        // SAFETY: `data` is the procedure of a command that is not gone.
        let owner = unsafe { Command::retain((*data.cast::<sys::Proc>()).cmdPtr) }.proc_owner();
        O::call(owner.ok_or_else(|| interp.deleted_command())?, Nr::new(interp), words)
    }
}

/// Whether [`super::Proc::install`] made a command for this very procedure.
///
/// # Safety
/// `procedure` is being compiled.
pub(super) unsafe fn is_installed<O: ProcOwner>(procedure: *mut sys::Proc) -> bool {
    // SAFETY: the caller's promise.
    let command = unsafe { procedure.as_ref().and_then(|procedure| procedure.cmdPtr.as_ref()) };
    command.is_some_and(|command| {
        command.objClientData == procedure.cast() && is_bound_to::<OwnedBy<O>>(command)
    })
}

type TraceProc =
    unsafe extern "C" fn(ClientData, *mut Tcl_Interp, *const c_char, *const c_char, c_int);

/// Tcl frees the block as a trace.
#[repr(C)]
struct Attachment {
    trace: CommandTrace,
    command: *mut sys::Command,
    owner: Rc<dyn Attached>,
}

trait Attached: Any {
    fn released(&self);
}

impl<O: ProcOwner> Attached for O {
    fn released(&self) {
        self.deleted();
    }
}

/// # Safety
/// `trace` is live.
#[inline]
unsafe fn as_attachment(trace: *mut CommandTrace) -> Option<*mut Attachment> {
    // SAFETY: the caller's promise.
    ptr::fn_addr_eq(unsafe { (*trace).traceProc }?, release as TraceProc).then_some(trace.cast())
}

impl Command {
    /// Keeps `owner` until the command's other delete traces have run.
    pub fn attach<O: ProcOwner>(&self, owner: Rc<O>) {
        if !self.is_deleted() {
            self.append_trace(owner);
        }
    }

    /// Like [`Command::attach`], also from within those traces: one may complete a deferred command.
    pub(super) fn attach_in_time<O: ProcOwner>(&self, interp: Interp, owner: Rc<O>) {
        if !self.is_deleted() || self.get().flags & sys::CMD_TRACE_ACTIVE == 0 {
            return self.attach(owner);
        }
        // SAFETY: the walks over traces that are under way form a list, the innermost first.
        unsafe {
            let mut walks = sys::nodes((*interp.inner()).activeCmdTracePtr, |walk| (*walk).nextPtr);
            let Some(walk) = walks.find(|&walk| (*walk).cmdPtr == self.raw()) else { return };
            let trace = self.append_trace(owner);
            if (*walk).nextTracePtr.is_null() {
                (*walk).nextTracePtr = trace;
            }
        }
    }

    /// `Tcl_TraceCommand` without the lookup, and at the end of the list.
    fn append_trace(&self, owner: Rc<dyn Attached>) -> *mut CommandTrace {
        // SAFETY: the command's traces are yet to be freed. Tcl runs and frees this one too.
        unsafe {
            let block = public!(tcl_Alloc(size_of::<Attachment>() as _)).cast::<Attachment>();
            let trace = CommandTrace {
                traceProc: Some(release),
                clientData: block.cast(),
                flags: sys::TCL_TRACE_DELETE,
                nextPtr: ptr::null_mut(),
                refCount: 1,
            };
            block.write(Attachment { trace, command: self.raw(), owner });
            match sys::nodes(self.get().tracePtr, |trace| (*trace).nextPtr).last() {
                Some(last) => (*last).nextPtr = block.cast(),
                None => (*self.raw()).tracePtr = block.cast(),
            }
            block.cast()
        }
    }

    /// What was given to [`Command::attach`]. The other delete traces still find it.
    pub fn proc_owner<O: ProcOwner>(&self) -> Option<Rc<O>> {
        self.complete();
        // SAFETY: the traces of a command are live, and ours leaves the list when it runs.
        unsafe {
            sys::nodes(self.get().tracePtr, |trace| (*trace).nextPtr).find_map(|trace| {
                ((*as_attachment(trace)?).owner.clone() as Rc<dyn Any>).downcast().ok()
            })
        }
    }

    /// For a command that is about to be deleted: ends its attachment if that is its only trace, which
    /// spares Tcl the making of its full name.
    #[inline]
    pub(super) fn release_early(&self) -> Option<impl Sized + use<>> {
        // SAFETY: a trace that is counted once is not running, so only the command refers to it.
        let owner = unsafe {
            let trace = self.get().tracePtr;
            trace.as_ref().filter(|trace| trace.nextPtr.is_null() && trace.refCount == 1)?;
            let owner = (&raw const (*as_attachment(trace)?).owner).read();
            (*self.raw()).tracePtr = ptr::null_mut();
            public!(tcl_Free(trace.cast()));
            owner
        };
        owner.released();
        Some(owner)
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
        for walk in sys::nodes((*interp.inner()).activeCmdTracePtr, |walk| (*walk).nextPtr) {
            if (*walk).nextTracePtr == trace {
                (*walk).nextTracePtr = if (*walk).reverseScan != 0 { previous } else { *link };
            }
        }
        (*trace).refCount -= 1;
    }
}

#[inline(never)]
unsafe extern "C" fn release(
    data: ClientData,
    interp: *mut Tcl_Interp,
    _: *const c_char,
    _: *const c_char,
    _: c_int,
) {
    // SAFETY: `data` is the block, whose trace runs once.
    let owner = unsafe {
        let block = data.cast::<Attachment>();
        unlink(Interp::from_raw(interp), (*block).command, block.cast());
        Command::retain((*block).command).confirm_dying();
        (&raw const (*block).owner).read()
    };
    swallow_panic(move || owner.released());
}
