//! The table that holds an object's variables until it has a namespace.

mod deleted;
mod entry;
mod links;
mod local_link;
mod mirror;
mod relocation;
mod sharing;
mod view;

pub use view::{KeptKey, Key, NameHash, Vars};

use super::sys::{self, Tcl_HashTable, TclVarHashTable, public};
use super::var::{BOXED, var_of};
use super::{Interp, Obj};
use entry::{Owned, functions};
use mirror::Place;
use sharing::Sharing;
use std::ptr::NonNull;

/// A counted table of variables outside any namespace.
pub struct VarTable(NonNull<Owned>);

impl VarTable {
    /// `TclInitVarHashTable`, with our key type.
    pub fn new(interp: Interp) -> VarTable {
        // SAFETY: the table is initialised in place, as it points into itself.
        unsafe {
            let owned = Box::into_raw(Box::new(Owned { table: std::mem::zeroed(), interp }));
            let keys = &functions().key_type;
            public!(tcl_InitCustomHashTable(owned.cast(), sys::TCL_CUSTOM_TYPE_KEYS, keys));
            VarTable(NonNull::new_unchecked(owned))
        }
    }

    fn table(&self) -> *mut Tcl_HashTable {
        self.0.as_ptr().cast()
    }

    fn interp(&self) -> Interp {
        // SAFETY: we are a holder.
        unsafe { (*self.0.as_ptr()).interp }
    }

    #[inline]
    pub fn vars(&self) -> Vars<'_> {
        // SAFETY: the table is initialised while it has a holder.
        unsafe { Vars::new(self.table().cast()) }
    }

    #[inline]
    fn sharing(&self) -> Option<&Sharing> {
        // SAFETY: our callers let go of it before they drop a holder.
        unsafe { Place::of(self.table()).map(|place| place.cast().as_ref()) }
    }

    #[inline]
    fn share(&self) -> &Sharing {
        // SAFETY: without a sharing we are the only holder, and each holder is removed when dropped.
        self.sharing().unwrap_or_else(|| unsafe { Sharing::begin(self.table()) })
    }

    /// The table for a new frame, which holds it until [`VarTable::leave_frame`].
    pub(super) fn enter_frame(self) -> *mut TclVarHashTable {
        self.share().frames.update(|count| count + 1);
        std::mem::ManuallyDrop::new(self).table().cast()
    }

    /// # Safety
    /// `table` has come from [`VarTable::enter_frame`], whose frame is about to end.
    pub(super) unsafe fn leave_frame(table: *mut TclVarHashTable) -> VarTable {
        // SAFETY: the caller's promise.
        let this = VarTable(unsafe { NonNull::new_unchecked(table.cast()) });
        let sharing = this.share();
        sharing.links.settle();
        sharing.frames.update(|count| count - 1);
        this
    }

    /// `TclDeleteNamespaceVars`. `TclDeleteVars` will not do: it relies on traces being unable to
    /// reach a procedure's variables, and links to ours can be anywhere.
    #[inline(never)]
    fn unset_all(&self) {
        let (interp, all) = (self.interp(), self.vars().all());
        for (name, var) in &all {
            var.unguard_all(interp);
            var.unset(interp, name);
        }
        // Traces may have set variables again. A dead one takes no new value.
        // SAFETY: we hold a reference to each.
        all.iter().for_each(|(_, var)| unsafe { (*var.raw()).flags |= sys::VAR_DEAD_HASH });
        all.iter().for_each(|(name, var)| var.unset(interp, name));
    }

    /// Leaves only mere scalars, unless a script could tell that from [`VarTable::unset_all`].
    #[inline(never)]
    fn simplify(&self) -> bool {
        let is_inert = self.vars().is_inert();
        for (name, var) in self.vars().all().iter().filter(|_| is_inert) {
            var.unguard_all(self.interp());
            if !var.is_mere_scalar() {
                var.unset(self.interp(), name);
            }
        }
        is_inert
    }

    /// # Safety
    /// There is no holder left, and no sharing.
    unsafe fn free(&self) {
        let table = self.table();
        let is_plain = |flags| flags == sys::VAR_IN_HASHTABLE | BOXED;
        // SAFETY: the caller's promise. Plain scalars need none of Tcl's steps for unsetting.
        unsafe {
            let all_plain =
                || sys::entries(table).all(|entry| is_plain((*var_of(entry)).var.flags));
            if all_plain() || self.simplify() && all_plain() {
                for entry in sys::entries(table) {
                    let value = &raw mut (*var_of(entry)).var.value.objPtr;
                    drop(value.cast::<Option<Obj>>().replace(None));
                }
            } else {
                self.unset_all();
            }
            public!(tcl_DeleteHashTable(table));
            drop(Box::from_raw(self.0.as_ptr()));
        }
    }
}

impl Clone for VarTable {
    #[inline]
    fn clone(&self) -> VarTable {
        self.share().holders.update(|count| count + 1);
        VarTable(self.0)
    }
}

impl Drop for VarTable {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: we are a holder; the last one frees the table.
        unsafe {
            if Place::of(self.table()).is_none_or(|place| Sharing::remove_holder(place.cast())) {
                self.free();
            }
        }
    }
}
