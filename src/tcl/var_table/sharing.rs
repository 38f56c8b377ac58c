//! What a table needs while frames show it as their local variables.
//!
//! Meanwhile Tcl's lookups in the table come to us. If the variables move into a namespace, the
//! table stays behind as a *mirror*: its lookups go on in the namespace's table, and it borrows
//! that table's buckets, which `info vars` walks.

use super::VarTable;
use super::entry::{CreateProc, functions};
use super::links::Links;
use crate::tcl::interp::swallow_panic;
use crate::tcl::sys::{self, Tcl_HashEntry, Tcl_HashKeyType, Tcl_HashTable, public};
use crate::tcl::{Namespace, Obj, Vars};
use std::cell::Cell;
use std::ffi::{c_char, c_int};
use std::ptr::{self, NonNull};

#[repr(C)]
pub(super) struct Sharing {
    /// A copy of our key type. The tables point to it, and so lead here.
    key_type: Tcl_HashKeyType,
    table: *mut Tcl_HashTable,
    /// The namespace that has the variables now, or null. We count as one of its frames.
    home: Cell<*mut sys::Namespace>,
    holders: Cell<u32>,
    frames: Cell<u32>,
    pub links: Links,
}

impl VarTable {
    #[inline]
    pub(super) fn sharing(&self) -> Option<&Sharing> {
        // SAFETY: our callers let go of it before they drop a holder.
        unsafe { Sharing::of(self.table()).map(|sharing| sharing.as_ref()) }
    }

    #[inline]
    pub(super) fn share(&self) -> &Sharing {
        self.sharing().unwrap_or_else(|| self.begin_sharing())
    }

    #[inline(never)]
    fn begin_sharing(&self) -> &Sharing {
        let sharing = Box::leak(Box::new(Sharing {
            key_type: functions().key_type,
            table: self.table(),
            home: Cell::new(ptr::null_mut()),
            holders: Cell::new(1),
            frames: Cell::new(0),
            links: Links::default(),
        }));
        // SAFETY: `remove_holder` restores the table before it frees the box.
        unsafe { sharing.intercept(self.table(), look_up_local) };
        sharing
    }

    /// The table for a new frame, which must call [`VarTable::leave_frame`] before it ends.
    pub(in crate::tcl) fn enter_frame(&self) -> *mut sys::TclVarHashTable {
        let frames = &self.share().frames;
        frames.set(frames.get() + 1);
        self.table().cast()
    }

    pub(in crate::tcl) fn leave_frame(&self) {
        let sharing = self.share();
        sharing.settle_links();
        sharing.frames.set(sharing.frames.get() - 1);
    }
}

impl Sharing {
    /// # Safety
    /// `table` is that of a [`VarTable`], or of a namespace that is mirrored.
    #[inline]
    pub unsafe fn of(table: *mut Tcl_HashTable) -> Option<NonNull<Sharing>> {
        // SAFETY: the caller's promise.
        let key_type = unsafe { (*table).typePtr };
        NonNull::new(key_type.cast_mut().cast()).filter(|_| key_type != &functions().key_type)
    }

    /// Whether a frame's table is an object's, rather than the frame's own.
    ///
    /// # Safety
    /// `table` is initialised.
    pub unsafe fn is_shared(table: *mut Tcl_HashTable) -> bool {
        // SAFETY: the caller's promise.
        let create = unsafe { (*table).createProc.unwrap_unchecked() };
        !ptr::fn_addr_eq(create, functions().create)
    }

    /// # Safety
    /// `table` is initialised, and is restored before `self` goes.
    unsafe fn intercept(&self, table: *mut Tcl_HashTable, create: CreateProc) {
        // SAFETY: the caller's promise.
        unsafe {
            (*table).typePtr = ptr::from_ref(self).cast();
            (*table).createProc = Some(create);
            (*table).findProc = Some(find);
        }
    }

    pub fn add_holder(&self) {
        self.holders.set(self.holders.get() + 1);
    }

    /// Ends the sharing if it is needed no more, and tells whether the last holder has gone.
    ///
    /// # Safety
    /// The caller was a holder.
    pub unsafe fn remove_holder(this: NonNull<Sharing>) -> bool {
        // SAFETY: the caller's promise; the box is freed once no table leads to it.
        unsafe {
            let sharing = this.as_ref();
            let holders = sharing.holders.get() - 1;
            sharing.holders.set(holders);
            let is_idle =
                || sharing.frames.get() == 0 && !sharing.is_mirror() && !sharing.links.has_loans();
            if holders == 0 || holders == 1 && is_idle() {
                if sharing.links.has_loans() {
                    sharing.end_loans();
                }
                restore(sharing.table);
                let home = sharing.home.get();
                if !home.is_null() {
                    super::relocation::forget_entries(sharing.table);
                    restore(&raw mut (*home).varTable.table);
                    release(home);
                }
                drop(Box::from_raw(this.as_ptr()));
            }
            holders == 0
        }
    }

