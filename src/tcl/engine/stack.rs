//! Tcl's evaluation stack, from which a call takes memory without the allocator.

use crate::tcl::Interp;
use crate::tcl::sys::{self, private};
use std::ffi::c_void;

/// `MEMSTART`: a block of the stack follows its marker at the next aligned address.
#[inline]
pub(in crate::tcl) fn block_after(marker: *mut *mut sys::Tcl_Obj) -> *mut *mut sys::Tcl_Obj {
    const ALIGNMENT: usize = 2 * size_of::<usize>();
    marker.wrapping_byte_add(ALIGNMENT - marker.addr() % ALIGNMENT)
}

impl Interp {
    /// `TclStackAlloc`, inlined for when the stack has room.
    #[inline]
    pub(in crate::tcl) fn allocate_stack(self, words: usize) -> *mut c_void {
        // SAFETY: the segment has room for the block and its marker, which links to the one before.
        unsafe {
            let stack = (*(*self.inner()).execEnvPtr).execStackPtr;
            if (*stack).endPtr.offset_from((*stack).tosPtr) <= words as isize + 4 {
                return private!(tclStackAlloc(self.raw(), sys::size(words * size_of::<usize>())));
            }
            let marker = (*stack).tosPtr.add(1);
            let block = block_after(marker);
            *marker = (*stack).markerPtr.cast();
            ((*stack).markerPtr, (*stack).tosPtr) = (marker, block.add(words).sub(1));
            block.cast()
        }
    }

    /// `TclStackFree` for each block, inlined for when none is the first of its segment.
    ///
    /// # Safety
    /// The blocks are the last ones allocated, the newest first.
    #[inline]
    pub(in crate::tcl) unsafe fn free_stack<const N: usize>(self, blocks: [*mut c_void; N]) {
        // SAFETY: the caller's promise.
        unsafe {
            let stack = (*(*self.inner()).execEnvPtr).execStackPtr;
            let (mut marker, mut below) = (std::ptr::null_mut(), (*stack).markerPtr);
            for _ in 0..N {
                (marker, below) = (below, (*below).cast());
                if below.is_null() {
                    return blocks
                        .into_iter()
                        .for_each(|block| private!(tclStackFree(self.raw(), block)));
                }
            }
            ((*stack).markerPtr, (*stack).tosPtr) = (below, marker.sub(1));
        }
    }
}
