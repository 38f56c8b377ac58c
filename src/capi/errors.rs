//! Error messages in XOTcl 1.6's words, and notes on standard error.

use super::arguments::{CInterp, CObj, CText};
use crate::lang::xotcl::commands::deprecation;
use crate::tcl::sys::{self, Tcl_FreeProc, Tcl_Interp, Tcl_Obj, WordCount};
use crate::tcl::{Code, Obj, text};
use std::ffi::{c_char, c_int, c_void};
use std::io::Write;

/// Joins the parts that are not empty with blanks.
fn spaced(parts: [&[u8]; 2]) -> Vec<u8> {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(&b' ')
}

/// The linker exports only what Rust defines, so this jumps to the function in `table.c`.
/// On other processors that is reached through the stubs table alone.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[unsafe(naked)]
#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclVarErrMsg() {
    unsafe extern "C" {
        fn xotcl_joined_error(interp: *mut Tcl_Interp, ...) -> c_int;
    }
    #[cfg(target_arch = "x86_64")]
    std::arch::naked_asm!("jmp {}", sym xotcl_joined_error);
    #[cfg(target_arch = "aarch64")]
    std::arch::naked_asm!("b {}", sym xotcl_joined_error);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclErrMsg(tcl: CInterp, message: *mut c_char, free: Tcl_FreeProc) -> c_int {
    tcl.enter(|interp| {
        // SAFETY: the contract.
        unsafe { sys::xotcl_shim_set_string_result(interp.raw(), message, free) };
        Err(interp.fail("ADDON", interp.result()))
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclErrInProc(tcl: CInterp, object: CObj, class: CObj, method: CText) -> c_int {
    tcl.enter(|interp| {
        let place = spaced([object.bytes(), class.bytes()]);
        interp.add_error_info(&text!["\n    ", place, "->", method.bytes()]);
        Err(Code::ERROR)
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclObjErrArgCnt(tcl: CInterp, command: CObj, usage: CText) -> c_int {
    tcl.enter(|interp| {
        let gap = if command.raw().is_null() { "" } else { " " };
        let usage = text![command.bytes(), gap, usage.bytes()];
        Err(interp.usage(&usage, ""))
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclObjErrType(tcl: CInterp, method: CObj, receiver: CText) -> c_int {
    tcl.enter(|interp| {
        let (method, receiver) = (method.bytes(), receiver.bytes());
        let message = text!["'", method, "' method should be called on '", receiver, "'"];
        Err(interp.fail("RECEIVER", message))
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclErrBadVal(tcl: CInterp, context: CText, expected: CText, value: CText) -> c_int {
    let [context, expected, value] = [&context, &expected, &value].map(CText::bytes);
    tcl.enter(|interp| {
        let message = text![context, ": expected ", expected, " but got '", value, "'"];
        Err(interp.fail("VALUE", message))
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclErrBadVal_(tcl: CInterp, expected: CText, value: CText) -> c_int {
    XOTclErrBadVal(tcl, CText::NULL, expected, value)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTcl_TraceObjCmd(
    _: *mut c_void,
    tcl: CInterp,
    count: WordCount,
    words: *const *mut Tcl_Obj,
) -> c_int {
    // SAFETY: the contract.
    let arguments = unsafe { Obj::slice(words, count.max(0)) }.get(1..).unwrap_or_default();
    tcl.enter(|interp| interp.command(&["::xotcl::trace"], arguments).map(drop))
}

#[unsafe(no_mangle)]
extern "C" fn XOTclStackDump(tcl: CInterp) {
    tcl.enter_quietly(|interp| interp.command(&["::xotcl::trace", "stack"], []).map(drop))
}

#[unsafe(no_mangle)]
extern "C" fn XOTclCallStackDump(tcl: CInterp) {
    tcl.enter_quietly(|interp| interp.command(&["::xotcl::trace", "callstack"], []).map(drop))
}

/// Without an interpreter there is no channel, so this writes to the process's standard error.
#[unsafe(no_mangle)]
extern "C" fn XOTclDeprecatedMsg(old: CText, new: CText) {
    let note = deprecation(old.bytes(), Some(new.bytes()).filter(|new| !new.is_empty()));
    // There is nowhere else to report a failure.
    let _ = std::io::stderr().write_all(&[&note[..], b"\n"].concat());
}
