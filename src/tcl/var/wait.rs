//! Waiting for a variable to change.

use crate::tcl::sys::{self, ClientData, public};
use crate::tcl::{Code, Interp, Obj, Res, text};
use std::cell::Cell;
use std::ffi::{c_char, c_int};
use std::ptr;
use std::rc::Rc;

impl Interp {
    /// Handles events until the variable `name` in the frame of `scope` is written or unset, as
    /// `Tcl_VwaitObjCmd`.
    pub fn wait_for(self, scope: impl Fn(&mut dyn FnMut() -> Res) -> Res, name: &Obj) -> Res {
        let done = Rc::new(Cell::new(false));
        let data: ClientData = Rc::into_raw(done.clone()).cast_mut().cast();
        let (tcl, text, key) = (self.raw(), name.c_str(), ptr::null());
        let callback: sys::Tcl_VarTraceProc = Some(on_change);
        let flags = || self.var_flags() | sys::TCL_TRACE_WRITES | sys::TCL_TRACE_UNSETS;
        // SAFETY: the trace holds a count on the flag. It gives it back when Tcl destroys it, and
        // otherwise we do, if we find the trace to remove.
        unsafe {
            let release = || drop(Rc::from_raw(data.cast::<Cell<bool>>()));
            let mut trace =
                || Code::check(public!(tcl_TraceVar2(tcl, text, key, flags(), callback, data)));
            let after = |&found: &ClientData| {
                let next =
                    public!(tcl_VarTraceInfo2(tcl, text, key, self.var_flags(), callback, found));
                (!next.is_null()).then_some(next)
            };
            let mut untrace = || {
                if std::iter::successors(after(&ptr::null_mut()), after).any(|found| found == data)
                {
                    public!(tcl_UntraceVar2(tcl, text, key, flags(), callback, data));
                    release();
                }
                Ok(())
            };
            scope(&mut trace).inspect_err(|_| release())?;
            let outcome = self.handle_events_until(&done, name);
            self.preserving_result(|| scope(&mut untrace).ok());
            outcome
        }
    }

    fn handle_events_until(self, done: &Cell<bool>, name: &Obj) -> Res {
        while !done.get() {
            // SAFETY: the interpreter is live.
            unsafe {
                if public!(tcl_DoOneEvent(sys::TCL_ALL_EVENTS)) == 0 {
                    let message = text!["can't wait for variable '", name, "': would wait forever"];
                    return Err(self.fail("VWAIT", message));
                }
                Code::check(public!(tcl_Canceled(self.raw(), sys::TCL_LEAVE_ERR_MSG)))?;
                if public!(tcl_LimitExceeded(self.raw())) != 0 {
                    return Err(self.fail("LIMIT", "limit exceeded"));
                }
            }
        }
        Ok(())
    }
}

unsafe extern "C" fn on_change(
    data: ClientData,
    _: *mut sys::Tcl_Interp,
    _: *const c_char,
    _: *const c_char,
    flags: c_int,
) -> *mut c_char {
    // SAFETY: the trace holds a count on the flag until it is destroyed.
    unsafe {
        (*data.cast::<Cell<bool>>()).set(true);
        if flags & sys::TCL_TRACE_DESTROYED != 0 {
            drop(Rc::from_raw(data.cast::<Cell<bool>>()));
        }
    }
    ptr::null_mut()
}
