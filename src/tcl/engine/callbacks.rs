//! The stack of callbacks.

use crate::tcl::Interp;
use crate::tcl::sys::{self, ClientData, NRE_callback, Tcl_Interp, private, public};
use std::ffi::c_int;
use std::ptr;

pub(super) type Callback = unsafe extern "C" fn(*mut ClientData, *mut Tcl_Interp, c_int) -> c_int;

impl Interp {
    /// `TOP_CB`.
    #[inline]
    pub(in crate::tcl) fn top_callback(self) -> *mut NRE_callback {
        // SAFETY: a live interpreter has an execution environment.
        unsafe { (*(*self.inner()).execEnvPtr).callbackPtr }
    }

    /// `TclNRAddCallback`. Returns the place for its four words of data.
    #[inline]
    pub(in crate::tcl) fn push_callback(self, callback: Callback) -> *mut ClientData {
        self.push_callbacks([callback])[0]
    }

    /// [`Interp::push_callback`] for each in turn.
    #[inline(always)]
    pub(super) fn push_callbacks<const N: usize>(
        self,
        callbacks: [Callback; N],
    ) -> [*mut ClientData; N] {
        let mut places = [ptr::null_mut(); N];
        // SAFETY: Tcl takes the nodes from the interpreter's cache of values. Without such a cache,
        // or with too few in it, Tcl allocates them.
        unsafe {
            let cache = (*self.inner()).allocCache;
            if cache.is_null() || (*cache).numObjects < sys::size(N) {
                return callbacks.map(|callback| self.allocate_callback(callback));
            }
            let environment = (*self.inner()).execEnvPtr;
            let (mut free, mut top) = ((*cache).firstObjPtr, (*environment).callbackPtr);
            for (index, place) in places.iter_mut().enumerate() {
                let node = free.cast::<NRE_callback>();
                free = (*free).internalRep.twoPtrValue.ptr1.cast();
                (*cache).numObjects -= 1;
                ((*node).procPtr, (*node).nextPtr) = (Some(callbacks[index]), top);
                (top, *place) = (node, (&raw mut (*node).data).cast());
            }
            ((*cache).firstObjPtr, (*environment).callbackPtr) = (free, top);
        }
        places
    }

    #[cold]
    fn allocate_callback(self, callback: Callback) -> *mut ClientData {
        let none = ptr::null_mut();
        // SAFETY: the interpreter is live, and Tcl puts the node on top.
        unsafe {
            public!(tcl_NRAddCallback(self.raw(), Some(callback), none, none, none, none));
            (&raw mut (*self.top_callback()).data).cast()
        }
    }

    /// Moves the top callback down to just above `below`, as if `TclNRAddCallback` had come first.
    ///
    /// # Safety
    /// `below` is on the stack, with at least two callbacks above it.
    #[inline]
    pub(in crate::tcl) unsafe fn sink_callback(self, below: *mut NRE_callback) {
        // SAFETY: the caller's promise.
        unsafe {
            let node = self.top_callback();
            let (top, mut lowest) = ((*node).nextPtr, (*node).nextPtr);
            while (*lowest).nextPtr != below {
                lowest = (*lowest).nextPtr;
            }
            ((*lowest).nextPtr, (*node).nextPtr) = (node, below);
            (*(*self.inner()).execEnvPtr).callbackPtr = top;
        }
    }

    /// Runs `work`, and then, as `TclNRRunCallbacks`, all that it has scheduled with a permission
    /// from outside. That could otherwise outlast a frame which ends with `work`.
    #[inline]
    pub(in crate::tcl) fn to_the_end<T>(self, work: impl FnOnce() -> T) -> T {
        let _rest = scopeguard::guard(self.top_callback(), |root| {
            if self.top_callback() != root {
                // SAFETY: the root is still on the stack, as nothing here can yield.
                unsafe { private!(tclNRRunCallbacks(self.raw(), sys::TCL_OK, root)) };
            }
        });
        work()
    }
}
