//! The colon: `:name` as a variable or a command, through Tcl's resolvers.
//!
//! A method's compiled locals are linked as its frame is entered ([`Field`]), and its commands are
//! resolved once, as it is compiled ([`Lexicon`]). The resolvers serve all other code.

use super::engine::{locals, name_of};
use super::interp::swallow_panic;
use super::sys::{self, Hash, Tcl_Interp, Tcl_Namespace, Tcl_ResolvedVarInfo, private};
use super::{Command, Frame, Interp, Key, Namespace, Obj, Stack, Var, Vars, split_name};
use std::cell::Cell;
use std::ffi::{CStr, c_char, c_int};
use std::ptr;
use std::rc::Rc;

const SCHEME: &CStr = c"XOTcl colon";

/// What follows the colon, if `name` begins with exactly one.
#[inline(always)]
pub fn after_colon(name: &[u8]) -> Option<&[u8]> {
    name.strip_prefix(b":").filter(|rest| !rest.starts_with(b":"))
}

/// The commands that the bodies of a language find ahead of their namespace's.
pub struct Lexicon {
    /// Stands for every name that begins with a colon.
    pub colon: Command,
    pub namespace: Option<Namespace>,
}

impl Lexicon {
    fn find(&self, name: &[u8]) -> Option<Command> {
        match after_colon(name) {
            Some(_) => Some(self.colon.clone()).filter(Command::is_exposed),
            None => self.namespace.as_ref().filter(|home| home.is_alive())?.command(name),
        }
    }
}

/// Says what the colon means for the code that is running. Neither function may run a script.
pub trait Resolver: 'static {
    fn lexicon(stack: Stack) -> Option<Rc<Lexicon>>;
    /// Tcl takes no reference, so the resolver must hold one until it is asked again.
    fn variable(stack: Stack, name: &[u8]) -> Option<Var>;
}

thread_local! {
    /// The lexicon of the body that is being compiled, which has no frame yet.
    static COMPILING: Cell<*const Lexicon> = const { Cell::new(ptr::null()) };
}

/// Runs `compile`, which evaluates no script, with the commands of `lexicon` in view.
pub(super) fn with_lexicon<T>(lexicon: Option<&Lexicon>, compile: impl FnOnce() -> T) -> T {
    let outer = COMPILING.replace(lexicon.map_or(ptr::null(), ptr::from_ref));
    let outcome = swallow_panic(compile);
    COMPILING.set(outer);
    outcome.expect("the compiler returns")
}

/// A compiled local that stands for an instance variable.
pub(super) struct Field {
    name: Obj,
    hash: Hash,
    place: u32,
}

impl Field {
    /// # Safety
    /// `procedure` has just been compiled.
    pub(super) unsafe fn all_of(procedure: *mut sys::Proc) -> Box<[Field]> {
        // SAFETY: the caller's promise.
        unsafe {
            let field = |(place, local): (usize, *mut sys::CompiledLocal)| {
                let is_plain = (*local).flags & (sys::VAR_ARGUMENT | sys::VAR_TEMPORARY) == 0;
                let name = variable_name(name_of(local)).filter(|_| is_plain)?;
                Some(Field { name: Obj::new(name), hash: sys::hash(name), place: place as u32 })
            };
            locals(procedure).enumerate().filter_map(field).collect()
        }
    }

    #[inline(always)]
    pub(super) fn link(&self, vars: Vars, frame: Frame) {
        let key = Key::hashed(self.name.bytes(), self.hash);
        if let Some(var) = vars.require_keyed(&self.name, key) {
            var.link_local(frame, self.place);
        }
    }
}

fn variable_name(name: &[u8]) -> Option<&[u8]> {
    after_colon(name).filter(|rest| split_name(rest).is_none())
}

impl Interp {
    /// `Tcl_AddInterpResolvers`.
    pub fn resolve_colons<R: Resolver>(self) {
        // SAFETY: Tcl copies the name, and the functions are static.
        unsafe {
            private!(tcl_AddInterpResolvers(
                self.raw(),
                SCHEME.as_ptr(),
                Some(resolve_command::<R>),
                Some(resolve_variable::<R>),
                Some(resolve_local::<R>)
            ));
        }
    }

