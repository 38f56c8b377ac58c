//! The words of a command, kept on Tcl's evaluation stack.

use super::{Code, Nr, Obj, Res, Scheduler};
use std::cell::Cell;

/// The words of a command that is put together for one call.
pub struct HeldWords {
    words: *mut [Obj],
    logs: Cell<bool>,
}

impl HeldWords {
    #[inline]
    pub fn words(&self) -> &[Obj] {
        // SAFETY: they are freed only by the callback that owns `self`.
        unsafe { &*self.words }
    }

    /// Has the command appear in `errorInfo`, as if Tcl's evaluator had run it.
    #[inline]
    pub fn log_on_error(&self) {
        self.logs.set(true);
    }
}

impl<'c> Nr<'c> {
    /// Like [`Nr::holding`], for the concatenation of `pieces`.
    #[inline]
    pub fn holding_words<const N: usize, R>(
        self,
        pieces: [&[Obj]; N],
        schedule: impl for<'d> FnOnce(Scheduler<'d, 'c>, &'d HeldWords) -> R,
    ) -> R {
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
        let release = |held: HeldWords, nr: Nr, result: Res| {
            if result == Err(Code::ERROR) && held.logs.get() {
                nr.interp.log_command(held.words());
            }
            // SAFETY: whatever was put on the stack later has been taken off by its own callback.
            unsafe {
                held.words.drop_in_place();
                nr.interp.free_stack([held.words.cast()]);
            }
            result
        };
        self.holding_then(HeldWords { words, logs: Cell::new(false) }, schedule, release)
    }
}
