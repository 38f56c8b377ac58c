//! Procedure bodies: Tcl compiles and runs them, in frames that we push.

use super::bytecode::Bytecode;
use super::colon::{Field, with_lexicon};
use super::compile::with_compilers;
use super::engine::{QuickCall, find_local, locals, name_of, require_local};
use super::interp::swallow_panic;
use super::location::Location;
use super::proc_owner::OwnedBy;
use super::shortcut::{ARRAY_LOCAL, Opening};
use super::sys::{self, Tcl_Interp, Tcl_Obj, private, public};
use super::{Code, Command, Incomplete, Interp, Lexicon, Namespace, Obj, ProcOwner, Res, text};
use std::cell::{Cell, OnceCell, RefCell, UnsafeCell};
use std::ffi::c_int;
use std::ptr::{self, NonNull};
use std::rc::Rc;

/// The name of the hidden local for inputs that no script sees.
const UNSEEN_LOCAL: &[u8] = b"xotcl unseen";

/// A counted Tcl procedure, with the namespace it runs in. `adopt` takes over one reference to `raw`.
#[xotcl_macros::constructor(unsafe adopt(raw, home, inputs, log))]
pub struct Proc {
    raw: NonNull<sys::Proc>,
    home: Namespace,
    /// Keeps `cmdPtr` and its namespace readable after the command is deleted.
    anchor: Cell<Option<(Command, Namespace)>>,
    inputs: Inputs,
    /// The places of the inputs among the compiled locals.
    pub(super) places: UnsafeCell<Box<[u32]>>,
    /// The places for earlier bytecode, where they differed: a frame may be being filled in by them.
    former_places: OnceCell<Box<FormerPlaces>>,
    /// The place of the hidden local for the shortcut array, if the bytecode uses it.
    pub(super) shortcut_array: Cell<Option<u32>>,
    pub(super) opening: Cell<Option<Opening>>,
    /// The locals that stand for instance variables, if there is a lexicon.
    pub(super) fields: UnsafeCell<Box<[Field]>>,
    lexicon: Option<Rc<Lexicon>>,
    /// The bytecode for which those places hold.
    compiled: Bytecode,
    /// Known once that bytecode has run.
    pub(super) quick_call: UnsafeCell<Option<QuickCall>>,
    /// Whether [`Proc::install`] has made it a command.
    installed: Cell<bool>,
    /// Adds the procedure's line to `errorInfo`.
    pub(super) log: Logger,
    twin: OnceCell<Box<Proc>>,
    /// `None` for a plain proc too: see [`Proc::located`].
    pub location: Option<Rc<Location>>,
}

/// Few procedures have any, so the others pay for only a pointer.
type FormerPlaces = RefCell<Vec<Box<[u32]>>>;

/// Names the variables that the caller fills in, if there are any. No script sees one whose name is
/// empty. It must run no script.
pub type Inputs = Option<Rc<dyn Fn() -> Vec<Obj>>>;

pub(super) type Logger = unsafe extern "C" fn(*mut Tcl_Interp, *mut Tcl_Obj);

impl Proc {
    /// Without a location, it gets that of the running command. `skipped_lines` is added to the line numbers in `errorInfo`, up to two.
    pub fn new(
        interp: Interp,
        home: Namespace,
        (name, formals, body): (&Obj, &Obj, &Obj),
        inputs: Inputs,
        (location, skipped_lines): (Option<Rc<Location>>, u8),
    ) -> Res<Proc> {
        let log = [log::<0>, log::<1>, log::<2>][usize::from(skipped_lines.min(2))];
        let location = location.or_else(|| Location::of_definition(interp, Some(body)));
        Proc::create(interp, home, (name, formals, body), inputs, log, location)
    }

