//! Frames without a procedure: those that put variables in view, and ghosts, which only hold a record.

use super::engine::{pop_ghost, pop_level};
use super::frame::{BORROWS_TABLE, Frame, GHOST};
use super::sys::{self, Constant};
use super::{FrameRef, Interp, Namespace, Nr, Obj, Res, Scheduler, VarTable};
use std::ptr;

/// What a frame shows.
pub enum Scope {
    Namespace(Namespace),
    /// The table serves as local variables; commands resolve in the namespace.
    Table(VarTable, Namespace),
    /// Fresh local variables.
    Locals(Namespace),
}

// SAFETY: the structure consists of numbers and pointers.
static NO_COMMAND: Constant<sys::Command> = Constant::new(unsafe { std::mem::zeroed() });

/// `TclInfoVarsCmd` lists locals only in a frame that has a procedure, and `TclInfoFrame` looks at
/// that procedure's command.
static NO_PROCEDURE: Constant<sys::Proc> = Constant::new(sys::Proc {
    cmdPtr: NO_COMMAND.raw(),
    refCount: 1,
    // SAFETY: as above.
    ..unsafe { std::mem::zeroed() }
});

/// Closes the frame of a scope, also in a panic.
struct Open(Interp);

impl Scope {
    /// `Tcl_PushCallFrame`.
    #[inline]
    fn open(self, interp: Interp, words: &[Obj]) -> Frame {
        let (namespace, kind) = match &self {
            Scope::Namespace(namespace) => (namespace, 0),
            Scope::Table(_, namespace) | Scope::Locals(namespace) => {
                (namespace, sys::FRAME_IS_PROC)
            }
        };
        // SAFETY: the namespace is usable, and the frame keeps it alive.
        unsafe {
            let frame = interp.push_frame(namespace.usable(interp), kind);
            frame.set_words(words);
            if kind == sys::FRAME_IS_PROC {
                (*frame.raw()).procPtr = NO_PROCEDURE.raw();
            }
            if let Scope::Table(table, _) = self {
                (*frame.raw()).varTablePtr = table.enter_frame();
                (*frame.raw()).isProcCallFrame |= BORROWS_TABLE;
            }
            frame
        }
    }

    /// # Safety
    /// The frame that [`Scope::open`] has pushed is on top again.
    #[inline]
    unsafe fn close(interp: Interp) {
        interp.forget_rewriting();
        // SAFETY: the caller's promise. A borrowed table is taken out, or Tcl would free it.
        unsafe {
            let frame = interp.top_frame().raw();
            let _table = ((*frame).isProcCallFrame & BORROWS_TABLE != 0).then(|| {
                VarTable::leave_frame(ptr::replace(&raw mut (*frame).varTablePtr, ptr::null_mut()))
            });
            pop_level(interp);
        }
    }
}

impl Drop for Open {
    fn drop(&mut self) {
        // SAFETY: whatever was pushed meanwhile has been popped.
        unsafe { Scope::close(self.0) }
    }
}

impl FrameRef<'_> {
    /// Whether it runs the body of a procedure or a lambda.
    pub fn has_procedure(self) -> bool {
        // SAFETY: the frame is on the stack.
        self.has_locals() && unsafe { (*self.raw()).procPtr } != NO_PROCEDURE.raw()
    }
}

impl Interp {
    /// Runs `work` in a new frame.
    pub fn in_scope<T>(self, scope: Scope, words: &[Obj], work: impl FnOnce() -> T) -> T {
        let (mut work, mut outcome) = (Some(work), None);
        self.run_in_scope(scope, words, &mut || outcome = work.take().map(|work| work()));
        outcome.expect("the work has run")
    }

    /// The part of [`Interp::in_scope`] that need not be compiled for each caller.
    #[inline(never)]
    fn run_in_scope(self, scope: Scope, words: &[Obj], work: &mut dyn FnMut()) {
        let (frame, _open) = (scope.open(self, words), Open(self));
        self.to_the_end(work);
        // SAFETY: the frame owns its pending `tailcall`, which has no command to continue here.
        unsafe {
            let pending = ptr::replace(&raw mut (*frame.raw()).tailcallPtr, ptr::null_mut());
            drop(std::mem::transmute::<*mut sys::Tcl_Obj, Option<Obj>>(pending));
        }
    }

