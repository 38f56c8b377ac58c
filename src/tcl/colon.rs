//! The colon: `:name` as a variable or a command, through Tcl's resolvers.
//!
//! A method's compiled locals are linked as its frame is entered ([`Field`]), and its commands are
//! resolved once, as it is compiled ([`Lexicon`]). The resolvers serve all other code.

use super::command::OUR_RESOLVER;
use super::engine::{locals, name_of};
use super::frame::Frame;
use super::interp::swallow_panic;
use super::sys::{self, Tcl_Interp, Tcl_Namespace, Tcl_ResolvedVarInfo, private};
use super::{Command, Interp, KeptKey, Namespace, Obj, Stack, Var, Vars};
use std::cell::Cell;
use std::ffi::{CStr, c_char, c_int};
use std::ptr;
use std::rc::Rc;

const SCHEME: &CStr = c"XOTcl colon";

/// What follows the colon, if `name` begins with exactly one.
#[inline]
pub fn after_colon(name: &[u8]) -> Option<&[u8]> {
    name.strip_prefix(b":").filter(|rest| !rest.starts_with(b":"))
}

/// The commands that the bodies of a language find ahead of their namespace's.
pub struct Lexicon {
    /// Stands for every name that begins with a colon.
    pub colon: Command,
    pub namespace: Option<Namespace>,
    /// Tells the namespaces in which these bodies find the global commands first of all.
    pub is_transparent: fn(&Namespace) -> bool,
}

impl Lexicon {
    fn find(&self, interp: Interp, name: &[u8], context: &Namespace) -> Option<Command> {
        if after_colon(name).is_some() {
            return Some(self.colon.clone()).filter(Command::is_exposed);
        }
        let global =
            (self.is_transparent)(context).then(|| interp.global_namespace().command(name));
        global
            .flatten()
            .or_else(|| self.namespace.as_ref().filter(|home| home.is_alive())?.command(name))
    }
}

/// Says what the colon means for the code that is running. Neither function may run a script.
pub trait Resolver: 'static {
    fn lexicon(stack: Stack) -> Option<Rc<Lexicon>>;
    /// Tcl takes no reference, so the resolver must hold one until it is asked again.
    fn variable(stack: Stack, name: &[u8]) -> Option<Var>;
    /// The same for a plain proc that was compiled as a method, and is now called by one.
    fn callers_variable(stack: Stack, name: &[u8]) -> Option<Var>;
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
    name: KeptKey,
    place: u32,
}

impl Field {
    /// # Safety
    /// `procedure` has just been compiled. One that `is_settled` has run, which has decided for
    /// each local whether it is resolved.
    pub(super) unsafe fn all_of(procedure: *mut sys::Proc, is_settled: bool) -> Box<[Field]> {
        // SAFETY: the caller's promise.
        unsafe {
            let field = |(place, local): (usize, *mut sys::CompiledLocal)| {
                let is_plain = (*local).flags & (sys::VAR_ARGUMENT | sys::VAR_TEMPORARY) == 0;
                let is_ordinary = is_settled && (*local).resolveInfo.is_null();
                let name = after_colon(name_of(local)).filter(|_| is_plain && !is_ordinary)?;
                Some(Field { name: KeptKey::new(name), place: place as u32 })
            };
            locals(procedure).enumerate().filter_map(field).collect()
        }
    }

    #[inline(always)]
    pub(super) fn link(&self, vars: Vars, frame: Frame) {
        if let Some(var) = self.name.require_in(vars) {
            frame.link_local(self.place, var);
        }
    }
}

