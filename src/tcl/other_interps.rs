//! An interpreter's ties to others. `tclInterp.c` keeps these structures to itself, so each is
//! recognised by its contents before it is used.

use super::Interp;
use super::sys::{self, ClientData, Tcl_HashEntry, Tcl_HashTable, Tcl_Interp, private, public};
use std::ffi::c_int;

/// The beginning of Tcl's `Child`.
#[repr(C)]
pub(super) struct Child {
    parent: *mut Tcl_Interp,
    entry: *mut Tcl_HashEntry,
    /// Without it, deleting the command leaves the interpreter alone.
    pub interp: *mut Tcl_Interp,
    /// Its command in the parent.
    pub command: *mut sys::Command,
}

/// The beginning of Tcl's `InterpInfo`. The [`Child`] follows, in Tcl 9.0.4 after a counter.
#[repr(C)]
struct Info {
    children: Tcl_HashTable,
    aliases_here: *mut Alias,
}

/// The beginning of Tcl's `Target`.
#[repr(C)]
struct Alias {
    command: *mut sys::Command,
    source: *mut Tcl_Interp,
    next: *mut Alias,
}

/// Tcl's `LimitHandler`.
#[repr(C)]
pub(super) struct LimitHandler {
    flags: c_int,
    function: sys::Tcl_LimitHandlerProc,
    pub data: ClientData,
    delete: Option<unsafe extern "C" fn(ClientData)>,
    previous: *mut LimitHandler,
    pub next: *mut LimitHandler,
}

/// Tcl's `ScriptLimitCallbackKey`.
#[repr(C)]
struct LimitKey {
    limited: *mut sys::Interp,
    kind: isize,
}

impl Interp {
    /// `None` if the structure is not as we know it, or the interpreter is being dismantled.
    pub(super) fn as_child(self) -> Option<*mut Child> {
        // SAFETY: both candidates lie within the structure, which goes on with a hash table.
        unsafe {
            let end = (*self.inner()).interpInfo.cast::<Info>().add(1).cast::<usize>();
            let candidates = [end, end.add(1)].map(<*mut usize>::cast::<Child>);
            candidates.into_iter().find(|&child| (*child).interp == self.raw())
        }
    }

    /// Runs `work` with the table of `interp limit -command`, which Tcl has already deleted.
    ///
    /// # Safety
    /// Tcl is removing the limit handlers of this interpreter.
    pub(super) unsafe fn with_limit_callbacks(self, work: impl FnOnce()) {
        // SAFETY: the table maps a live interpreter to the data of one of its handlers, whose
        // removal deletes the entry. That is all that `TclRemoveScriptLimitCallbacks` does.
        unsafe {
            let table = &raw mut (*self.inner()).limit.callbacks;
            public!(tcl_InitHashTable(table, (*table).keyType));
            work();
            for entry in sys::entries(table).collect::<Vec<_>>() {
                let LimitKey { limited, kind } =
                    (&raw const (*entry).key).cast::<LimitKey>().read();
                let (kind, data) = (kind as c_int, (*entry).clientData);
                let first = match kind {
                    sys::TCL_LIMIT_TIME => (*limited).limit.timeHandlers,
                    _ => (*limited).limit.cmdHandlers,
                };
                let mut handlers = sys::nodes(first.cast::<LimitHandler>(), |one| (*one).next);
                if let Some(handler) = handlers.find(|&one| (*one).data == data) {
                    public!(tcl_LimitRemoveHandler(
                        limited.cast(),
                        kind,
                        (*handler).function,
                        data
                    ));
                }
            }
            public!(tcl_DeleteHashTable(table));
        }
    }
}

/// The parent of an interpreter and so on, any of which may be freed before it.
pub(super) struct Ancestors(Vec<sys::TclHandle>);

impl Ancestors {
    pub(super) fn of(interp: Interp) -> Ancestors {
        // SAFETY: a child that still has its command has a live parent.
        unsafe {
            let parent = |interp: &Interp| {
                let child = interp.as_child().filter(|&child| !(*child).command.is_null())?;
                let parent = Interp::from_raw((*child).parent);
                ((*parent.inner()).flags & sys::DELETED == 0).then_some(parent)
            };
            let all = std::iter::successors(parent(&interp), parent);
            Ancestors(all.map(|one| private!(tclHandlePreserve((*one.inner()).handle))).collect())
        }
    }

    /// Preserves the interpreters that can be calling `interp`, with their results and errors:
    /// through an alias, its scripts can disturb them.
    pub(super) fn save_callers(&self, interp: Interp) -> Vec<impl Sized + use<>> {
        // SAFETY: Tcl clears a handle before it dismantles the interpreter, and an alias leaves the
        // list when its source goes.
        unsafe {
            let first = (*(*interp.inner()).interpInfo.cast::<Info>()).aliases_here;
            let aliases = sys::nodes(first, |alias| (*alias).next);
            let ancestors = self.0.iter().map(|&handle| (*handle).cast::<Tcl_Interp>());
            let callers = ancestors.chain(aliases.map(|alias| (*alias).source));
            let save = |caller: *mut Tcl_Interp| {
                public!(tcl_Preserve(caller.cast()));
                scopeguard::guard(public!(tcl_SaveInterpState(caller, sys::TCL_OK)), move |state| {
                    public!(tcl_RestoreInterpState(caller, state));
                    public!(tcl_Release(caller.cast()));
                })
            };
            callers.filter(|&one| !one.is_null() && one != interp.raw()).map(save).collect()
        }
    }
}

impl Drop for Ancestors {
    fn drop(&mut self) {
        // SAFETY: gives back our references.
        self.0.iter().for_each(|&handle| unsafe { private!(tclHandleRelease(handle)) });
    }
}
