//! Where the variables of a table are while frames show it.
//!
//! If they move into a namespace meanwhile, the table stays behind as a *mirror*: its lookups go on
//! in the namespace's table, and it borrows that table's buckets, which `info vars` walks.

use super::entry::functions;
use crate::tcl::Obj;
use crate::tcl::sys::{self, Tcl_HashEntry, Tcl_HashKeyType, Tcl_HashTable};
use std::cell::Cell;
use std::ffi::c_int;
use std::ptr::{self, NonNull};

#[repr(C)]
pub(super) struct Place {
    /// A copy of our key type. The tables point to it, and so lead here.
    pub key_type: Tcl_HashKeyType,
    pub table: *mut Tcl_HashTable,
    /// The namespace that has the variables now, or null. We count as one of its frames.
    pub home: Cell<*mut sys::Namespace>,
}

impl Place {
    /// # Safety
    /// `table` is that of an object, or of a namespace that is mirrored.
    #[inline]
    pub unsafe fn of(table: *mut Tcl_HashTable) -> Option<NonNull<Place>> {
        // SAFETY: the caller's promise.
        let key_type = unsafe { (*table).typePtr };
        NonNull::new(key_type.cast_mut().cast()).filter(|_| key_type != &functions().key_type)
    }

    pub fn is_mirror(&self) -> bool {
        !self.home.get().is_null()
    }

    /// The table that has the variables.
    pub fn current(&self) -> *mut Tcl_HashTable {
        let home = self.home.get();
        // SAFETY: Tcl does not tear down a namespace that counts a frame.
        if home.is_null() { self.table } else { unsafe { &raw mut (*home).varTable.table } }
    }

    /// Finds the entry of this name where the variables are. Makes it unless `is_new` is null.
    pub fn entry(&self, name: &Obj, is_new: Option<&mut c_int>) -> *mut Tcl_HashEntry {
        let (table, is_new) = (self.current(), is_new.map_or(ptr::null_mut(), ptr::from_mut));
        // SAFETY: the table is initialised.
        let entry = unsafe { (functions().create)(table, name.raw().cast(), is_new) };
        if self.is_mirror() {
            self.reflect();
        }
        entry
    }

    /// Keeps a mirror up with a table that may have grown.
    pub fn reflect(&self) {
        let (mirror, real) = (self.table, self.current());
        // SAFETY: both are initialised; Tcl only walks a mirror's buckets.
        unsafe {
            ((*mirror).buckets, (*mirror).mask) = ((*real).buckets, (*real).mask);
            (*mirror).numBuckets = (*real).numBuckets;
        }
    }
}
