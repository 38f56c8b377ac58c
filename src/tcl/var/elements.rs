//! Arrays and their elements.

use crate::tcl::sys::{self, VarInHash, public};
use crate::tcl::{Interp, Key, Obj, Var, Vars};
use smallvec::SmallVec;

/// The elements of an array. Each use looks at the variable afresh, and finds none once that is no
/// array any more.
pub struct Elements(Var);

impl Elements {
    #[inline]
    fn vars(&self) -> Option<Vars<'_>> {
        // SAFETY: an array holds a table; our callers run no script while they have the view.
        self.0.has(sys::VAR_ARRAY).then(|| unsafe { Vars::new((*self.0.raw()).value.tablePtr) })
    }

    /// See [`Vars::find`].
    #[inline]
    pub fn find<'n>(&self, key: impl Into<Key<'n>>) -> Option<Var> {
        let key = key.into();
        self.vars()?.find(key)
    }

    /// See [`Vars::plain_value`].
    #[inline]
    pub fn plain_value<'n>(&self, key: impl Into<Key<'n>>) -> Option<Obj> {
        let key = key.into();
        self.vars()?.plain_value(key)
    }

    /// See [`Vars::all`].
    pub fn all(&self) -> SmallVec<[(Obj, Var); 4]> {
        self.vars().map(Vars::all).unwrap_or_default()
    }

    /// Those that will outlive the array.
    pub(super) fn linked(&self) -> Vec<Var> {
        self.vars().map(Vars::linked).unwrap_or_default()
    }

    /// See [`Vars::scalars`].
    #[inline]
    pub fn values(&self) -> SmallVec<[(Obj, Obj); 8]> {
        self.vars().map(Vars::scalars).unwrap_or_default()
    }
}

impl Var {
    #[inline]
    pub fn elements(&self) -> Option<Elements> {
        self.has(sys::VAR_ARRAY).then(|| Elements(self.clone()))
    }

    /// What Tcl 9's `array default set` gave an array: `TclGetArrayDefault`.
    pub fn array_default(&self) -> Option<Obj> {
        /// `ArrayVarHashTable`, which no header declares.
        #[repr(C)]
        struct ArrayTable {
            table: sys::TclVarHashTable,
            default: Option<Obj>,
        }

        if !cfg!(tcl9) || !self.has(sys::VAR_ARRAY) {
            return None;
        }
        // SAFETY: in Tcl 9 every array has such a table.
        unsafe { (*(*self.raw()).value.tablePtr.cast::<ArrayTable>()).default.clone() }
    }

    /// Does for an element what our reference kept `CleanupVar` from doing.
    pub(super) fn remove_unset_element(&self, interp: Interp) {
        let var = self.0.as_ptr();
        // SAFETY: we hold one reference and the table the other; no search stands on the entry.
        unsafe {
            if (*var).var.flags == sys::VAR_IN_HASHTABLE | sys::VAR_ARRAY_ELEMENT
                && !self.is_set()
                && (*var).refCount == 2
                && in_searched_array(interp, self.raw()).is_none()
            {
                public!(tcl_DeleteHashEntry(&raw mut (*var).entry));
                crate::tcl::var_table::entry::disown(var);
            }
        }
    }
}

/// The array and the key of an element, if `array startsearch` or `array for` is at work on it.
///
/// # Safety
/// `var` is live.
pub(super) unsafe fn in_searched_array(
    interp: Interp,
    var: *mut sys::Var,
) -> Option<(*mut sys::Var, Obj)> {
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
