//! Single variables, by handle.

mod by_name;
mod commands;
mod elements;
mod guard;
pub(super) mod trace;
mod wait;
mod watch;

pub use commands::VarCommand;
pub use guard::WriteGuard;
pub use watch::UnsetWatch;

use super::sys::{self, VarInHash, private};
use super::var_table::entry;
use super::{Code, Frame, Interp, Obj, Res, text};
use std::ffi::c_int;
use std::ptr::{self, NonNull};

#[cfg(tcl9)]
const CONSTANT: c_int = sys::VAR_CONSTANT;
#[cfg(not(tcl9))]
const CONSTANT: c_int = 0;

/// A variable with none of these flags can hold a new value.
const UNASSIGNABLE: c_int = sys::VAR_ARRAY | sys::VAR_LINK | sys::VAR_DEAD_HASH | CONSTANT;

/// Tcl 9 runs an array's traces also for an element that is reached through a link.
const TRACED_ELSEWHERE: c_int = if cfg!(tcl9) { sys::VAR_ARRAY_ELEMENT } else { 0 };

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

    /// A procedure's compiled local cannot be counted.
    ///
    /// # Safety
    /// `raw` is a live variable.
    #[inline]
    pub(super) unsafe fn counted(raw: *mut sys::Var) -> Option<Var> {
        // SAFETY: the caller's promise.
        unsafe { ((*raw).flags & sys::VAR_IN_HASHTABLE != 0).then(|| Var::retain(raw.cast())) }
    }

    /// What `raw` links to, or itself, if that can be counted.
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
            Var::counted(raw)
        }
    }

    #[inline]
    pub(super) fn raw(&self) -> *mut sys::Var {
        self.0.as_ptr().cast()
    }

    #[inline]
    pub(super) fn has(&self, flags: c_int) -> bool {
        // SAFETY: we hold a reference.
        unsafe { (*self.raw()).flags & flags != 0 }
    }

    /// Whether it is a scalar with a value, an array or a link.
    #[inline]
    pub fn is_set(&self) -> bool {
        // SAFETY: we hold a reference.
        unsafe { !(*self.raw()).value.objPtr.is_null() }
    }

    /// Whether Tcl 9's `const` made it.
    #[inline]
    pub fn is_constant(&self) -> bool {
        self.has(CONSTANT)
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

    /// Stores a value, unless that takes more than a plain assignment: `TclIsVarDirectWritable`.
    #[inline]
    pub fn try_store(&self, value: &Obj) -> bool {
        !self.has(sys::VAR_TRACED_WRITE | TRACED_ELSEWHERE) && self.store_untraced(Some(value))
    }

    /// Sets or clears a scalar; its traces neither run nor go. An array, a link, a constant and a
    /// deleted variable stay as they are, and give false.
    #[inline]
    pub fn store_untraced(&self, value: Option<&Obj>) -> bool {
        let assignable = !self.has(UNASSIGNABLE);
        if assignable {
            // SAFETY: a scalar holds null or a reference.
            drop(unsafe {
                (&raw mut (*self.raw()).value.objPtr).cast::<Option<Obj>>().replace(value.cloned())
            });
        }
        assignable
    }

    /// Removes a scalar element without running traces.
    pub fn clear(&self, interp: Interp) {
        if self.store_untraced(None) {
            self.remove_unset_element(interp);
        }
    }

    /// Unsets the variable, or the link itself, running its traces. A constant goes too, as it
    /// does with its namespace: `UnsetVarStruct`.
    pub fn unset(&self, interp: Interp, name: &Obj) {
        let linked = self.elements().map(|elements| elements.linked()).unwrap_or_default();
        if self.is_set() || self.is_traced() {
            // SAFETY: we hold a reference.
            unsafe { unset(interp, self.raw(), name) }
        }
        // SAFETY: we hold a reference to each, and their table has gone with the array.
        linked.iter().for_each(|element| unsafe { entry::disown(element.0.as_ptr()) });
        self.remove_unset_element(interp);
    }

    /// The table of the procedure whose local this is, if it is one.
    #[inline]
    fn table_of_locals(&self) -> Option<*mut sys::TclVarHashTable> {
        let var = self.0.as_ptr();
        // SAFETY: we hold a reference, and a variable that is not dead has its table.
        unsafe {
            let is_local = !self.has(entry::BOXED | sys::VAR_DEAD_HASH | sys::VAR_ARRAY_ELEMENT)
                && !entry::is_of_object_or_namespace(var);
            is_local.then(|| (*var).entry.tablePtr.cast())
        }
    }

    /// Makes `name` in the current frame a link to this variable.
    pub fn link_as(&self, interp: Interp, name: &Obj) -> Res {
        let mut stack = std::iter::successors(Some(interp.frame()), |frame| frame.below());
        if let Some(table) = self.table_of_locals()
            // SAFETY: the frames are on the stack.
            && !stack.any(|frame| unsafe { (*frame.raw()).varTablePtr } == table)
        {
            let message = text!["can't link '", name, "' to a local variable that may end first"];
            return Err(interp.fail("INSTVAR", message));
        }
        // SAFETY: all are live.
        Code::check(unsafe {
            private!(tclPtrObjMakeUpvar(interp.raw(), self.raw().cast(), name.raw(), 0))
        })
    }

    /// Makes a compiled local of `frame` a link to this variable, if it is unused or that already:
    /// `TclPtrObjMakeUpvarIdx`.
    #[inline]
    pub fn link_local(self, frame: Frame, place: u32) -> bool {
        // SAFETY: the place is checked; the link takes over our reference.
        unsafe {
            if place >= (*frame.raw()).numCompiledLocals as u32 || self.table_of_locals().is_some()
            {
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

/// # Safety
/// `var` is live.
unsafe fn unset(interp: Interp, var: *mut sys::Var, name: &Obj) {
    // SAFETY: the caller's promise.
    unsafe {
        (*var).flags &= !CONSTANT;
        // Tcl ends the searches of an array only if it is told whose element goes.
        let (array, key) = elements::in_searched_array(interp, var).unzip();
        let _held = array.and_then(|array| Var::counted(array));
        let (array, key) = (array.unwrap_or(ptr::null_mut()), key.as_ref());
        let key = key.map_or(ptr::null_mut(), Obj::raw);
        private!(tclPtrUnsetVar(interp.raw(), var.cast(), array.cast(), name.raw(), key, 0));
    }
}

/// `TclCleanupVar`, except where Tcl may be at the entry without counting it: an array search
/// stands on an element, and `TclDeleteVars` on a local. Those go with their table.
///
/// # Safety
/// `var` is live.
#[inline(never)]
unsafe fn clean_up(var: *mut VarInHash) {
    // SAFETY: the caller's promise.
    unsafe {
        if (*var).var.flags & sys::VAR_DEAD_HASH != 0 || entry::is_of_object_or_namespace(var) {
            private!(tclCleanupVar(var.cast(), ptr::null_mut()));
        }
    }
}

impl Clone for Var {
    #[inline]
    fn clone(&self) -> Var {
        // SAFETY: we hold a reference.
        unsafe { Var::retain(self.0.as_ptr()) }
    }
}

impl Drop for Var {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: gives back our reference; Tcl removes an unset variable that nothing refers to.
        unsafe {
            (*self.0.as_ptr()).refCount -= 1;
            if !self.is_set() {
                clean_up(self.0.as_ptr());
            }
        }
    }
}