    /// Whether another extension resolves commands. Our answers depend on no command's name.
    pub(super) fn has_foreign_resolver(self) -> bool {
        // SAFETY: the schemes of an interpreter form a list, and each has a name.
        unsafe {
            (*self.inner()).resolverPtr.as_ref().is_some_and(|first| {
                !first.nextPtr.is_null() || CStr::from_ptr(first.name) != SCHEME
            })
        }
    }
}

unsafe extern "C" fn resolve_command<R: Resolver>(
    interp: *mut Tcl_Interp,
    name: *const c_char,
    _: *mut Tcl_Namespace,
    flags: c_int,
    found: *mut sys::Tcl_Command,
) -> c_int {
    // SAFETY: Tcl passes live arguments; the lexicon outlives the compilation, and the command's
    // namespace holds it.
    unsafe {
        if flags & sys::TCL_GLOBAL_ONLY != 0 || *name == b':' as c_char && *name.add(1) == *name {
            return sys::TCL_CONTINUE;
        }
        let name = || CStr::from_ptr(name).to_bytes();
        let search = || match COMPILING.get().as_ref() {
            Some(lexicon) => lexicon.find(name()),
            None => Interp::from_raw(interp).with_stack(R::lexicon)?.find(name()),
        };
        let Some(command) = swallow_panic(search).flatten() else { return sys::TCL_CONTINUE };
        *found = command.raw().cast();
        sys::TCL_OK
    }
}

/// # Safety
/// `interp` is live.
unsafe fn instance_variable<R: Resolver>(interp: *mut Tcl_Interp, name: &[u8]) -> sys::Tcl_Var {
    // SAFETY: the caller's promise.
    let interp = unsafe { Interp::from_raw(interp) };
    let var = swallow_panic(|| interp.with_stack(|stack| R::variable(stack, name))).flatten();
    var.map_or(ptr::null_mut(), |var| var.raw().cast())
}

unsafe extern "C" fn resolve_variable<R: Resolver>(
    interp: *mut Tcl_Interp,
    name: *const c_char,
    _: *mut Tcl_Namespace,
    flags: c_int,
    found: *mut sys::Tcl_Var,
) -> c_int {
    // SAFETY: Tcl passes live arguments.
    unsafe {
        if *name != b':' as c_char || flags & sys::TCL_GLOBAL_ONLY != 0 {
            return sys::TCL_CONTINUE;
        }
        let name = variable_name(CStr::from_ptr(name).to_bytes());
        let var = name.map_or(ptr::null_mut(), |name| instance_variable::<R>(interp, name));
        if var.is_null() {
            return sys::TCL_CONTINUE;
        }
        *found = var;
        sys::TCL_OK
    }
}

/// A compiled local of a lambda, which `InitResolvedLocals` fetches at each call.
#[repr(C)]
struct Local {
    info: Tcl_ResolvedVarInfo,
    name: Box<[u8]>,
}

unsafe extern "C" fn resolve_local<R: Resolver>(
    interp: *mut Tcl_Interp,
    name: *const c_char,
    length: sys::Size,
    _: *mut Tcl_Namespace,
    found: *mut *mut Tcl_ResolvedVarInfo,
) -> c_int {
    unsafe extern "C" fn fetch<R: Resolver>(
        interp: *mut Tcl_Interp,
        info: *mut Tcl_ResolvedVarInfo,
    ) -> sys::Tcl_Var {
        // SAFETY: `info` is the first field of a `Local`.
        unsafe { instance_variable::<R>(interp, &(*info.cast::<Local>()).name) }
    }

    unsafe extern "C" fn delete(info: *mut Tcl_ResolvedVarInfo) {
        // SAFETY: Tcl calls this once.
        drop(unsafe { Box::from_raw(info.cast::<Local>()) });
    }

    // SAFETY: Tcl passes live arguments, and has pushed the frame that the local is for.
    unsafe {
        let name = variable_name(std::slice::from_raw_parts(name.cast(), length as usize));
        let Some(name) = name.filter(|_| Interp::from_raw(interp).top_frame().is_lambda()) else {
            return sys::TCL_CONTINUE;
        };
        let info = Tcl_ResolvedVarInfo { fetchProc: Some(fetch::<R>), deleteProc: Some(delete) };
        *found = Box::into_raw(Box::new(Local { info, name: name.into() })).cast();
        sys::TCL_OK
    }
}
