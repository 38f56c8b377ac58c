//! Instance variables: Tcl's own functions, called with an object's variables in view.

use super::handle::{self, Handle};
use super::{bytes, enter, enter_for_pointer, given};
use crate::dispatch::variables;
use crate::tcl::sys::{self, Tcl_Interp, Tcl_Obj, public};
use crate::tcl::{Code, Interp, Obj, Res};
use std::ffi::{c_char, c_int};
use std::ptr;

/// Runs `access` with the flags that keep a name from falling back to a global variable.
///
/// # Safety
/// The contract.
unsafe fn in_view<T>(
    interp: Interp,
    object: *mut Handle,
    flags: c_int,
    access: impl FnOnce(c_int) -> Res<T>,
) -> Res<T> {
    // SAFETY: the contract.
    let object = unsafe { handle::object(interp, object) }?;
    variables::in_view(&object, || {
        let confined = !interp.with_stack(|stack| stack.in_view.has_locals())
            && flags & sys::TCL_GLOBAL_ONLY == 0;
        access(flags | if confined { sys::TCL_NAMESPACE_ONLY } else { 0 })
    })
}

/// Like [`in_view`], for a function that returns the variable's value or null.
///
/// # Safety
/// The contract; `access` returns null or a live value.
unsafe fn value_in_view(
    interp: Interp,
    object: *mut Handle,
    flags: c_int,
    access: impl FnOnce(c_int) -> *mut Tcl_Obj,
) -> Res<*mut Tcl_Obj> {
    // SAFETY: the caller's promise.
    let value = unsafe {
        in_view(interp, object, flags, |flags| Obj::try_retain(access(flags)).ok_or(Code::ERROR))
    };
    Ok(handle::lend(interp, value?))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclOSetInstVar2(
    object: *mut Handle,
    raw: *mut Tcl_Interp,
    name: *mut Tcl_Obj,
    key: *mut Tcl_Obj,
    value: *mut Tcl_Obj,
    flags: c_int,
) -> *mut Tcl_Obj {
    // SAFETY: the contract.
    unsafe {
        enter_for_pointer(raw, |interp| {
            let value = Obj::retain(given(interp, value, "value")?);
            given(interp, name, "name")?;
            // Our reference must end inside, so that `lend` sees whether another one is left.
            value_in_view(interp, object, flags, move |flags| {
                public!(tcl_ObjSetVar2(raw, name, key, value.raw(), flags))
            })
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclOSetInstVar(
    object: *mut Handle,
    raw: *mut Tcl_Interp,
    name: *mut Tcl_Obj,
    value: *mut Tcl_Obj,
    flags: c_int,
) -> *mut Tcl_Obj {
    // SAFETY: the contract.
    unsafe { XOTclOSetInstVar2(object, raw, name, ptr::null_mut(), value, flags) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclOGetInstVar2(
    object: *mut Handle,
    raw: *mut Tcl_Interp,
    name: *mut Tcl_Obj,
    key: *mut Tcl_Obj,
    flags: c_int,
) -> *mut Tcl_Obj {
    // SAFETY: the contract.
    unsafe {
        enter_for_pointer(raw, |interp| {
            given(interp, name, "name")?;
            value_in_view(interp, object, flags, |flags| {
                public!(tcl_ObjGetVar2(raw, name, key, flags))
            })
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclOGetInstVar(
    object: *mut Handle,
    raw: *mut Tcl_Interp,
    name: *mut Tcl_Obj,
    flags: c_int,
) -> *mut Tcl_Obj {
    // SAFETY: the contract.
    unsafe { XOTclOGetInstVar2(object, raw, name, ptr::null_mut(), flags) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclUnsetInstVar2(
    object: *mut Handle,
    raw: *mut Tcl_Interp,
    name: *const c_char,
    key: *const c_char,
    flags: c_int,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        enter(raw, |interp| {
            given(interp, name.cast_mut(), "name")?;
            in_view(interp, object, flags, |flags| {
                Code::check(public!(tcl_UnsetVar2(raw, name, key, flags)))
            })
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclInstVar(
    object: *mut Handle,
    raw: *mut Tcl_Interp,
    name: *const c_char,
    alias: *const c_char,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        enter(raw, |interp| {
            let name = Obj::new(bytes(given(interp, name.cast_mut(), "name")?));
            let alias = (!alias.is_null()).then(|| Obj::new(bytes(alias)));
            variables::link(&handle::object(interp, object)?, &name, alias.as_ref())
        })
    }
}
