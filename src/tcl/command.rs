//! Commands: finding, creating and calling them.

use super::counted::counted;
use super::engine::key_of;
use super::interp::swallow_panic;
use super::sys::{self, ClientData, Tcl_Interp, Tcl_Obj, WordCount, private, public};
use super::text::may_begin_match;
use super::{Code, Interp, Key, Namespace, Nr, Obj, Res, catch_panic, glob_match};
use std::ffi::c_int;
use std::ptr::{self, NonNull};
use std::rc::Rc;
use std::sync::OnceLock;

pub type ObjProc =
    unsafe extern "C" fn(ClientData, *mut Tcl_Interp, WordCount, *const *mut Tcl_Obj) -> c_int;

/// Our bit in a command's flags: it is about to be deleted, and not to make room for another.
pub(super) const ANNOUNCED: c_int = 1 << 28;

/// Tcl's `CMD_DEAD`, a bit that the first releases we support leave unused.
const DEAD: c_int = 0x40;

/// Any of these flags tells that a command's deletion has begun. `CMD_DYING` alone does not: if Tcl
/// cannot find a dying command by name, it clears that bit in mistake for that of an `enter` trace.
pub(super) const DELETION: c_int = sys::CMD_DYING | ANNOUNCED | DEAD;

/// The Rust side of a command.
pub trait Handler: Sized + 'static {
    /// Whether a [deferred command](super::Completion) can turn out to have one.
    const IS_DEFERRABLE: bool = false;

    /// `words` begins with the command's name.
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res;

    /// The command is being deleted. It can still be found by name.
    fn deleted(_this: Rc<Self>) {}
}

/// A reference that keeps a command's memory, though the command may be deleted.
#[derive(PartialEq, Eq)]
pub struct Command(NonNull<sys::Command>);

counted!(pub(super) Command, sys::Command, |raw: *mut _| public!(tcl_Free(raw as _)));

/// A kind of command, which is known by its function: [`call`].
pub(super) trait Callable {
    /// # Safety
    /// `data` is that of such a command, which is not gone. The words last until the callbacks end.
    unsafe fn run(data: ClientData, interp: Interp, words: &[Obj]) -> Res;
}

/// # Safety
/// `data` is a counted `H`.
#[inline]
pub(super) unsafe fn handler_in<H>(data: ClientData) -> Rc<H> {
    // SAFETY: the caller's promise.
    Rc::clone(&std::mem::ManuallyDrop::new(unsafe { Rc::from_raw(data.cast()) }))
}

impl<H: Handler> Callable for H {
    #[inline]
    unsafe fn run(data: ClientData, interp: Interp, words: &[Obj]) -> Res {
        // SAFETY: the command holds a count on `data`.
        H::call(unsafe { handler_in(data) }, Nr::new(interp), words)
    }
}

#[inline(never)]
pub(super) unsafe extern "C" fn call<C: Callable>(
    data: ClientData,
    interp: *mut Tcl_Interp,
    count: WordCount,
    words: *const *mut Tcl_Obj,
) -> c_int {
    // SAFETY: Tcl passes the command's data, and keeps the words until the callbacks end.
    unsafe {
        let interp = Interp::from_raw(interp);
        let words = std::slice::from_raw_parts(words.cast(), count as usize);
        catch_panic(interp, || C::run(data, interp, words))
    }
}

/// Whether [`Command::bind`] has made it a `C`.
#[inline]
pub(super) fn is_bound_to<C: Callable>(command: &sys::Command) -> bool {
    command.nreProc.is_some_and(|function| ptr::fn_addr_eq(function, call::<C> as ObjProc))
}

/// The entry for callers that cannot run callbacks themselves.
unsafe extern "C" fn call_to_end<C: Callable>(
    data: ClientData,
    interp: *mut Tcl_Interp,
    count: WordCount,
    words: *const *mut Tcl_Obj,
) -> c_int {
    // SAFETY: Tcl passes what it would to the function.
    unsafe {
        Code::raw(Interp::from_raw(interp).run(|nr| {
            nr.boundary()?;
            Code::check(call::<C>(data, interp, count, words))
        }))
    }
}

