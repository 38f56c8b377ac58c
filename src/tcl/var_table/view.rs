//! Looking variables up in a table, without Tcl's frames and resolvers.

use super::entry::{allocate, functions, interp_of};
use super::mirror::Place;
use crate::tcl::sys::{self, Hash, Tcl_HashEntry, Tcl_HashTable, TclVarHashTable, VarInHash};
use crate::tcl::var::var_of;
use crate::tcl::{Namespace, Obj, Var};
use std::ptr::{self, NonNull};

/// A simple name with its hash, for names that are looked up again and again.
#[derive(Clone, Copy)]
pub struct Key<'n> {
    pub(in crate::tcl) name: &'n [u8],
    pub(in crate::tcl) hash: Hash,
}

/// What spares a name's [`Key`] the hashing.
#[derive(Clone, Copy, PartialEq)]
pub struct NameHash(Hash);

impl NameHash {
    pub fn of(name: &Obj) -> NameHash {
        NameHash(sys::hash(name.bytes()))
    }

    /// `name` is the one that this is the hash of.
    #[inline]
    pub fn key(self, name: &Obj) -> Key<'_> {
        Key { name: name.bytes(), hash: self.0 }
    }
}

impl<'n> Key<'n> {
    #[inline]
    pub const fn new(name: &'n [u8]) -> Key<'n> {
        Key { name, hash: sys::hash(name) }
    }
}

/// A [`Key`] that owns its name.
pub struct KeptKey {
    name: Obj,
    bytes: Box<[u8]>,
    hash: Hash,
}

impl KeptKey {
    pub fn new(name: &[u8]) -> KeptKey {
        KeptKey { name: Obj::new(name), bytes: name.into(), hash: sys::hash(name) }
    }

    #[inline]
    pub fn key(&self) -> Key<'_> {
        Key { name: &self.bytes, hash: self.hash }
    }

    /// See [`Vars::require`].
    #[inline(always)]
    pub fn require_in(&self, vars: Vars) -> Option<Var> {
        vars.require_keyed(&self.name, self.key())
    }
}

impl<'n, T: AsRef<[u8]> + ?Sized> From<&'n T> for Key<'n> {
    #[inline]
    fn from(name: &'n T) -> Key<'n> {
        Key::new(name.as_ref())
    }
}

/// A view of the variables of a namespace or a [`super::VarTable`]. None of its methods runs a
/// script, and what they return stays valid.
#[derive(Clone, Copy)]
pub struct Vars<'t> {
    table: NonNull<TclVarHashTable>,
    /// A namespace loses its table when it is deleted, whoever holds it. The view is empty then.
    namespace: Option<&'t Namespace>,
}

impl Namespace {
    pub fn vars(&self) -> Option<Vars<'_>> {
        // SAFETY: we hold the namespace, and the view minds its deletion.
        let vars = unsafe { Vars::new(&raw mut (*self.raw()).varTable) };
        Vars { namespace: Some(self), ..vars }.unless_deleted()
    }
}

