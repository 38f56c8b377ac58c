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

use super::counted::counted;
use super::sys::{self, Tcl_HashEntry, VarInHash, private, public};
use super::{Code, FrameRef, Interp, Obj, Res, text};
use std::ffi::c_int;
use std::mem::offset_of;
use std::ptr::{self, NonNull};

#[cfg(tcl9)]
const CONSTANT: c_int = sys::VAR_CONSTANT;
#[cfg(not(tcl9))]
const CONSTANT: c_int = 0;

/// A variable with none of these flags can hold a new value.
const UNASSIGNABLE: c_int = sys::VAR_ARRAY | sys::VAR_LINK | sys::VAR_DEAD_HASH | CONSTANT;

/// Tcl 9 runs an array's traces also for an element that is reached through a link.
const TRACED_ELSEWHERE: c_int = if cfg!(tcl9) { sys::VAR_ARRAY_ELEMENT } else { 0 };

/// Marks, in a variable's flags, that it is in a `Box` of ours.
pub(super) const BOXED: c_int = 1 << 28;

/// A counted reference to a variable in a table. The variable may be unset, or deleted.
#[derive(PartialEq, Eq)]
#[repr(transparent)]
pub struct Var(NonNull<VarInHash>);

counted!(pub(super) Var, VarInHash);

impl Var {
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
    pub(super) unsafe fn behind(raw: *mut sys::Var) -> Option<Var> {
        // SAFETY: the caller's promise.
        unsafe { Var::counted(Var::past_links(raw)) }
    }

    /// # Safety
    /// `raw` is a live variable.
    #[inline]
    unsafe fn past_links(mut raw: *mut sys::Var) -> *mut sys::Var {
        // SAFETY: links lead to live variables.
        unsafe {
            while (*raw).flags & sys::VAR_LINK != 0 {
                raw = (*raw).value.linkPtr;
            }
        }
        raw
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

    /// Whether it is set, and no link to a variable that is not.
    #[inline]
    pub fn leads_to_value(&self) -> bool {
        // SAFETY: we hold a reference.
        unsafe { !(*Var::past_links(self.raw())).value.objPtr.is_null() }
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
        if self.is_mere_scalar() {
            self.store_untraced(None);
            return;
        }
        let linked = self.linked_elements();
        if self.is_set() || self.is_traced() {
            // SAFETY: we hold a reference.
            unsafe { unset(interp, self.raw(), name) }
        }
        // SAFETY: we hold a reference to each, and their table has gone with the array.
        linked.iter().for_each(|element| unsafe { disown(element.0.as_ptr()) });
        self.remove_unset_element(interp);
    }

    /// Whether Tcl has nothing to do at its end but to release its value.
    #[inline]
    pub(super) fn is_mere_scalar(&self) -> bool {
        !self.has(!(sys::VAR_IN_HASHTABLE | BOXED))
    }

    /// The elements that links or handles refer to, and which will outlive the array.
    fn linked_elements(&self) -> Vec<Var> {
        if !self.has(sys::VAR_ARRAY) {
            return Vec::new();
        }
        // SAFETY: an array holds a table, and nothing changes it meanwhile.
        unsafe {
            let all = sys::entries((*self.raw()).value.tablePtr.cast()).map(var_of);
            all.filter(|&var| (*var).refCount > 1).map(|var| Var::retain(var)).collect()
        }
    }

    /// Does for an element what our reference kept `CleanupVar` from doing.
    fn remove_unset_element(&self, interp: Interp) {
        let var = self.0.as_ptr();
        // SAFETY: we hold one reference and the table the other; no search stands on the entry.
        unsafe {
            if (*var).var.flags == sys::VAR_IN_HASHTABLE | sys::VAR_ARRAY_ELEMENT
                && !self.is_set()
                && (*var).refCount == 2
                && in_searched_array(interp, self.raw()).is_none()
            {
                public!(tcl_DeleteHashEntry(&raw mut (*var).entry));
                disown(var);
            }
        }
    }

    /// The table of the procedure whose local this is, if it is one.
    #[inline]
    fn table_of_locals(&self) -> Option<*mut sys::TclVarHashTable> {
        let var = self.0.as_ptr();
        // SAFETY: we hold a reference, and a variable that is not dead has its table.
        unsafe {
            let is_local = !self.has(BOXED | sys::VAR_DEAD_HASH | sys::VAR_ARRAY_ELEMENT)
                && !is_of_object_or_namespace(var);
            is_local.then(|| (*var).entry.tablePtr.cast())
        }
    }

    /// Makes `name` in the current frame a link to this variable.
    pub fn link_as(&self, interp: Interp, name: &Obj) -> Res {
        if let Some(table) = self.table_of_locals()
            // SAFETY: the frames are on the stack.
            && !interp.frame().downwards().any(|frame| unsafe { (*frame.raw()).varTablePtr } == table)
        {
            let message = text!["can't link '", name, "' to a local variable that may end first"];
            return Err(interp.fail("INSTVAR", message));
        }
        // SAFETY: all are live.
        Code::check(unsafe {
            private!(tclPtrObjMakeUpvar(interp.raw(), self.raw().cast(), name.raw(), 0))
        })
    }
}

impl FrameRef<'_> {
    /// Makes a compiled local a link to `var`, if it is unused or that already: `TclPtrObjMakeUpvarIdx`.
    #[inline]
    pub fn link_local(self, place: u32, var: Var) -> bool {
        // SAFETY: the place is checked; the link takes over our reference.
        unsafe {
            if place >= (*self.raw()).numCompiledLocals as u32 || var.table_of_locals().is_some() {
                return false;
            }
            let local = (*self.raw()).compiledLocals.add(place as usize);
            if (*local).flags != 0 || !(*local).value.objPtr.is_null() {
                return (*local).flags == sys::VAR_LINK && (*local).value.linkPtr == var.raw();
            }
            (*local).flags = sys::VAR_LINK;
            (*local).value.linkPtr = var.raw();
        }
        std::mem::forget(var);
        true
    }
}

