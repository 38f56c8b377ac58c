//! The interpreter: its state, its result and its errors.

use super::sys::{self, Tcl_Interp, private, public};
use super::{Obj, text};
use std::ffi::c_int;
use std::num::NonZeroI32;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::{self, NonNull};

/// A completion code other than `TCL_OK`. Its message is the interpreter's result.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Code(NonZeroI32);

pub type Res<T = ()> = Result<T, Code>;

impl Code {
    pub const ERROR: Code = Code(NonZeroI32::new(sys::TCL_ERROR).unwrap());

    #[inline]
    pub fn check(code: c_int) -> Res {
        NonZeroI32::new(code).map_or(Ok(()), |code| Err(Code(code)))
    }

    #[inline]
    pub fn raw(result: Res) -> c_int {
        result.err().map_or(sys::TCL_OK, |code| code.0.get())
    }
}

/// The flags that `interp cancel` sets in an interpreter.
pub(super) const CANCELLATION: c_int = sys::CANCELED | sys::TCL_CANCEL_UNWIND;

/// A handle to the interpreter that called us; Tcl keeps it alive for the duration.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Interp(NonNull<sys::Interp>);

impl Interp {
    /// # Safety
    /// `raw` is a live interpreter of this thread, and the stubs are initialised.
    #[inline]
    pub unsafe fn from_raw(raw: *mut Tcl_Interp) -> Interp {
        // SAFETY: the caller's promise.
        Interp(unsafe { NonNull::new_unchecked(raw.cast()) })
    }

    #[inline]
    pub fn raw(self) -> *mut Tcl_Interp {
        self.0.as_ptr().cast()
    }

    #[inline]
    pub(super) fn inner(self) -> *mut sys::Interp {
        self.0.as_ptr()
    }

    /// False if every message is to take the long way, so that tests can compare the two.
    pub fn allows_shortcuts() -> bool {
        std::env::var_os("XOTCL_NO_SHORTCUTS").is_none()
    }

    /// Whether scripts can run: not in a deleted interpreter or a coroutine being unwound.
    pub fn can_evaluate(self) -> bool {
        // SAFETY: the interpreter is live, and has an environment until it is deleted.
        unsafe {
            (*self.inner()).flags & sys::DELETED == 0 && (*(*self.inner()).execEnvPtr).rewind == 0
        }
    }

    /// Whether a limit, `interp cancel` or deletion forbids ignoring the current error.
    pub fn is_interrupted(self) -> bool {
        // SAFETY: the interpreter is live.
        let stopped = unsafe {
            public!(tcl_LimitExceeded(self.raw())) != 0
                || (*self.inner()).flags & sys::TCL_CANCEL_UNWIND != 0
        };
        stopped || !self.can_evaluate()
    }

    /// Whether the current error comes from the recursion limit, another limit or `interp cancel`.
    #[cold]
    pub fn is_stop_error(self) -> bool {
        // SAFETY: the field is null or a live value.
        let code = unsafe { Obj::try_retain((*self.inner()).errorCode) };
        let stops = |code: Obj| {
            [&b"TCL LIMIT"[..], b"TCL CANCEL"].iter().any(|kind| code.bytes().starts_with(kind))
        };
        code.is_some_and(stops) || self.is_interrupted()
    }

    pub fn result(self) -> Obj {
        // SAFETY: the interpreter is live.
        unsafe { Obj::retain(public!(tcl_GetObjResult(self.raw()))) }
    }

    /// `Tcl_SetObjResult`, inlined for when there is no string result and the old value is the usual
    /// empty one.
    #[inline]
    pub fn set_result(self, value: &Obj) {
        // SAFETY: both are live. The old value goes to the interpreter's cache of values.
        unsafe {
            let inner = self.inner();
            let (old, cache) = ((*inner).objResultPtr, (*inner).allocCache);
            let usual = (*old).refCount == 1
                && (*old).typePtr.is_null()
                && (*old).bytes == (*(*inner).emptyObjPtr).bytes
                && !sys::has_string_result(inner);
            if !usual || old == value.raw() || cache.is_null() || (*cache).numObjects == 0 {
                return public!(tcl_SetObjResult(self.raw(), value.raw()));
            }
            (&raw mut (*inner).objResultPtr).cast::<Obj>().write(value.clone());
            (*old).internalRep.twoPtrValue.ptr1 = (*cache).firstObjPtr.cast();
            (*cache).firstObjPtr = old;
            (*cache).numObjects += 1;
        }
    }