unsafe extern "C" fn delete<H: Handler>(data: ClientData) {
    // SAFETY: Tcl calls this once; the count ends only when the handler has returned.
    let this = unsafe { Rc::from_raw(data.cast::<H>()) };
    swallow_panic(|| H::deleted(this.clone()));
}

/// The function by which our scheme of resolvers is recognised.
pub(super) static OUR_RESOLVER: OnceLock<sys::Tcl_ResolveCmdProc> = OnceLock::new();

impl Interp {
    /// Whether another extension resolves commands. Our answers depend on no command's name.
    pub(super) fn has_foreign_resolver(self) -> bool {
        let is_ours = |function: sys::Tcl_ResolveCmdProc| {
            let ours = OUR_RESOLVER.get().copied().flatten();
            function.zip(ours).is_some_and(|(function, ours)| ptr::fn_addr_eq(function, ours))
        };
        // SAFETY: the schemes of an interpreter form a list.
        unsafe { (*self.inner()).resolverPtr.as_ref() }
            .is_some_and(|first| !first.nextPtr.is_null() || !is_ours(first.cmdResProc))
    }

    /// Resolves a command name as a call in the current namespace would.
    #[inline]
    pub fn find_command(self, name: &Obj) -> Option<Command> {
        if !name.has_type(c"cmdName") {
            return self.search_command(name);
        }
        // SAFETY: Tcl returns null or a live command.
        unsafe {
            Command::try_retain(public!(tcl_GetCommandFromObj(self.raw(), name.raw())).cast())
        }
    }

    #[inline(never)]
    fn search_command(self, name: &Obj) -> Option<Command> {
        if let Some(found) = self.find_absolute(name.bytes())
            // Tcl had better remember the command in the value.
            && (found.is_none() || !name.has_type(c""))
        {
            return found;
        }
        // SAFETY: Tcl returns null or a live command.
        unsafe {
            // The cached lookup would replace any other representation of the value.
            let raw = match name.has_type(c"") {
                true => public!(tcl_GetCommandFromObj(self.raw(), name.raw())),
                false => public!(tcl_FindCommand(self.raw(), name.c_str(), ptr::null_mut(), 0)),
            };
            Command::try_retain(raw.cast())
        }
    }

    /// Like [`Interp::find_command`], for a name that will not be looked up again.
    pub fn find_command_once(self, name: &[u8]) -> Option<Command> {
        self.find_absolute(name).unwrap_or_else(|| self.find_command(&Obj::new(name)))
    }

    /// `Tcl_FindCommand` for a plainly qualified name, unless another extension has a say.
    #[inline(never)]
    fn find_absolute(self, name: &[u8]) -> Option<Option<Command>> {
        // SAFETY: the frame in view holds its namespace.
        let local_resolver = unsafe { (*(*self.frame().raw()).nsPtr).cmdResProc };
        if !name.starts_with(b"::") || self.has_foreign_resolver() || local_resolver.is_some() {
            return None;
        }
        Some(self.follow_qualifiers(name)?.and_then(|(namespace, tail)| namespace.command(tail)))
    }

    /// Resolves a command name as a call in `namespace` would.
    pub fn find_command_from(self, name: &Obj, namespace: &Namespace) -> Option<Command> {
        if *namespace == self.current_namespace() {
            return self.find_command(name);
        }
        // SAFETY: the namespace is usable; Tcl returns null or a live command.
        unsafe {
            let context = namespace.usable(self).cast();
            let raw = public!(tcl_FindCommand(self.raw(), name.c_str(), context, 0));
            Command::try_retain(raw.cast())
        }
    }
}