    fn create(
        interp: Interp,
        home: Namespace,
        (name, formals, body): (&Obj, &Obj, &Obj),
        inputs: Inputs,
        log: Logger,
        location: Option<Rc<Location>>,
    ) -> Res<Proc> {
        // Tcl copies a body that is shared, so that the bytecode is ours alone. It takes an unshared
        // one as it is, and leaves its string deferred.
        let own = if body.has_type(c"procbody") {
            Some(Obj::new(body.bytes()))
        } else {
            body.deferred_copy()
        };
        let (body, mut raw) = (own.unwrap_or_else(|| body.clone()), ptr::null_mut());
        // SAFETY: all arguments are live; on success we own the one reference to `raw`.
        unsafe {
            let namespace = home.usable(interp);
            Code::check(private!(tclCreateProc(
                interp.raw(),
                namespace,
                name.c_str(),
                formals.raw(),
                body.raw(),
                &mut raw
            )))?;
            (*raw).cmdPtr = ptr::null_mut();
            if let Some(location) = &location {
                location.assign_to(interp, raw);
            }
            let mut procedure = Proc::adopt(NonNull::new_unchecked(raw), home, inputs, log);
            procedure.location = location;
            Ok(procedure)
        }
    }

    /// Whether Tcl takes these formal arguments. They stay as they are.
    pub fn accepts(interp: Interp, formals: &Obj) -> bool {
        let (empty, formals) = (interp.empty(), formals.with_text(|text| Obj::new(text)));
        let text = (&empty, &formals, &empty);
        Proc::create(interp, interp.global_namespace(), text, None, log::<0>, None).is_ok()
    }

    /// The procedure behind a command made by Tcl's `proc`.
    pub fn of(command: &Command) -> Option<Proc> {
        let namespace = command.namespace()?;
        command.complete();
        // SAFETY: the command is not gone, so neither is its procedure.
        unsafe {
            let raw = private!(tclIsProc(command.raw()));
            if raw.is_null() || (*raw).cmdPtr != command.raw() {
                return None;
            }
            (*raw).refCount += 1;
            let procedure =
                Proc::adopt(NonNull::new_unchecked(raw), namespace.clone(), None, log::<0>);
            procedure.anchor.set(Some((command.clone(), namespace)));
            Some(procedure)
        }
    }

    /// Makes the procedure a command that Tcl's `info` takes for a proc. Its delete function must
    /// then be Tcl's, so a command trace holds `owner`.
    pub fn install<O: ProcOwner>(
        &self,
        interp: Interp,
        namespace: &Namespace,
        tail: &[u8],
        owner: Rc<O>,
    ) -> Res {
        self.install_as(interp, Incomplete(&namespace.insert_command(interp, tail)?), owner);
        Ok(())
    }

    /// [`Proc::install`] for a command that has been deferred.
    pub fn install_as<O: ProcOwner>(&self, interp: Interp, command: Incomplete, owner: Rc<O>) {
        let command = command.command();
        // SAFETY: the command takes a reference to the procedure.
        unsafe {
            let raw = self.raw.as_ptr();
            (*raw).refCount += 1;
            (*raw).cmdPtr = command.raw();
            command.bind::<OwnedBy<O>>(raw.cast(), (*sys::tclIntStubsPtr).tclProcDeleteProc);
        }
        command.attach_in_time(interp, owner);
        self.installed.set(true);
        let namespace = command.namespace().unwrap_or_else(|| self.home.clone());
        self.anchor.set(Some((command.clone(), namespace)));
    }

    /// Whether [`Proc::of`] would find this one behind the command now.
    #[inline]
    pub fn is_behind(&self, command: &Command) -> bool {
        let raw = command.get();
        !command.is_deleted()
            && (raw.objClientData, raw.nsPtr) == (self.raw().cast(), self.home.raw())
    }

    /// The same procedure, in whose body the colon counts if there is a lexicon.
    pub fn with_lexicon(mut self, lexicon: Option<Rc<Lexicon>>) -> Proc {
        self.lexicon = lexicon;
        self
    }

    pub fn lexicon(&self) -> Option<&Rc<Lexicon>> {
        self.lexicon.as_ref()
    }

    /// Has the next call compile a body with the colon anew, as a method or as a plain proc.
    pub fn recompile_if_colons(&self) {
        // SAFETY: calls in progress hold their bytecode, and the cache of its locals.
        unsafe {
            if locals(self.raw()).any(|local| super::after_colon(name_of(local)).is_some()) {
                let body = Obj::retain((*self.raw()).bodyPtr);
                body.bytes();
                sys::xotcl_shim_free_internal_rep(body.raw());
            }
        }
    }

    /// Runs `enter`, which pushes the frame of a plain proc that is to run as a method.
    pub fn as_method<T>(&self, enter: impl FnOnce() -> T) -> T {
        with_lexicon(self.lexicon.as_deref(), enter)
    }

