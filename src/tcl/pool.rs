//! Recycles small blocks within a thread, as Tcl's own allocator does.
//!
//! `malloc` puts off merging the small blocks that were freed until its next large request, which
//! then stalls for milliseconds after many objects have been destroyed.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::marker::PhantomData;
use std::ptr;
use std::rc::Rc;
use std::sync::LazyLock;

/// Blocks have 1 to 15 words of 8 bytes. With a list for each size, objects stay near objects.
const SIZES: usize = 15;

/// The size of the largest block.
pub const LARGEST_POOLED: usize = 8 * SIZES;

/// The most that a thread keeps in blocks of one size. Further ones go back to `malloc`.
const BYTES_PER_LIST: usize = 1 << 20;

struct Lists {
    /// For each size, a block whose first word points to the next.
    heads: [Cell<*mut u8>; SIZES],
    /// How many more blocks each list takes.
    room: [Cell<u32>; SIZES],
    /// The number of this thread's [`Pooling`] values. Without any, there are no blocks and no room.
    users: Cell<usize>,
}

thread_local! {
    static LISTS: Lists = const {
        Lists { heads: [const { Cell::new(ptr::null_mut()) }; SIZES], room: [const { Cell::new(0) }; SIZES], users: Cell::new(0) }
    };
}

#[inline]
fn list_for(layout: Layout) -> Option<usize> {
    let list = layout.size().saturating_sub(1) / 8;
    (list < SIZES && layout.align() <= 8).then_some(list)
}

#[inline]
fn block_of(list: usize) -> Layout {
    // SAFETY: the size is small, and the alignment a power of two.
    unsafe { Layout::from_size_align_unchecked(8 * (list + 1), 8) }
}

/// A block that has waited long is in no cache, and the next request would stall on it.
#[inline]
fn prefetch(block: *const u8, size: usize) {
    for _byte in [block, block.wrapping_add(size - 1)] {
        // SAFETY: a prefetch accepts any address.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_byte.cast());
        }
    }
}

/// Brings a value and the two counts in front of it into the processor's cache.
#[inline]
pub fn prefetch_counted<T>(value: &Rc<T>) {
    let counts = 2 * size_of::<usize>();
    prefetch(Rc::as_ptr(value).cast::<u8>().wrapping_sub(counts), counts + size_of::<T>());
}

/// # Safety
/// There is such a list.
#[inline(never)]
unsafe fn take(list: usize) -> *mut u8 {
    // SAFETY: the caller's promise; a block in a list begins with the address of the next.
    LISTS.with(|lists| unsafe {
        std::hint::assert_unchecked(list < SIZES);
        let block = lists.heads[list].get();
        if block.is_null() {
            return System.alloc(block_of(list));
        }
        let next = block.cast::<*mut u8>().read();
        lists.heads[list].set(next);
        lists.room[list].set(lists.room[list].get() + 1);
        // For an address that is not mapped, the processor would walk its page tables each time.
        if !next.is_null() {
            prefetch(next, block_of(list).size());
        }
        block
    })
}

/// # Safety
/// The pool has handed the block out with this layout.
#[inline(never)]
unsafe fn release(block: *mut u8, size: usize, align: usize) {
    // SAFETY: the caller's promise.
    unsafe {
        let layout = Layout::from_size_align_unchecked(size, align);
        let Some(list) = list_for(layout) else { return System.dealloc(block, layout) };
        LISTS.with(|lists| match lists.room[list].get() {
            0 => System.dealloc(block, block_of(list)),
            room => {
                lists.room[list].set(room - 1);
                block.cast::<*mut u8>().write(lists.heads[list].replace(block));
            }
        });
    }
}

struct Pool;

#[global_allocator]
static POOL: Pool = Pool;

