//! Tcl's non-recursive engine: work is scheduled as callbacks, so that it can `yield`.
//!
//! Callbacks run in reverse order of scheduling, after the function that scheduled them returns.

use super::interp::CANCELLATION;
use super::sys::{self, ClientData, NRE_callback, Tcl_Interp, private, public};
use super::{Code, Interp, Obj, Res, catch_panic};
use std::cell::Cell;
use std::ffi::c_int;
use std::marker::PhantomData;
use std::ptr;
use std::sync::OnceLock;

type Callback = unsafe extern "C" fn(*mut ClientData, *mut Tcl_Interp, c_int) -> c_int;

/// The permission to schedule work that borrows for `'c`: the time until the work is done.
///
/// Only this module chooses `'c`, so what [`Nr::hold`] returns cannot leave the function or closure
/// that got the permission, except in what it schedules.
pub type Nr<'c> = Scheduler<'c, 'c>;

/// An [`Nr`] whose work may also borrow from around the closure that gets it, for `'outer`.
#[derive(Clone, Copy)]
pub struct Scheduler<'c, 'outer: 'c> {
    pub interp: Interp,
    call: PhantomData<(Cell<&'c ()>, &'c &'outer ())>,
}

/// Tcl's callback that ends a command. It is not exported, but the same for all interpreters.
static END_OF_COMMAND: OnceLock<Callback> = OnceLock::new();

const fn fits_callback<T>() -> bool {
    size_of::<T>() <= size_of::<[ClientData; 4]>() && align_of::<T>() <= align_of::<ClientData>()
}

impl Interp {
    #[inline]
    pub(super) fn top_callback(self) -> *mut NRE_callback {
        // SAFETY: a live interpreter has an execution environment.
        unsafe { (*(*self.inner()).execEnvPtr).callbackPtr }
    }

    /// Pushes a callback and returns the place for its four words of data.
    #[inline(always)]
    pub(super) fn push_callback(self, callback: Callback) -> *mut ClientData {
        // SAFETY: this is `TclNRAddCallback`, which takes the node from the interpreter's cache of
        // values. Without such a cache, or with an empty one, Tcl allocates it.
        unsafe {
            let cache = (*self.inner()).allocCache;
            if cache.is_null() || (*cache).numObjects == 0 {
                let none = ptr::null_mut();
                public!(tcl_NRAddCallback(self.raw(), Some(callback), none, none, none, none));
                return (&raw mut (*self.top_callback()).data).cast();
            }
            let free = (*cache).firstObjPtr;
            (*cache).firstObjPtr = (*free).internalRep.twoPtrValue.ptr1.cast();
            (*cache).numObjects -= 1;
            let node = free.cast::<NRE_callback>();
            let top = &raw mut (*(*self.inner()).execEnvPtr).callbackPtr;
            (*node).procPtr = Some(callback);
            (*node).nextPtr = *top;
            *top = node;
            (&raw mut (*node).data).cast()
        }
    }

    /// Runs what `schedule` schedules to its end. Such work cannot yield.
    pub fn run<'outer>(self, schedule: impl for<'c> FnOnce(Scheduler<'c, 'outer>) -> Res) -> Res {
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

    /// Where `yieldto` would leave its command, if a coroutine is running.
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
    pub(super) fn study_callbacks(self) -> Res {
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

impl Scheduler<'_, '_> {
    /// For a callee that accepts any `'c`.
    #[inline]
    pub(super) fn new(interp: Interp) -> Self {
        Scheduler { interp, call: PhantomData }
    }
}

impl<'c> Nr<'c> {
    /// Schedules `finish` for when all that is scheduled from now on is done.
    #[inline]
    pub fn then<F: FnOnce(Nr<'c>, Res) -> Res + 'c>(self, finish: F) {
        self.hold_then(finish, |finish, nr, result| finish(nr, result));
    }

    /// Keeps `value` until all that is scheduled from now on is done. What was scheduled or held
    /// before outlasts it, and must not be given the reference.
    #[inline]
    pub fn hold<T: 'c>(self, value: T) -> &'c T {
        self.hold_then(value, |_, _, result| result)
    }

    /// Like [`Nr::hold`], and hands the value to `finish`, which must capture nothing.
    #[inline(always)]
    pub fn hold_then<T: 'c, F>(self, value: T, finish: F) -> &'c T
    where
        F: FnOnce(T, Nr<'c>, Res) -> Res,
    {
        unsafe extern "C" fn resume<'c, T, F: FnOnce(T, Nr<'c>, Res) -> Res>(
            data: *mut ClientData,
            interp: *mut Tcl_Interp,
            code: c_int,
        ) -> c_int {
            // SAFETY: `hold_then` stored a `T` in this form, and gave up an `F`, which has no size.
            // Tcl runs each callback once.
            unsafe {
                let interp = Interp::from_raw(interp);
                let value = match const { fits_callback::<T>() } {
                    true => data.cast::<T>().read(),
                    false => *data.cast::<Box<T>>().read(),
                };
                let finish = ptr::dangling::<F>().read();
                catch_panic(interp, || finish(value, Nr::new(interp), Code::check(code)))
            }
        }

        const { assert!(size_of::<F>() == 0) };
        std::mem::forget(finish);
        let data = self.interp.push_callback(resume::<T, F>);
        // SAFETY: the value fits, or its box does; it stays in place until the callback runs.
        unsafe {
            if const { fits_callback::<T>() } {
                data.cast::<T>().write(value);
                &*data.cast::<T>()
            } else {
                let boxed = Box::into_raw(Box::new(value));
                data.cast::<*mut T>().write(boxed);
                &*boxed
            }
        }
    }

    /// Runs `schedule`. If that has left work to do, `finish` gets `value` when the work is done;
    /// if not, at once, which saves a callback.
    #[inline(always)]
    pub fn around<T: 'c, F>(self, value: T, schedule: impl FnOnce(&T) -> Res, finish: F) -> Res
    where
        F: FnOnce(T, Nr<'c>, Res) -> Res,
    {
        let below = self.interp.top_callback();
        let result = schedule(&value);
        let top = self.interp.top_callback();
        if top == below {
            return finish(value, self, result);
        }
        self.hold_then(value, finish);
        // SAFETY: moves the new callback under those that `schedule` pushed on top of `below`.
        unsafe {
            let (node, mut lowest) = (self.interp.top_callback(), top);
            while (*lowest).nextPtr != below {
                lowest = (*lowest).nextPtr;
            }
            ((*lowest).nextPtr, (*node).nextPtr) = (node, below);
            (*(*self.interp.inner()).execEnvPtr).callbackPtr = top;
        }
        result
    }

    /// Makes what is scheduled from now on count as one command: it takes a level of the
    /// recursion limit, obeys `interp limit` and `interp cancel`, and a `tailcall` ends within it.
    #[inline]
    pub fn boundary(self) -> Res {
        let Some(&end) = END_OF_COMMAND.get() else { return Ok(()) };
        // SAFETY: this is how `TclNREvalObjv` opens a command; the callback closes it.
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

    pub fn eval(self, script: &Obj) -> Res {
        self.boundary()?;
        let script = self.hold(script.clone());
        // SAFETY: the script is held until it is done.
        Code::check(unsafe { public!(tcl_NREvalObj(self.interp.raw(), script.raw(), 0)) })
    }

    #[inline]
    pub fn invoke(self, words: &'c [Obj]) -> Res {
        let (count, words) = (sys::size(words.len()), words.as_ptr().cast());
        // SAFETY: the words live until the command is done.
        Code::check(unsafe { public!(tcl_NREvalObjv(self.interp.raw(), count, words, 0)) })
    }
}
