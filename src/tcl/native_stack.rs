//! A thread's native stack: how much of it is left.

use super::system;
use std::cell::Cell;

thread_local! {
    static FLOOR: Cell<StackFloor> = const { Cell::new(StackFloor(0)) };
}

/// Finds the floor of this thread's stack.
pub(super) fn measure() {
    FLOOR.set(StackFloor::find());
}

/// The address below which this thread's stack is too nearly used up to start another call.
#[derive(Clone, Copy)]
pub struct StackFloor(usize);

impl StackFloor {
    /// What a call may need before the next check, including Tcl's compiler and error handling.
    const RESERVE: usize = 256 * 1024;

    #[inline]
    pub fn of_this_thread() -> StackFloor {
        FLOOR.get()
    }

    fn find() -> StackFloor {
        let here = StackFloor::here();
        let bottom = system::stack_bottom(here);
        match here.checked_sub(bottom) {
            Some(room) => StackFloor(bottom + StackFloor::RESERVE.min(room / 4)),
            None => StackFloor(0),
        }
    }

    #[inline]
    fn here() -> usize {
        let marker = std::mem::MaybeUninit::<u8>::uninit();
        marker.as_ptr() as usize
    }

    #[inline]
    pub fn is_reached(self) -> bool {
        StackFloor::here() < self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn deep_recursion_reaches_the_floor() {
        fn descend(floor: StackFloor) -> usize {
            let ballast = std::hint::black_box([1u8; 512]);
            if floor.is_reached() { 0 } else { descend(floor) + usize::from(ballast[0]) }
        }
        assert!(descend(StackFloor::find()) > 100);
    }
}
