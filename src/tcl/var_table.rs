//! Tables of variables.
//!
//! Tcl's allocator rounds a variable up to 128 bytes, so our tables allocate their own through a
//! key type that is Tcl's in every other respect.

use super::sys::{
    self, Hash, Tcl_HashEntry, Tcl_HashKeyType, Tcl_HashTable, TclVarHashTable, VarInHash, private,
    public,
};
use super::{Frame, Interp, Namespace, Obj, Var};
use std::cell::RefCell;
use std::ffi::{c_char, c_int, c_void};
use std::marker::PhantomData;
use std::mem::offset_of;
use std::ptr::{self, NonNull};
use std::sync::OnceLock;

/// Marks, in a variable's flags, that it is in a `Box` of ours.
const BOXED: c_int = 1 << 28;

type CreateProc =
    unsafe extern "C" fn(*mut Tcl_HashTable, *const c_char, *mut c_int) -> *mut Tcl_HashEntry;

/// Functions of Tcl that are not exported, but are the same for all interpreters.
struct Borrowed {
    key_type: Tcl_HashKeyType,
    free: unsafe extern "C" fn(*mut Tcl_HashEntry),
    create: CreateProc,
}

static BORROWED: OnceLock<Borrowed> = OnceLock::new();

fn borrowed() -> &'static Borrowed {
    // SAFETY: a table that never had an entry needs no clean-up.
    BORROWED.get_or_init(|| unsafe {
        let mut sample: TclVarHashTable = std::mem::zeroed();
        private!(tclInitVarHashTable(&mut sample, ptr::null_mut()));
        let original = *sample.table.typePtr;
        Borrowed {
            key_type: Tcl_HashKeyType {
                allocEntryProc: Some(allocate),
                freeEntryProc: Some(free),
                ..original
            },
            free: original.freeEntryProc.unwrap_unchecked(),
            create: sample.table.createProc.unwrap_unchecked(),
        }
    })
}

/// Variables of ours that have left their table while links still refer to them. Each keeps one
/// extra count, or Tcl would free it with its own allocator.
struct Orphans(Vec<*mut VarInHash>);

thread_local! {
    static ORPHANS: RefCell<Orphans> = const { RefCell::new(Orphans(Vec::new())) };
}

impl Orphans {
    fn sweep(&mut self) {
        // SAFETY: the extra count keeps each alive until it is the only one.
        self.0.retain(|&var| unsafe {
            let linked = (*var).refCount > 1;
            if !linked {
                drop(Box::from_raw(var));
            }
            linked
        });
    }

    fn adopt(&mut self, var: *mut VarInHash) {
        if self.0.len() == self.0.capacity() {
            self.sweep();
            self.0.reserve(self.0.len() + 16);
        }
        self.0.push(var);
    }
}

impl Drop for Orphans {
    fn drop(&mut self) {
        self.sweep();
    }
}

fn var_of(entry: *mut Tcl_HashEntry) -> *mut VarInHash {
    entry.wrapping_byte_sub(offset_of!(VarInHash, entry)).cast()
}

unsafe extern "C" fn allocate(_: *mut Tcl_HashTable, key: *mut c_void) -> *mut Tcl_HashEntry {
    // SAFETY: as Tcl's `AllocVarEntry`; the key is a value.
    unsafe {
        let fields = sys::Var { flags: sys::VAR_IN_HASHTABLE | BOXED, ..std::mem::zeroed() };
        let var =
            Box::into_raw(Box::new(VarInHash { var: fields, refCount: 1, ..std::mem::zeroed() }));
        (*var).entry.clientData = var.cast();
        (&raw mut (*var).entry.key).cast::<Obj>().write(Obj::retain(key.cast()));
        &raw mut (*var).entry
    }
}

