//! Arrays and their elements.

use crate::tcl::{Interp, Key, Obj, Var, Vars, sys, text};
use smallvec::SmallVec;

/// A variable that is no array has no elements.
impl Var {
    #[inline]
    pub fn is_array(&self) -> bool {
        self.has(sys::VAR_ARRAY)
    }

    #[inline]
    fn table(&self) -> Option<Vars<'_>> {
        // SAFETY: an array holds a table; our callers run no script while they have the view.
        self.is_array().then(|| unsafe { Vars::new((*self.raw()).value.tablePtr) })
    }

    /// See [`Vars::find`].
    #[inline]
    pub fn element(&self, key: &[u8]) -> Option<Var> {
        self.table()?.find(key)
    }

    /// Whether the element has a value and no read trace.
    #[inline]
    pub fn has_plain_element(&self, key: &[u8]) -> bool {
        self.table().and_then(|table| table.plain_value(Key::new(key))).is_some()
    }

    /// See [`Vars::all`].
    pub fn elements(&self) -> SmallVec<[(Obj, Var); 4]> {
        self.table().map(Vars::all).unwrap_or_default()
    }

    /// See [`Vars::scalars`].
    #[inline]
    pub fn element_values(&self) -> SmallVec<[(Obj, Obj); 8]> {
        self.table().map(Vars::scalars).unwrap_or_default()
    }

    /// Whether no script can run when it is unset.
    #[inline(never)]
    pub(in crate::tcl) fn is_inert(&self, interp: Interp) -> bool {
        match self.table() {
            Some(elements) => !self.is_traced() && !elements.has_traces(),
            None => self.has_only_guards(interp),
        }
    }

    /// As `array get` lists them, but without running traces.
    pub fn pairs(&self) -> Obj {
        self.element_values().into_iter().flat_map(<[Obj; 2]>::from).collect()
    }

    /// The elements with traces, by their names in the array `name`.
    #[inline]
    pub fn traced_elements(&self, name: &Obj) -> Vec<(Obj, Var)> {
        let Some(table) = self.table() else { return Vec::new() };
        let traced = table.all().into_iter().filter(|(_, element)| element.is_traced());
        traced.map(|(key, element)| (text![name, "(", key, ")"], element)).collect()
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
