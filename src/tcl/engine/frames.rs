//! Pushing and popping call frames.

use crate::tcl::frame::Frame;
use crate::tcl::sys::{self, CallFrame, private};
use crate::tcl::{Interp, Obj, Var};
use std::ffi::c_int;
use std::ptr;

impl Interp {
    /// `TclPushStackFrame`, inlined.
    ///
    /// # Safety
    /// `namespace` is not dead, and the frame is popped in the order of Tcl's stack.
    #[inline]
    pub(in crate::tcl) unsafe fn push_frame(
        self,
        namespace: *mut sys::Namespace,
        kind: c_int,
    ) -> Frame {
        let frame = self.allocate_stack(size_of::<CallFrame>().div_ceil(size_of::<usize>()));
        // SAFETY: the caller's promise.
        unsafe { self.open_frame(frame.cast(), namespace, kind) }
    }

    /// `Tcl_PushCallFrame`, inlined.
    ///
    /// # Safety
    /// As for [`Interp::push_frame`], and `frame` is room on Tcl's stack.
    #[inline(always)]
    pub(super) unsafe fn open_frame(
        self,
        frame: *mut CallFrame,
        namespace: *mut sys::Namespace,
        kind: c_int,
    ) -> Frame {
        // SAFETY: the caller's promise; every field that is not set here is null in a new frame.
        unsafe {
            let inner = self.inner();
            frame.write(CallFrame {
                nsPtr: namespace,
                isProcCallFrame: kind,
                callerPtr: (*inner).framePtr,
                callerVarPtr: (*inner).varFramePtr,
                level: (*(*inner).varFramePtr).level + 1,
                ..std::mem::zeroed()
            });
            (*namespace).activationCount += 1;
            (*inner).framePtr = frame;
            (*inner).varFramePtr = frame;
            self.top_frame()
        }
    }
}

/// `TclPopStackFrame` for a frame that has no variables and is not counted in its namespace.
///
/// # Safety
/// `ghost` is such a frame, and on top.
#[inline]
pub(in crate::tcl) unsafe fn pop_ghost(interp: Interp, ghost: Frame) {
    let (inner, frame) = (interp.inner(), ghost.raw());
    // SAFETY: the caller's promise.
    unsafe {
        ((*inner).framePtr, (*inner).varFramePtr) = ((*frame).callerPtr, (*frame).callerVarPtr);
        interp.free_stack([frame.cast()]);
    }
}

/// `TclDeleteCompiledLocalVars` for the locals that need no trace run and no array freed. Tells
/// whether that was all.
///
/// # Safety
/// `frame` is ending.
#[inline]
unsafe fn clear_plain_locals(frame: *mut sys::CallFrame) -> bool {
    // SAFETY: without flags a local holds null or a value; a link counts if it leads into a table.
    unsafe {
        for place in 0..(*frame).numCompiledLocals as usize {
            let local = (*frame).compiledLocals.add(place);
            if (*local).flags == 0 {
                drop((&raw mut (*local).value.objPtr).cast::<Option<Obj>>().replace(None));
            } else if (*local).flags == sys::VAR_LINK {
                let target = (*local).value.linkPtr;
                ((*local).flags, (*local).value.linkPtr) = (0, ptr::null_mut());
                if (*target).flags & sys::VAR_IN_HASHTABLE != 0 {
                    drop(std::mem::transmute::<*mut sys::Var, Var>(target));
                }
            } else {
                return false;
            }
        }
    }
    true
}

/// Whether it has neither a table of variables, nor a `tailcall`, nor a namespace to delete.
#[inline]
unsafe fn ends_plainly(frame: *mut CallFrame) -> bool {
    // SAFETY: our callers pass a live frame.
    let (frame, namespace) = unsafe { (&*frame, &*(*frame).nsPtr) };
    frame.varTablePtr.is_null()
        && frame.tailcallPtr.is_null()
        && namespace.flags & sys::NS_DYING == 0
}

/// `Tcl_PopCallFrame`, inlined for a frame that needs no further steps, and the two
/// `TclStackFree` of `InterpProcNR2`.
///
/// # Safety
/// The top frame is that of a procedure, and nothing lies above it on Tcl's stack.
#[inline(always)]
pub(in crate::tcl) unsafe fn pop_procedure(interp: Interp) {
    // SAFETY: the caller's promise.
    unsafe {
        let (inner, frame) = (interp.inner(), interp.top_frame().raw());
        let cache = (*frame).localCachePtr;
        let ordinary = ends_plainly(frame)
            && (cache.is_null() || (*cache).refCount > 1 && clear_plain_locals(frame));
        if ordinary {
            ((*inner).framePtr, (*inner).varFramePtr) = ((*frame).callerPtr, (*frame).callerVarPtr);
            (*(*frame).nsPtr).activationCount -= 1;
            if !cache.is_null() {
                (*cache).refCount -= 1;
            }
        } else {
            private!(tcl_PopCallFrame(interp.raw()));
        }
        interp.free_stack([(*frame).compiledLocals.cast(), frame.cast()]);
    }
}

/// `TclPopStackFrame`, inlined for a frame that has got no variable and needs no further steps.
///
/// # Safety
/// The top frame came from [`Interp::push_frame`], and has no compiled locals.
#[inline]
pub(in crate::tcl) unsafe fn pop_level(interp: Interp) {
    // SAFETY: the caller's promise.
    unsafe {
        let frame = interp.top_frame().raw();
        if ends_plainly(frame) {
            (*(*frame).nsPtr).activationCount -= 1;
            pop_ghost(interp, interp.top_frame());
        } else {
            private!(tclPopStackFrame(interp.raw()));
        }
    }
}
