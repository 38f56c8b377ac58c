//! Copies of the library in one process: the first serves for all.
//!
//! Tcl copies a library out of a virtual file system for each `load`, and users copy files too. A
//! second copy would have statics and functions of its own, and not know the first one's objects.

use super::sys::{self, Tcl_Interp, public};
use super::{Interp, Res};
use std::ffi::c_int;

pub type Init = unsafe extern "C" fn(*mut Tcl_Interp) -> c_int;

/// The functions of a copy that load its packages.
///
/// It is registered as a type of value, though no value has it: that is the one table by name that
/// Tcl keeps for the whole process.
#[repr(C)]
pub struct Library {
    registered: sys::Constant<sys::Tcl_ObjType>,
    pub load_xotcl: Init,
    pub load_nsf: Init,
}

impl Library {
    /// Only copies with the same `name`, which ends in a NUL, serve for each other.
    pub const fn new(name: &'static str, load_xotcl: Init, load_nsf: Init) -> Library {
        assert!(matches!(name.as_bytes(), [.., 0]));
        // SAFETY: a type may lack all its functions.
        let kind = sys::Tcl_ObjType { name: name.as_ptr().cast(), ..unsafe { std::mem::zeroed() } };
        Library { registered: sys::Constant::new(kind), load_xotcl, load_nsf }
    }

    /// The first copy that was loaded. Having an interpreter shows that the stubs are there.
    pub fn first_copy(&'static self, _: Interp) -> &'static Library {
        let ours = self.registered.raw();
        // SAFETY: what has this name is a `Library`, of a copy that stays loaded.
        unsafe {
            let registered = || public!(tcl_GetObjType((*ours).name)).cast::<Library>().as_ref();
            if registered().is_none() {
                public!(tcl_RegisterObjType(ours));
            }
            registered().unwrap_or(self)
        }
    }
}

impl Interp {
    /// Refuses an interpreter that another release or build of the library is serving.
    pub fn require_no_other_library<S: super::InterpData>(self) -> Res {
        if self.state::<S>().is_some() || !self.has_any_state() {
            return Ok(());
        }
        let message = "can't load this library of XOTcl: the interpreter has another release or \
                       build of it, and neither would know the other's objects";
        Err(self.fail("VERSION", message))
    }
}