impl Namespace {
    pub fn command(&self, tail: &[u8]) -> Option<Command> {
        // SAFETY: the table maps to live commands.
        self.find(&self.get().cmdTable, tail).map(|raw| unsafe { Command::retain(raw.cast()) })
    }

    /// Like [`Namespace::command`], for a name that is looked for in many namespaces.
    pub fn command_by(&self, key: Key) -> Option<Command> {
        // SAFETY: the table maps to live commands.
        self.find_by(&self.get().cmdTable, key).map(|raw| unsafe { Command::retain(raw.cast()) })
    }

    /// Whether a command `tail` in here would hide another from some enclosing namespace: whether
    /// a relative name for it also leads somewhere from the global one.
    pub(super) fn would_shadow(&self, tail: &[u8]) -> bool {
        let mut trail = smallvec::SmallVec::<[Namespace; 4]>::new();
        let mut global = self.clone();
        while let Some(parent) = global.parent() {
            trail.push(std::mem::replace(&mut global, parent));
        }
        let leads_somewhere = |steps: &[Namespace]| {
            let end = steps.iter().rev().try_fold(global.clone(), |at, step| at.child(step.tail()));
            end.is_some_and(|end| end.command(tail).is_some())
        };
        // A namespace that is being deleted has lost its way to the global one.
        !global.is_global() || (0..trail.len()).any(|length| leads_somewhere(&trail[..length]))
    }

    /// Shows `look` the names of the commands. It must leave the namespace alone.
    #[inline]
    pub fn each_command_name(&self, mut look: impl FnMut(&[u8])) {
        // SAFETY: the table has string keys, and does not change meanwhile.
        unsafe {
            sys::entries(&self.get().cmdTable).for_each(|entry| look(key_of(entry).to_bytes()))
        }
    }

    /// All commands, in the order of `info commands`.
    pub fn commands(&self) -> Vec<Command> {
        // SAFETY: the table maps to live commands.
        self.all_in(&self.get().cmdTable, |raw| unsafe { Command::retain(raw.cast()) })
    }
}

impl Command {
    /// # Safety
    /// The command is new or being completed, and the functions accept `data`.
    pub(super) unsafe fn bind<C: Callable>(
        &self,
        data: ClientData,
        delete: sys::Tcl_CmdDeleteProc,
    ) {
        // SAFETY: the caller's promise.
        let raw = unsafe { &mut *self.raw() };
        raw.objProc = Some(call_to_end::<C>);
        raw.nreProc = Some(call::<C>);
        (raw.objClientData, raw.deleteProc, raw.deleteData) = (data, delete, data);
    }

    /// # Safety
    /// As for [`Command::bind`].
    #[inline]
    pub(super) unsafe fn bind_handler<H: Handler>(&self, handler: Rc<H>) {
        // SAFETY: the functions match the data, whose count `delete` gives back.
        unsafe { self.bind::<H>(Rc::into_raw(handler).cast_mut().cast(), Some(delete::<H>)) }
    }

    /// Whether its deletion has begun.
    #[inline]
    pub fn is_deleted(&self) -> bool {
        self.get().flags & DELETION != 0 || self.get().hPtr.is_null()
    }

    /// Whether its data may have been freed. Tcl clears `objProc` then, but a coroutine never has one.
    #[inline]
    pub(super) fn is_gone(&self) -> bool {
        self.get().objProc.is_none() && self.is_deleted()
    }

    /// Whether it can be found in its namespace: neither gone nor hidden by `interp hide`.
    #[inline]
    pub fn is_exposed(&self) -> bool {
        let raw = self.get();
        // SAFETY: a command with an entry has a live namespace.
        !raw.hPtr.is_null() && unsafe { (*raw.hPtr).tablePtr == &raw mut (*raw.nsPtr).cmdTable }
    }

