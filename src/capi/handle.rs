//! What C code holds instead of an object, and the data that it attaches.

use super::arguments::given;
use crate::model::{Attachment, Object, Slot};
use crate::tcl::sys::{ClientData, Tcl_Obj};
use crate::tcl::{Interp, Obj, Res, text};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ptr;
use std::rc::{Rc, Weak};

/// `XOTcl_Object` and `XOTcl_Class`. It is made on first use, and goes when its object is freed.
#[repr(C)]
#[crate::model::constructor(new(name, object))]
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
            let handle = Rc::new(Handle::new(object.name().clone(), Rc::downgrade(object)));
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
            Kept::of(interp).classes.borrow_mut().push(self.clone());
        }
    }
}

impl Attachment for Handle {
    fn cleaned_up(&self) {
        self.object_data.set(ptr::null_mut());
    }
}

/// A handle as C code passes it. Only that can make one, so it keeps the contract.
#[repr(transparent)]
pub struct CHandle(*mut Handle);

impl CHandle {
    pub fn raw(&self) -> *mut Handle {
        self.0
    }

    /// The living object behind it.
    pub fn object(&self, interp: Interp) -> Res<Rc<Object>> {
        // SAFETY: the contract.
        let handle = unsafe { &*given(interp, self.0, "object or class")? };
        let gone = || interp.fail("DELETED", text!["object ", handle.name, " has been destroyed"]);
        let object = handle.object.upgrade().ok_or_else(gone)?;
        if object.world.interp != interp {
            let message = text!["object ", handle.name, " belongs to another interpreter"];
            return Err(interp.fail("ARGUMENT", message));
        }
        object.require_alive().map(|()| object)
    }

    pub fn class(&self, interp: Interp) -> Res<Rc<Object>> {
        match self.object(interp)? {
            class if class.is_class() => Ok(class),
            other => Err(interp.fail("RECEIVER", text![other.name(), " is not a class"])),
        }
    }
}

/// Gives C a value without a reference. If a trace has left ours as the last one, it is put aside.
pub fn lend(interp: Interp, value: Obj) -> *mut Tcl_Obj {
    let raw = value.raw();
    // SAFETY: we hold a reference.
    if unsafe { (*raw).refCount } == 1 {
        Kept::of(interp).last_value.set(Some(value));
    }
    raw
}

/// What an interpreter keeps because C code may still point to it.
#[derive(Default)]
struct Kept {
    classes: RefCell<Vec<Rc<Handle>>>,
    last_value: Slot<Obj>,
}

impl Kept {
    fn of(interp: Interp) -> Rc<Kept> {
        // SAFETY: associated data is live.
        unsafe { (*interp.require_associated::<Rc<Kept>>(c"XOTcl C interface")).clone() }
    }
}

macro_rules! client_data {
    ($field:ident, $set:ident, $get:ident) => {
        #[unsafe(no_mangle)]
        extern "C" fn $set(handle: Option<&Handle>, data: ClientData) {
            handle.inspect(|handle| handle.$field.set(data));
        }

        #[unsafe(no_mangle)]
        extern "C" fn $get(handle: Option<&Handle>) -> ClientData {
            handle.map_or(ptr::null_mut(), |handle| handle.$field.get())
        }
    };
}

client_data!(object_data, XOTclSetObjClientData, XOTclGetObjClientData);
client_data!(class_data, XOTclSetClassClientData, XOTclGetClassClientData);
