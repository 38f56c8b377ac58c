//! Instance variables: Tcl's own functions, called with an object's variables in view.

use super::arguments::{CInterp, CObj, CText, given};
use super::handle::{self, CHandle};
use crate::dispatch::variables;
use crate::tcl::sys::{self, Tcl_Obj, public};
use crate::tcl::{Code, Interp, Obj, Res};
use std::ffi::c_int;

/// Runs `access` with the flags that keep a name from falling back to a global variable.
fn in_view<T>(
    interp: Interp,
    object: CHandle,
    flags: c_int,
    access: impl FnOnce(c_int) -> Res<T>,
) -> Res<T> {
    variables::in_view(&object.object(interp)?, || {
        let confined = !interp.with_stack(|stack| stack.in_view.has_locals())
            && flags & sys::TCL_GLOBAL_ONLY == 0;
        access(flags | if confined { sys::TCL_NAMESPACE_ONLY } else { 0 })
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclOSetInstVar2(
    object: CHandle,
    tcl: CInterp,
    name: CObj,
    key: CObj,
    value: CObj,
    flags: c_int,
) -> *mut Tcl_Obj {
    tcl.enter_for_pointer(|interp| {
        let value = value.retain(interp, "value")?;
        let (name, key) = (given(interp, name.raw(), "name")?, key.raw());
        // Our reference must end inside, so that `lend` sees whether another one is left.
        // SAFETY: the contract; Tcl returns null or a live value.
        let set = move |flags| unsafe {
            Obj::try_retain(public!(tcl_ObjSetVar2(interp.raw(), name, key, value.raw(), flags)))
                .ok_or(Code::ERROR)
        };
        in_view(interp, object, flags, set).map(|value| handle::lend(interp, value))
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclOSetInstVar(
    object: CHandle,
    tcl: CInterp,
    name: CObj,
    value: CObj,
    flags: c_int,
) -> *mut Tcl_Obj {
    XOTclOSetInstVar2(object, tcl, name, CObj::NULL, value, flags)
}

#[unsafe(no_mangle)]
extern "C" fn XOTclOGetInstVar2(
    object: CHandle,
    tcl: CInterp,
    name: CObj,
    key: CObj,
    flags: c_int,
) -> *mut Tcl_Obj {
    tcl.enter_for_pointer(|interp| {
        let (name, key) = (given(interp, name.raw(), "name")?, key.raw());
        // SAFETY: the contract; Tcl returns null or a live value.
        let get = |flags| unsafe {
            Obj::try_retain(public!(tcl_ObjGetVar2(interp.raw(), name, key, flags)))
                .ok_or(Code::ERROR)
        };
        in_view(interp, object, flags, get).map(|value| handle::lend(interp, value))
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclOGetInstVar(
    object: CHandle,
    tcl: CInterp,
    name: CObj,
    flags: c_int,
) -> *mut Tcl_Obj {
    XOTclOGetInstVar2(object, tcl, name, CObj::NULL, flags)
}

#[unsafe(no_mangle)]
extern "C" fn XOTclUnsetInstVar2(
    object: CHandle,
    tcl: CInterp,
    name: CText,
    key: CText,
    flags: c_int,
) -> c_int {
    tcl.enter(|interp| {
        let name = given(interp, name.raw(), "name")?;
        in_view(interp, object, flags, |flags| {
            // SAFETY: the contract.
            Code::check(unsafe { public!(tcl_UnsetVar2(interp.raw(), name, key.raw(), flags)) })
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclInstVar(object: CHandle, tcl: CInterp, name: CText, alias: CText) -> c_int {
    tcl.enter(|interp| {
        let name = given(interp, name.raw(), "name").map(|_| name.value())?;
        let alias = (!alias.raw().is_null()).then(|| alias.value());
        variables::link(&object.object(interp)?, &name, alias.as_ref())
    })
}
