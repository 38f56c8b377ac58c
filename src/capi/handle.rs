//! What C code holds instead of an object, and the data that it attaches.

use super::given;
use crate::model::{Attachment, Object, Slot};
use crate::tcl::sys::{ClientData, Tcl_Interp, Tcl_Obj, public};
use crate::tcl::{Interp, Obj, Res, text};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ptr;
use std::rc::{Rc, Weak};

/// `XOTcl_Object` and `XOTcl_Class`. It is made on first use, and goes when its object is freed.
#[repr(C)]
pub struct Handle {
    /// `cmdName`, the only field that C sees.
    name: Obj,
    object: Weak<Object>,
    object_data: Cell<ClientData>,
    class_data: Cell<ClientData>,
    is_kept: Cell<bool>,
}

impl Handle {
    pub fn of(object: &Rc<Object>) -> Rc<Handle> {
        let slot = &object.extra().foreign;
        slot.get().and_then(|any| (any as Rc<dyn Any>).downcast().ok()).unwrap_or_else(|| {
            let handle = Rc::new(Handle {
                name: object.name().clone(),
                object: Rc::downgrade(object),
                object_data: Cell::new(ptr::null_mut()),
                class_data: Cell::new(ptr::null_mut()),
                is_kept: Cell::new(false),
            });
            slot.set(Some(handle.clone()));
            handle
        })
    }

    pub fn pointer(self: &Rc<Self>) -> *mut Handle {
        Rc::as_ptr(self).cast_mut()
    }

    /// Add-ons keep the classes that they look up, and cannot know when a script destroys one.
    pub fn keep(self: &Rc<Self>, interp: Interp) {
        if !self.is_kept.replace(true) {
            Keepsakes::of(interp).classes.borrow_mut().push(self.clone());
        }
    }
}

impl Attachment for Handle {
    fn cleaned_up(&self) {
        self.object_data.set(ptr::null_mut());
    }
}

/// The living object behind a pointer from C.
///
/// # Safety
/// `handle` is null or has not been freed.
pub unsafe fn object(interp: Interp, handle: *mut Handle) -> Res<Rc<Object>> {
    // SAFETY: the caller's promise.
    let handle = unsafe { &*given(interp, handle, "object or class")? };
    let gone = || interp.fail("DELETED", text!["object ", handle.name, " has been destroyed"]);
    let object = handle.object.upgrade().ok_or_else(gone)?;
    if object.world.interp != interp {
        let message = text!["object ", handle.name, " belongs to another interpreter"];
        return Err(interp.fail("ARGUMENT", message));
    }
    object.require_alive().map(|()| object)
}

/// Like [`object`], for classes.
///
/// # Safety
/// As for [`object`].
pub unsafe fn class(interp: Interp, handle: *mut Handle) -> Res<Rc<Object>> {
    // SAFETY: the caller's promise.
    match unsafe { object(interp, handle) }? {
        class if class.is_class() => Ok(class),
        other => Err(interp.fail("RECEIVER", text![other.name(), " is not a class"])),
    }
}

/// Gives C a value without a reference. If a trace has left ours as the last one, it is put aside.
pub fn lend(interp: Interp, value: Obj) -> *mut Tcl_Obj {
    let raw = value.raw();
    // SAFETY: we hold a reference.
    if unsafe { (*raw).refCount } == 1 {
        Keepsakes::of(interp).orphan.set(Some(value));
    }
    raw
}

/// What an interpreter keeps because C code may still point to it.
#[derive(Default)]
struct Keepsakes {
    classes: RefCell<Vec<Rc<Handle>>>,
    orphan: Slot<Obj>,
}

impl Keepsakes {
    fn of(interp: Interp) -> Rc<Keepsakes> {
        unsafe extern "C" fn release(data: ClientData, _: *mut Tcl_Interp) {
            // SAFETY: Tcl calls this once, with the count that it was given.
            drop(unsafe { Rc::from_raw(data.cast::<Keepsakes>()) });
        }

        let key = c"XOTcl C interface".as_ptr();
        // SAFETY: only this function stores data under the key, and that is a counted `Keepsakes`.
        unsafe {
            let mut data = public!(tcl_GetAssocData(interp.raw(), key, ptr::null_mut()));
            if data.is_null() {
                data = Rc::into_raw(Rc::<Keepsakes>::default()).cast_mut().cast();
                public!(tcl_SetAssocData(interp.raw(), key, Some(release), data));
            }
            Rc::increment_strong_count(data.cast::<Keepsakes>());
            Rc::from_raw(data.cast())
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn XOTclSetObjClientData(object: Option<&Handle>, data: ClientData) {
    object.inspect(|handle| handle.object_data.set(data));
}

#[unsafe(no_mangle)]
extern "C" fn XOTclGetObjClientData(object: Option<&Handle>) -> ClientData {
    object.map_or(ptr::null_mut(), |handle| handle.object_data.get())
}

#[unsafe(no_mangle)]
extern "C" fn XOTclSetClassClientData(class: Option<&Handle>, data: ClientData) {
    class.inspect(|handle| handle.class_data.set(data));
}

#[unsafe(no_mangle)]
extern "C" fn XOTclGetClassClientData(class: Option<&Handle>) -> ClientData {
    class.map_or(ptr::null_mut(), |handle| handle.class_data.get())
}
