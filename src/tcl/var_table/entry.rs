//! The memory of an object's variables.
//!
//! Tcl's allocator rounds a variable up to 128 bytes, so our tables allocate their own through a
//! key type that is Tcl's in every other respect. Tcl frees a variable in two places only:
//! `FreeVarEntry`, which the key type replaces, and `CleanupVar`, once a deleted variable has no
//! references, which [`orphans`] prevents.

use super::orphans;
use crate::tcl::Obj;
use crate::tcl::sys::{self, Tcl_HashEntry, Tcl_HashKeyType, Tcl_HashTable, VarInHash, private};
use std::ffi::{c_char, c_int, c_void};
use std::mem::offset_of;
use std::ptr;
use std::sync::OnceLock;

/// Marks, in a variable's flags, that it is in a `Box` of ours.
pub const BOXED: c_int = 1 << 28;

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

#[inline(always)]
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

/// `VarHashGetValue`.
#[inline(always)]
pub(super) fn var_of(entry: *mut Tcl_HashEntry) -> *mut VarInHash {
    entry.wrapping_byte_sub(offset_of!(VarInHash, entry)).cast()
}

/// Whether it is neither an element nor a procedure's local.
///
/// # Safety
/// `var` is live, and still in its table.
pub unsafe fn is_of_object_or_namespace(var: *mut VarInHash) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        let (flags, table) =
            ((*var).var.flags, (*var).entry.tablePtr.cast::<sys::TclVarHashTable>());
        flags & BOXED != 0 || flags & sys::VAR_ARRAY_ELEMENT == 0 && !(*table).nsPtr.is_null()
    }
}

/// Gives a variable that is in no table one of no namespace and no array. `TclGetVarNsPtr` and
/// `TclVarParentArray` look at the table even of a deleted variable.
///
/// # Safety
/// `var` is live.
pub unsafe fn disown(var: *mut VarInHash) {
    static NOWHERE: [usize; size_of::<sys::TclVarHashTable>() / size_of::<usize>() + 1] = [0; _];
    // SAFETY: the caller's promise. Tcl only reads the table, and an array's default behind it.
    unsafe { (*var).entry.tablePtr = NOWHERE.as_ptr().cast_mut().cast() }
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
        let interp = super::interp_of((*entry).tablePtr);
        disown(var);
        orphans::adopt(interp, var);
    }
}
