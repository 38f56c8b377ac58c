//! The raw layer: Tcl's types, private layouts and stubs tables.

pub use generated::*;
pub use generated::{xotcl_private_stubs as tclIntStubsPtr, xotcl_public_stubs as tclStubsPtr};
use std::cell::UnsafeCell;
use std::ffi::c_void;

#[allow(warnings, clippy::all, clippy::undocumented_unsafe_blocks)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/tcl_private.rs"));
}

/// Tcl's type for lengths and counts.
pub type Size = XotclSize;

/// Tcl's type for the hash of a key.
pub type Hash = XotclHash;

pub type ClientData = *mut c_void;

/// The number of a command's words, which is an `int` in every version.
pub type WordCount = std::ffi::c_int;

pub const HAS_CONST_AND_ARRAY_DEFAULT: bool = cfg!(tcl9);

/// A static structure with pointers. Tcl may take it as mutable, but only reads it.
pub(super) struct Constant<T>(UnsafeCell<T>);

// SAFETY: nothing writes to it, and its pointers lead to constants.
unsafe impl<T> Sync for Constant<T> {}

impl<T> Constant<T> {
    pub const fn new(value: T) -> Constant<T> {
        Constant(UnsafeCell::new(value))
    }

    pub const fn raw(&self) -> *mut T {
        self.0.get()
    }
}

pub use version::*;

#[cfg(not(tcl9))]
mod version {
    use super::*;

    /// The oldest release whose private layouts are those that we use, and the later patch levels'.
    pub const OLDEST_RELEASE: [std::ffi::c_int; 3] = [8, 6, 10];

    pub const CMD_DYING: std::ffi::c_int = CMD_IS_DELETED;

    pub type Instruction = std::ffi::c_int;

    /// A hash as `Tcl_HashEntry` holds it.
    #[inline]
    pub fn stored_hash(hash: Hash) -> ClientData {
        std::ptr::without_provenance_mut(hash as usize)
    }

    /// Whether C code has left a result that is no value yet.
    ///
    /// # Safety
    /// The interpreter is live.
    #[inline]
    pub unsafe fn has_string_result(interp: *mut Interp) -> bool {
        // SAFETY: the caller's promise; the field always points to a string.
        unsafe { *(*interp).result != 0 || (*interp).freeProc.is_some() }
    }

    /// What `Tcl_CreateObjCommand` gives a command for callers that pass strings.
    ///
    /// # Safety
    /// The stubs are initialised.
    #[inline]
    pub unsafe fn string_entry_point() -> Tcl_CmdProc {
        // SAFETY: the caller's promise.
        unsafe { (*tclIntStubsPtr).tclInvokeObjectCommand }
    }
}

#[cfg(tcl9)]
mod version {
    use super::*;

    pub const OLDEST_RELEASE: [std::ffi::c_int; 3] = [9, 0, 0];

    pub type Instruction = TclInstruction;

    #[inline]
    pub fn stored_hash(hash: Hash) -> usize {
        hash
    }

    #[inline]
    pub unsafe fn has_string_result(_: *mut Interp) -> bool {
        false
    }

    #[inline]
    pub unsafe fn string_entry_point() -> Tcl_CmdProc {
        None
    }
}

/// Calls a function of Tcl's public stubs table.
macro_rules! public {
    ($name:ident($($arg:expr),* $(,)?)) => {
        (*$crate::tcl::sys::tclStubsPtr).$name.unwrap_unchecked()($($arg),*)
    };
}

/// Calls a function of Tcl's internal stubs table.
macro_rules! private {
    ($name:ident($($arg:expr),* $(,)?)) => {
        (*$crate::tcl::sys::tclIntStubsPtr).$name.unwrap_unchecked()($($arg),*)
    };
}

pub(crate) use {private, public};

/// Converts a length to the type that a function of Tcl takes. In Tcl 8 none exceeds 2 GiB.
#[inline]
pub fn size<T: TryFrom<usize>>(length: usize) -> T {
    T::try_from(length).ok().expect("value too large for Tcl")
}

/// Tcl's string hash. Tables that we extend must keep it, as it fixes the order of listings.
#[inline]
pub const fn hash(mut bytes: &[u8]) -> Hash {
    let mut sum: Hash = 0;
    while let [first, rest @ ..] = bytes {
        (sum, bytes) = (sum.wrapping_mul(9).wrapping_add(*first as Hash), rest);
    }
    sum
}

/// The bucket of a table with string or value keys in which a key with this hash lies.
///
/// # Safety
/// `table` is initialised.
#[inline]
pub unsafe fn bucket(table: *const Tcl_HashTable, hash: Hash) -> *mut *mut Tcl_HashEntry {
    // SAFETY: the caller's promise; the mask is less than the number of buckets.
    unsafe { (*table).buckets.add((hash & (*table).mask as Hash) as _) }
}

/// The entries of a hash table, in Tcl's order.
///
/// # Safety
/// `table` is initialised and does not change while the iterator is in use.
pub unsafe fn entries(table: *const Tcl_HashTable) -> impl Iterator<Item = *mut Tcl_HashEntry> {
    // SAFETY: the caller's promise.
    let buckets = unsafe { std::slice::from_raw_parts((*table).buckets, (*table).numBuckets as _) };
    // SAFETY: every entry of an unchanged table is alive.
    buckets.iter().flat_map(|&first| nodes(first, |entry| unsafe { (*entry).nextPtr }))
}

/// The value that a hash table has for `key`.
///
/// # Safety
/// `table` is initialised, and has keys of that kind.
pub unsafe fn look_up<T>(table: *mut Tcl_HashTable, key: *const c_void) -> Option<*mut T> {
    // SAFETY: the caller's promise.
    unsafe { Some((*table).findProc?(table, key.cast()).as_ref()?.clientData.cast()) }
}

/// The nodes of a list that ends in null.
#[inline]
pub fn nodes<T>(first: *mut T, next: impl Fn(*mut T) -> *mut T) -> impl Iterator<Item = *mut T> {
    let some = |node: *mut T| (!node.is_null()).then_some(node);
    std::iter::successors(some(first), move |&node| some(next(node)))
}

/// A delete function for data that is a `Box<T>`, whatever Tcl takes it for.
pub unsafe extern "C" fn drop_box<T, Data>(data: *mut Data) {
    // SAFETY: Tcl calls a delete function once.
    drop(unsafe { Box::from_raw(data.cast::<T>()) });
}

#[cfg(test)]
mod tests {
    #[test]
    fn hash_multiplies_by_nine() {
        assert_eq!(super::hash(b""), 0);
        assert_eq!(super::hash(b"ab"), 97 * 9 + 98);
    }
}
