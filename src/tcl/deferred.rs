//! Commands that get their contents when they are first used or looked at. The command itself is
//! there from the start and stays the same, so its name, imports and traces need no care.

use super::command::{Callable, is_bound_to};
use super::interp::swallow_panic;
use super::sys::{self, ClientData, public};
use super::{Code, Command, Interp, Namespace, Obj, Original, Res};
use super::{has_glob, intercept, split_name, text};
use std::cell::{Cell, OnceCell};
use std::ptr;
use std::rc::Rc;

/// What deferred commands will be. It tells them apart by the key that each was made with.
pub trait Completion {
    /// Must run no script, and leave the interpreter's result alone.
    fn complete(&self, command: Incomplete, key: u32);

    /// The command is being deleted without having been needed.
    fn discard(&self, _key: u32) {}
}

/// A deferred command while it is being completed.
pub struct Incomplete<'c>(pub(super) &'c Command);

/// The data of the delete function. That of the other functions is the command, which outlasts this.
struct Deferred {
    /// `None` once the command is being completed or discarded.
    completion: Cell<Option<Rc<dyn Completion>>>,
    key: u32,
}

impl Callable for Deferred {
    unsafe fn run(data: ClientData, interp: Interp, words: &[Obj]) -> Res {
        // SAFETY: `data` is the command, which is not gone. Its functions match its data.
        unsafe {
            let command = Command::retain(data.cast());
            command.complete();
            let raw = command.get();
            let function = raw.nreProc.filter(|_| !is_bound_to::<Deferred>(raw));
            let function = function.ok_or_else(|| interp.deleted_command())?;
            let count = sys::size(words.len());
            Code::check(function(raw.objClientData, interp.raw(), count, words.as_ptr().cast()))
        }
    }
}

#[inline(never)]
unsafe extern "C" fn discard(data: ClientData) {
    // SAFETY: Tcl calls this once. Without its completion, nobody else frees the record.
    unsafe {
        let record = &*data.cast::<Deferred>();
        swallow_panic(|| drop(record.completion.take().inspect(|it| it.discard(record.key))));
        drop(Box::from_raw(data.cast::<Deferred>()));
    }
}

impl Namespace {
    /// Like [`Namespace::create_command`], where [`Interp::can_defer_commands`].
    pub fn defer_command(
        &self,
        interp: Interp,
        tail: &[u8],
        (completion, key): (Rc<dyn Completion>, u32),
    ) -> Res<Command> {
        let command = self.insert_command(interp, tail)?;
        let record = Box::new(Deferred { completion: Some(completion).into(), key });
        // SAFETY: the command is new, and each function gets the data that it expects.
        unsafe {
            command.bind::<Deferred>(command.raw().cast(), Some(discard));
            (*command.raw()).deleteData = Box::into_raw(record).cast();
        }
        Ok(command)
    }
}

impl Command {
    /// To be called before anything is concluded from the command's functions or data.
    #[inline]
    pub(super) fn complete(&self) {
        if self.is_incomplete() {
            self.complete_deferred();
        }
    }

    /// Whether it has been deferred, and not been needed so far.
    #[inline]
    pub fn is_incomplete(&self) -> bool {
        is_bound_to::<Deferred>(self.get())
    }

    fn record(&self) -> Option<*mut Deferred> {
        let is_ours = ptr::fn_addr_eq(self.get().deleteProc?, discard as unsafe extern "C" fn(_));
        (is_ours && !self.is_gone()).then(|| self.get().deleteData.cast())
    }

    #[cold]
    fn complete_deferred(&self) {
        let Some(record) = self.record() else { return };
        // SAFETY: no script runs, so the record lasts until the command has let go of it.
        unsafe {
            let Some(completion) = (*record).completion.take() else { return };
            completion.complete(Incomplete(self), (*record).key);
            if self.record().is_none() {
                drop(Box::from_raw(record));
            }
        }
    }
}

impl Incomplete<'_> {
    pub fn command(&self) -> &Command {
        self.0
    }

    /// Ends the work of [`Namespace::create_command`].
    pub fn handle_with<H: super::Handler>(self, handler: Rc<H>) {
        // SAFETY: the command's present data is ours to free.
        unsafe { self.0.bind_handler(handler) }
    }
}

/// Tcl's commands that look into the proc which one of their first two arguments names.
const LOOKING_INTO_PROCS: [&str; 5] = [
    "::tcl::info::args",
    "::tcl::info::body",
    "::tcl::info::default",
    "::tcl::unsupported::disassemble",
    "::tcl::unsupported::getbytecode",
];

fn complete_named(interp: Interp, words: &[Obj], _: Original) -> Option<Res> {
    for name in words.iter().skip(1).take(2) {
        interp.find_command_once(name.bytes()).inspect(|it| it.clone().origin().complete());
    }
    None
}

/// Completes all that `info procs` could list.
fn complete_matching(interp: Interp, words: &[Obj], _: Original) -> Option<Res> {
    let pattern = words.get(1).map_or(&b"*"[..], Obj::bytes);
    let (outer, tail) =
        split_name(pattern).map_or((None, pattern), |(outer, tail)| (Some(outer), tail));
    let namespace = match outer.map(|outer| text![outer, "::"]) {
        // SAFETY: Tcl returns null or a live namespace.
        Some(name) => unsafe {
            let (context, flags) = (ptr::null_mut(), sys::TCL_NAMESPACE_ONLY);
            Namespace::try_retain(
                public!(tcl_FindNamespace(interp.raw(), name.c_str(), context, flags)).cast(),
            )?
        },
        None => interp.current_namespace(),
    };
    let (mut commands, glob) = (Vec::from_iter(namespace.command(tail)), Obj::new(tail));
    if has_glob(tail) {
        commands = namespace.commands();
    }
    for command in commands {
        let origin = command.clone().origin();
        if origin.is_incomplete() && command.tail_matches(&glob) {
            origin.complete();
        }
    }
    None
}

impl Interp {
    /// Has Tcl's commands complete the procs that they look at. That fails if a script has replaced one.
    pub fn can_defer_commands(self) -> bool {
        let prepare = || {
            LOOKING_INTO_PROCS.iter().all(|name| intercept(self, name, complete_named))
                && intercept(self, "::tcl::info::procs", complete_matching)
        };
        self.with_associated(c"XOTcl deferred commands", |it: &OnceCell<bool>| {
            *it.get_or_init(prepare)
        })
    }
}
