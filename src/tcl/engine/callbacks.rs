//! The stack of callbacks, and the beginning and end of a command on it.

use crate::tcl::interp::CANCELLATION;
use crate::tcl::nre::Scheduler;
use crate::tcl::sys::{self, ClientData, NRE_callback, Tcl_Interp, private, public};
use crate::tcl::{Code, Interp, Nr, Obj, Res, StackFloor, catch_panic};
use std::ffi::c_int;
use std::ptr;
use std::sync::OnceLock;

pub(super) type Callback = unsafe extern "C" fn(*mut ClientData, *mut Tcl_Interp, c_int) -> c_int;

/// Tcl's `NRCommand`, which ends a command. It is not exported, but the same for all interpreters.
static END_OF_COMMAND: OnceLock<Callback> = OnceLock::new();

impl Interp {
    /// `TOP_CB`.
    #[inline]
    pub(in crate::tcl) fn top_callback(self) -> *mut NRE_callback {
        // SAFETY: a live interpreter has an execution environment.
        unsafe { (*(*self.inner()).execEnvPtr).callbackPtr }
    }

    /// `TclNRAddCallback`. Returns the place for its four words of data.
    #[inline(always)]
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
    #[inline(always)]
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

    /// `Tcl_NRCallObjProc`: runs what `schedule` schedules to its end. Such work cannot yield, and
    /// takes native stack, so it is refused when that is nearly used up.
    pub fn run<'outer>(self, schedule: impl for<'c> FnOnce(Scheduler<'c, 'outer>) -> Res) -> Res {
        if StackFloor::of_this_thread().is_reached() {
            return Err(self.too_deep());
        }
        let (root, splicing_spot) = (self.top_callback(), self.spot_for_yieldto());
        let mut code = catch_panic(self, || schedule(Scheduler::new(self)));
        // SAFETY: `root` is on this interpreter's stack of callbacks. The coroutine's caller has
        // not run since the spot was found, and owns the command stored there.
        unsafe {
            if self.top_callback() != root {
                code = private!(tclNRRunCallbacks(self.raw(), code, root));
            }
            // A `yieldto` that fails leaves its command behind, and Tcl aborts at the next one.
            if let Some(spot) = splicing_spot {
                drop(spot.cast::<Option<Obj>>().replace(None));
            }
        }
        Code::check(code)
    }

    /// The search of `TclSetTailcall`: where `yieldto` would leave its command in a coroutine.
    #[inline]
    fn spot_for_yieldto(self) -> Option<*mut ClientData> {
        // SAFETY: a running coroutine has a caller, whose callbacks form a list.
        unsafe {
            let coroutine = (*(*self.inner()).execEnvPtr).corPtr.as_ref()?;
            let (end, mut node) =
                (*END_OF_COMMAND.get()?, coroutine.callerEEPtr.as_ref()?.callbackPtr);
            while !ptr::fn_addr_eq(node.as_ref()?.procPtr?, end) || !(*node).data[1].is_null() {
                node = (*node).nextPtr;
            }
            Some(&raw mut (*node).data[1])
        }
    }

    /// Learns [`END_OF_COMMAND`] by watching Tcl schedule an empty command.
    pub(in crate::tcl) fn study_callbacks(self) -> Res {
        let root = self.top_callback();
        // SAFETY: the nodes above `root` are the ones that Tcl has just pushed.
        unsafe {
            let deferred =
                ptr::replace(&raw mut (*self.inner()).deferredCallbacks, ptr::null_mut());
            private!(tclNREvalObjv(
                self.raw(),
                0,
                ptr::null(),
                sys::TCL_EVAL_NOERR,
                ptr::null_mut()
            ));
            let mut node = self.top_callback();
            while (*node).nextPtr != root {
                node = (*node).nextPtr;
            }
            END_OF_COMMAND.get_or_init(|| (*node).procPtr.unwrap_unchecked());
            let code = private!(tclNRRunCallbacks(self.raw(), sys::TCL_OK, root));
            (*self.inner()).deferredCallbacks = deferred;
            Code::check(code)
        }
    }
}

impl Nr<'_> {
    /// The opening of `TclNREvalObjv`, with `TclInterpReady`. What is scheduled from now on counts
    /// as one command: it takes a level of the recursion limit, obeys `interp limit` and
    /// `interp cancel`, and a `tailcall` ends within it.
    #[inline]
    pub fn boundary(self) -> Res {
        let Some(&end) = END_OF_COMMAND.get() else { return Ok(()) };
        // SAFETY: the callback closes the command.
        unsafe {
            self.interp.push_callback(end).write_bytes(0, 4);
            let inner = self.interp.inner();
            (*inner).numLevels += 1;
            (*inner).cmdCount += 1;
            if (*inner).numLevels > (*inner).maxNestingDepth
                || (*inner).flags & (sys::DELETED | CANCELLATION) != 0
                || (*inner).limit.exceeded != 0
                || (*(*inner).execEnvPtr).rewind != 0
            {
                return self.refuse();
            }
        }
        Ok(())
    }

    /// Has Tcl word the reason why no command can start.
    #[cold]
    fn refuse(self) -> Res {
        self.interp.run(|nr| nr.invoke(&[]))?;
        // SAFETY: the interpreter is live. Tcl words a limit only when its turn to check has come.
        unsafe {
            Code::check(public!(tcl_LimitCheck(self.interp.raw())))?;
            if public!(tcl_LimitExceeded(self.interp.raw())) != 0 {
                Err(Code::ERROR)
            } else {
                Ok(())
            }
        }
    }
}