    /// Whether a call must go through Tcl's evaluator for `trace add execution` to see it.
    #[inline]
    pub fn is_traced(&self, interp: Interp) -> bool {
        // SAFETY: the interpreter is live.
        self.get().flags & sys::CMD_HAS_EXEC_TRACES != 0
            || unsafe { !(*interp.inner()).tracePtr.is_null() }
    }

    /// Changes when it is renamed, hidden or deleted, and at some other times.
    #[inline]
    pub fn epoch(&self) -> i64 {
        self.get().cmdEpoch as _
    }

    /// Its namespace, unless it has lost its name.
    pub fn namespace(&self) -> Option<Namespace> {
        let raw = self.get();
        // SAFETY: a command with an entry has a live namespace.
        (!raw.hPtr.is_null()).then(|| unsafe { Namespace::retain(raw.nsPtr) })
    }

    /// Looks at its name in the namespace. `look` must not rename or delete it.
    #[inline]
    pub(super) fn with_tail<T>(&self, look: impl FnOnce(&[u8]) -> T) -> T {
        let entry = self.get().hPtr;
        // SAFETY: the entry is live while the command has that name.
        look(if entry.is_null() { b"" } else { unsafe { key_of(entry).to_bytes() } })
    }

    /// Whether its name in the namespace matches.
    pub fn tail_matches(&self, pattern: &Obj) -> bool {
        self.with_tail(|tail| glob_match(pattern, tail))
    }

    /// False if nothing that begins with that name matches.
    pub fn tail_may_begin(&self, pattern: &Obj) -> bool {
        self.with_tail(|tail| may_begin_match(pattern.bytes(), tail))
    }

    pub fn has_tail(&self, name: &Obj) -> bool {
        self.with_tail(|tail| tail == name.bytes())
    }

    pub fn tail(&self) -> Obj {
        self.with_tail(|tail| Obj::new(tail))
    }

    pub fn full_name(&self) -> Obj {
        let qualified = |namespace: Namespace| self.with_tail(|tail| namespace.qualify(tail));
        self.namespace().map_or_else(|| Obj::new(""), qualified)
    }

    /// The command that this one was imported from, or itself.
    #[inline]
    pub fn origin(self) -> Command {
        if self.is_gone() {
            return self;
        }
        // SAFETY: the command is not gone; Tcl returns null or a live command.
        unsafe {
            let original = private!(tclGetOriginalCommand(self.raw().cast()));
            if original.is_null() { self } else { Command::retain(original.cast()) }
        }
    }

    /// The handler, if the command was created with one of this type and is not gone.
    #[inline]
    pub fn handler<H: Handler>(&self) -> Option<Rc<H>> {
        if H::IS_DEFERRABLE {
            self.complete();
        }
        let raw = self.get();
        // SAFETY: only `bind_handler` installs that function, with a counted `H`.
        (raw.objProc.is_some() && is_bound_to::<H>(raw))
            .then(|| unsafe { handler_in(raw.objClientData) })
    }

    /// For a function that Tcl calls during the deletion: see [`DELETION`].
    #[inline]
    pub(super) fn confirm_dying(&self) {
        // SAFETY: we hold a reference.
        unsafe { (*self.raw()).flags |= sys::CMD_DYING };
    }

    /// Whether Tcl's `info` takes it for a proc, by the test of `TclIsProc`.
    #[inline]
    pub fn is_proc(&self) -> bool {
        self.complete();
        // SAFETY: the stubs are initialised.
        let of_procs = unsafe { (*sys::tclIntStubsPtr).tclProcDeleteProc };
        self.get().deleteProc.zip(of_procs).is_some_and(|(own, other)| ptr::fn_addr_eq(own, other))
    }

    /// Whether it has traces for its deletion or renaming, as the procs of methods have.
    #[inline]
    pub fn has_traces(&self) -> bool {
        !self.get().tracePtr.is_null()
    }

    /// Whether deleting it could run a script of the user's.
    pub fn has_traces_or_imports(&self) -> bool {
        self.has_traces() || !self.get().importRefPtr.is_null()
    }
}
