//! Binding a procedure's arguments and scheduling its bytecode, for the calls that leave nothing to
//! decide. All others go through Tcl's `TclNRInterpProcCore`, and so does each body's first.

use super::callbacks::Callback;
use super::{block_after, locals};
use crate::tcl::frame::Frame;
use crate::tcl::sys::{self, ByteCode, CallFrame, ClientData, CmdFrame, Size, Tcl_Obj};
use crate::tcl::{Interp, Obj};
use std::mem::MaybeUninit;
use std::ptr;
use std::sync::OnceLock;

/// Tcl's `TEBCdata`, which no header declares. The stacks of a running body follow it.
#[repr(C)]
struct Execution {
    code: *mut ByteCode,
    catch_top: *mut *mut Tcl_Obj,
    expansions: *mut Tcl_Obj,
    position: CmdFrame,
    stacks: [*mut Tcl_Obj; 0],
}

/// Tcl's `TEBCresume`. It is not exported, and is known only if [`Execution`] has proved right.
static RESUME: OnceLock<Callback> = OnceLock::new();

/// What [`QuickCall::start`] needs to know of a procedure. It holds for as long as the bytecode does.
pub(in crate::tcl) struct QuickCall {
    /// The numbers of arguments that a call must have, of parameters before `args`, and of all
    /// compiled locals.
    required: u16,
    named: u16,
    locals: u16,
    takes_rest: bool,
    /// The bytes of Tcl's stack that a call takes at most.
    room: u32,
}

/// The words for the markers of a call's three blocks on Tcl's stack, and for aligning those.
const MARKERS: usize = 9;

/// Takes a block from Tcl's stack, like `TclStackAlloc`.
///
/// # Safety
/// `free` is the first unused word of a segment that has room for the block and its marker.
#[inline]
unsafe fn take_block(free: *mut *mut Tcl_Obj, marker: &mut *mut *mut Tcl_Obj) -> *mut *mut Tcl_Obj {
    // SAFETY: the caller's promise.
    unsafe { *free = std::mem::replace(marker, free).cast() };
    block_after(free)
}

impl QuickCall {
    /// Learns [`RESUME`] from a call that Tcl has scheduled, if that looks as [`QuickCall::start`] would
    /// have left it.
    ///
    /// # Safety
    /// `TclNRInterpProcCore` has just succeeded, with these `flags` in the interpreter.
    pub(in crate::tcl) unsafe fn study(
        interp: Interp,
        code: *mut ByteCode,
        flags: std::ffi::c_int,
    ) {
        // SAFETY: the caller's promise. The block is read only if it is the top of Tcl's stack.
        unsafe {
            let (inner, node) = (interp.inner(), interp.top_callback());
            let stack = (*(*inner).execEnvPtr).execStackPtr;
            let execution = block_after((*stack).markerPtr).cast::<Execution>();
            let catch_top = (&raw mut (*execution).stacks).cast::<*mut Tcl_Obj>().sub(1);
            let is_placed = (*node).data == resumption(execution, flags)
                && (*stack).tosPtr == catch_top.add((*code).maxExceptDepth as usize);
            let (outer, position) = ((*inner).cmdFramePtr, &raw const (*execution).position);
            let is_same = is_placed
                && ((*execution).code, (*execution).catch_top) == (code, catch_top)
                && (*execution).expansions.is_null()
                && (*position).type_ == sys::TCL_LOCATION_BC
                && (*position).level == outer.as_ref().map_or(1, |outer| outer.level + 1)
                && ((*position).framePtr, (*position).nextPtr) == ((*inner).framePtr, outer)
                && (*position).data.tebc.codePtr == code.cast_const().cast()
                && (*inner).evalFlags == flags & !sys::TCL_EVAL_DISCARD_RESULT;
            if let Some(resume) = (*node).procPtr.filter(|_| is_same && Interp::allows_shortcuts())
            {
                RESUME.get_or_init(|| resume);
            }
        }
    }

    /// `None` if a resolver has a say in the procedure's locals.
    ///
    /// # Safety
    /// Tcl has just entered the procedure, whose body is `code`.
    #[cold]
    pub(super) unsafe fn of(procedure: *mut sys::Proc, code: *mut ByteCode) -> Option<QuickCall> {
        // SAFETY: the caller's promise.
        unsafe {
            let is_plain = (*code).flags & sys::TCL_BYTECODE_PRECOMPILED as u32 == 0
                && locals(procedure).all(|local| (*local).resolveInfo.is_null());
            let (mut required, mut named, mut takes_rest) = (0, 0, false);
            for formal in locals(procedure).take((*procedure).numArgs as usize) {
                takes_rest = (*formal).flags & sys::VAR_IS_ARGS != 0;
                named += u32::from(!takes_rest);
                if !takes_rest && (*formal).defValuePtr.is_null() {
                    required = named;
                }
            }
            let count = (*procedure).numCompiledLocals as usize;
            let words = ((*code).maxStackDepth + (*code).maxExceptDepth) as usize + MARKERS;
            let room = size_of::<CallFrame>()
                + count * size_of::<Local>()
                + size_of::<Execution>()
                + words * size_of::<usize>();
            (is_plain && RESUME.get().is_some()).then_some(QuickCall {
                required: required.try_into().ok()?,
                named: named.try_into().ok()?,
                locals: count.try_into().ok()?,
                takes_rest,
                room: room.try_into().ok()?,
            })
        }
    }

