//! Imported commands: calling through them, and keeping them when their original is replaced.

use crate::tcl::command::{DELETION, call, is_bound_to};
use crate::tcl::sys::{self, ClientData, Tcl_Interp, Tcl_Obj, WordCount, private};
use crate::tcl::{Command, Handler, Interp};
use std::ffi::c_int;
use std::sync::OnceLock;

impl Command {
    /// The commands that were imported from this one directly.
    fn imports(&self) -> Vec<Command> {
        // SAFETY: the list links live commands, and no script runs meanwhile.
        unsafe {
            let links = sys::nodes(self.get().importRefPtr, |link| (*link).nextPtr);
            links.map(|link| Command::retain((*link).importedCmdPtr)).collect()
        }
    }

    /// Whether this is `original`, or was imported from it directly.
    pub(in crate::tcl) fn stands_for(&self, original: &Command) -> bool {
        // SAFETY: a command that has another as its origin is a live import.
        let source = || unsafe { (*self.import_data()).realCmdPtr };
        self == original || self.clone().origin() == *original && source() == original.raw()
    }

    fn import_data(&self) -> *mut sys::ImportedCmdData {
        self.get().objClientData.cast()
    }

    /// Spares the calls of an import Tcl's second trip through the evaluator.
    ///
    /// # Safety
    /// This is an import.
    pub(in crate::tcl) unsafe fn call_directly<H: Handler>(&self) {
        // SAFETY: the caller's promise.
        unsafe { (*self.raw()).nreProc = Some(call_imported::<H>) }
    }

    /// The loop of `Tcl_DeleteCommandFromToken`, for a delete function. Tcl 8.6.10 deletes the
    /// imports only afterwards, when their traces would find the command without its data.
    #[inline]
    pub fn delete_imports(&self, interp: Interp) {
        let raw = self.get();
        if !raw.importRefPtr.is_null() && raw.flags & sys::CMD_REDEF_IN_PROGRESS == 0 {
            self.imports().iter().for_each(|import| import.delete(interp));
        }
    }

    /// Deletes the command as `TclCreateObjCommandInNs` does to make room: its imports stay.
    pub(in crate::tcl) fn delete_for_successor(self, interp: Interp) -> SparedImports {
        let spared = !self.is_deleted() && !self.get().importRefPtr.is_null();
        if spared {
            // SAFETY: we hold a reference.
            unsafe { (*self.raw()).flags |= sys::CMD_REDEF_IN_PROGRESS };
        }
        self.delete(interp);
        SparedImports(spared.then_some(self))
    }
}

/// Whether an import counts as a reference to its original. It does in Tcl 9 and not in 8.6.15;
/// the layout is the same, so only a trial tells.
#[cold]
fn imports_are_references() -> bool {
    static ANSWER: OnceLock<bool> = OnceLock::new();
    let try_out = |scratch: Interp| {
        let set_up = scratch.eval_once("namespace eval a {proc p x {}; namespace export p}");
        let original = set_up.ok().and_then(|()| scratch.global_namespace().child(b"a"));
        original.and_then(|home| home.command(b"p")).is_some_and(|original| {
            let before = original.get().refCount;
            scratch.eval_once("namespace import a::p").is_ok() && original.get().refCount > before
        })
    };
    *ANSWER.get_or_init(|| Interp::with_scratch(try_out))
}

/// The imports of a command that is gone.
#[derive(Default)]
#[must_use]
pub(in crate::tcl) struct SparedImports(Option<Command>);

impl SparedImports {
    /// The end of `TclCreateObjCommandInNs`.
    ///
    /// # Safety
    /// `successor` is new, and has no imports.
    #[inline]
    pub(in crate::tcl) unsafe fn pass_to(self, successor: &Command, interp: Interp) {
        let Some(gone) = self.0 else { return };
        // SAFETY: the steps are Tcl's own. We hold a further reference to the old command.
        unsafe {
            (*successor.raw()).importRefPtr = std::mem::take(&mut (*gone.raw()).importRefPtr);
            for import in successor.imports() {
                (*import.import_data()).realCmdPtr = successor.raw();
                if imports_are_references() {
                    (*successor.raw()).refCount += 1;
                    (*gone.raw()).refCount -= 1;
                }
            }
            // Calls of the imports must not be compiled as those of the old command were.
            let mut pending = successor.imports();
            while let Some(import) = pending.pop() {
                if (*import.raw()).compileProc.take().is_some() {
                    (*interp.inner()).compileEpoch += 1;
                }
                pending.extend(import.imports());
            }
        }
    }

    #[cold]
    pub(in crate::tcl) fn delete(self, interp: Interp) {
        let Some(gone) = self.0 else { return };
        gone.imports().iter().for_each(|import| import.delete(interp));
        // An import whose own deletion is under way will still look at its original.
        if !gone.imports().is_empty() && !imports_are_references() {
            std::mem::forget(gone);
        }
    }
}

/// `InvokeImportedNRCmd`.
unsafe extern "C" fn call_imported<H: Handler>(
    data: ClientData,
    interp: *mut Tcl_Interp,
    count: WordCount,
    words: *const *mut Tcl_Obj,
) -> c_int {
    // SAFETY: `data` belongs to a live import, whose original has not been freed.
    unsafe {
        let real = (*data.cast::<sys::ImportedCmdData>()).realCmdPtr;
        if is_bound_to::<H>(&*real) && (*real).flags & (DELETION | sys::CMD_HAS_EXEC_TRACES) == 0 {
            return call::<H>((*real).objClientData, interp, count, words);
        }
        private!(tclNREvalObjv(interp, count as _, words, sys::TCL_EVAL_NOERR, real))
    }
}