// SAFETY: a block in a list is unused, and came from `System` with the layout of that list, which
// satisfies every layout that `list_for` maps to it. Other layouts go to `System` as they are.
unsafe impl GlobalAlloc for Pool {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise, and the one above.
        unsafe { list_for(layout).map_or_else(|| System.alloc(layout), |list| take(list)) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as in `alloc`.
        unsafe { release(block, layout.size(), layout.align()) }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`; the caller promises that the new layout is valid.
        unsafe {
            let new = Layout::from_size_align_unchecked(size, old.align());
            if list_for(old).is_none() && list_for(new).is_none() {
                return System.realloc(block, old, size);
            }
            let moved = self.alloc(new);
            if !moved.is_null() {
                ptr::copy_nonoverlapping(block, moved, size.min(old.size()));
                self.dealloc(block, old);
            }
            moved
        }
    }
}

/// While a thread has one of these, it keeps blocks that it frees.
pub struct Pooling(PhantomData<*const ()>);

impl Pooling {
    /// `XOTCL_NO_POOL` switches it off, so that a memory checker sees every block.
    pub fn begin() -> Option<Pooling> {
        // Read once: later, other threads may be changing the environment through Tcl.
        static WANTED: LazyLock<bool> =
            LazyLock::new(|| std::env::var_os("XOTCL_NO_POOL").is_none());
        WANTED.then(Pooling::count)
    }

    fn count() -> Pooling {
        LISTS.with(|lists| {
            if lists.users.replace(lists.users.get() + 1) == 0 {
                for (list, room) in lists.room.iter().enumerate() {
                    room.set((BYTES_PER_LIST / block_of(list).size()) as u32);
                }
            }
        });
        Pooling(PhantomData)
    }
}

impl Drop for Pooling {
    fn drop(&mut self) {
        LISTS.with(|lists| {
            if lists.users.replace(lists.users.get() - 1) > 1 {
                return;
            }
            for (list, head) in lists.heads.iter().enumerate() {
                while !head.get().is_null() {
                    // SAFETY: as in `alloc`, which takes the block off its list.
                    unsafe { System.dealloc(POOL.alloc(block_of(list)), block_of(list)) }
                }
                lists.room[list].set(0);
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_holding() -> bool {
        LISTS.with(|lists| lists.heads.iter().any(|head| !head.get().is_null()))
    }

    #[test]
    fn each_size_has_a_block_that_is_large_enough() {
        for size in 1..=120 {
            let list = list_for(Layout::from_size_align(size, 8).unwrap()).unwrap();
            assert!(block_of(list).size() >= size && list_for(block_of(list)) == Some(list));
        }
        assert!(list_for(Layout::new::<[u8; 121]>()).is_none());
        assert!(list_for(Layout::from_size_align(32, 16).unwrap()).is_none());
    }

    #[test]
    fn a_list_keeps_no_more_than_its_share() {
        let _pooling = Pooling::count();
        let blocks: Vec<_> = (0..BYTES_PER_LIST / 32).map(|_| Box::new([0_u64; 8])).collect();
        drop(std::hint::black_box(blocks));
        let first = LISTS.with(|lists| lists.heads[7].get());
        // SAFETY: a block in a list begins with the address of the next.
        let kept = std::iter::successors(Some(first), |&block| unsafe {
            Some(block.cast::<*mut u8>().read()).filter(|next| !next.is_null())
        });
        assert_eq!(kept.count() * 64, BYTES_PER_LIST);
    }

    #[test]
    fn blocks_are_kept_until_the_last_user_ends() {
        let (first, second) = (Pooling::count(), Pooling::count());
        let mut grown = Vec::new();
        (0..=255_u8).for_each(|byte| std::hint::black_box(&mut grown).push(byte));
        grown.truncate(30);
        grown.shrink_to_fit();
        assert!(grown.into_iter().eq(0..30));
        drop(first);
        assert!(is_holding());
        drop(second);
        drop(std::hint::black_box(Box::new(1)));
        assert!(!is_holding());
    }
}
