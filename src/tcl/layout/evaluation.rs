//! The layouts that show only while a command runs.

use super::with_namespace;
use crate::tcl::sys::{self, ClientData, Tcl_Interp, Tcl_Obj, WordCount, public};
use crate::tcl::{Interp, Obj};
use std::cell::Cell;
use std::ffi::c_int;
use std::ptr;

const COMMAND: &str = "{::xotcl layout probe::command}";

/// What `look` says within [`COMMAND`], if `script` gets as far as that.
unsafe fn look_within(interp: Interp, script: &str, look: &dyn Fn() -> bool) -> Option<bool> {
    unsafe extern "C" fn run(
        data: ClientData,
        _: *mut Tcl_Interp,
        _: WordCount,
        _: *const *mut Tcl_Obj,
    ) -> c_int {
        // SAFETY: the closure outlives the command.
        unsafe { (*data.cast::<&dyn Fn()>())() };
        sys::TCL_OK
    }

    let (tcl, name, answer) = (interp.raw(), c"::xotcl layout probe::command", Cell::new(None));
    let note: &dyn Fn() = &|| answer.set(Some(look()));
    let (data, length) = ((&raw const note).cast_mut().cast(), sys::size(script.len()));
    // SAFETY: the command goes with the namespace.
    unsafe {
        with_namespace(interp, |_| {
            public!(tcl_CreateObjCommand(tcl, name.as_ptr(), Some(run), data, None));
            public!(tcl_EvalEx(tcl, script.as_ptr().cast(), length, 0)) == sys::TCL_OK
        });
    }
    answer.get()
}

/// A limit or a missing command can keep `check` from an answer. A new interpreter has neither, but
/// takes long to make.
unsafe fn here_or_anew(interp: Interp, check: unsafe fn(Interp) -> Option<bool>) -> bool {
    // SAFETY: the caller's promise holds for any interpreter of this Tcl.
    unsafe { check(interp).or_else(|| Interp::with_scratch(|other| check(other))) == Some(true) }
}

pub(super) unsafe fn command_frame(interp: Interp) -> bool {
    unsafe fn check(interp: Interp) -> Option<bool> {
        let script = format!("\n{COMMAND} word");
        // SAFETY: a command that runs has a frame, whose lines are read once the rest is in place.
        unsafe {
            let outer = (*interp.inner()).cmdFramePtr;
            look_within(interp, &script, &|| {
                (*interp.inner()).cmdFramePtr.as_ref().is_some_and(|frame| {
                    (frame.type_, frame.nextPtr) == (sys::TCL_LOCATION_EVAL, outer)
                        && frame.level == outer.as_ref().map_or(1, |outer| outer.level + 1)
                        && frame.data.eval.path.is_null()
                        && frame.cmd == script[1..].as_ptr().cast()
                        && (frame.len as usize, frame.nline) == (script.len() - 1, 2)
                        && *frame.line == 2
                })
            })
        }
    }

    // SAFETY: the caller's promise.
    unsafe { here_or_anew(interp, check) }
}

pub(super) unsafe fn coroutine(interp: Interp) -> bool {
    const NAME: &str = "::xotcl layout probe::coroutine";

    unsafe fn check(interp: Interp) -> Option<bool> {
        let is_tcls = |raw: &sys::Command| raw.objProc.is_none() && raw.objClientData.is_null();
        interp.find_command(&Obj::new("::coroutine")).filter(|command| is_tcls(command.get()))?;
        // SAFETY: the coroutine's data is read only if it is that of its command.
        unsafe {
            let outer = (*interp.inner()).execEnvPtr;
            look_within(interp, &format!("::coroutine {{{NAME}}} {COMMAND}"), &|| {
                let own = (*interp.inner()).execEnvPtr;
                interp.find_command(&Obj::new(NAME)).is_some_and(|command| {
                    let data = (*own).corPtr;
                    (data.cast(), (*own).rewind) == (command.get().objClientData, 0)
                        && !ptr::eq(own, outer)
                        && ((*data).cmdPtr, (*data).eePtr) == (command.raw(), own)
                        && (*data).callerEEPtr == outer
                })
            })
        }
    }

    // SAFETY: the caller's promise.
    unsafe { here_or_anew(interp, check) }
}