    pub fn located(&self, interp: Interp) -> Option<Rc<Location>> {
        self.location.clone().or_else(|| Location::of_procedure(interp, self.raw()).map(Rc::new))
    }

    /// The bytecode that the body has. A method's is compiled if need be.
    pub(super) fn bytecode(&self, interp: Interp) -> Option<*mut sys::ByteCode> {
        // SAFETY: the procedure holds its body, and the namespace is usable.
        unsafe {
            let body = Obj::retain((*self.raw()).bodyPtr);
            if body.has_type(c"bytecode") {
                return Some((*body.raw()).internalRep.twoPtrValue.ptr1.cast());
            }
            let compile = || self.compile(interp, self.home.usable(interp), &interp.empty()).ok();
            let may_compile = self.installed.get() && interp.can_evaluate();
            may_compile.then(|| interp.preserving_result(compile))?
        }
    }

    /// Shows `look` the text of the body.
    pub fn with_body<T>(&self, look: impl FnOnce(&[u8]) -> T) -> T {
        // SAFETY: the procedure holds its body.
        unsafe { Obj::retain(self.raw.as_ref().bodyPtr) }.with_text(look)
    }

    pub fn home(&self) -> &Namespace {
        &self.home
    }

    /// A copy of the body: the original must not lose its bytecode.
    pub fn body(&self) -> Obj {
        // SAFETY: the procedure holds its body.
        let body = unsafe { Obj::retain(self.raw.as_ref().bodyPtr) };
        body.deferred_copy().unwrap_or_else(|| Obj::new(body.bytes()))
    }

    /// The formal arguments, with their defaults.
    pub fn formals(&self) -> Vec<(Obj, Option<Obj>)> {
        // SAFETY: the arguments are the first locals, and never change.
        unsafe {
            let arguments = locals(self.raw.as_ptr()).take(self.raw.as_ref().numArgs as usize);
            arguments
                .map(|local| (Obj::new(name_of(local)), Obj::try_retain((*local).defValuePtr)))
                .collect()
        }
    }

    /// The formal arguments as `proc` takes them.
    pub fn formals_list(&self) -> Obj {
        self.formals()
            .into_iter()
            .map(|(name, default)| [name].into_iter().chain(default).collect())
            .collect()
    }

    #[inline]
    pub(super) fn raw(&self) -> *mut sys::Proc {
        self.raw.as_ptr()
    }

    /// The same procedure without shortcuts, which need a record.
    pub(super) fn twin(&self, interp: Interp) -> Res<&Proc> {
        self.twin_with(interp, || (self.home.clone(), self.formals_list(), self.inputs.clone()))
    }

    /// The same body as a plain proc of the namespace that has its command, in place of the
    /// [`Proc::twin`].
    pub fn plain_twin(&self, interp: Interp, formals: impl FnOnce() -> Obj) -> Res<&Proc> {
        self.twin_with(interp, || {
            let anchor = self.anchor.take();
            let home = anchor.as_ref().map_or(&self.home, |(_, namespace)| namespace).clone();
            self.anchor.set(anchor);
            (home, formals(), None)
        })
    }

    fn twin_with(
        &self,
        interp: Interp,
        differences: impl FnOnce() -> (Namespace, Obj, Inputs),
    ) -> Res<&Proc> {
        if let Some(twin) = self.twin.get() {
            return Ok(twin);
        }
        let (home, formals, inputs) = differences();
        // SAFETY: the procedure holds its body, which Tcl copies with its continuation lines.
        let body = unsafe { Obj::retain((*self.raw()).bodyPtr) };
        let twin = Proc::create(
            interp,
            home,
            (&interp.empty(), &formals, &body),
            inputs,
            self.log,
            self.located(interp),
        )?;
        // SAFETY: our anchor outlives the twin.
        unsafe { (*twin.raw()).cmdPtr = (*self.raw()).cmdPtr };
        Ok(self.twin.get_or_init(|| Box::new(twin)))
    }