    /// Empties the result and forgets any error.
    #[inline]
    pub fn reset_result(self) {
        // SAFETY: the interpreter is live.
        unsafe { public!(tcl_ResetResult(self.raw())) }
    }

    /// Ends a command with the empty result.
    #[inline]
    pub fn succeed(self) -> Res {
        self.reset_result();
        Ok(())
    }

    #[inline]
    pub fn empty(self) -> Obj {
        // SAFETY: the interpreter keeps this value for its lifetime.
        unsafe { Obj::retain((*self.inner()).emptyObjPtr) }
    }

    #[inline]
    pub fn boolean(self, value: bool) -> Obj {
        // SAFETY: every execution environment keeps the constants 0 and 1.
        unsafe { Obj::retain((*(*self.inner()).execEnvPtr).constants[usize::from(value)]) }
    }

    /// Raises an error whose `errorCode` is `XOTCL` followed by the words of `kind`.
    #[cold]
    pub fn fail(self, kind: &str, message: impl Into<Obj>) -> Code {
        self.fail_with(&text!["XOTCL ", kind], &message.into())
    }

    /// Raises an error whose `errorCode` is these words, and then the name that was not found.
    #[cold]
    pub fn fail_lookup(self, code: &[&str], name: &Obj, message: Obj) -> Code {
        self.fail_with(&code.iter().map(Obj::new).chain([name.clone()]).collect(), &message)
    }

    #[cold]
    pub fn fail_with(self, error_code: &Obj, message: &Obj) -> Code {
        self.reset_result();
        self.set_result(message);
        // SAFETY: both are live.
        unsafe { public!(tcl_SetObjErrorCode(self.raw(), error_code.raw())) };
        Code::ERROR
    }

    #[cold]
    pub fn deleted_command(self) -> Code {
        self.fail("DELETED", "attempt to invoke a deleted command")
    }

    /// Tcl's error for runaway recursion.
    #[cold]
    pub fn too_deep(self) -> Code {
        let message = Obj::new("too many nested evaluations (infinite loop?)");
        self.fail_with(&Obj::new("TCL LIMIT STACK"), &message)
    }

    #[cold]
    pub fn add_error_info(self, line: &Obj) {
        // SAFETY: both are live.
        unsafe { public!(tcl_AppendObjToErrorInfo(self.raw(), line.raw())) }
    }

    /// Adds the line of a failed script to `errorInfo`.
    #[cold]
    pub fn log_body(self, code: Code, what: &str) {
        if code == Code::ERROR {
            let line = self.error_line().to_string();
            self.add_error_info(&text!["\n    (", what, " line ", line, ")"]);
        }
    }

    /// Replaces the message of the current error, keeping its code and stack trace.
    #[cold]
    pub fn reword_error(self, message: &Obj) -> Code {
        // Each level of a runaway recursion would add to the message, and copy all of it.
        const LONGEST_OF_RUNAWAY: usize = 1000;
        let old = self.result();
        if old.bytes().len() > LONGEST_OF_RUNAWAY && self.is_stop_error() {
            return Code::ERROR;
        }
        // SAFETY: `errorInfo` is null or a value whose reference the interpreter holds.
        unsafe {
            let info = &raw mut (*self.inner()).errorInfo;
            if !(*info).is_null() {
                let trace = ptr::read(info.cast::<Obj>());
                let rest = trace.bytes().strip_prefix(old.bytes());
                let reworded = rest.map(|rest| text![message, rest]);
                ptr::write(info.cast::<Obj>(), reworded.unwrap_or(trace));
            }
        }
        self.set_message(message, None);
        Code::ERROR
    }

    /// Runs `work`, then restores the result and the error state.
    pub fn preserving_result<T>(self, work: impl FnOnce() -> T) -> T {
        // SAFETY: the state is restored once, to the interpreter it came from.
        unsafe {
            let state = public!(tcl_SaveInterpState(self.raw(), sys::TCL_OK));
            let outcome = work();
            public!(tcl_RestoreInterpState(self.raw(), state));
            outcome
        }
    }

    /// Runs `work` with evaluation possible, even while a deleted coroutine is being unwound.
    pub fn despite_unwinding<T>(self, work: impl FnOnce() -> T) -> T {
        // SAFETY: the environment is ours until `work` returns, as it cannot yield.
        unsafe {
            let environment = (*self.inner()).execEnvPtr;
            let rewind = std::mem::take(&mut (*environment).rewind);
            let outcome = work();
            (*environment).rewind = rewind;
            outcome
        }
    }

