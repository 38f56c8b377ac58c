//! The process around us: loading, and `rename`.

use super::command::{Callable, ObjProc, call, handler_in};
use super::layout::find_difference;
use super::sys::{self, ClientData, Tcl_Interp, private, public};
use super::{Code, Command, Interp, Obj, Res, native_stack, system, text};
use std::ffi::{CStr, c_int};
use std::ptr;
use std::rc::Rc;
use std::sync::OnceLock;

fn supports(major: c_int, minor: c_int, patch: c_int) -> bool {
    let [our_major, our_minor, oldest_patch] = sys::OLDEST_RELEASE;
    (major, minor) == (our_major, our_minor) && patch >= oldest_patch
}

/// Connects to the stubs of the Tcl that loads us, and checks that we were built for it.
///
/// # Safety
/// `raw` is a live interpreter of this thread.
pub unsafe fn attach(raw: *mut Tcl_Interp) -> Res<Interp> {
    // SAFETY: only the public table is used until the version is known.
    unsafe {
        if sys::xotcl_shim_init_stubs(raw) == 0 {
            return Err(Code::ERROR);
        }
        let interp = Interp::from_raw(raw);
        let (mut major, mut minor, mut patch) = (0, 0, 0);
        public!(tcl_GetVersion(&mut major, &mut minor, &mut patch, ptr::null_mut()));
        let version = format!("{major}.{minor}.{patch}");
        if !supports(major, minor, patch) {
            let [a, b, c] = sys::OLDEST_RELEASE;
            let message = format!(
                "this build of XOTcl needs the internals of Tcl {a}.{b}.{c} or a later {a}.{b}, \
                 and those of this Tcl {version} differ"
            );
            return Err(refuse(interp, &message));
        }
        // All interpreters of a process are of one Tcl.
        static CHECKED: OnceLock<()> = OnceLock::new();
        if CHECKED.get().is_none() {
            if let Some(kind) = interp.preserving_result(|| find_difference(interp)) {
                let message = format!(
                    "this Tcl {version} lays out {kind} differently from the one that XOTcl was \
                     built for: build XOTcl against this Tcl"
                );
                return Err(refuse(interp, &message));
            }
            interp.study_callbacks()?;
            interp.study_variable_commands();
            CHECKED.get_or_init(system::stay_loaded);
        }
        native_stack::measure();
        Ok(interp)
    }
}

/// Unlike [`Interp::fail`], this relies on none of Tcl's private layouts.
fn refuse(interp: Interp, message: &str) -> Code {
    let (message, code) = (Obj::new(message), Obj::new("XOTCL VERSION"));
    // SAFETY: all are live, and Tcl takes its own references.
    unsafe {
        public!(tcl_SetObjResult(interp.raw(), message.raw()));
        public!(tcl_SetObjErrorCode(interp.raw(), code.raw()));
    }
    Code::ERROR
}

impl Interp {
    /// Sets a language's variables `confdir` and `logdir`, for a folder in the user's home.
    pub fn name_user_folders(self, namespace: &str, folder: &str) -> Res {
        let mut path = text!["~/", folder];
        // Tcl 9 takes a tilde in a path literally. Without a home, or in a safe interpreter, it stays.
        if cfg!(tcl9) {
            let expand = || self.command(&["::tcl::file::tildeexpand"], [&path]);
            path = self.preserving_result(expand).unwrap_or(path);
        }
        self.set_var(&text![namespace, "::confdir"], &path)?;
        self.set_var(&text![namespace, "::logdir"], &text![path, "/log"]).map(drop)
    }

    /// Declares a package as present, with a stubs table for C extensions.
    pub fn provide(self, name: &CStr, version: &Obj, stubs: *const ()) -> Res {
        // SAFETY: Tcl copies the strings and only stores the pointer.
        Code::check(unsafe {
            public!(tcl_PkgProvideEx(self.raw(), name.as_ptr(), version.c_str(), stubs.cast()))
        })
    }
}

/// Decides a `rename`: `None` leaves it to Tcl.
type RenameHook = fn(Interp, &Command, &Obj) -> Option<Res>;

/// Tcl holds the namespace of a command during its delete traces, and afterwards releases whichever
/// the command is in by then.
fn keep_dying_in_place(interp: Interp, command: &Command, new_name: &Obj) -> Res {
    if !command.is_deleted() || new_name.is_empty() {
        return Ok(());
    }
    let [mut target, mut other, mut context] = [ptr::null_mut(); 3];
    // SAFETY: Tcl only looks the name up, and fills in the four places.
    unsafe {
        private!(tclGetNamespaceForQualName(
            interp.raw(),
            new_name.c_str(),
            ptr::null_mut(),
            sys::TCL_NAMESPACE_ONLY,
            &mut target,
            &mut other,
            &mut context,
            &mut ptr::null()
        ));
    }
    if command.namespace().is_some_and(|home| home.raw() == target) {
        return Ok(());
    }
    let message = text![
        "can't move '",
        command.full_name(),
        "' to another namespace while it is being deleted"
    ];
    Err(interp.fail("DELETED", message))
}

