//! The raw layer: Tcl's types, private layouts and stubs tables.

pub use generated::*;
pub use tcl_sys::{Tcl_InitStubs, Tcl_Interp, Tcl_Obj, Tcl_ObjType};

#[allow(warnings, clippy::all, clippy::undocumented_unsafe_blocks)]
mod generated {
    use tcl_sys::{Tcl_Interp, Tcl_Obj, Tcl_ObjType};
    include!(concat!(env!("OUT_DIR"), "/tcl_private.rs"));
}

/// Tcl's type for lengths and counts.
pub type Size = std::ffi::c_int;

unsafe extern "C" {
    pub fn xotcl_shim_invalidate_command_lookup(ns: *mut Namespace);
    pub fn xotcl_shim_free_internal_rep(value: *mut Tcl_Obj);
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

/// Converts a length for Tcl, whose values cannot exceed 2 GiB.
pub fn size(length: usize) -> Size {
    Size::try_from(length).expect("value too large for Tcl")
}

/// Tcl's string hash. Tables that we extend must keep it, as it fixes the order of listings.
#[inline]
pub const fn hash(mut bytes: &[u8]) -> u32 {
    let mut sum = 0u32;
    while let [first, rest @ ..] = bytes {
        (sum, bytes) = (sum.wrapping_mul(9).wrapping_add(*first as u32), rest);
    }
    sum
}

/// The entries of a hash table, in Tcl's order.
///
/// # Safety
/// `table` is initialised and does not change while the iterator is in use.
pub unsafe fn entries(table: *const Tcl_HashTable) -> impl Iterator<Item = *mut Tcl_HashEntry> {
    // SAFETY: the caller's promise.
    let buckets = unsafe { std::slice::from_raw_parts((*table).buckets, (*table).numBuckets as _) };
    let some = |entry: *mut Tcl_HashEntry| (!entry.is_null()).then_some(entry);
    buckets.iter().flat_map(move |&first| {
        // SAFETY: every entry of an unchanged table is alive.
        std::iter::successors(some(first), move |&entry| some(unsafe { (*entry).nextPtr }))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn hash_multiplies_by_nine() {
        assert_eq!(super::hash(b""), 0);
        assert_eq!(super::hash(b"ab"), 97 * 9 + 98);
    }
}