/// `VarHashGetValue`.
#[inline]
pub(super) fn var_of(entry: *mut Tcl_HashEntry) -> *mut VarInHash {
    entry.wrapping_byte_sub(offset_of!(VarInHash, entry)).cast()
}

/// Whether it is neither an element nor a procedure's local.
///
/// # Safety
/// `var` is live, and still in its table.
pub(super) unsafe fn is_of_object_or_namespace(var: *mut VarInHash) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        let (flags, table) =
            ((*var).var.flags, (*var).entry.tablePtr.cast::<sys::TclVarHashTable>());
        flags & BOXED != 0 || flags & sys::VAR_ARRAY_ELEMENT == 0 && !(*table).nsPtr.is_null()
    }
}

/// Gives a variable that is in no table one of no namespace and no array. `TclGetVarNsPtr` and
/// `TclVarParentArray` look at the table even of a deleted variable.
///
/// # Safety
/// `var` is live.
pub(super) unsafe fn disown(var: *mut VarInHash) {
    static NOWHERE: [usize; size_of::<sys::TclVarHashTable>() / size_of::<usize>() + 1] = [0; _];
    // SAFETY: the caller's promise. Tcl only reads the table, and an array's default behind it.
    unsafe { (*var).entry.tablePtr = NOWHERE.as_ptr().cast_mut().cast() }
}

/// The array and the key of an element, if `array startsearch` or `array for` is at work on it.
///
/// # Safety
/// `var` is live.
unsafe fn in_searched_array(interp: Interp, var: *mut sys::Var) -> Option<(*mut sys::Var, Obj)> {
    // SAFETY: a live element is in a table, and the keys of `varSearches` are live arrays.
    unsafe {
        if (*var).flags & (sys::VAR_ARRAY_ELEMENT | sys::VAR_DEAD_HASH) != sys::VAR_ARRAY_ELEMENT {
            return None;
        }
        let entry = &raw const (*var.cast::<VarInHash>()).entry;
        let array = sys::entries(&raw const (*interp.inner()).varSearches)
            .map(|search| (*search).key.oneWordValue.cast::<sys::Var>())
            .find(|&array| (*array).value.tablePtr.cast() == (*entry).tablePtr)?;
        Some((array, Obj::retain((*entry).key.objPtr)))
    }
}

/// # Safety
/// `var` is live.
unsafe fn unset(interp: Interp, var: *mut sys::Var, name: &Obj) {
    // SAFETY: the caller's promise.
    unsafe {
        (*var).flags &= !CONSTANT;
        // Tcl ends the searches of an array only if it is told whose element goes.
        let (array, key) = in_searched_array(interp, var).unzip();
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
        if (*var).var.flags & sys::VAR_DEAD_HASH != 0 || is_of_object_or_namespace(var) {
            private!(tclCleanupVar(var.cast(), ptr::null_mut()));
        }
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