    pub fn is_mirror(&self) -> bool {
        !self.home.get().is_null()
    }

    /// Where the variables are.
    pub fn vars(&self) -> Vars<'_> {
        let home = self.home.get();
        // SAFETY: Tcl does not tear down a namespace that counts a frame.
        unsafe {
            Vars::new(if home.is_null() { self.table.cast() } else { &raw mut (*home).varTable })
        }
    }

    /// Finds the entry of this name where the variables are. Makes it unless `is_new` is null.
    pub fn entry(&self, name: &Obj, is_new: Option<&mut c_int>) -> *mut Tcl_HashEntry {
        let (table, is_new) = (self.vars().table(), is_new.map_or(ptr::null_mut(), ptr::from_mut));
        // SAFETY: the table is initialised.
        let entry = unsafe { (functions().create)(table, name.raw().cast(), is_new) };
        if self.is_mirror() {
            self.reflect();
        }
        entry
    }

    /// Keeps a mirror up with a table that may have grown.
    fn reflect(&self) {
        let (mirror, real) = (self.table, self.vars().table());
        // SAFETY: both are initialised; Tcl only walks a mirror's buckets.
        unsafe {
            ((*mirror).buckets, (*mirror).mask) = ((*real).buckets, (*real).mask);
            (*mirror).numBuckets = (*real).numBuckets;
        }
    }

    /// # Safety
    /// The table has no entries, and the namespace is alive and not mirrored.
    pub unsafe fn mirror(&self, namespace: &Namespace) {
        let home = namespace.raw();
        // SAFETY: the caller's promise; `remove_holder` undoes both.
        unsafe {
            (*home).activationCount += 1;
            self.intercept(&raw mut (*home).varTable.table, look_up_in_namespace);
        }
        self.home.set(home);
        self.reflect();
    }
}

/// # Safety
/// `table` has been intercepted.
unsafe fn restore(table: *mut Tcl_HashTable) {
    let functions = functions();
    // SAFETY: the caller's promise.
    unsafe {
        (*table).typePtr = &functions.key_type;
        ((*table).createProc, (*table).findProc) = (Some(functions.create), Some(functions.find));
    }
}

/// What `Tcl_PopCallFrame` does to its namespace.
///
/// # Safety
/// We count as a frame of `namespace`, which is not the global one.
unsafe fn release(namespace: *mut sys::Namespace) {
    // SAFETY: the caller's promise.
    unsafe {
        (*namespace).activationCount -= 1;
        if (*namespace).activationCount == 0 && (*namespace).flags & sys::NS_DYING != 0 {
            public!(tcl_DeleteNamespace(namespace.cast()));
        }
    }
}

/// Hands Tcl's arguments to `look_up`.
///
/// # Safety
/// They are those of `CreateHashEntry` for an intercepted table.
#[inline(always)]
unsafe fn intercepted(
    table: *mut Tcl_HashTable,
    key: *const c_char,
    is_new: *mut c_int,
    look_up: impl FnOnce(&Sharing, &Obj, Option<&mut c_int>) -> *mut Tcl_HashEntry,
) -> *mut Tcl_HashEntry {
    // SAFETY: the caller's promise. The key may have no reference yet, so we take none.
    unsafe {
        let (sharing, name) = (&*(*table).typePtr.cast::<Sharing>(), &*(&raw const key).cast());
        // Tcl 9 also takes the address -1 for "do not create".
        let is_new = if is_new.addr() == usize::MAX { None } else { is_new.as_mut() };
        swallow_panic(|| sharing.settle_links());
        look_up(sharing, name, is_new)
    }
}

unsafe extern "C" fn look_up_local(
    table: *mut Tcl_HashTable,
    key: *const c_char,
    is_new: *mut c_int,
) -> *mut Tcl_HashEntry {
    // SAFETY: Tcl calls this for the table of the current frame.
    unsafe { intercepted(table, key, is_new, Sharing::local_entry) }
}

unsafe extern "C" fn look_up_in_namespace(
    table: *mut Tcl_HashTable,
    key: *const c_char,
    is_new: *mut c_int,
) -> *mut Tcl_HashEntry {
    // SAFETY: Tcl calls this for a mirrored table.
    unsafe { intercepted(table, key, is_new, Sharing::entry) }
}

/// `FindHashEntry`.
unsafe extern "C" fn find(table: *mut Tcl_HashTable, key: *const c_char) -> *mut Tcl_HashEntry {
    // SAFETY: Tcl passes a table and a key for it.
    unsafe { (*table).createProc.unwrap_unchecked()(table, key, ptr::null_mut()) }
}
