//! The list of a procedure's compiled local variables.

use crate::tcl::sys::{self, CompiledLocal, public};
use std::ffi::c_int;
use std::mem::offset_of;
use std::ptr;

/// # Safety
/// `procedure` is live and is not compiled while the iterator is in use.
pub(in crate::tcl) unsafe fn locals(
    procedure: *mut sys::Proc,
) -> impl Iterator<Item = *mut CompiledLocal> {
    // SAFETY: the caller's promise.
    unsafe { sys::nodes((*procedure).firstLocalPtr, |local| (*local).nextPtr) }
}

/// # Safety
/// `local` is live.
pub(in crate::tcl) unsafe fn name_of<'l>(local: *mut CompiledLocal) -> &'l [u8] {
    // SAFETY: the name extends beyond the structure.
    unsafe {
        std::slice::from_raw_parts((&raw const (*local).name).cast(), (*local).nameLength as usize)
    }
}

/// `TclFindCompiledLocal`, without creating.
///
/// # Safety
/// `procedure` is live.
pub(in crate::tcl) unsafe fn find_local(
    procedure: *mut sys::Proc,
    name: &[u8],
    temporary: c_int,
) -> Option<u32> {
    // SAFETY: the caller's promise.
    unsafe {
        let matches = |local: *mut CompiledLocal| {
            (*local).flags & sys::VAR_TEMPORARY == temporary && name_of(local) == name
        };
        locals(procedure).position(matches).map(|place| place as u32)
    }
}

/// `TclFindCompiledLocal`, which the stubs do not offer.
///
/// # Safety
/// `procedure` is being compiled, or has not run since.
pub(in crate::tcl) unsafe fn require_local(
    procedure: *mut sys::Proc,
    name: &[u8],
    temporary: c_int,
) -> u32 {
    // SAFETY: the caller's promise; the block has room for the structure and the name.
    unsafe {
        if let Some(place) = find_local(procedure, name, temporary) {
            return place;
        }
        let size = size_of::<CompiledLocal>().max(offset_of!(CompiledLocal, name) + name.len() + 1);
        let local: *mut CompiledLocal = public!(tcl_Alloc(sys::size(size))).cast();
        local.cast::<u8>().write_bytes(0, size);
        ptr::copy_nonoverlapping(name.as_ptr(), (&raw mut (*local).name).cast(), name.len());
        (*local).nameLength = sys::size(name.len());
        (*local).frameIndex = (*procedure).numCompiledLocals;
        (*local).flags = temporary;
        match (*procedure).firstLocalPtr.is_null() {
            true => (*procedure).firstLocalPtr = local,
            false => (*(*procedure).lastLocalPtr).nextPtr = local,
        }
        (*procedure).lastLocalPtr = local;
        (*procedure).numCompiledLocals += 1;
        (*local).frameIndex as u32
    }
}
