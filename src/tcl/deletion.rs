//! Deleting a command.

use super::command::ANNOUNCED;
use super::sys::public;
use super::{Command, Interp};

impl Command {
    /// Notes that the command is about to be deleted, and not to make room for another.
    #[inline]
    pub fn announce_deletion(&self) {
        // SAFETY: we hold a reference.
        unsafe { (*self.raw()).flags |= ANNOUNCED };
    }

    /// Runs `work` as part of the command's deletion. If Tcl may be overwriting the command, any
    /// other that has taken its name by then is deleted: Tcl would free it unannounced.
    #[inline]
    pub fn holding_name(&self, interp: Interp, work: impl FnOnce()) {
        self.confirm_dying();
        let namespace =
            (self.get().flags & ANNOUNCED == 0 && self.is_exposed()).then(|| self.namespace());
        let place =
            namespace.flatten().map(|namespace| (namespace, self.with_tail(<[u8]>::to_vec)));
        work();
        let Some((namespace, tail)) = place else { return };
        while let Some(newcomer) = namespace.command(&tail).filter(|other| !other.is_deleted()) {
            newcomer.delete(interp);
        }
    }

    pub fn delete(&self, interp: Interp) {
        if !self.is_deleted() {
            self.announce_deletion();
            let _owner = self.release_early();
            // SAFETY: the command has not been deleted.
            unsafe { public!(tcl_DeleteCommandFromToken(interp.raw(), self.raw().cast())) };
        }
    }
}
