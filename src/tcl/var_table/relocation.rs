//! Moving an object's variables into its new namespace.

use super::VarTable;
use super::entry::{self, functions, var_of};
use crate::tcl::sys::{self, Tcl_HashEntry, Tcl_HashTable, VarInHash, public};
use crate::tcl::{Namespace, Obj, Var, Vars};

impl Namespace {
    /// Gives the variables our key type, under which one that outlives the namespace through a link
    /// keeps no pointer into it.
    pub fn hold_instance_variables(&self) {
        // SAFETY: the table is initialised, and our key type frees Tcl's variables too.
        unsafe {
            if let Some(vars) = self.vars().filter(|vars| !super::Sharing::is_shared(vars.table()))
            {
                (*vars.table()).typePtr = &functions().key_type;
            }
        }
    }
}

impl VarTable {
    /// Moves the variables into a namespace, with their links and traces. They replace any of the
    /// same name there. Frames that show this table go on showing them.
    pub fn move_into(self, namespace: &Namespace) {
        let from = self.table();
        let Some(target) = namespace.vars() else { return };
        let sharing = self.sharing();
        // SAFETY: each entry is linked into exactly one table; our key type frees both kinds.
        unsafe {
            assert!(
                !namespace.is_global()
                    && !super::Sharing::is_shared(target.table())
                    && sharing.is_none_or(|sharing| !sharing.is_mirror()),
                "variables move once, into a namespace of their own"
            );
            sharing.inspect(|sharing| sharing.withdraw_loans());
            namespace.hold_instance_variables();
            if (*target.table()).numEntries == 0 {
                exchange_entries(from, target.table());
            }
            let moving: Vec<_> = sys::entries(from).collect();
            let replaced: Vec<_> = moving.into_iter().map(|entry| replace(target, entry)).collect();
            free_buckets(from);
            sharing.inspect(|sharing| sharing.mirror(namespace));
            for (name, old) in replaced {
                Var::retain(old).unset(self.interp(), &name);
                entry::free(&raw mut (*old).entry);
            }
        }
    }
}

impl Vars<'_> {
    /// Takes an empty table back to its first size, on which the order of its next entries depends.
    pub fn start_afresh(self) {
        let table = self.table();
        // SAFETY: the table is initialised, and no mirror borrows the buckets of an unshared one.
        unsafe {
            if (*table).numEntries == 0
                && !has_static_buckets(table)
                && !super::Sharing::is_shared(table)
            {
                free_buckets(table);
            }
        }
    }
}

/// # Safety
/// `table` is initialised.
unsafe fn has_static_buckets(table: *mut Tcl_HashTable) -> bool {
    // SAFETY: the caller's promise.
    unsafe { (*table).buckets == (&raw mut (*table).staticBuckets).cast() }
}

/// [`forget_entries`] for a table that owns its buckets.
///
/// # Safety
/// `table` is initialised, and no mirror.
unsafe fn free_buckets(table: *mut Tcl_HashTable) {
    // SAFETY: the caller's promise.
    unsafe {
        if !has_static_buckets(table) {
            public!(tcl_Free((*table).buckets.cast()));
        }
        forget_entries(table);
    }
}

/// Gives each table the other's buckets as they are, so that the entries keep their order.
///
/// # Safety
/// Both are initialised, hash their keys alike, and own their buckets.
unsafe fn exchange_entries(one: *mut Tcl_HashTable, other: *mut Tcl_HashTable) {
    // SAFETY: the caller's promise. The functions and the key type stay with each table.
    unsafe {
        let were_static = [has_static_buckets(other), has_static_buckets(one)];
        std::ptr::swap(one, other);
        std::ptr::swap(&raw mut (*one).typePtr, &raw mut (*other).typePtr);
        std::ptr::swap(&raw mut (*one).createProc, &raw mut (*other).createProc);
        std::ptr::swap(&raw mut (*one).findProc, &raw mut (*other).findProc);
        for (table, is_static) in [one, other].into_iter().zip(were_static) {
            if is_static {
                (*table).buckets = (&raw mut (*table).staticBuckets).cast();
            }
            sys::entries(table).for_each(|entry| (*entry).tablePtr = table);
        }
    }
}

/// Puts `entry` in the place of its namesake, which is returned: dead, but not yet freed.
///
/// # Safety
/// `entry` is live, and its table is about to forget it.
unsafe fn replace(target: Vars, entry: *mut Tcl_HashEntry) -> (Obj, *mut VarInHash) {
    // SAFETY: the caller's promise.
    unsafe {
        let (name, table) = (Obj::retain((*entry).key.objPtr), target.table());
        // If there is no namesake, a new one makes the table grow as needed, and marks the spot.
        let old = target.entry(&name);
        let mut link = sys::bucket(table, (*entry).hash as _);
        while *link != &raw mut (*old).entry {
            link = &raw mut (**link).nextPtr;
        }
        ((*entry).nextPtr, (*entry).tablePtr) = ((*old).entry.nextPtr, table);
        *link = entry;
        // A dead variable takes no new value, and Tcl does not look for its entry.
        (*old).var.flags |= sys::VAR_DEAD_HASH;
        let new = Var::retain(var_of(entry));
        // What is only linked or traced has no value to put in the place of another.
        if !new.is_set() {
            new.store_untraced(Var::retain(old).value().as_ref());
        }
        (name, old)
    }
}

/// Makes a table empty, without touching its entries or buckets.
///
/// # Safety
/// `table` is initialised.
pub(super) unsafe fn forget_entries(table: *mut Tcl_HashTable) {
    // SAFETY: the caller's promise; the functions and the key type stay.
    unsafe {
        let (keys, create, find) = ((*table).typePtr, (*table).createProc, (*table).findProc);
        public!(tcl_InitCustomHashTable(table, sys::TCL_CUSTOM_TYPE_KEYS, keys));
        ((*table).createProc, (*table).findProc) = (create, find);
    }
}
