//! Finding, creating and destroying objects, and sending them messages.

use super::handle::{self, Handle};
use super::{bytes, enter, enter_for_pointer, enter_quietly, given};
use crate::dispatch::{Words, call};
use crate::model::{Message, Object, Side};
use crate::tcl::sys::{Tcl_Interp, Tcl_Obj, WordCount};
use crate::tcl::{Interp, Obj, Res};
use std::ffi::{c_char, c_int};
use std::ptr;
use std::rc::Rc;

fn find(interp: Interp, name: &[u8]) -> Option<Rc<Object>> {
    Object::behind(interp.find_command(&Obj::new(name))?)
}

fn send(object: &Rc<Object>, words: &[Obj]) -> Res {
    let interp = object.world.interp;
    // Old add-ons write into an empty result, which must therefore not be the shared one.
    if call(object, words)?.same(&interp.empty()) {
        interp.reset_result();
    }
    Ok(())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclGetObject(raw: *mut Tcl_Interp, name: *const c_char) -> *mut Handle {
    // SAFETY: the contract.
    unsafe {
        enter_for_pointer(raw, |interp| {
            let object = find(interp, bytes(name));
            Ok(object.map_or(ptr::null_mut(), |object| Handle::of(&object).pointer()))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclGetClass(raw: *mut Tcl_Interp, name: *const c_char) -> *mut Handle {
    // SAFETY: the contract.
    unsafe {
        enter_for_pointer(raw, |interp| {
            let class = find(interp, bytes(name)).filter(|object| object.is_class());
            let handle = class.as_ref().map(Handle::of).inspect(|handle| handle.keep(interp));
            Ok(handle.map_or(ptr::null_mut(), |handle| handle.pointer()))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclIsClass(raw: *mut Tcl_Interp, object: *mut Handle) -> *mut Handle {
    // SAFETY: the contract.
    unsafe {
        enter_for_pointer(raw, |interp| {
            interp.preserving_result(|| handle::class(interp, object)).map(|_| object)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclCreateObject(
    raw: *mut Tcl_Interp,
    name: *mut Tcl_Obj,
    class: *mut Handle,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        enter(raw, |interp| {
            let name = Obj::retain(given(interp, name, "name")?);
            let class = handle::class(interp, class)?;
            send(&class, &[class.message_name(Message::Create), name])
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclCreateClass(
    raw: *mut Tcl_Interp,
    name: *mut Tcl_Obj,
    metaclass: *mut Handle,
) -> c_int {
    // SAFETY: the contract.
    unsafe { XOTclCreateObject(raw, name, metaclass) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclDeleteObject(raw: *mut Tcl_Interp, object: *mut Handle) -> c_int {
    // SAFETY: the contract.
    unsafe {
        enter(raw, |interp| {
            let object = handle::object(interp, object)?;
            send(&object, &[object.message_name(Message::Destroy)])
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclDeleteClass(raw: *mut Tcl_Interp, class: *mut Handle) -> c_int {
    // SAFETY: the contract.
    unsafe { XOTclDeleteObject(raw, class) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclRequireObjNamespace(raw: *mut Tcl_Interp, object: *mut Handle) {
    // SAFETY: the contract.
    unsafe {
        enter_quietly(raw, |interp| {
            handle::object(interp, object)?.require_table(Side::Own).map(drop)
        });
    }
}

/// `count` includes `first`.
#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclCallMethodWithArgs(
    object: *mut Handle,
    raw: *mut Tcl_Interp,
    method: *mut Tcl_Obj,
    first: *mut Tcl_Obj,
    count: WordCount,
    rest: *const *mut Tcl_Obj,
    _flags: c_int,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        enter(raw, |interp| {
            let mut words = Words::new();
            words.push(Obj::retain(given(interp, method, "method")?));
            if count > 0 {
                words.push(Obj::retain(given(interp, first, "first argument")?));
                words.extend(Obj::slice(rest, count - 1).iter().cloned());
            }
            send(&handle::object(interp, object)?, &words)
        })
    }
}
