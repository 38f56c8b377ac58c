//! Remarks: lines of `errorInfo` that leave Tcl's own as they are.
//!
//! Tcl writes "while executing" only if it begins `errorInfo` itself, with a copy of the message.
//! Until then the remarks wait in the message, and join that copy as it is made.

use super::interp::swallow_panic;
use super::sys::{self, Constant, Tcl_Obj, private, public};
use super::{Interp, Obj, text};
use std::ptr;

/// It runs no script, and not at all for an error that the library itself discards.
type Remark = Box<dyn FnOnce() -> Option<Obj>>;

/// The two fields of such a value are its boxed remarks and a counted handle of the interpreter.
static REMARKED: Constant<sys::Tcl_ObjType> = Constant::new(sys::Tcl_ObjType {
    name: c"error message".as_ptr(),
    freeIntRepProc: Some(release),
    dupIntRepProc: Some(duplicate),
    // SAFETY: the other fields are optional functions, and in Tcl 9 a version that is 0 for these.
    ..unsafe { std::mem::zeroed() }
});

/// The remarks that wait in a value, which then has none.
fn take(message: *mut Tcl_Obj) -> Vec<Remark> {
    // SAFETY: our callers have a live value, and one of our type has the box.
    unsafe {
        if (*message).typePtr != REMARKED.raw() {
            return Vec::new();
        }
        std::mem::take(&mut *(*message).internalRep.twoPtrValue.ptr1.cast::<Vec<Remark>>())
    }
}

fn line_of(remark: Remark) -> Option<Obj> {
    Some(text!["\n    ", remark()?])
}

unsafe extern "C" fn release(message: *mut Tcl_Obj) {
    // SAFETY: Tcl calls this once for a value of our type.
    unsafe {
        let fields = (*message).internalRep.twoPtrValue;
        (*message).typePtr = ptr::null();
        drop(Box::from_raw(fields.ptr1.cast::<Vec<Remark>>()));
        private!(tclHandleRelease(fields.ptr2.cast()));
    }
}

unsafe extern "C" fn duplicate(message: *mut Tcl_Obj, copy: *mut Tcl_Obj) {
    // SAFETY: Tcl passes a value of our type, and a new one with its string. The handle leads to
    // null once the interpreter is gone.
    unsafe {
        let interp = *(*message).internalRep.twoPtrValue.ptr2.cast::<*mut sys::Interp>();
        if interp.as_ref().is_some_and(|interp| interp.errorInfo == message) {
            swallow_panic(|| {
                for line in take(message).into_iter().filter_map(line_of) {
                    public!(tcl_AppendToObj(copy, line.c_str(), sys::size(line.bytes().len())));
                }
            });
        }
    }
}

impl Interp {
    /// Adds a line to the `errorInfo` of the current error.
    #[cold]
    pub fn remark(self, remark: Remark) {
        // SAFETY: the interpreter is live.
        if unsafe { (*self.inner()).errorInfo.is_null() } {
            self.set_message(&self.result(), Some(remark));
        } else if let Some(line) = line_of(remark) {
            self.add_error_info(&line);
        }
    }

    /// Replaces the result with a message that has the waiting remarks, and one more.
    pub(super) fn set_message(self, message: &Obj, further: Option<Remark>) {
        let mut remarks = take(self.result().raw());
        remarks.extend(further);
        if remarks.is_empty() {
            return self.set_result(message);
        }
        let own = Obj::new(message);
        // SAFETY: the value is new and has no type. Its string never goes, as no function changes it.
        unsafe {
            let fields = &raw mut (*own.raw()).internalRep.twoPtrValue;
            (*fields).ptr1 = Box::into_raw(Box::new(remarks)).cast();
            (*fields).ptr2 = private!(tclHandlePreserve((*self.inner()).handle)).cast();
            (*own.raw()).typePtr = REMARKED.raw();
        }
        self.set_result(&own);
    }

    /// The line, in the script that has failed, of the command that has.
    pub fn error_line(self) -> usize {
        // SAFETY: the interpreter is live.
        usize::try_from(unsafe { public!(tcl_GetErrorLine(self.raw())) }).unwrap_or(1)
    }

    /// Whether [`Interp::error_line`] is of this error. It is not if `error` was given its own `errorInfo`.
    pub fn has_logged_command(self) -> bool {
        // SAFETY: the field is null or a live value.
        let trace = unsafe { Obj::try_retain((*self.inner()).errorInfo) };
        trace.is_some_and(|trace| trace.bytes().ends_with(b"\""))
    }

    /// The name of a command that does not exist, if that is the current error and has not left a
    /// second procedure yet.
    pub fn unknown_command(self) -> Option<Obj> {
        // SAFETY: the fields are null or live values.
        let [code, trace] = unsafe {
            [(*self.inner()).errorCode, (*self.inner()).errorInfo].map(|raw| Obj::try_retain(raw))
        };
        let trace = trace.filter(|trace| trace.bytes().starts_with(b"invalid command name"))?;
        let is_procedure = |line: &&[u8]| line.starts_with(b"    (procedure ");
        let mut procedures = trace.bytes().split(|&byte| byte == b'\n').filter(is_procedure);
        procedures.nth(1).is_none().then_some(())?;
        let [.., kind, name] = &code?.try_elements()?[..] else { return None };
        kind.is("COMMAND").then(|| name.clone())
    }
}
