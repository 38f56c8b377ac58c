//! The memory of an object's variables.
//!
//! Tcl's allocator rounds a variable up to 128 bytes, so our tables allocate their own through a
//! key type that is Tcl's in every other respect. Tcl frees a variable in two places only:
//! `FreeVarEntry`, which the key type replaces, and `CleanupVar`, once a deleted variable has no
//! references, which [`deleted`] prevents.

use super::deleted;
use crate::tcl::sys::{
    self, Tcl_HashEntry, Tcl_HashKeyType, Tcl_HashTable, TclVarHashTable, VarInHash, private,
    public,
};
use crate::tcl::var::{BOXED, disown, var_of};
use crate::tcl::{Interp, Obj};
use std::ffi::{c_char, c_int, c_void};
use std::ptr;
use std::sync::OnceLock;

pub(super) type CreateProc =
    unsafe extern "C" fn(*mut Tcl_HashTable, *const c_char, *mut c_int) -> *mut Tcl_HashEntry;

pub(super) type FindProc =
    unsafe extern "C" fn(*mut Tcl_HashTable, *const c_char) -> *mut Tcl_HashEntry;

/// Our key type, and functions of Tcl that are not exported but the same for all interpreters.
pub(super) struct Functions {
    pub key_type: Tcl_HashKeyType,
    pub create: CreateProc,
    pub find: FindProc,
    free: unsafe extern "C" fn(*mut Tcl_HashEntry),
}

#[inline]
pub(super) fn functions() -> &'static Functions {
    static FUNCTIONS: OnceLock<Functions> = OnceLock::new();
    // SAFETY: a table that never had an entry needs no clean-up.
    FUNCTIONS.get_or_init(|| unsafe {
        let mut sample: sys::TclVarHashTable = std::mem::zeroed();
        private!(tclInitVarHashTable(&mut sample, ptr::null_mut()));
        let original = *sample.table.typePtr;
        Functions {
            key_type: Tcl_HashKeyType {
                allocEntryProc: Some(allocate),
                freeEntryProc: Some(free),
                ..original
            },
            create: sample.table.createProc.unwrap_unchecked(),
            find: sample.table.findProc.unwrap_unchecked(),
            free: original.freeEntryProc.unwrap_unchecked(),
        }
    })
}

/// What a table of an object needs while it has one holder and no frame.
#[repr(C)]
pub(super) struct Owned {
    pub table: TclVarHashTable,
    pub interp: Interp,
}

/// # Safety
/// `table` is that of a namespace or an [`Owned`].
pub(super) unsafe fn interp_of(table: *mut Tcl_HashTable) -> Interp {
    // SAFETY: the caller's promise; both begin with the table.
    unsafe {
        match (*table.cast::<TclVarHashTable>()).nsPtr.as_ref() {
            Some(namespace) => Interp::from_raw(namespace.interp),
            None => (*table.cast::<Owned>()).interp,
        }
    }
}

/// Whether its lookups are intercepted, as those of an object's table are while a frame shows it.
///
/// # Safety
/// `table` is initialised.
pub(super) unsafe fn is_shared(table: *mut Tcl_HashTable) -> bool {
    // SAFETY: the caller's promise.
    !ptr::fn_addr_eq(unsafe { (*table).createProc.unwrap_unchecked() }, functions().create)
}

/// Makes a table empty, without touching its entries or buckets.
///
/// # Safety
/// `table` is initialised.
pub(super) unsafe fn forget_entries(table: *mut Tcl_HashTable) {
    // SAFETY: the caller's promise; the functions and the key type stay.
    unsafe {
        let (keys, create, find) = ((*table).typePtr, (*table).createProc, (*table).findProc);
        public!(tcl_InitCustomHashTable(table, sys::TCL_CUSTOM_TYPE_KEYS, keys));
        ((*table).createProc, (*table).findProc) = (create, find);
    }
}

/// `AllocVarEntry`.
pub(super) unsafe extern "C" fn allocate(
    _: *mut Tcl_HashTable,
    key: *mut c_void,
) -> *mut Tcl_HashEntry {
    // SAFETY: the key is a value.
    unsafe {
        let fields = sys::Var { flags: sys::VAR_IN_HASHTABLE | BOXED, ..std::mem::zeroed() };
        let var =
            Box::into_raw(Box::new(VarInHash { var: fields, refCount: 1, ..std::mem::zeroed() }));
        (*var).entry.clientData = var.cast();
        (&raw mut (*var).entry.key).cast::<Obj>().write(Obj::retain(key.cast()));
        &raw mut (*var).entry
    }
}

/// `FreeVarEntry`. A namespace's table holds Tcl's variables too.
pub(super) unsafe extern "C" fn free(entry: *mut Tcl_HashEntry) {
    let var = var_of(entry);
    // SAFETY: the entry has left its table, which is still there.
    unsafe {
        if (*var).var.flags & BOXED == 0 {
            disown(var);
            return (functions().free)(entry);
        }
        drop((&raw mut (*entry).key).cast::<Obj>().read());
        if (*var).refCount == 1 && (*var).var.flags & sys::VAR_ALL_TRACES == 0 {
            return drop(Box::from_raw(var));
        }
        let kept = sys::VAR_ALL_HASH | sys::VAR_ALL_TRACES | sys::VAR_TRACE_ACTIVE | BOXED;
        (*var).var.flags = (*var).var.flags & kept | sys::VAR_DEAD_HASH;
        (*var).var.value.objPtr = ptr::null_mut();
        let interp = interp_of((*entry).tablePtr);
        disown(var);
        deleted::keep(interp, var);
    }
}
