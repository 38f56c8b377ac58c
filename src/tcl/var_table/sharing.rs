//! What a table needs while it has several holders, or frames show it as their local variables.
//! Meanwhile Tcl's lookups in the table come to us.

use super::entry::{CreateProc, forget_entries, functions};
use super::links::Links;
use super::mirror::Place;
use crate::tcl::interp::swallow_panic;
use crate::tcl::namespace::release_frame;
use crate::tcl::sys::{Tcl_HashEntry, Tcl_HashTable};
use crate::tcl::{Namespace, Obj};
use std::cell::Cell;
use std::ffi::{c_char, c_int};
use std::ptr::{self, NonNull};

/// It begins with its [`Place`], to which the tables lead.
#[repr(C)]
pub(super) struct Sharing {
    pub links: Links,
    pub holders: Cell<u32>,
    pub frames: Cell<u32>,
}

impl Sharing {
    /// # Safety
    /// `table` is an object's, has one holder and no sharing. The result ends in `remove_holder`.
    #[inline(never)]
    pub unsafe fn begin<'t>(table: *mut Tcl_HashTable) -> &'t Sharing {
        let place = Place { key_type: functions().key_type, table, home: Cell::default() };
        let (links, holders, frames) = (Links::new(place), Cell::new(1), Cell::new(0));
        let sharing = Box::leak(Box::new(Sharing { links, holders, frames }));
        // SAFETY: `remove_holder` restores the table before it frees the box.
        unsafe { sharing.intercept(table, look_up::<true>) };
        sharing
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

    /// Ends the sharing if it is needed no more, and tells whether the last holder has gone.
    ///
    /// # Safety
    /// The caller was a holder.
    pub unsafe fn remove_holder(this: NonNull<Sharing>) -> bool {
        // SAFETY: the caller's promise; the box is freed once no table leads to it.
        unsafe {
            let (sharing, place) = (this.as_ref(), &this.as_ref().links.place);
            let holders = sharing.holders.get() - 1;
            sharing.holders.set(holders);
            let is_idle = || {
                sharing.frames.get() == 0 && !place.is_mirror() && !sharing.links.has_local_links()
            };
            if holders == 0 || holders == 1 && is_idle() {
                if sharing.links.has_local_links() {
                    sharing.links.end_all();
                }
                restore(place.table);
                let home = place.home.get();
                if !home.is_null() {
                    forget_entries(place.table);
                    restore(&raw mut (*home).varTable.table);
                    release_frame(home);
                }
                drop(Box::from_raw(this.as_ptr()));
            }
            holders == 0
        }
    }

    /// # Safety
    /// The table has no entries, and the namespace is alive and not mirrored.
    pub unsafe fn mirror(&self, namespace: &Namespace) {
        let home = namespace.raw();
        // SAFETY: the caller's promise; `remove_holder` undoes both.
        unsafe {
            (*home).activationCount += 1;
            self.intercept(&raw mut (*home).varTable.table, look_up::<false>);
        }
        self.links.place.home.set(home);
        self.links.place.reflect();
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

/// `CreateHashEntry` for the table of the current frame if it `IS_LOCAL`, else for a mirrored one.
unsafe extern "C" fn look_up<const IS_LOCAL: bool>(
    table: *mut Tcl_HashTable,
    key: *const c_char,
    is_new: *mut c_int,
) -> *mut Tcl_HashEntry {
    // SAFETY: the table is intercepted. The key may have no reference yet, so we take none.
    unsafe {
        let (links, name) = (&*(*table).typePtr.cast::<Links>(), &*(&raw const key).cast::<Obj>());
        // Tcl 9 also takes the address -1 for "do not create".
        let is_new = if is_new.addr() == usize::MAX { None } else { is_new.as_mut() };
        swallow_panic(|| links.settle());
        if IS_LOCAL { links.local_entry(name, is_new) } else { links.place.entry(name, is_new) }
    }
}

/// `FindHashEntry`.
unsafe extern "C" fn find(table: *mut Tcl_HashTable, key: *const c_char) -> *mut Tcl_HashEntry {
    // SAFETY: Tcl passes a table and a key for it.
    unsafe { (*table).createProc.unwrap_unchecked()(table, key, ptr::null_mut()) }
}
