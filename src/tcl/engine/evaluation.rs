//! The beginning and end of a command, and evaluation that returns only when it is done.

use super::callbacks::Callback;
use crate::tcl::interp::CANCELLATION;
use crate::tcl::sys::{self, ClientData, private, public};
use crate::tcl::{Code, Interp, Nr, Obj, Res, Scheduler, StackFloor, catch_panic};
use std::ffi::c_int;
use std::ptr;
use std::sync::OnceLock;

/// Tcl's `NRCommand`, which ends a command. It is not exported, but the same for all interpreters.
static END_OF_COMMAND: OnceLock<Callback> = OnceLock::new();

impl Interp {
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

    /// `TclResetRewriteEnsemble`. Tcl notes how aliases and ensembles have rewritten the running
    /// command, and indexes its words by that note. It must be dropped before code of Tcl gets any
    /// other words. An ensemble that completes a subcommand leaves it dangling, so it must also be
    /// dropped after any command that we call on a script's behalf.
    #[inline]
    pub fn forget_rewriting(self) {
        // SAFETY: the interpreter is live; without this field, Tcl ignores the note's others.
        unsafe { (*self.inner()).ensembleRewrite.sourceObjs = ptr::null() }
    }

    /// `TEOV_Error`: adds "invoked from within" and the command to `errorInfo`.
    #[cold]
    pub fn log_command(self, words: &[Obj]) {
        let command = Obj::list(words);
        // SAFETY: the string outlives the call; the flag is cleared as Tcl's own evaluator does.
        unsafe {
            let text = command.c_str();
            public!(tcl_LogCommandInfo(self.raw(), text, text, sys::size(command.bytes().len())));
            (*self.inner()).flags &= !sys::ERR_ALREADY_LOGGED;
        }
    }

    /// Learns [`END_OF_COMMAND`] by watching Tcl schedule an empty command.
    pub(in crate::tcl) fn study_callbacks(self) -> Res {
        let root = self.top_callback();
        // SAFETY: the nodes above `root` are the ones that Tcl has just pushed.
        unsafe {
            let deferred =
                ptr::replace(&raw mut (*self.inner()).deferredCallbacks, ptr::null_mut());
            let (words, command) = (ptr::null(), ptr::null_mut());
            private!(tclNREvalObjv(self.raw(), 0, words, sys::TCL_EVAL_NOERR, command));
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

    /// The command that `interp alias` has made `name` stand for, if it is in this interpreter and
    /// adds no words.
    pub fn aliased_name(self, name: &Obj) -> Option<Obj> {
        let ask = || self.command(&["::interp", "alias", ""], [name]).ok();
        let target = self.preserving_result(ask)?.try_elements()?;
        <[Obj; 1]>::try_from(target).ok().map(|[only]| only)
    }

    pub fn eval(self, script: &Obj) -> Res<Obj> {
        self.run(|nr| nr.eval(script))?;
        Ok(self.result())
    }

    pub fn invoke(self, words: &[Obj]) -> Res<Obj> {
        let outcome = self.run(|nr| nr.invoke(words));
        self.forget_rewriting();
        outcome.map(|()| self.result())
    }

    /// Invokes the [`Obj::command`].
    pub fn command<'v>(
        self,
        fixed: &[&str],
        values: impl IntoIterator<Item = &'v Obj>,
    ) -> Res<Obj> {
        self.invoke(&Obj::command(fixed, values))
    }

    pub fn condition(self, expression: &Obj) -> Res<bool> {
        let (expression, mut value) = (expression.clone(), 0);
        self.run(|nr| {
            nr.boundary()?;
            // SAFETY: our reference keeps the expression alive.
            Code::check(unsafe {
                public!(tcl_ExprBooleanObj(self.raw(), expression.raw(), &mut value))
            })
        })?;
        Ok(value != 0)
    }

    pub fn subst(self, template: &Obj) -> Res<Obj> {
        self.subst_some(template, 0b111)
    }

    /// `kinds` has a bit each for backslashes (4), variables (2) and commands (1), as in Tcl.
    pub fn subst_some(self, template: &Obj, kinds: u8) -> Res<Obj> {
        let kinds = c_int::from(kinds) & sys::TCL_SUBST_ALL;
        let (template, mut value) = (template.clone(), None);
        self.run(|nr| {
            nr.boundary()?;
            // SAFETY: our reference keeps the template alive; the result is null or live.
            value = unsafe {
                Obj::try_retain(public!(tcl_SubstObj(self.raw(), template.raw(), kinds)))
            };
            value.as_ref().map(drop).ok_or(Code::ERROR)
        })?;
        value.ok_or(Code::ERROR)
    }
}

impl Nr<'_> {
    pub fn eval(self, script: &Obj) -> Res {
        self.boundary()?;
        // SAFETY: the script is held until it is done.
        let start =
            |script: &Obj| unsafe { public!(tcl_NREvalObj(self.interp.raw(), script.raw(), 0)) };
        Code::check(self.holding(script.clone(), |_, script| start(script)))
    }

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
