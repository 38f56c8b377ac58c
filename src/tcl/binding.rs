//! Knowing cheaply that a command name in bytecode still means what it meant to the compiler.

use super::command::DELETION;
use super::frame::Frame;
use super::sys::{self, Size};
use super::{Command, Interp, Obj};
use std::cell::UnsafeCell;

/// A name, and the command that it led to, directly or through one import.
pub(super) struct Binding {
    name: Obj,
    original: Command,
    last: UnsafeCell<Lookup>,
}

/// What Tcl itself remembers of a name that it has resolved.
struct Lookup {
    command: Command,
    command_epoch: Size,
    namespace_epoch: Size,
}

impl Lookup {
    fn of(interp: Interp, name: &Obj, original: &Command) -> Option<Lookup> {
        let command = interp.find_command(name).filter(|found| found.stands_for(original))?;
        // SAFETY: we hold the command, and the frame in view holds its namespace.
        unsafe {
            Some(Lookup {
                command_epoch: (*command.raw()).cmdEpoch,
                namespace_epoch: (*(*interp.frame().raw()).nsPtr).cmdRefEpoch,
                command,
            })
        }
    }
}

impl Binding {
    /// `None` unless `name` leads to `original` from the current namespace.
    pub(super) fn new(interp: Interp, name: Obj, original: Command) -> Option<Binding> {
        let last = UnsafeCell::new(Lookup::of(interp, &name, &original)?);
        Some(Binding { name, original, last })
    }

    /// Whether invoking the name would reach the original command, unseen by execution traces.
    ///
    /// # Safety
    /// `frame` is in view, and is in the namespace in which the binding was made.
    #[inline]
    pub(super) unsafe fn holds(&self, frame: Frame, interp: Interp) -> bool {
        // SAFETY: these are the tests of `Tcl_GetCommandFromObj`. A command that is not being
        // deleted has a live namespace.
        unsafe {
            let last = &*self.last.get();
            let command = last.command.raw();
            let flags = (*command).flags | (*self.original.raw()).flags;
            flags & (DELETION | sys::CMD_HAS_EXEC_TRACES) == 0
                && (*command).cmdEpoch == last.command_epoch
                && (*(*frame.raw()).nsPtr).cmdRefEpoch == last.namespace_epoch
                && (*(*command).nsPtr).flags & sys::NS_DYING == 0
                || self.renew(interp)
        }
    }

    #[cold]
    fn renew(&self, interp: Interp) -> bool {
        let is_plain = |command: &Command| !command.is_deleted() && !command.is_traced(interp);
        let found = Lookup::of(interp, &self.name, &self.original)
            .filter(|found| is_plain(&found.command) && is_plain(&self.original));
        // SAFETY: nobody keeps a reference into the cell.
        found.map(|found| unsafe { *self.last.get() = found }).is_some()
    }
}
