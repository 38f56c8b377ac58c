//! Tcl's evaluation stack, from which a call takes memory without the allocator.

use super::sys::{self, private};
use super::{Code, Interp, Nr, Obj};
use std::cell::Cell;
use std::ffi::c_void;

/// A block of the stack follows its marker at the next aligned address.
#[inline(always)]
pub(super) fn block_after(marker: *mut *mut sys::Tcl_Obj) -> *mut *mut sys::Tcl_Obj {
    const ALIGNMENT: usize = 2 * size_of::<usize>();
    marker.wrapping_byte_add(ALIGNMENT - marker.addr() % ALIGNMENT)
}

impl Interp {
    /// `TclStackAlloc`, inlined for when the stack has room.
    #[inline(always)]
    pub(super) fn allocate_stack(self, words: usize) -> *mut c_void {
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
    #[inline(always)]
    pub(super) unsafe fn free_stack<const N: usize>(self, blocks: [*mut c_void; N]) {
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

/// The words of a command that is put together for one call.
pub struct HeldWords {
    words: *mut [Obj],
    logs: Cell<bool>,
}

impl HeldWords {
    #[inline(always)]
    pub fn words(&self) -> &[Obj] {
        // SAFETY: they are freed only by the callback that owns `self`.
        unsafe { &*self.words }
    }

    /// Has the command appear in `errorInfo`, as if Tcl's evaluator had run it.
    #[inline(always)]
    pub fn log_on_error(&self) {
        self.logs.set(true);
    }
}

impl<'c> Nr<'c> {
    /// Keeps the concatenation of `pieces` until all that is scheduled from now on is done.
    #[inline(always)]
    pub fn hold_words<const N: usize>(self, pieces: [&[Obj]; N]) -> &'c HeldWords {
        let count = pieces.iter().map(|piece| piece.len()).sum();
        let block = self.interp.allocate_stack(count).cast::<Obj>();
        let mut next = block;
        for piece in pieces {
            for word in piece {
                // SAFETY: the block has room for all the words.
                unsafe {
                    next.write(word.clone());
                    next = next.add(1);
                }
            }
        }
        let words = std::ptr::slice_from_raw_parts_mut(block, count);
        self.hold_then(HeldWords { words, logs: Cell::new(false) }, |held, nr, result| {
            if result == Err(Code::ERROR) && held.logs.get() {
                nr.interp.log_command(held.words());
            }
            // SAFETY: whatever was put on the stack later has been taken off by its own callback.
            unsafe {
                held.words.drop_in_place();
                nr.interp.free_stack([held.words.cast()]);
            }
            result
        })
    }
}