    /// The bytecode, compiled anew unless it is current by the test of `TclPushProcCallFrame`.
    ///
    /// # Safety
    /// `namespace` is not dead.
    #[inline(always)]
    pub(super) unsafe fn prepare(
        &self,
        interp: Interp,
        namespace: *mut sys::Namespace,
        name: &Obj,
    ) -> Res<*mut sys::ByteCode> {
        // SAFETY: the procedure holds its body, and we hold the bytecode.
        unsafe {
            let current = self.compiled.still_in((*self.raw()).bodyPtr).filter(|&code| {
                (*code).compileEpoch == (*interp.inner()).compileEpoch
                    && (*code).nsPtr == namespace
                    && (*code).nsEpoch == (*namespace).resolverEpoch
            });
            match current {
                Some(code) => Ok(code),
                None => self.compile(interp, namespace, name),
            }
        }
    }

    /// # Safety
    /// `namespace` is not dead.
    #[cold]
    unsafe fn compile(
        &self,
        interp: Interp,
        namespace: *mut sys::Namespace,
        name: &Obj,
    ) -> Res<*mut sys::ByteCode> {
        let raw = self.raw.as_ptr();
        // SAFETY: locals are added only to bytecode that has not run, which has no cache of them.
        unsafe {
            *self.quick_call.get() = None;
            let body = (*raw).bodyPtr;
            let inputs = self.inputs.as_ref().map_or_else(Vec::new, |names| names());
            if !inputs.is_empty() {
                // A deferred string would go with its representation.
                public!(tcl_GetString(body));
                sys::xotcl_shim_free_internal_rep(body);
            }
            let what = c"body of proc".as_ptr();
            let compile = || {
                private!(tclProcCompileProc(interp.raw(), raw, body, namespace, what, name.c_str()))
            };
            Code::check(with_lexicon(self.lexicon.as_deref(), || match self.installed.get() {
                true => with_compilers(interp, &Namespace::retain(namespace), compile),
                false => compile(),
            }))?;
            if self.lexicon.is_some() {
                let code = (*body).internalRep.twoPtrValue.ptr1.cast::<sys::ByteCode>();
                let is_settled = !self.installed.get()
                    && (*code).flags & sys::TCL_BYTECODE_RESOLVE_VARS as u32 == 0;
                *self.fields.get() = Field::all_of(raw, is_settled);
            }
            let place = |name: &Obj| match name.is_empty() {
                true => require_local(raw, UNSEEN_LOCAL, sys::VAR_TEMPORARY),
                false => require_local(raw, name.bytes(), 0),
            };
            let places = inputs.iter().map(place).collect();
            if *self.places.get() != places {
                let former = self.places.get().replace(places);
                if !former.is_empty() {
                    self.former_places.get_or_init(Box::default).borrow_mut().push(former);
                }
            }
            self.shortcut_array.set(find_local(raw, ARRAY_LOCAL, sys::VAR_TEMPORARY));
            let code = self.compiled.follow(body);
            self.opening.set(Opening::of(code));
            Ok(code)
        }
    }
}

impl Drop for Proc {
    fn drop(&mut self) {
        // SAFETY: gives back our reference.
        unsafe { private!(tclProcDeleteProc(self.raw.as_ptr().cast())) }
    }
}

impl Command {
    /// Whether it is a plain proc that can go without a script being run.
    pub fn is_untraced_proc(&self) -> bool {
        self.get().tracePtr.is_null() && Proc::of(self).is_some()
    }
}

unsafe extern "C" fn log<const SKIPPED: c_int>(interp: *mut Tcl_Interp, name: *mut Tcl_Obj) {
    // SAFETY: Tcl passes live arguments.
    let (interp, name, line) =
        unsafe { (Interp::from_raw(interp), Obj::retain(name), public!(tcl_GetErrorLine(interp))) };
    let line = (line + SKIPPED).to_string();
    swallow_panic(|| {
        let name = shortened(name.bytes());
        interp.add_error_info(&text!["\n    (procedure \"", name, "\" line ", line, ")"])
    });
}

/// As Tcl's `MakeProcError` cuts a name.
fn shortened(name: &[u8]) -> Obj {
    const LIMIT: usize = 60;
    if name.len() <= LIMIT {
        return Obj::new(name);
    }
    let end = (0..=LIMIT).rfind(|&end| name[end] & 0xc0 != 0x80).unwrap_or(0);
    text![&name[..end], "..."]
}
