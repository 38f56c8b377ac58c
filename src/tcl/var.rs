//! Single variables: by handle, and by name in the current frame.

use super::interp::swallow_panic;
use super::sys::{self, ClientData, VarInHash, private, public};
use super::{Code, Frame, Interp, Obj, Res, Vars};
use std::cell::Cell;
use std::ffi::{c_char, c_int};
use std::ptr::{self, NonNull};
use std::rc::Rc;

/// A counted reference to a variable in a table. The variable may be unset, or deleted.
#[derive(PartialEq, Eq)]
#[repr(transparent)]
pub struct Var(NonNull<VarInHash>);

impl Var {
    /// # Safety
    /// `raw` is a live variable in a table.
    #[inline]
    pub(super) unsafe fn retain(raw: *mut VarInHash) -> Var {
        // SAFETY: the caller's promise.
        unsafe {
            (*raw).refCount += 1;
            Var(NonNull::new_unchecked(raw))
        }
    }

    /// What `raw` links to, or itself. A procedure's compiled local cannot be counted.
    ///
    /// # Safety
    /// `raw` is a live variable.
    #[inline]
    pub(super) unsafe fn behind(mut raw: *mut sys::Var) -> Option<Var> {
        // SAFETY: links lead to live variables.
        unsafe {
            while (*raw).flags & sys::VAR_LINK != 0 {
                raw = (*raw).value.linkPtr;
            }
            ((*raw).flags & sys::VAR_IN_HASHTABLE != 0).then(|| Var::retain(raw.cast()))
        }
    }

    #[inline]
    fn raw(&self) -> *mut sys::Var {
        self.0.as_ptr().cast()
    }

    #[inline]
    fn has(&self, flags: c_int) -> bool {
        // SAFETY: we hold a reference.
        unsafe { (*self.raw()).flags & flags != 0 }
    }

    /// Whether it is a scalar with a value, an array or a link.
    #[inline]
    pub fn is_set(&self) -> bool {
        // SAFETY: we hold a reference.
        unsafe { !(*self.raw()).value.objPtr.is_null() }
    }

    pub fn is_link(&self) -> bool {
        self.has(sys::VAR_LINK)
    }

    #[inline]
    pub fn is_traced(&self) -> bool {
        self.has(sys::VAR_ALL_TRACES)
    }

    /// What this variable links to, or itself.
    pub fn target(&self) -> Option<Var> {
        // SAFETY: we hold a reference.
        unsafe { Var::behind(self.raw()) }
    }

    /// The value of a scalar, without running traces.
    #[inline]
    pub fn value(&self) -> Option<Obj> {
        let scalar = self.is_set() && !self.has(sys::VAR_ARRAY | sys::VAR_LINK);
        // SAFETY: a scalar that is set holds a value.
        scalar.then(|| unsafe { Obj::retain((*self.raw()).value.objPtr) })
    }

