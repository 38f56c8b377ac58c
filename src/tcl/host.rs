//! The process around us: loading, `rename`, and the native stack.

use super::command::ObjProc;
use super::layout::find_difference;
use super::sys::{self, ClientData, Tcl_Interp, Tcl_Obj, WordCount, private, public};
use super::{Code, Command, Interp, Obj, Res, catch_panic, text};
use std::ffi::{CStr, c_int};
use std::ptr;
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
        if sys::xotcl_shim_init_stubs(raw).is_null() {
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
            return Err(interp.fail("VERSION", text![message]));
        }
        // All interpreters of a process are of one Tcl.
        static CHECKED: OnceLock<()> = OnceLock::new();
        if CHECKED.get().is_none() {
            if let Some(kind) = interp.preserving_result(|| find_difference(interp)) {
                let message = format!(
                    "this Tcl {version} lays out {kind} differently from the one that XOTcl was \
                     built for: build XOTcl against this Tcl"
                );
                return Err(interp.fail("VERSION", text![message]));
            }
            interp.study_callbacks()?;
            interp.study_variable_commands();
            CHECKED.get_or_init(|| ());
        }
        Ok(interp)
    }
}

impl Interp {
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
    intercept(interp, "::rename", move |interp, words| {
        let [_, old, new] = words else { return None };
        let command = interp.find_command(old)?;
        hook(interp, &command, new)
            .or_else(|| keep_dying_in_place(interp, &command, new).err().map(Err))
    });
}

/// Has a command of Tcl's consult `hook` first, whose `None` leaves the call to Tcl.
pub fn intercept<H>(interp: Interp, name: &str, hook: H)
where
    H: Fn(Interp, &[Obj]) -> Option<Res> + Copy + 'static,
{
    unsafe extern "C" fn call<H: Fn(Interp, &[Obj]) -> Option<Res> + Copy>(
        data: ClientData,
        interp: *mut Tcl_Interp,
        count: WordCount,
        words: *const *mut Tcl_Obj,
    ) -> c_int {
        // SAFETY: `data` is the box below; it is copied, since a script may delete the command.
        unsafe {
            let (original, hook) = *data.cast::<(ObjProc, H)>();
            let tcl = Interp::from_raw(interp);
            catch_panic(tcl, || {
                hook(tcl, Obj::slice(words, count))
                    .unwrap_or_else(|| Code::check(original(ptr::null_mut(), interp, count, words)))
            })
        }
    }

    unsafe extern "C" fn release<H>(data: ClientData) {
        // SAFETY: Tcl calls this once.
        drop(unsafe { Box::from_raw(data.cast::<(ObjProc, H)>()) });
    }

    // A script may have wrapped the command; the built-in one has no data.
    let Some(command) = interp.find_command(&Obj::new(name)) else { return };
    // SAFETY: the command is live, and its unused fields take our data.
    let raw = unsafe { &mut *command.raw() };
    if let Some(original) = raw.objProc.filter(|_| {
        raw.objClientData.is_null() && raw.deleteProc.is_none() && raw.nreProc.is_none()
    }) {
        let data = Box::into_raw(Box::<(ObjProc, H)>::new((original, hook))).cast();
        raw.objProc = Some(call::<H>);
        raw.deleteProc = Some(release::<H>);
        (raw.objClientData, raw.deleteData) = (data, data);
    }
}

/// The address below which this thread's stack is too nearly used up to start another call.
#[derive(Clone, Copy)]
pub struct StackFloor(usize);

impl StackFloor {
    /// What a call may need before the next check, including Tcl's compiler and error handling.
    const RESERVE: usize = 256 * 1024;

    pub fn of_this_thread() -> StackFloor {
        let here = StackFloor::here();
        // SAFETY: the attributes are destroyed only if they were filled in.
        let bottom = unsafe {
            if libc::gettid() == libc::getpid() {
                // For the main thread, the C library would read and parse the process's map.
                let mut limit = std::mem::zeroed::<libc::rlimit>();
                libc::getrlimit(libc::RLIMIT_STACK, &mut limit);
                let top = (libc::getauxval(libc::AT_EXECFN) as usize).max(here);
                top.saturating_sub((limit.rlim_cur as usize).min(1 << 30))
            } else {
                let (mut attributes, mut bottom, mut size) =
                    (std::mem::zeroed(), ptr::null_mut(), 0);
                if libc::pthread_getattr_np(libc::pthread_self(), &mut attributes) == 0 {
                    libc::pthread_attr_getstack(&attributes, &mut bottom, &mut size);
                    libc::pthread_attr_destroy(&mut attributes);
                }
                bottom as usize
            }
        };
        match here.checked_sub(bottom) {
            Some(room) => StackFloor(bottom + StackFloor::RESERVE.min(room / 4)),
            None => StackFloor(0),
        }
    }

    #[inline(always)]
    fn here() -> usize {
        let marker = std::mem::MaybeUninit::<u8>::uninit();
        marker.as_ptr() as usize
    }

    #[inline(always)]
    pub fn is_reached(self) -> bool {
        StackFloor::here() < self.0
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

    #[test]
    fn deep_recursion_reaches_the_floor() {
        fn descend(floor: StackFloor) -> usize {
            let ballast = std::hint::black_box([1u8; 512]);
            if floor.is_reached() { 0 } else { descend(floor) + usize::from(ballast[0]) }
        }
        assert!(descend(StackFloor::of_this_thread()) > 100);
    }
}