    /// What the end of a procedure makes of `return`.
    pub fn end_return(self, result: Res) -> Res {
        if Code::raw(result) != sys::TCL_RETURN {
            return result;
        }
        // SAFETY: the interpreter is live, and a `return` is under way.
        Code::check(unsafe { private!(tclUpdateReturnInfo(self.inner())) })
    }

    /// Evaluates a script that runs only once, at the global level, without compiling it.
    pub fn eval_once(self, script: &str) -> Res {
        let (text, length) = (script.as_ptr().cast(), sys::size(script.len()));
        // SAFETY: Tcl reads exactly the bytes of the string.
        Code::check(unsafe { public!(tcl_EvalEx(self.raw(), text, length, sys::TCL_EVAL_GLOBAL)) })
    }

    /// Formats one number as `format` does.
    pub fn format(self, template: &Obj, number: &Obj) -> Option<Obj> {
        // SAFETY: all values are live; the result is null or fresh.
        unsafe {
            Obj::try_retain(public!(tcl_Format(self.raw(), template.c_str(), 1, &number.raw())))
        }
    }

    /// Writes a line to the interpreter's `stderr`, if it has one.
    pub fn warn(self, line: &Obj) {
        let line = text![line, "\n"];
        self.preserving_result(|| {
            // SAFETY: the channel is used at once, if it exists.
            unsafe {
                let channel =
                    public!(tcl_GetChannel(self.raw(), c"stderr".as_ptr(), ptr::null_mut()));
                if !channel.is_null() {
                    public!(tcl_WriteObj(channel, line.raw()));
                }
            }
        });
    }

    /// Runs `work` on a new interpreter, which no program has changed, and deletes that.
    pub(super) fn with_scratch<T>(work: impl FnOnce(Interp) -> T) -> T {
        // SAFETY: the interpreter is ours alone, and our callers keep nothing of it.
        unsafe {
            let scratch = public!(tcl_CreateInterp());
            let outcome = work(Interp::from_raw(scratch));
            public!(tcl_DeleteInterp(scratch));
            outcome
        }
    }

    /// Runs `work` on the child interpreter at `path`, and passes its error on.
    pub fn in_child(self, path: &Obj, work: impl FnOnce(Interp) -> Res) -> Res {
        // SAFETY: the child is preserved while we use it.
        unsafe {
            let child = sys::xotcl_shim_get_child(self.raw(), path.c_str());
            if child.is_null() {
                return Err(Code::ERROR);
            }
            public!(tcl_Preserve(child.cast()));
            let outcome = work(Interp::from_raw(child));
            public!(tcl_TransferResult(child, Code::raw(outcome), self.raw()));
            public!(tcl_Release(child.cast()));
            outcome
        }
    }
}

/// Conversions whose failure is an error.
impl Obj {
    /// A copy of the list's elements, which stays valid whatever happens to the list.
    pub fn elements(&self, interp: Interp) -> Res<Vec<Obj>> {
        self.with_elements(interp.raw(), <[Obj]>::to_vec).ok_or(Code::ERROR)
    }

    pub fn element(&self, interp: Interp, place: usize) -> Res<Option<Obj>> {
        self.with_elements(interp.raw(), |all| all.get(place).cloned()).ok_or(Code::ERROR)
    }

    /// Like [`Obj::elements`], without allocating for a short list.
    #[inline]
    pub fn few_elements(&self, interp: Interp) -> Res<smallvec::SmallVec<[Obj; 8]>> {
        self.with_elements(interp.raw(), |all| all.iter().cloned().collect()).ok_or(Code::ERROR)
    }

    pub fn to_bool(&self, interp: Interp) -> Res<bool> {
        self.boolean(interp.raw()).ok_or(Code::ERROR)
    }
}

/// The boundary with C: a panic in `work` becomes a Tcl error.
#[inline]
pub fn catch_panic(interp: Interp, work: impl FnOnce() -> Res) -> c_int {
    Code::raw(
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(report(interp, panic))),
    )
}

/// The boundary for callbacks that cannot fail. The panic hook has already printed the message.
#[inline(always)]
pub(super) fn swallow_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

#[cold]
fn report(interp: Interp, panic: Box<dyn std::any::Any + Send>) -> Code {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    let reason = owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
    interp.fail("PANIC", text!["internal error in XOTcl: ", reason])
}