impl Vars<'_> {
    /// # Safety
    /// `raw` is an initialised table for as long as the view is in use.
    #[inline]
    pub(in crate::tcl) unsafe fn new<'t>(raw: *mut TclVarHashTable) -> Vars<'t> {
        // SAFETY: the caller's promise.
        Vars { table: unsafe { NonNull::new_unchecked(raw) }, namespace: None }
    }

    /// Each public method begins with this. A namespace's table is initialised until its teardown.
    #[inline]
    pub(super) fn unless_deleted(self) -> Option<Self> {
        self.namespace.is_none_or(|home| home.get().flags & sys::NS_KILLED == 0).then_some(self)
    }

    #[inline]
    pub(super) fn table(self) -> *mut Tcl_HashTable {
        self.table.as_ptr().cast()
    }

    /// `VarHashFindVar`.
    #[inline]
    pub(super) fn search(self, Key { name, hash }: Key) -> Option<*mut VarInHash> {
        // SAFETY: the table is initialised, and its keys are values with strings.
        unsafe {
            let table = self.table();
            let mut entry = *sys::bucket(table, hash);
            while !entry.is_null() {
                if (*entry).hash == sys::stored_hash(hash) {
                    let key = (*(&raw const (*entry).key).cast::<Obj>()).bytes();
                    if key.len() == name.len()
                        && key.iter().zip(name).all(|(one, other)| one == other)
                    {
                        return Some(var_of(entry));
                    }
                }
                entry = (*entry).nextPtr;
            }
        }
        None
    }

    /// Finds or creates an entry of a namespace for Tcl to use, without counting a reference:
    /// `VarHashCreateVar`.
    pub(in crate::tcl) fn entry(self, name: &Obj) -> *mut VarInHash {
        let table = self.table();
        // SAFETY: the table is initialised.
        var_of(unsafe { (*table).createProc.unwrap_unchecked()(table, name.raw().cast(), &mut 0) })
    }

    /// `CreateHashEntry` for a new key, inlined for a table of ours that need not grow.
    #[inline(never)]
    fn insert(self, name: &Obj, hash: Hash) -> *mut VarInHash {
        let (table, functions) = (self.table(), functions());
        // SAFETY: the table is initialised, and the steps are Tcl's own.
        unsafe {
            if (*table).numEntries + 1 >= (*table).rebuildSize
                || !ptr::eq((*table).typePtr, &functions.key_type)
            {
                // The lookup function of an object's own table is meant for its frames.
                let is_own = (*self.table.as_ptr()).nsPtr.is_null();
                return match is_own.then(|| Place::of(table)).flatten() {
                    Some(place) => var_of(place.as_ref().entry(name, Some(&mut 0))),
                    None => self.entry(name),
                };
            }
            let (entry, bucket) = (allocate(table, name.raw().cast()), sys::bucket(table, hash));
            ((*entry).tablePtr, (*entry).hash) = (table, sys::stored_hash(hash));
            (*entry).nextPtr = bucket.replace(entry);
            (*table).numEntries += 1;
            var_of(entry)
        }
    }

    /// The variable of this simple name, after following links. It may be unset.
    #[inline]
    pub fn find<'n>(self, name: impl Into<Key<'n>>) -> Option<Var> {
        let key = name.into();
        // SAFETY: the entry is live.
        unsafe { Var::behind(self.unless_deleted()?.search(key)?.cast()) }
    }

    /// Like [`Vars::find`], creating an unset variable if there is none.
    #[inline(always)]
    pub fn require(self, name: &Obj) -> Option<Var> {
        self.require_keyed(name, Key::new(name.bytes()))
    }

    #[inline(always)]
    fn require_keyed(self, name: &Obj, key: Key) -> Option<Var> {
        let var = self.unless_deleted()?.search(key).unwrap_or_else(|| self.insert(name, key.hash));
        // SAFETY: the entry is live.
        unsafe { Var::behind(var.cast()) }
    }

    /// Like [`Vars::require`], with the name's key at hand.
    #[inline]
    pub fn require_by(self, name: &Obj, key: Key) -> Option<Var> {
        self.require_keyed(name, key)
    }

    /// The value of a scalar that has no read trace.
    #[inline]
    pub fn plain_value<'n>(self, name: impl Into<Key<'n>>) -> Option<Obj> {
        let key = name.into();
        // SAFETY: the entry is live; without those flags a variable is a scalar or unset.
        unsafe {
            let var = &(*self.unless_deleted()?.search(key)?).var;
            let plain = var.flags & (sys::VAR_ARRAY | sys::VAR_LINK | sys::VAR_TRACED_READ) == 0;
            (plain && !var.value.objPtr.is_null()).then(|| Obj::retain(var.value.objPtr))
        }
    }

    /// All entries with their names, links as such, in Tcl's order.
    pub fn all(self) -> smallvec::SmallVec<[(Obj, Var); 4]> {
        // SAFETY: the table is initialised, and nothing changes it meanwhile.
        unsafe {
            let named = |entry: *mut Tcl_HashEntry| {
                (Obj::retain((*entry).key.objPtr), Var::retain(var_of(entry)))
            };
            let mut all = smallvec::SmallVec::new();
            if let Some(table) = self.unless_deleted().map(Vars::table) {
                all.reserve_exact((*table).numEntries as usize);
                sys::entries(table).for_each(|entry| all.push(named(entry)));
            }
            all
        }
    }

    /// The scalars that are set, with their names, in Tcl's order.
    #[inline]
    pub(in crate::tcl) fn scalars(self) -> smallvec::SmallVec<[(Obj, Obj); 8]> {
        let mut values = smallvec::SmallVec::new();
        // SAFETY: the table is initialised; without those flags a variable is a scalar or unset.
        unsafe {
            for entry in sys::entries(self.table()) {
                let var = &(*var_of(entry)).var;
                if var.flags & (sys::VAR_ARRAY | sys::VAR_LINK) == 0 && !var.value.objPtr.is_null()
                {
                    values.push((Obj::retain((*entry).key.objPtr), Obj::retain(var.value.objPtr)));
                }
            }
        }
        values
    }

    pub(in crate::tcl) fn has_traces(self) -> bool {
        // SAFETY: the table is initialised, and nothing changes it meanwhile.
        unsafe {
            sys::entries(self.table())
                .any(|entry| (*var_of(entry)).var.flags & sys::VAR_ALL_TRACES != 0)
        }
    }

    /// Whether no script can run when the variables are unset.
    pub fn is_inert(self) -> bool {
        let is_inert = |var: *mut VarInHash| {
            // SAFETY: the entry is live, and the table is an object's or a namespace's.
            unsafe {
                (*var).var.flags & (sys::VAR_ALL_TRACES | sys::VAR_ARRAY) == 0
                    || Var::retain(var).is_inert(interp_of(self.table()))
            }
        };
        // SAFETY: the table is initialised, and nothing changes it meanwhile.
        self.unless_deleted().is_none()
            || unsafe { sys::entries(self.table()).all(|entry| is_inert(var_of(entry))) }
    }
}
