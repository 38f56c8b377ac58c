//! Arrays and their elements.

use crate::tcl::sys::{self};
use crate::tcl::{Key, Obj, Var, Vars};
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
}