unsafe extern "C" fn free(entry: *mut Tcl_HashEntry) {
    let var = var_of(entry);
    // SAFETY: as Tcl's `FreeVarEntry`; the entry has left its table.
    unsafe {
        if (*var).var.flags & BOXED == 0 {
            return (borrowed().free)(entry);
        }
        drop((&raw mut (*entry).key).cast::<Obj>().read());
        if (*var).refCount == 1 && (*var).var.flags & sys::VAR_ALL_TRACES == 0 {
            return drop(Box::from_raw(var));
        }
        (*var).var.flags =
            (*var).var.flags & !(sys::VAR_ARRAY | sys::VAR_LINK) | sys::VAR_DEAD_HASH;
        (*var).var.value.objPtr = ptr::null_mut();
        // At the very end of a thread the variable is leaked instead.
        let _ = ORPHANS.try_with(|orphans| orphans.borrow_mut().adopt(var));
    }
}

/// A variable's simple name with its hash, for names that are looked up again and again.
#[derive(Clone, Copy)]
pub struct Key<'n> {
    name: &'n [u8],
    hash: Hash,
}

impl<'n> Key<'n> {
    #[inline]
    pub const fn new(name: &'n [u8]) -> Key<'n> {
        Key { name, hash: sys::hash(name) }
    }

    /// `hash` is what [`Key::hash`] gave for this name.
    #[inline]
    pub fn hashed(name: &'n [u8], hash: Hash) -> Key<'n> {
        Key { name, hash }
    }

    pub fn hash(self) -> Hash {
        self.hash
    }
}

impl<'n> From<&'n [u8]> for Key<'n> {
    #[inline]
    fn from(name: &'n [u8]) -> Key<'n> {
        Key::new(name)
    }
}

impl<'n, const N: usize> From<&'n [u8; N]> for Key<'n> {
    #[inline]
    fn from(name: &'n [u8; N]) -> Key<'n> {
        Key::new(name)
    }
}

/// A view of the variables of a namespace or a [`VarTable`], or of the elements of an array.
/// It must not be kept while a script runs.
#[derive(Clone, Copy)]
pub struct Vars<'t>(NonNull<TclVarHashTable>, PhantomData<&'t ()>);

impl Vars<'_> {
    /// # Safety
    /// `raw` is an initialised table.
    #[inline]
    pub(super) unsafe fn new<'t>(raw: *mut TclVarHashTable) -> Vars<'t> {
        // SAFETY: the caller's promise.
        Vars(unsafe { NonNull::new_unchecked(raw) }, PhantomData)
    }

    #[inline]
    fn table(self) -> *mut Tcl_HashTable {
        // SAFETY: the table is live.
        unsafe { &raw mut (*self.0.as_ptr()).table }
    }