    /// Invokes a command in a frame of `namespace`.
    pub fn invoke_in(self, namespace: &Namespace, words: &[Obj]) -> Res<Obj> {
        self.in_scope(Scope::Namespace(namespace.clone()), &[], || self.invoke(words))
    }

    /// Like [`Interp::in_scope`], in a frame that carries `record`.
    pub fn in_scope_under<R: 'static, T>(
        self,
        scope: Scope,
        record: &R,
        words: &[Obj],
        work: impl FnOnce() -> T,
    ) -> T {
        self.in_scope(scope, words, || {
            self.top_frame().set_record(record);
            work()
        })
    }

    #[inline]
    fn push_ghost<R: 'static>(self, record: &R, words: &[Obj]) -> Ghost {
        // SAFETY: the global namespace is never freed, and `Ghost` pops the frame.
        let frame = unsafe {
            let global = (*self.inner()).globalNsPtr;
            let frame = self.push_frame(global, GHOST);
            // Counted as a user, the ghost would have to finish a `namespace delete ::`.
            (*global).activationCount -= 1;
            frame
        };
        frame.set_words(words);
        frame.set_record(record);
        self.view(frame.visible());
        Ghost(self, frame)
    }

    /// Runs `work` as the call that `record` describes, without a level of its own.
    pub fn with_ghost<R: 'static, T>(
        self,
        record: &R,
        words: &[Obj],
        work: impl FnOnce() -> T,
    ) -> T {
        let _ghost = self.push_ghost(record, words);
        self.to_the_end(work)
    }
}

struct Ghost(Interp, Frame);

impl Drop for Ghost {
    #[inline]
    fn drop(&mut self) {
        self.0.forget_rewriting();
        // SAFETY: the ghost is the top frame again.
        unsafe { pop_ghost(self.0, self.1) }
    }
}

impl<'c> Nr<'c> {
    /// Like [`Nr::holding_then`], with a ghost that carries `record`.
    #[inline]
    pub fn with_ghost<R: 'static, T>(
        self,
        (record, words): (R, &'c [Obj]),
        schedule: impl for<'d> FnOnce(Scheduler<'d, 'c>, &'d R) -> T,
        finish: impl FnOnce(R, Res) -> Res + 'c,
    ) -> T {
        self.holding_then(
            record,
            #[inline]
            |nr, record| {
                std::mem::forget(nr.interp.push_ghost(record, words));
                schedule(nr, record)
            },
            move |record, nr, result| {
                drop(Ghost(nr.interp, nr.interp.top_frame()));
                finish(record, result)
            },
        )
    }

    /// Opens a frame for what is scheduled from now on.
    #[inline]
    pub fn enter_scope(self, scope: Scope, words: &'c [Obj]) {
        scope.open(self.interp, words);
        self.holding(Open(self.interp), |_, _| ());
    }

    /// Like [`Nr::enter_scope`], with a frame that carries `record`.
    #[inline]
    pub fn enter_scope_under<R: 'static>(self, scope: Scope, record: &'c R, words: &'c [Obj]) {
        self.enter_scope(scope, words);
        self.interp.top_frame().set_record(record);
    }

    /// Like [`Nr::holding_then`], with a frame that carries `record`. If it `IS_SECOND`, one with
    /// fresh locals lies below, and carries that too.
    #[inline]
    pub fn with_scope<const IS_SECOND: bool, R: 'static, T>(
        self,
        scope: Scope,
        (record, words): (R, &'c [Obj]),
        schedule: impl for<'d> FnOnce(Scheduler<'d, 'c>, &'d R) -> T,
        finish: impl FnOnce(R, Res) -> Res + 'c,
    ) -> T {
        self.holding_then(
            record,
            |nr, record| {
                if IS_SECOND {
                    Scope::Locals(nr.interp.current_namespace())
                        .open(nr.interp, words)
                        .set_record(record);
                }
                scope.open(nr.interp, words).set_record(record);
                schedule(nr, record)
            },
            move |record, nr, result| {
                // SAFETY: the frames are on top again when the callback runs.
                unsafe {
                    Scope::close(nr.interp);
                    if IS_SECOND {
                        Scope::close(nr.interp);
                    }
                }
                finish(record, result)
            },
        )
    }
}
