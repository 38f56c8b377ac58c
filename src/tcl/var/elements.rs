//! Arrays and their elements.

use crate::tcl::sys::{self, VarInHash, private, public};
use crate::tcl::{Interp, Key, Obj, Var, Vars};
use smallvec::SmallVec;

/// The elements of an array. Each use looks at the variable afresh, and finds none once that is no
/// array any more.
pub struct Elements(Var);

/// Tcl 9's `ArrayVarHashTable`, which no header declares. In 8.6 an array has just the table.
#[repr(C)]
struct ArrayTable {
    table: sys::TclVarHashTable,
    default: Option<Obj>,
}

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

    /// Sets an element, unless a trace or a search would have to know.
    #[inline]
    pub fn try_store(&self, key: &Obj, value: &Obj) -> bool {
        let quiet = !self.0.has(sys::VAR_ALL_TRACES | sys::VAR_SEARCH_ACTIVE);
        let Some(element) = self.vars().filter(|_| quiet).and_then(|vars| vars.require(key)) else {
            return false;
        };
        // SAFETY: we hold a reference; `TclLookupArrayElement` marks a new element likewise.
        unsafe { (*element.raw()).flags |= sys::VAR_ARRAY_ELEMENT };
        !element.is_traced() && element.store_untraced(Some(value))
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
    pub fn values(&self) -> SmallVec<[(Obj, Obj); 4]> {
        self.vars().map(Vars::scalars).unwrap_or_default()
    }
}

impl Var {
    #[inline]
    pub fn elements(&self) -> Option<Elements> {
        self.has(sys::VAR_ARRAY).then(|| Elements(self.clone()))
    }

    /// `TclInitArrayVar`, for a plain variable that is unset and has no traces.
    pub fn into_new_array(self) -> Option<Elements> {
        if self.is_set() || self.has(!(sys::VAR_IN_HASHTABLE | sys::VAR_NAMESPACE_VAR)) {
            return None;
        }
        // SAFETY: a variable that is not dead is in a table; Tcl frees the block with the array.
        unsafe {
            let (var, outer) =
                (self.raw(), (*self.0.as_ptr()).entry.tablePtr.cast::<sys::TclVarHashTable>());
            let array = public!(tcl_Alloc(sys::size(size_of::<ArrayTable>()))).cast::<ArrayTable>();
            let table = &raw mut (*array).table;
            private!(tclInitVarHashTable(table, (*outer).nsPtr));
            (&raw mut (*array).default).write(None);
            #[cfg(tcl9)]
            (&raw mut (*table).arrayPtr).write(var);
            (*var).flags |= sys::VAR_ARRAY;
            (*var).value.tablePtr = table;
        }
        Some(Elements(self))
    }

    /// What Tcl 9's `array default set` gave an array: `TclGetArrayDefault`.
    pub fn array_default(&self) -> Option<Obj> {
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