    #[inline(always)]
    fn search(self, Key { name, hash }: Key) -> Option<*mut VarInHash> {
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

    pub(super) fn has_entry(self, name: &[u8]) -> bool {
        self.search(name.into()).is_some()
    }

    /// Finds or creates an entry, without counting a reference.
    #[inline]
    pub(super) fn entry(self, name: &Obj) -> *mut VarInHash {
        self.entry_at(name, Key::new(name.bytes()))
    }

    #[inline(always)]
    fn entry_at(self, name: &Obj, key: Key) -> *mut VarInHash {
        self.search(key).unwrap_or_else(|| self.insert(name, key.hash))
    }

    #[inline(never)]
    fn insert(self, name: &Obj, hash: Hash) -> *mut VarInHash {
        let (table, borrowed) = (self.table(), borrowed());
        // SAFETY: this is `Tcl_CreateHashEntry` for a new key, if the table is ours and need not grow.
        unsafe {
            if (*table).numEntries + 1 >= (*table).rebuildSize
                || !ptr::eq((*table).typePtr, &borrowed.key_type)
            {
                return var_of((borrowed.create)(table, name.raw().cast(), &mut 0));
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
        // SAFETY: the entry is live.
        self.search(name.into()).and_then(|var| unsafe { Var::behind(var.cast()) })
    }

    /// Like [`Vars::find`], creating an unset variable if there is none.
    #[inline]
    pub fn require(self, name: &Obj) -> Option<Var> {
        // SAFETY: the entry is live.
        unsafe { Var::behind(self.entry(name).cast()) }
    }

    /// Like [`Vars::require`], with the key of the name at hand.
    #[inline(always)]
    pub fn require_keyed(self, name: &Obj, key: Key) -> Option<Var> {
        // SAFETY: the entry is live.
        unsafe { Var::behind(self.entry_at(name, key).cast()) }
    }

    /// The value of a scalar that has no read trace.
    #[inline]
    pub fn plain_value<'n>(self, name: impl Into<Key<'n>>) -> Option<Obj> {
        // SAFETY: the entry is live; without those flags a variable is a scalar or unset.
        unsafe {
            let var = &(*self.search(name.into())?).var;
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
            sys::entries(self.table()).map(named).collect()
        }
    }

    /// The scalars that are set, with their names, in Tcl's order.
    #[inline]
    pub fn values(self) -> smallvec::SmallVec<[(Obj, Obj); 4]> {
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

    /// Whether no script can run when the variables are unset.
    pub fn is_inert(self) -> bool {
        let lively = sys::VAR_ALL_TRACES | sys::VAR_ARRAY;
        // SAFETY: the table is initialised, and nothing changes it meanwhile.
        unsafe { sys::entries(self.table()).all(|entry| (*var_of(entry)).var.flags & lively == 0) }
    }
}

#[repr(C)]
struct Shared {
    table: TclVarHashTable,
    interp: Interp,
    holders: usize,
    /// Entries that `upvar` may have turned into links, with the frame it happened in.
    #[allow(clippy::box_collection)]
    suspects: Option<Box<Vec<(Frame, Var)>>>,
}

/// A counted table of variables outside any namespace.
pub struct VarTable(NonNull<Shared>);

/// Tcl's lookup, which also notes the entries that could become links.
unsafe extern "C" fn create_watched(
    table: *mut Tcl_HashTable,
    key: *const c_char,
    is_new: *mut c_int,
) -> *mut Tcl_HashEntry {
    // SAFETY: only a `Shared`, which begins with its table, has this function.
    unsafe {
        let entry = (borrowed().create)(table, key, is_new);
        let shared = table.cast::<Shared>();
        let frame = (*shared).interp.frame();
        if !is_new.is_null() && (*frame.raw()).varTablePtr == table.cast() {
            let var = &(*var_of(entry)).var;
            if var.flags & sys::VAR_LINK != 0 || var.value.objPtr.is_null() {
                (*shared)
                    .suspects
                    .get_or_insert_default()
                    .push((frame, Var::retain(var_of(entry))));
            }
        }
        entry
    }
}

impl VarTable {
    pub fn new(interp: Interp) -> VarTable {
        // SAFETY: the table is initialised in place, as it points into itself.
        unsafe {
            let shared = Box::into_raw(Box::new(Shared {
                table: std::mem::zeroed(),
                interp,
                holders: 1,
                suspects: None,
            }));
            let table = VarTable(NonNull::new_unchecked(shared));
            table.reset();
            table
        }
    }

    /// # Safety
    /// The table owns no entries or buckets.
    unsafe fn reset(&self) {
        let table = self.vars().table();
        // SAFETY: the caller's promise.
        unsafe {
            public!(tcl_InitCustomHashTable(
                table,
                sys::TCL_CUSTOM_TYPE_KEYS,
                &borrowed().key_type
            ));
            (*table).createProc = Some(create_watched);
        }
    }

    pub(super) fn raw(&self) -> *mut TclVarHashTable {
        self.0.as_ptr().cast()
    }

    #[inline]
    pub fn vars(&self) -> Vars<'_> {
        // SAFETY: the table is initialised while it has a holder.
        unsafe { Vars::new(self.raw()) }
    }

    /// Removes links to local variables, which would outlive their targets. Tcl forbids them in
    /// namespaces, but takes this table for the locals of `frame`.
    pub(super) fn cut_links_made_in(&self, frame: Frame) {
        self.cut_links(|at| at == frame);
    }

    fn cut_links(&self, made_in: impl Fn(Frame) -> bool) {
        // SAFETY: the list is taken out while links are cut.
        let (suspects, interp) =
            unsafe { (&raw mut (*self.0.as_ptr()).suspects, self.0.as_ref().interp) };
        // SAFETY: as above.
        let Some(mut all) = (unsafe { (*suspects).take() }) else { return };
        for (_, var) in all.extract_if(.., |(at, _)| made_in(*at)) {
            var.cut_link_to_local(interp);
        }
        // SAFETY: cutting a link runs no script, so the field is still empty.
        unsafe { *suspects = Some(all).filter(|rest| !rest.is_empty()) };
    }

    /// Moves the variables into a namespace, with their links and traces. They replace any of the
    /// same name there. Frames that show this table go on with an empty one.
    pub fn move_into(&self, namespace: &Namespace) {
        self.cut_links(|_| true);
        let Some(target) = namespace.vars() else { return };
        // SAFETY: each entry is linked into exactly one table; our key type frees both kinds.
        unsafe {
            let (from, to) = (self.vars().table(), target.table());
            let moving: Vec<_> = sys::entries(from).collect();
            let mut replaced = Vec::new();
            (*to).typePtr = &borrowed().key_type;
            for entry in moving {
                let name = Obj::retain((*entry).key.objPtr);
                // A placeholder makes the table grow if needed, and marks the spot.
                let old = target.entry(&name);
                let mut link = sys::bucket(to, (*entry).hash as _);
                while *link != &raw mut (*old).entry {
                    link = &raw mut (**link).nextPtr;
                }
                ((*entry).nextPtr, (*entry).tablePtr) = ((*old).entry.nextPtr, to);
                *link = entry;
                replaced.push((name, old));
            }
            if (*from).buckets != (&raw mut (*from).staticBuckets).cast() {
                public!(tcl_Free((*from).buckets.cast()));
            }
            self.reset();
            for (name, old) in replaced {
                // As a dead variable it takes no new value, and Tcl does not look for its entry.
                (*old).var.flags |= sys::VAR_DEAD_HASH;
                Var::retain(old).unset(self.0.as_ref().interp, &name);
                free(&raw mut (*old).entry);
            }
        }
    }
}

impl Clone for VarTable {
    #[inline]
    fn clone(&self) -> VarTable {
        // SAFETY: we are a holder.
        unsafe { (*self.0.as_ptr()).holders += 1 };
        VarTable(self.0)
    }
}

impl Drop for VarTable {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: we are a holder; the last one frees the table.
        unsafe {
            (*self.0.as_ptr()).holders -= 1;
            if self.0.as_ref().holders == 0 {
                self.free();
            }
        }
    }
}

impl VarTable {
    /// # Safety
    /// There is no holder left.
    unsafe fn free(&self) {
        // SAFETY: the caller's promise. Plain scalars need none of Tcl's steps for unsetting.
        unsafe {
            let (shared, table) = (self.0.as_ptr(), self.vars().table());
            (*shared).suspects = None;
            if sys::entries(table)
                .all(|entry| (*var_of(entry)).var.flags == sys::VAR_IN_HASHTABLE | BOXED)
            {
                for entry in sys::entries(table) {
                    drop(
                        (&raw mut (*var_of(entry)).var.value.objPtr)
                            .cast::<Option<Obj>>()
                            .replace(None),
                    );
                }
                public!(tcl_DeleteHashTable(table));
            } else {
                private!(tclDeleteVars((*shared).interp.inner(), self.raw()));
            }
            drop(Box::from_raw(shared));
        }
    }
}