/// Has Tcl's `rename` consult `hook` first. A command trace would cost memory in every object.
pub fn intercept_rename(interp: Interp, hook: RenameHook) {
    intercept(interp, "::rename", move |interp, words, _| {
        let [_, old, new] = words else { return None };
        let command = interp.find_command(old)?;
        hook(interp, &command, new)
            .or_else(|| keep_dying_in_place(interp, &command, new).err().map(Err))
    });
}

/// Calls the function that a command had before it was intercepted.
pub type Original<'o> = &'o dyn Fn(&[Obj]) -> Res;

type Hook = dyn Fn(Interp, &[Obj], Original) -> Option<Res>;

/// The data of an intercepted command.
struct Interception {
    hook: Box<Hook>,
    original: (ObjProc, ClientData),
    delete: (sys::Tcl_CmdDeleteProc, ClientData),
}

impl Drop for Interception {
    fn drop(&mut self) {
        // SAFETY: the command has been deleted, and this was its function for that.
        self.delete.0.inspect(|delete| unsafe { delete(self.delete.1) });
    }
}

impl Callable for Interception {
    unsafe fn run(data: ClientData, interp: Interp, words: &[Obj]) -> Res {
        // SAFETY: we take a count, since a script may delete the command.
        unsafe {
            let this = handler_in::<Interception>(data);
            let original = |words: &[Obj]| {
                let ((function, data), count) = (this.original, words.len() as _);
                Code::check(function(data, interp.raw(), count, words.as_ptr().cast()))
            };
            (this.hook)(interp, words, &original).unwrap_or_else(|| original(words))
        }
    }
}

#[inline(never)]
unsafe extern "C" fn end_interception(data: ClientData) {
    // SAFETY: Tcl calls this once, for the command's count.
    drop(unsafe { Rc::from_raw(data.cast::<Interception>()) });
}

/// Has a command that is written in C consult `hook` first, whose `None` leaves the call to it. Tells
/// whether it is such a command.
pub fn wrap(
    command: &Command,
    hook: impl Fn(Interp, &[Obj], Original) -> Option<Res> + 'static,
) -> bool {
    // SAFETY: the command is live. Its own functions go on getting their own data.
    let raw = unsafe { &mut *command.raw() };
    let Some(function) = raw.objProc.filter(|_| raw.nreProc.is_none()) else { return false };
    let (original, delete) = ((function, raw.objClientData), (raw.deleteProc, raw.deleteData));
    let data = Rc::into_raw(Rc::new(Interception { hook: Box::new(hook), original, delete }));
    raw.objProc = Some(call::<Interception>);
    raw.deleteProc = Some(end_interception);
    (raw.objClientData, raw.deleteData) = (data.cast_mut().cast(), data.cast_mut().cast());
    true
}

/// [`wrap`] for a command of Tcl's, unless a script has put another in its place.
pub fn intercept(
    interp: Interp,
    name: &str,
    hook: impl Fn(Interp, &[Obj], Original) -> Option<Res> + 'static,
) -> bool {
    let is_ours = |delete| ptr::fn_addr_eq(delete, end_interception as unsafe extern "C" fn(_));
    // A built-in command has no data to delete.
    let command =
        interp.find_command(&Obj::new(name)).filter(|it| it.get().deleteProc.is_none_or(is_ours));
    command.is_some_and(|command| wrap(&command, hook))
}

/// Has Tcl compile `info level` as it does `info frame`: to a call, which can be intercepted.
pub fn compile_info_level_as_call(interp: Interp) {
    let find = |name| interp.find_command(&Obj::new(name));
    let (Some(level), Some(frame)) = (find("::tcl::info::level"), find("::tcl::info::frame"))
    else {
        return;
    };
    // SAFETY: both commands are live. A new epoch has all bytecode compiled anew.
    unsafe {
        if (*level.raw()).compileProc.is_some() {
            (*level.raw()).compileProc = (*frame.raw()).compileProc;
            (*interp.inner()).compileEpoch += 1;
        }
    }
}

impl Interp {
    /// Rises whenever all bytecode is to be compiled anew.
    pub fn compile_epoch(self) -> i64 {
        // SAFETY: the interpreter is live.
        unsafe { (*self.inner()).compileEpoch as _ }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_version_built_for_is_supported() {
        assert_eq!(supports(8, 6, 10) && supports(8, 6, 17), !cfg!(tcl9));
        assert_eq!(supports(9, 0, 0) && supports(9, 0, 4), cfg!(tcl9));
        assert!(!supports(8, 6, 9) && !supports(8, 5, 19));
        assert!(!supports(8, 7, 10) && !supports(9, 1, 0));
    }
}