    /// Whether [`QuickCall::start`] can take a call with this many arguments.
    #[inline]
    pub(super) fn suits(&self, interp: Interp, arguments: usize) -> bool {
        // SAFETY: a live interpreter has a stack.
        let stack = unsafe { &*(*(*interp.inner()).execEnvPtr).execStackPtr };
        arguments >= self.required.into()
            && (arguments <= self.named.into() || self.takes_rest)
            && stack.tosPtr.addr() + (self.room as usize) < stack.endPtr.addr()
    }

    /// `TclPushStackFrame`, `InitArgsAndLocals` and `TclNRExecuteByteCode`, with `leave` in the place
    /// of `InterpProcNR2`. Gives the frame, and the place for that callback's data. The caller sees to
    /// [`Interp::forget_rewriting`].
    ///
    /// # Safety
    /// This was made of `procedure`, `code` is still its body, and the call [suits](QuickCall::suits).
    #[inline(always)]
    pub(super) unsafe fn start(
        &self,
        interp: Interp,
        (procedure, code): (*mut sys::Proc, *mut ByteCode),
        arguments: &[Obj],
        leave: Callback,
    ) -> (Frame, *mut ClientData) {
        let (inner, count) = (interp.inner(), self.locals as usize);
        // SAFETY: the caller's promise. The first call has made the cache of the locals, in which
        // their defaults follow their names. There is none without `RESUME`.
        unsafe {
            let stack = (*(*inner).execEnvPtr).execStackPtr;
            let mut marker = (*stack).markerPtr;
            let frame = take_block((*stack).tosPtr.add(1), &mut marker).cast::<CallFrame>();
            let locals = take_block(frame.add(1).cast(), &mut marker).cast::<MaybeUninit<Local>>();
            let execution = take_block(locals.add(count).cast(), &mut marker).cast::<Execution>();
            let catch_top = (&raw mut (*execution).stacks).cast::<*mut Tcl_Obj>().sub(1);
            (*stack).markerPtr = marker;
            (*stack).tosPtr = catch_top.add((*code).maxExceptDepth as usize);

            let outer = (*inner).cmdFramePtr;
            let mut position = CmdFrame {
                type_: sys::TCL_LOCATION_BC,
                level: outer.as_ref().map_or(1, |outer| outer.level + 1),
                framePtr: frame,
                nextPtr: outer,
                ..std::mem::zeroed()
            };
            position.data.tebc.codePtr = code.cast_const().cast();
            let expansions = ptr::null_mut();
            execution.write(Execution { code, catch_top, expansions, position, stacks: [] });
            (*code).refCount += 1;

            let pushed = interp.open_frame(frame, (*code).nsPtr, sys::FRAME_IS_PROC);
            ((*frame).procPtr, (*frame).compiledLocals) = (procedure, locals.cast());
            if count > 0 {
                let cache = (*code).localCachePtr;
                (*cache).refCount += 1;
                ((*frame).localCachePtr, (*frame).numCompiledLocals) = (cache, count as Size);
                let defaults = (&raw mut (*cache).varName0).add(count).cast();
                self.bind(std::slice::from_raw_parts_mut(locals, count), defaults, arguments);
            }

            let ([data, resuming], flags) = (
                interp.push_callbacks([leave, *RESUME.get().unwrap_unchecked()]),
                (*inner).evalFlags,
            );
            resuming.cast::<[ClientData; 4]>().write(resumption(execution, flags));
            (*inner).evalFlags = flags & !sys::TCL_EVAL_DISCARD_RESULT;
            (pushed, data)
        }
    }

    /// # Safety
    /// The arguments fit, and each named parameter has its entry in `defaults`.
    #[inline(always)]
    unsafe fn bind(
        &self,
        locals: &mut [MaybeUninit<Local>],
        defaults: *const sys::Var,
        arguments: &[Obj],
    ) {
        let (named, mut locals) = (self.named as usize, locals.iter_mut());
        let mut fill = |value| locals.next().map(|local| local.write(Local { flags: 0, value }));
        let (given, rest) = arguments.split_at(named.min(arguments.len()));
        for argument in given {
            fill(Some(argument.clone()));
        }
        for place in given.len()..named {
            // SAFETY: the caller's promise.
            fill(Some(unsafe { Obj::retain((*defaults.add(place)).value.objPtr) }));
        }
        if self.takes_rest {
            fill(Some(Obj::list(rest)));
        }
        while fill(None).is_some() {}
    }
}

/// A `Var` that is a plain scalar, or unset.
#[repr(C)]
struct Local {
    flags: std::ffi::c_int,
    value: Option<Obj>,
}

const _: () = assert!(
    size_of::<Local>() == size_of::<sys::Var>()
        && std::mem::offset_of!(Local, value) == std::mem::offset_of!(sys::Var, value)
);

/// The data with which `TEBCresume` begins a body.
#[inline]
fn resumption(execution: *mut Execution, flags: std::ffi::c_int) -> [ClientData; 4] {
    let flags = ptr::without_provenance_mut(flags as usize);
    [execution.cast(), ptr::null_mut(), ptr::null_mut(), flags]
}
