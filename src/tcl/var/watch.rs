//! Acting when a variable is unset.

use super::trace;
use crate::tcl::{Interp, Obj, Res, Var, sys};
use std::cell::Cell;
use std::ptr;
use std::rc::Rc;

/// See [`Interp::watch_unset`].
pub struct UnsetWatch {
    /// Null once the variable has been unset.
    var: Cell<*mut sys::Var>,
    /// A table that is being deleted drops the traces that are added meanwhile, without a call.
    held: Cell<Option<Var>>,
    name: Obj,
    action: Cell<Option<Box<dyn FnOnce()>>>,
}

impl Interp {
    /// Sets a variable, and runs `action` when it is unset or its frame ends.
    pub fn watch_unset(
        self,
        name: &Obj,
        value: &Obj,
        action: impl FnOnce() + 'static,
    ) -> Res<Rc<UnsetWatch>> {
        self.set_var(name, value)?;
        // SAFETY: the trace holds a count on the watch, and tells it when the variable is gone.
        unsafe {
            let var = self.look_up(name, self.var_flags(), c"trace")?;
            let watch = Rc::new(UnsetWatch {
                var: Cell::new(var),
                held: Cell::new(Var::counted(var)),
                name: name.clone(),
                action: Cell::new(Some(Box::new(action))),
            });
            let told = watch.clone();
            trace::on_unset(self, var, move || {
                told.var.set(ptr::null_mut());
                told.held.take();
                told.action.take().into_iter().for_each(|action| action());
            });
            Ok(watch)
        }
    }
}

impl UnsetWatch {
    /// Drops the action, and leaves the variable.
    pub fn disarm(&self) {
        self.action.take();
    }

    /// Drops the action, and unsets the variable.
    pub fn cancel(&self, interp: Interp) {
        self.disarm();
        let (var, state) = (self.var.get(), sys::VAR_TRACED_UNSET | sys::VAR_DEAD_HASH);
        // SAFETY: the trace has not run, so the variable is live. One that is already being unset
        // has handed its traces to a copy, or is a dead element.
        unsafe {
            if !var.is_null() && (*var).flags & state == sys::VAR_TRACED_UNSET {
                super::unset(interp, var, &self.name);
            }
        }
    }
}