    pub fn elements(&self) -> Option<Vars<'_>> {
        // SAFETY: an array holds a table.
        self.has(sys::VAR_ARRAY).then(|| unsafe { Vars::new((*self.raw()).value.tablePtr) })
    }

    /// Stores a value, unless that takes more than a plain assignment.
    #[inline]
    pub fn try_store(&self, value: &Obj) -> bool {
        let plain =
            !self.has(sys::VAR_ARRAY | sys::VAR_LINK | sys::VAR_TRACED_WRITE | sys::VAR_DEAD_HASH);
        if plain {
            // SAFETY: a plain scalar holds null or a reference.
            unsafe {
                *(&raw mut (*self.raw()).value.objPtr).cast::<Option<Obj>>() = Some(value.clone())
            };
        }
        plain
    }

    /// Unsets the variable, or the link itself, running its traces.
    pub fn unset(&self, interp: Interp, name: &Obj) {
        let none = ptr::null_mut();
        // SAFETY: we hold a reference.
        unsafe {
            private!(tclPtrUnsetVar(
                interp.raw(),
                self.raw().cast(),
                none,
                name.raw(),
                ptr::null_mut(),
                0
            ))
        };
    }

    pub(super) fn cut_link_to_local(&self, interp: Interp) {
        // SAFETY: the frame that made the link has not ended, so its target is live.
        let in_table =
            || unsafe { (*(*self.raw()).value.linkPtr).flags & sys::VAR_IN_HASHTABLE != 0 };
        if self.is_link() && !in_table() {
            self.unset(interp, &interp.empty());
        }
    }

    /// Makes `name` in the current frame a link to this variable.
    pub fn link_as(&self, interp: Interp, name: &Obj) -> Res {
        // SAFETY: all are live.
        Code::check(unsafe {
            private!(tclPtrObjMakeUpvar(interp.raw(), self.raw().cast(), name.raw(), 0))
        })
    }

    /// Makes a compiled local of `frame` a link to this variable, if it is unused or that already.
    #[inline]
    pub fn link_local(self, frame: Frame, place: u32) -> bool {
        // SAFETY: the place is checked; the link takes over our reference.
        unsafe {
            if place >= (*frame.raw()).numCompiledLocals as u32 {
                return false;
            }
            let local = (*frame.raw()).compiledLocals.add(place as usize);
            if (*local).flags != 0 || !(*local).value.objPtr.is_null() {
                return (*local).flags == sys::VAR_LINK && (*local).value.linkPtr == self.raw();
            }
            (*local).flags = sys::VAR_LINK;
            (*local).value.linkPtr = self.raw();
        }
        std::mem::forget(self);
        true
    }
}

impl Drop for Var {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: gives back our reference; Tcl removes an unset variable that nothing refers to.
        unsafe {
            (*self.0.as_ptr()).refCount -= 1;
            if !self.is_set() {
                private!(tclCleanupVar(self.raw(), ptr::null_mut()));
            }
        }
    }
}

