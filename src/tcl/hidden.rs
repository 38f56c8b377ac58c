//! What the host of an interpreter has taken from it, and a built-in must not give back.

use super::{Interp, Res, sys, text};
use std::ffi::CStr;
use std::sync::OnceLock;

impl Interp {
    /// Refuses the work of a global command that `interp hide` has taken away.
    #[inline]
    pub fn require_exposed(self, name: &CStr) -> Res {
        // SAFETY: the table is null or live.
        match unsafe { (*self.inner()).hiddenCmdTablePtr.as_mut() } {
            Some(hidden) if hidden.numEntries > 0 => self.require_not_among(hidden, name),
            _ => Ok(()),
        }
    }

    #[cold]
    fn require_not_among(self, hidden: *mut sys::Tcl_HashTable, name: &CStr) -> Res {
        // SAFETY: the table is live, and has strings as keys.
        let listed = unsafe { sys::look_up::<sys::Command>(hidden, name.as_ptr().cast()) };
        // It can be hidden under any name.
        let name = name.to_bytes();
        if listed.is_none() && self.global_namespace().command(name).is_some() {
            return Ok(());
        }
        Err(self.fail("HIDDEN", text!["the command \"", name, "\" is hidden in this interpreter"]))
    }

    /// Whether `::vwait` is still Tcl's own. Only a new interpreter can tell which that is.
    pub fn has_original_vwait(self) -> bool {
        static ORIGINAL: OnceLock<Option<usize>> = OnceLock::new();
        let function = |interp: Interp| {
            Some(interp.global_namespace().command(b"vwait")?.get().objProc? as usize)
        };
        function(self) == *ORIGINAL.get_or_init(|| Interp::with_scratch(function))
    }
}