impl Interp {
    /// `Tcl_AddInterpResolvers`.
    pub fn resolve_colons<R: Resolver>(self) {
        OUR_RESOLVER.get_or_init(|| Some(resolve_command::<R>));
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
}

#[inline(never)]
unsafe extern "C" fn resolve_command<R: Resolver>(
    interp: *mut Tcl_Interp,
    name: *const c_char,
    context: *mut Tcl_Namespace,
    flags: c_int,
    found: *mut sys::Tcl_Command,
) -> c_int {
    // SAFETY: Tcl passes live arguments; the lexicon outlives the compilation, and the command's
    // namespace holds it.
    unsafe {
        if flags & sys::TCL_GLOBAL_ONLY != 0 || *name == b':' as c_char && *name.add(1) == *name {
            return sys::TCL_CONTINUE;
        }
        let interp = Interp::from_raw(interp);
        let find = |lexicon: &Lexicon| {
            lexicon.find(
                interp,
                CStr::from_ptr(name).to_bytes(),
                &Namespace::retain(context.cast()),
            )
        };
        let search = || match COMPILING.get().as_ref() {
            Some(lexicon) => find(lexicon),
            None => find(&*interp.with_stack(R::lexicon)?),
        };
        let Some(command) = swallow_panic(search).flatten() else { return sys::TCL_CONTINUE };
        *found = command.raw().cast();
        sys::TCL_OK
    }
}

type Lookup = fn(Stack, &[u8]) -> Option<Var>;

/// # Safety
/// `interp` is live.
unsafe fn instance_variable(interp: *mut Tcl_Interp, name: &[u8], find: Lookup) -> sys::Tcl_Var {
    // SAFETY: the caller's promise.
    let interp = unsafe { Interp::from_raw(interp) };
    let var = swallow_panic(|| interp.with_stack(|stack| find(stack, name))).flatten();
    var.map_or(ptr::null_mut(), |var| var.raw().cast())
}

/// The frame's compiled local of that name, if it is a link: `upvar` may have aimed it elsewhere.
fn compiled_link(frame: Frame, name: &[u8]) -> Option<*mut sys::Var> {
    // SAFETY: a frame with compiled locals has their names in its cache, as `localName` reads them.
    unsafe {
        let raw = frame.raw();
        let cache = Some((*raw).localCachePtr).filter(|cache| !cache.is_null())?;
        let names = std::slice::from_raw_parts(
            (&raw const (*cache).varName0).cast::<Option<Obj>>(),
            (*raw).numCompiledLocals as usize,
        );
        let place =
            names.iter().position(|own| own.as_ref().is_some_and(|own| own.bytes() == name))?;
        Some((*raw).compiledLocals.add(place)).filter(|local| (**local).flags & sys::VAR_LINK != 0)
    }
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
        // `vwait` asks for a global variable, and `vwait :x` means the object's all the same.
        if *name != b':' as c_char || flags & sys::TCL_NAMESPACE_ONLY != 0 {
            return sys::TCL_CONTINUE;
        }
        let whole = CStr::from_ptr(name).to_bytes();
        let name = after_colon(whole);
        let var = name.map_or(ptr::null_mut(), |name| instance_variable(interp, name, R::variable));
        if var.is_null() {
            return sys::TCL_CONTINUE;
        }
        *found = compiled_link(Interp::from_raw(interp).frame(), whole)
            .map_or(var, |local| local.cast());
        sys::TCL_OK
    }
}

/// A compiled local of a lambda, or of a plain proc that first ran as a method, which
/// `InitResolvedLocals` fetches at each call.
#[repr(C)]
struct Local {
    info: Tcl_ResolvedVarInfo,
    name: Box<[u8]>,
    find: Lookup,
}

unsafe extern "C" fn resolve_local<R: Resolver>(
    interp: *mut Tcl_Interp,
    name: *const c_char,
    length: sys::Size,
    _: *mut Tcl_Namespace,
    found: *mut *mut Tcl_ResolvedVarInfo,
) -> c_int {
    unsafe extern "C" fn fetch(
        interp: *mut Tcl_Interp,
        info: *mut Tcl_ResolvedVarInfo,
    ) -> sys::Tcl_Var {
        // As a method, the proc gets its fields.
        if !COMPILING.get().is_null() {
            return ptr::null_mut();
        }
        // SAFETY: `info` is the first field of a `Local`.
        unsafe {
            let local = &*info.cast::<Local>();
            instance_variable(interp, &local.name, local.find)
        }
    }

    // SAFETY: Tcl passes live arguments, and has pushed the frame that the local is for.
    unsafe {
        let name = after_colon(std::slice::from_raw_parts(name.cast(), length as usize));
        let is_lambda = || Interp::from_raw(interp).top_frame().is_lambda();
        let Some(name) = name.filter(|_| is_lambda() || !COMPILING.get().is_null()) else {
            return sys::TCL_CONTINUE;
        };
        let info = Tcl_ResolvedVarInfo {
            fetchProc: Some(fetch),
            deleteProc: Some(sys::drop_box::<Local, _>),
        };
        let find = if is_lambda() { R::variable } else { R::callers_variable };
        *found = Box::into_raw(Box::new(Local { info, name: name.into(), find })).cast();
        sys::TCL_OK
    }
}