impl Interp {
    /// In a namespace frame, names must not fall back to the global namespace.
    fn var_flags(self) -> c_int {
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

    /// As `upvar`.
    pub fn upvar(self, level: &Obj, other: &Obj, local: &Obj) -> Res {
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
    unsafe fn look_up(self, name: &Obj, action: &std::ffi::CStr) -> Res<*mut sys::Var> {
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

    /// Sets a variable, and runs `action` when it is unset or its frame ends.
    pub fn watch_unset(
        self,
        name: &Obj,
        value: &Obj,
        action: impl FnOnce() + 'static,
    ) -> Res<Rc<UnsetWatch>> {
        self.set_var(name, value)?;
        // SAFETY: the trace holds a count on the watch, and tells it when the variable is gone.
        unsafe {
            let var = Cell::new(self.look_up(name, c"trace")?);
            let watch = Rc::new(UnsetWatch {
                var,
                name: name.clone(),
                action: Cell::new(Some(Box::new(action))),
            });
            let data = Rc::into_raw(watch.clone());
            let flags = self.var_flags() | sys::TCL_TRACE_UNSETS;
            let code = public!(tcl_TraceVar2(
                self.raw(),
                name.c_str(),
                ptr::null(),
                flags,
                Some(on_unset),
                data.cast_mut().cast()
            ));
            Code::check(code).inspect_err(|_| drop(Rc::from_raw(data)))?;
            Ok(watch)
        }
    }

    /// Handles events until the variable `name` in the frame of `scope` is written or unset.
    pub fn wait_for(self, scope: impl Fn(&mut dyn FnMut() -> Res) -> Res, name: &Obj) -> Res {
        let done = Rc::new(Cell::new(false));
        let data: ClientData = Rc::into_raw(done.clone()).cast_mut().cast();
        let events = sys::TCL_TRACE_WRITES | sys::TCL_TRACE_UNSETS;
        // SAFETY: the trace holds a count on the flag. It gives it back when Tcl destroys it, and
        // otherwise we do, if we find the trace to remove.
        unsafe {
            let (interp, name_text, none) = (self.raw(), name.c_str(), ptr::null());
            scope(&mut || {
                Code::check(public!(tcl_TraceVar2(
                    interp,
                    name_text,
                    none,
                    self.var_flags() | events,
                    Some(on_change),
                    data
                )))
            })
            .inspect_err(|_| drop(Rc::from_raw(data.cast::<Cell<bool>>())))?;
            let outcome = self.handle_events_until(&done, name);
            self.preserving_result(|| {
                scope(&mut || {
                    let (flags, mut found) = (self.var_flags(), ptr::null_mut());
                    loop {
                        found = public!(tcl_VarTraceInfo2(
                            interp,
                            name_text,
                            none,
                            flags,
                            Some(on_change),
                            found
                        ));
                        if found.is_null() || found == data {
                            break;
                        }
                    }
                    if found == data {
                        public!(tcl_UntraceVar2(
                            interp,
                            name_text,
                            none,
                            flags | events,
                            Some(on_change),
                            data
                        ));
                        drop(Rc::from_raw(data.cast::<Cell<bool>>()));
                    }
                    Ok(())
                })
                .ok()
            });
            outcome
        }
    }

    fn handle_events_until(self, done: &Cell<bool>, name: &Obj) -> Res {
        while !done.get() {
            // SAFETY: the interpreter is live.
            unsafe {
                if public!(tcl_DoOneEvent(sys::TCL_ALL_EVENTS)) == 0 {
                    return Err(self.fail(
                        "VWAIT",
                        super::text!["can't wait for variable '", name, "': would wait forever"],
                    ));
                }
                Code::check(public!(tcl_Canceled(self.raw(), sys::TCL_LEAVE_ERR_MSG)))?;
                if public!(tcl_LimitExceeded(self.raw())) != 0 {
                    return Err(self.fail("LIMIT", Obj::new("limit exceeded")));
                }
            }
        }
        Ok(())
    }
}

unsafe extern "C" fn on_change(
    data: ClientData,
    _: *mut sys::Tcl_Interp,
    _: *const c_char,
    _: *const c_char,
    flags: c_int,
) -> *mut c_char {
    // SAFETY: the trace holds a count on the flag until it is destroyed.
    unsafe {
        (*data.cast::<Cell<bool>>()).set(true);
        if flags & sys::TCL_TRACE_DESTROYED != 0 {
            drop(Rc::from_raw(data.cast::<Cell<bool>>()));
        }
    }
    ptr::null_mut()
}

/// See [`Interp::watch_unset`].
pub struct UnsetWatch {
    /// Null once the variable has been unset.
    var: Cell<*mut sys::Var>,
    name: Obj,
    action: Cell<Option<Box<dyn FnOnce()>>>,
}

impl UnsetWatch {
    /// Drops the action, and leaves the variable.
    pub fn disarm(&self) {
        self.action.take();
    }

    /// Drops the action, and unsets the variable.
    pub fn cancel(&self, interp: Interp) {
        self.disarm();
        let (var, none) = (self.var.get(), ptr::null_mut());
        // SAFETY: the trace has not run, so the variable is live. One that is already being unset
        // has handed its traces to a copy.
        unsafe {
            if !var.is_null() && (*var).flags & sys::VAR_TRACED_UNSET != 0 {
                private!(tclPtrUnsetVar(
                    interp.raw(),
                    var.cast(),
                    none,
                    self.name.raw(),
                    ptr::null_mut(),
                    0
                ));
            }
        }
    }
}

unsafe extern "C" fn on_unset(
    data: ClientData,
    _: *mut sys::Tcl_Interp,
    _: *const c_char,
    _: *const c_char,
    flags: c_int,
) -> *mut c_char {
    // Without the flag, only an element of the variable is going.
    if flags & sys::TCL_TRACE_DESTROYED != 0 {
        // SAFETY: the trace is destroyed once, and gives back its count.
        let watch = unsafe { Rc::from_raw(data.cast::<UnsetWatch>()) };
        watch.var.set(ptr::null_mut());
        swallow_panic(|| watch.action.take().map(|action| action()));
    }
    ptr::null_mut()
}
