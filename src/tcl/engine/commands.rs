//! Entering a command into its namespace, and calling one.

use super::imports::SparedImports;
use crate::tcl::namespace::add_command_key;
use crate::tcl::sys::{self, private, public};
use crate::tcl::text::joined;
use crate::tcl::{Code, Command, Handler, Interp, Namespace, Nr, Obj, Res, text};
use std::rc::Rc;

impl Namespace {
    /// Creates a command. It replaces any of that name, and takes over its imports. `tail` is taken
    /// literally.
    pub fn create_command<H: Handler>(
        &self,
        interp: Interp,
        tail: &[u8],
        handler: Rc<H>,
    ) -> Res<Command> {
        let command = self.insert_command(interp, tail)?;
        // SAFETY: the command is new.
        unsafe { command.bind_handler(handler) };
        Ok(command)
    }

    /// The first step of [`Namespace::insert_command`]: an entry without a command, unless the name
    /// is taken or no command can be created.
    #[inline]
    fn new_entry(&self, interp: Interp, tail: &[u8]) -> Option<*mut sys::Tcl_HashEntry> {
        // SAFETY: the table of a living namespace is initialised.
        unsafe {
            let (table, mut is_new) = (&raw mut (*self.raw()).cmdTable, 0);
            let create = (*table)
                .createProc
                .filter(|_| self.is_alive() && (*interp.inner()).flags & sys::DELETED == 0)?;
            if let Some(entry) = add_command_key(table, tail) {
                return Some(entry);
            }
            let entry =
                joined(&[tail, b"\0"], |key| create(table, key.as_ptr().cast(), &mut is_new));
            (is_new != 0).then_some(entry)
        }
    }

    /// `TclCreateObjCommandInNs`, which the stubs do not offer. The caller binds the command.
    pub(in crate::tcl) fn insert_command(&self, interp: Interp, tail: &[u8]) -> Res<Command> {
        let (mut entry, mut imports) = (self.new_entry(interp, tail), SparedImports::default());
        if entry.is_none()
            && let Some(old) = self.command(tail)
        {
            imports = old.delete_for_successor(interp);
            entry = self.new_entry(interp, tail);
        }
        let Some(entry) = entry else {
            imports.delete(interp);
            let message = text![
                "can't create '",
                self.qualify(tail),
                "' while it or its namespace is being deleted"
            ];
            return Err(interp.fail("DELETED", message));
        };
        // SAFETY: the steps are Tcl's own.
        unsafe {
            let namespace = self.raw();
            let command: *mut sys::Command =
                public!(tcl_Alloc(size_of::<sys::Command>() as _)).cast();
            command.write(sys::Command {
                hPtr: entry,
                nsPtr: namespace,
                refCount: 1,
                proc_: sys::string_entry_point(),
                clientData: command.cast(),
                ..std::mem::zeroed()
            });
            (*entry).clientData = command.cast();
            if self.has_exports_or_path() {
                sys::xotcl_shim_invalidate_command_lookup(namespace);
            }
            for user in sys::nodes((*namespace).commandPathSourceList, |user| (*user).nextPtr) {
                if !(*user).nsPtr.is_null() {
                    (*(*user).creatorNsPtr).cmdRefEpoch += 1;
                }
            }
            // Only a resolver's answer can be cached where the next step does not reach.
            if (*namespace).cmdResProc.is_some() || interp.has_foreign_resolver() {
                (*namespace).cmdRefEpoch += 1;
            }
            if !self.is_global() && self.would_shadow(tail) {
                private!(tclResetShadowedCmdRefs(interp.raw(), command));
            }
            let command = Command::retain(command);
            imports.pass_to(&command, interp);
            Ok(command)
        }
    }
}

impl Command {
    /// The `Dispatch` of `TclNREvalObjv`: calls the command's function, past execution traces.
    pub fn call<'c>(&self, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        let (raw, interp) = (self.get(), nr.interp);
        let Some(function) = raw.nreProc.or(raw.objProc).filter(|_| !self.is_gone()) else {
            return Err(interp.deleted_command());
        };
        let data = raw.objClientData;
        interp.reset_result();
        interp.forget_rewriting();
        // SAFETY: the command is not gone, and the words live until its callbacks end.
        unsafe {
            let code = function(data, interp.raw(), sys::size(words.len()), words.as_ptr().cast());
            // Old extensions leave a string result, which Tcl's evaluator would convert.
            if sys::has_string_result(interp.inner()) {
                public!(tcl_GetObjResult(interp.raw()));
            }
            Code::check(code)
        }
    }
}
