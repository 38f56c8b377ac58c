//! Variables by name, in the current frame.

use crate::tcl::sys::{self, private, public};
use crate::tcl::{Code, Interp, Obj, Res, Var, split_name, text};
use std::ffi::c_int;
use std::ptr;

impl Interp {
    /// In a namespace frame, names must not fall back to the global namespace.
    pub(super) fn var_flags(self) -> c_int {
        sys::TCL_LEAVE_ERR_MSG | if self.frame().has_locals() { 0 } else { sys::TCL_NAMESPACE_ONLY }
    }

    /// # Safety
    /// `raw` is null or a live value.
    unsafe fn outcome(raw: *mut sys::Tcl_Obj) -> Res<Obj> {
        // SAFETY: the caller's promise.
        (!raw.is_null()).then(|| unsafe { Obj::retain(raw) }).ok_or(Code::ERROR)
    }

    pub fn get_var(self, name: &Obj) -> Res<Obj> {
        // SAFETY: all are live.
        unsafe {
            Interp::outcome(public!(tcl_ObjGetVar2(
                self.raw(),
                name.raw(),
                ptr::null_mut(),
                self.var_flags()
            )))
        }
    }

    pub fn set_var(self, name: &Obj, value: &Obj) -> Res<Obj> {
        self.set_element(name, None, value)
    }

    pub fn set_element(self, name: &Obj, key: Option<&Obj>, value: &Obj) -> Res<Obj> {
        let key = key.map_or(ptr::null_mut(), Obj::raw);
        // SAFETY: all are live.
        unsafe {
            Interp::outcome(public!(tcl_ObjSetVar2(
                self.raw(),
                name.raw(),
                key,
                value.raw(),
                self.var_flags()
            )))
        }
    }

    /// As `upvar #level`.
    pub fn upvar(self, level: i64, other: &Obj, local: &Obj) -> Res {
        let frame = std::iter::successors(Some(self.frame()), |frame| frame.caller())
            .find(|frame| frame.level() == level);
        // A link in a namespace needs Tcl's check that it outlives no local.
        if let Some(frame) =
            frame.filter(|_| self.frame().has_locals() && split_name(local.bytes()).is_none())
        {
            let (flags, mut array) = (sys::TCL_LEAVE_ERR_MSG, ptr::null_mut());
            // SAFETY: all are live, and the steps are those of `ObjMakeUpvar`, which runs no script.
            return unsafe {
                let mut find = || {
                    private!(tclObjLookupVar(
                        self.raw(),
                        other.raw(),
                        ptr::null(),
                        flags,
                        c"access".as_ptr(),
                        1,
                        1,
                        &mut array
                    ))
                };
                let before = self.view(frame);
                let var = ptr::NonNull::new(find());
                self.view(before);
                let var = var.ok_or(Code::ERROR)?;
                Code::check(private!(tclPtrObjMakeUpvar(
                    self.raw(),
                    var.as_ptr().cast(),
                    local.raw(),
                    0
                )))
            };
        }
        let level = text!["#", level.to_string()];
        // SAFETY: all are live.
        Code::check(unsafe {
            public!(tcl_UpVar2(
                self.raw(),
                level.c_str(),
                other.c_str(),
                ptr::null(),
                local.c_str(),
                0
            ))
        })
    }

    /// As `info exists`, which runs read traces.
    pub fn var_exists(self, name: &Obj) -> bool {
        // SAFETY: Tcl returns null or a variable that is set.
        unsafe { !private!(tclVarTraceExists(self.raw(), name.c_str())).is_null() }
    }

    /// # Safety
    /// The result is used before any script runs.
    pub(super) unsafe fn look_up(self, name: &Obj, action: &std::ffi::CStr) -> Res<*mut sys::Var> {
        let (flags, action, mut array) = (self.var_flags(), action.as_ptr(), ptr::null_mut());
        // SAFETY: all are live.
        let raw = unsafe {
            private!(tclObjLookupVar(
                self.raw(),
                name.raw(),
                ptr::null(),
                flags,
                action,
                1,
                1,
                &mut array
            ))
        };
        if raw.is_null() { Err(Code::ERROR) } else { Ok(raw) }
    }

    /// Finds or creates the variable or element `name`. A compiled local gives `None`.
    pub fn require_var(self, name: &Obj) -> Res<Option<Var>> {
        // SAFETY: the variable is counted at once.
        unsafe { Ok(Var::behind(self.look_up(name, c"define")?)) }
    }
}
