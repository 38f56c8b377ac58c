//! An object's variables in its namespace: moving them there, and keeping them apart from globals.

use super::VarTable;
use super::entry::{self, forget_entries, functions, is_shared};
use crate::tcl::sys::{self, Tcl_HashEntry, Tcl_HashTable, VarInHash, public};
use crate::tcl::var::var_of;
use crate::tcl::{Interp, Namespace, Obj, Var, Vars, after_colon, split_name};
use std::ffi::{CStr, c_char, c_int};

impl Namespace {
    /// Gives the variables our key type, under which one that outlives the namespace through a link
    /// keeps no pointer into it.
    pub fn hold_instance_variables(&self) {
        // SAFETY: the table is initialised, and our key type frees Tcl's variables too.
        unsafe {
            if let Some(vars) = self.vars().filter(|vars| !is_shared(vars.table())) {
                (*vars.table()).typePtr = &functions().key_type;
            }
        }
    }

    /// Keeps unqualified variable names in this namespace from falling back to globals.
    pub fn hide_globals(&self) {
        // SAFETY: a plain field, read at each lookup.
        unsafe { (*self.raw()).varResProc = Some(resolve_var) }
    }
}

unsafe extern "C" fn resolve_var(
    interp: *mut sys::Tcl_Interp,
    name: *const c_char,
    namespace: *mut sys::Tcl_Namespace,
    flags: c_int,
    found: *mut sys::Tcl_Var,
) -> c_int {
    // SAFETY: Tcl passes live arguments.
    unsafe {
        let interp = Interp::from_raw(interp);
        let name = CStr::from_ptr(name).to_bytes();
        let scoped = flags & (sys::TCL_GLOBAL_ONLY | sys::TCL_NAMESPACE_ONLY) != 0;
        if scoped || interp.frame().has_locals() || split_name(name).is_some() {
            return sys::TCL_CONTINUE;
        }
        // The interpreter's resolvers, which come next, may take a name with a colon.
        if after_colon(name).is_some() && !(*interp.inner()).resolverPtr.is_null() {
            return sys::TCL_CONTINUE;
        }
        // Without a global of that name, Tcl's own lookup does the right thing.
        if interp.global_namespace().vars().and_then(|all| all.search(name.into())).is_none() {
            return sys::TCL_CONTINUE;
        }
        let namespace = Namespace::retain(namespace.cast());
        let Some(vars) = namespace.vars() else { return sys::TCL_CONTINUE };
        *found = vars.entry(&Obj::new(name)).cast();
        sys::TCL_OK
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
                    && !is_shared(target.table())
                    && sharing.is_none_or(|sharing| !sharing.links.place.is_mirror()),
                "variables move once, into a namespace of their own"
            );
            sharing.inspect(|sharing| sharing.links.withdraw_all());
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
            if self.unless_deleted().is_some()
                && (*table).numEntries == 0
                && !has_static_buckets(table)
                && !is_shared(table)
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
