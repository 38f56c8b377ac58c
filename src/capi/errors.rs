//! Error messages in XOTcl 1.6's words, and notes on standard error.

use super::{bytes, enter, enter_quietly};
use crate::dispatch::words;
use crate::tcl::sys::{self, Tcl_FreeProc, Tcl_Interp, Tcl_Obj, WordCount, public};
use crate::tcl::{Code, Interp, Obj, Res, text};
use std::ffi::{c_char, c_int, c_void};
use std::io::Write;

/// The string of a value, whose count of references stays as it is. Null counts as empty.
///
/// # Safety
/// `value` is null or stays alive during `'s`.
unsafe fn string_of<'s>(value: *mut Tcl_Obj) -> &'s [u8] {
    // SAFETY: the caller's promise.
    if value.is_null() { b"" } else { unsafe { bytes(public!(tcl_GetString(value))) } }
}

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
unsafe extern "C" fn XOTclErrMsg(
    raw: *mut Tcl_Interp,
    message: *mut c_char,
    free: Tcl_FreeProc,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        enter(raw, |interp| {
            sys::xotcl_shim_set_string_result(raw, message, free);
            Err(interp.fail("ADDON", interp.result()))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclErrInProc(
    raw: *mut Tcl_Interp,
    object: *mut Tcl_Obj,
    class: *mut Tcl_Obj,
    method: *const c_char,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        enter(raw, |interp| {
            let place = spaced([string_of(object), string_of(class)]);
            interp.add_error_info(&text!["\n    ", place, "->", bytes(method)]);
            Err(Code::ERROR)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclObjErrArgCnt(
    raw: *mut Tcl_Interp,
    command: *mut Tcl_Obj,
    usage: *const c_char,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        enter(raw, |interp| {
            let gap = if command.is_null() { "" } else { " " };
            let usage = text![string_of(command), gap, bytes(usage)];
            Err(interp.usage(&usage, ""))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclObjErrType(
    raw: *mut Tcl_Interp,
    method: *mut Tcl_Obj,
    receiver: *const c_char,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        enter(raw, |interp| {
            let (method, receiver) = (string_of(method), bytes(receiver));
            let message = text!["'", method, "' method should be called on '", receiver, "'"];
            Err(interp.fail("RECEIVER", message))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclErrBadVal(
    raw: *mut Tcl_Interp,
    context: *const c_char,
    expected: *const c_char,
    value: *const c_char,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        let [context, expected, value] = [context, expected, value].map(|part| bytes(part));
        enter(raw, |interp| {
            let message = text![context, ": expected ", expected, " but got '", value, "'"];
            Err(interp.fail("VALUE", message))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclErrBadVal_(
    raw: *mut Tcl_Interp,
    expected: *const c_char,
    value: *const c_char,
) -> c_int {
    // SAFETY: the contract.
    unsafe { XOTclErrBadVal(raw, std::ptr::null(), expected, value) }
}

fn trace(interp: Interp, arguments: &[Obj]) -> Res {
    interp.invoke(&words(&Obj::new("::xotcl::trace"), arguments)).map(drop)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTcl_TraceObjCmd(
    _: *mut c_void,
    raw: *mut Tcl_Interp,
    count: WordCount,
    words: *const *mut Tcl_Obj,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        let arguments = Obj::slice(words, count.max(0)).get(1..).unwrap_or_default();
        enter(raw, |interp| trace(interp, arguments))
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclStackDump(raw: *mut Tcl_Interp) {
    // SAFETY: the contract.
    unsafe { enter_quietly(raw, |interp| trace(interp, &[Obj::new("stack")])) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclCallStackDump(raw: *mut Tcl_Interp) {
    // SAFETY: the contract.
    unsafe { enter_quietly(raw, |interp| trace(interp, &[Obj::new("callstack")])) }
}

/// Without an interpreter there is no channel, so this writes to the process's standard error.
#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclDeprecatedMsg(old: *const c_char, new: *const c_char) {
    // SAFETY: the contract.
    let (old, new) = unsafe { (bytes(old), bytes(new)) };
    let mut note = [b"**\n**\n** The command/method <", old, b"> is deprecated.\n"].concat();
    if !new.is_empty() {
        note.extend([b"** Use <", new, b"> instead.\n"].concat());
    }
    note.extend(b"**\n");
    // There is nowhere else to report a failure.
    let _ = std::io::stderr().write_all(&note);
}
