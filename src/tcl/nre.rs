//! Tcl's non-recursive engine: work is scheduled as callbacks, so that it can `yield`.
//!
//! Callbacks run in reverse order of scheduling, after the function that scheduled them returns.

use super::sys::{self, ClientData, Tcl_Interp, public};
use super::{Code, Interp, Obj, Res, catch_panic};
use std::cell::Cell;
use std::ffi::c_int;
use std::marker::PhantomData;
use std::ptr;

/// The permission to schedule work that borrows for `'c`: the time until the work is done.
///
/// Only this layer chooses `'c`. What lasts less long, such as a held value or a frame, comes in a
/// closure with a permission of its own, so that only work which ends first can borrow it.
pub type Nr<'c> = Scheduler<'c, 'c>;

/// An [`Nr`] whose work may also borrow from around the closure that gets it, for `'outer`.
#[derive(Clone, Copy)]
pub struct Scheduler<'c, 'outer: 'c> {
    pub interp: Interp,
    call: PhantomData<(Cell<&'c ()>, &'c &'outer ())>,
}

const fn fits_callback<T>() -> bool {
    size_of::<T>() <= size_of::<[ClientData; 4]>() && align_of::<T>() <= align_of::<ClientData>()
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
        self.holding_then(finish, |_, _| (), |finish, nr, result| finish(nr, result));
    }

    /// Lends `value` to `schedule`, and keeps it until all that is scheduled from now on is done.
    #[inline]
    pub fn holding<T: 'c, R>(
        self,
        value: T,
        schedule: impl for<'d> FnOnce(Scheduler<'d, 'c>, &'d T) -> R,
    ) -> R {
        self.holding_then(value, schedule, |_, _, result| result)
    }

    /// Like [`Nr::holding`], and then hands the value to `finish`, which must capture nothing.
    #[inline]
    pub fn holding_then<T: 'c, R, F: FnOnce(T, Nr<'c>, Res) -> Res>(
        self,
        value: T,
        schedule: impl for<'d> FnOnce(Scheduler<'d, 'c>, &'d T) -> R,
        finish: F,
    ) -> R {
        unsafe extern "C" fn resume<'c, T, F: FnOnce(T, Nr<'c>, Res) -> Res>(
            data: *mut ClientData,
            interp: *mut Tcl_Interp,
            code: c_int,
        ) -> c_int {
            // SAFETY: `holding_then` stored a `T` in this form, and gave up an `F`, which has no size.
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
        // SAFETY: the value fits, or its box does; it stays in place until the callback runs, which
        // is after `schedule` and all that this schedules.
        let held = unsafe {
            if const { fits_callback::<T>() } {
                data.cast::<T>().write(value);
                &*data.cast::<T>()
            } else {
                let boxed = Box::into_raw(Box::new(value));
                data.cast::<*mut T>().write(boxed);
                &*boxed
            }
        };
        schedule(self, held)
    }

    /// Runs `schedule`. If that has left work to do, `finish` gets `value` when the work is done;
    /// if not, at once, which saves a callback.
    #[inline]
    pub fn around<T: 'c, F>(self, value: T, schedule: impl FnOnce(&T) -> Res, finish: F) -> Res
    where
        F: FnOnce(T, Nr<'c>, Res) -> Res,
    {
        let below = self.interp.top_callback();
        let result = schedule(&value);
        if self.interp.top_callback() == below {
            return finish(value, self, result);
        }
        self.holding_then(value, |_, _| (), finish);
        // SAFETY: `schedule` has pushed the callbacks between the two.
        unsafe { self.interp.sink_callback(below) };
        result
    }

    #[inline]
    pub fn invoke(self, words: &'c [Obj]) -> Res {
        let (count, words) = (sys::size(words.len()), words.as_ptr().cast());
        // SAFETY: the words live until the command is done.
        Code::check(unsafe { public!(tcl_NREvalObjv(self.interp.raw(), count, words, 0)) })
    }

    /// Like [`Nr::invoke`], but the command does not show in `errorInfo`.
    pub fn invoke_unlisted(self, words: &'c [Obj]) -> Res {
        let (count, words) = (sys::size(words.len()), words.as_ptr().cast());
        let flags = sys::TCL_EVAL_NOERR;
        // SAFETY: the words live until the command is done.
        Code::check(unsafe { public!(tcl_NREvalObjv(self.interp.raw(), count, words, flags)) })
    }
}
