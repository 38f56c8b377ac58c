//! Finding, creating and destroying objects, and sending them messages.

use super::arguments::{CInterp, CObj, CText};
use super::handle::{CHandle, Handle};
use crate::dispatch::{Words, call};
use crate::model::{Object, Role, Side};
use crate::tcl::sys::{Tcl_Obj, WordCount};
use crate::tcl::{Obj, Res};
use std::ffi::c_int;
use std::ptr;
use std::rc::Rc;

fn send(object: &Rc<Object>, words: &[Obj]) -> Res {
    let interp = object.world.interp;
    // Old add-ons write into an empty result, which must therefore not be the shared one.
    if call(object, words)?.same(&interp.empty()) {
        interp.reset_result();
    }
    Ok(())
}

#[unsafe(no_mangle)]
extern "C" fn XOTclGetObject(tcl: CInterp, name: CText) -> *mut Handle {
    tcl.enter_for_pointer(|interp| {
        let object = interp.find_command(&name.value()).and_then(Object::behind);
        Ok(object.map_or(ptr::null_mut(), |object| Handle::of(&object).pointer()))
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclGetClass(tcl: CInterp, name: CText) -> *mut Handle {
    tcl.enter_for_pointer(|interp| {
        let class = interp.find_command(&name.value()).and_then(Object::behind);
        let handle = class.as_ref().filter(|one| one.is_class()).map(Handle::of);
        Ok(handle
            .inspect(|one| one.keep(interp))
            .map_or(ptr::null_mut(), |handle| handle.pointer()))
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclIsClass(tcl: CInterp, object: CHandle) -> *mut Handle {
    tcl.enter_for_pointer(|interp| {
        interp.preserving_result(|| object.class(interp)).map(|_| object.raw())
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclCreateObject(tcl: CInterp, name: CObj, class: CHandle) -> c_int {
    tcl.enter(|interp| {
        let name = name.retain(interp, "name")?;
        let class = class.class(interp)?;
        send(&class, &[class.message_name(Role::Create), name])
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclCreateClass(tcl: CInterp, name: CObj, metaclass: CHandle) -> c_int {
    XOTclCreateObject(tcl, name, metaclass)
}

#[unsafe(no_mangle)]
extern "C" fn XOTclDeleteObject(tcl: CInterp, object: CHandle) -> c_int {
    tcl.enter(|interp| {
        let object = object.object(interp)?;
        send(&object, &[object.message_name(Role::Destroy)])
    })
}

#[unsafe(no_mangle)]
extern "C" fn XOTclDeleteClass(tcl: CInterp, class: CHandle) -> c_int {
    XOTclDeleteObject(tcl, class)
}

#[unsafe(no_mangle)]
extern "C" fn XOTclRequireObjNamespace(tcl: CInterp, object: CHandle) {
    tcl.enter_quietly(|interp| object.object(interp)?.require_table(Side::Own).map(drop));
}

/// `count` includes `first`.
#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclCallMethodWithArgs(
    object: CHandle,
    tcl: CInterp,
    method: CObj,
    first: CObj,
    count: WordCount,
    rest: *const *mut Tcl_Obj,
    _flags: c_int,
) -> c_int {
    tcl.enter(|interp| {
        let mut words = Words::new();
        words.push(method.retain(interp, "method")?);
        if count > 0 {
            words.push(first.retain(interp, "first argument")?);
            // SAFETY: the contract.
            words.extend(unsafe { Obj::slice(rest, count - 1) }.iter().cloned());
        }
        send(&object.object(interp)?, &words)
    })
}
