//! Hash tables with string keys.

use crate::tcl::sys::{self, Tcl_HashEntry, Tcl_HashTable, public};
use std::ffi::{CStr, c_int, c_void};
use std::mem::offset_of;
use std::ptr;

/// `Tcl_GetHashKey`.
///
/// # Safety
/// `entry` is a live entry of a table with string keys.
pub(in crate::tcl) unsafe fn key_of<'e>(entry: *mut Tcl_HashEntry) -> &'e CStr {
    // SAFETY: the caller's promise; the key extends beyond the structure.
    unsafe { CStr::from_ptr((&raw const (*entry).key).cast()) }
}

/// `FindHashEntry`.
///
/// # Safety
/// `table` is initialised, and has string keys.
#[inline]
pub(in crate::tcl) unsafe fn find_entry(
    table: &Tcl_HashTable,
    key: &[u8],
    hash: sys::Hash,
) -> Option<*mut Tcl_HashEntry> {
    // SAFETY: the caller's promise.
    unsafe {
        let mut entry = *sys::bucket(table, hash);
        while !entry.is_null() {
            if (*entry).hash == sys::stored_hash(hash) && key_of(entry).to_bytes() == key {
                return Some(entry);
            }
            entry = (*entry).nextPtr;
        }
    }
    None
}

/// Tcl's key type for strings, from which others are derived.
pub(in crate::tcl) const STRING_KEYS: sys::Tcl_HashKeyType = sys::Tcl_HashKeyType {
    version: sys::TCL_HASH_KEY_TYPE_VERSION,
    flags: 0,
    hashKeyProc: Some(hash_key),
    compareKeysProc: Some(compare_keys),
    allocEntryProc: None,
    freeEntryProc: None,
};

/// `HashStringKey`.
unsafe extern "C" fn hash_key(_: *mut Tcl_HashTable, key: *mut c_void) -> sys::Hash {
    // SAFETY: the keys are C strings.
    sys::hash(unsafe { CStr::from_ptr(key.cast()) }.to_bytes())
}

/// `CompareStringKeys`.
unsafe extern "C" fn compare_keys(key: *mut c_void, entry: *mut Tcl_HashEntry) -> c_int {
    // SAFETY: the keys are C strings.
    unsafe { (libc::strcmp(key.cast(), (&raw const (*entry).key).cast()) == 0).into() }
}

/// Tcl's `AllocStringEntry`.
#[inline]
pub(in crate::tcl) fn string_entry(key: &[u8]) -> *mut Tcl_HashEntry {
    let size = size_of::<Tcl_HashEntry>().max(offset_of!(Tcl_HashEntry, key) + key.len() + 1);
    // SAFETY: the block has room for the structure, the key and its terminator.
    unsafe {
        let entry: *mut Tcl_HashEntry = public!(tcl_Alloc(sys::size(size))).cast();
        entry.write_bytes(0, 1);
        let text = (&raw mut (*entry).key).cast::<u8>();
        ptr::copy_nonoverlapping(key.as_ptr(), text, key.len());
        text.add(key.len()).write(0);
        entry
    }
}

/// `CreateHashEntry`, if the key is new and the table need not grow. `announce` is called first.
///
/// # Safety
/// `table` is initialised, and has string keys.
#[inline]
pub(in crate::tcl) unsafe fn add_string_key(
    table: *mut Tcl_HashTable,
    key: &[u8],
    announce: impl FnOnce(),
) -> Option<*mut Tcl_HashEntry> {
    let hash = sys::hash(key);
    // SAFETY: the caller's promise.
    unsafe {
        if (*table).numEntries + 1 >= (*table).rebuildSize
            || find_entry(&*table, key, hash).is_some()
        {
            return None;
        }
        announce();
        let entry = string_entry(key);
        ((*entry).tablePtr, (*entry).hash) = (table, sys::stored_hash(hash));
        (*entry).nextPtr = sys::bucket(table, hash).replace(entry);
        (*table).numEntries += 1;
        Some(entry)
    }
}
