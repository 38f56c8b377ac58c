//! Namespaces, and watching the ones that hold methods.

use super::counted::counted;
use super::engine::{STRING_KEYS, add_string_key, find_entry, string_entry};
use super::interp::swallow_panic;
use super::sys::{self, ClientData, Tcl_HashEntry, Tcl_HashTable, public};
use super::{Code, Interp, Key, Obj, Res, text};
use std::ffi::{CStr, c_void};
use std::mem::offset_of;
use std::ptr::{self, NonNull};
use std::rc::Rc;

/// A reference that keeps a namespace's memory, though the namespace may be deleted.
#[derive(PartialEq, Eq)]
pub struct Namespace(NonNull<sys::Namespace>);

// The end of `TclNsDecrRefCount`, which the stubs do not offer.
counted!(pub(super) Namespace, sys::Namespace, |raw: *mut sys::Namespace| {
    if (*raw).flags & sys::NS_DEAD != 0 {
        for block in [(*raw).name, (*raw).fullName, raw.cast()] {
            public!(tcl_Free(block.cast()));
        }
    }
});

/// The owner of a namespace.
pub trait Watcher {
    /// A command is being added, removed or renamed, by us or by plain Tcl. Must run no script.
    fn commands_changed(&self);
    /// The namespace is about to be deleted, and is still whole.
    fn deleting(&self, namespace: &Namespace);
}

/// Splits a qualified name into its namespace, without trailing colons, and its tail.
pub fn split_name(name: &[u8]) -> Option<(&[u8], &[u8])> {
    let mut at = name.len();
    loop {
        at = name[..at].iter().rposition(|&byte| byte == b':')?.checked_sub(1)?;
        if name[at] == b':' {
            break;
        }
    }
    let end = name[..at].iter().rposition(|&byte| byte != b':').map_or(0, |last| last + 1);
    Some((&name[..end], &name[at + 2..]))
}

impl Interp {
    pub fn global_namespace(self) -> Namespace {
        // SAFETY: it lives as long as the interpreter.
        unsafe { Namespace::retain((*self.inner()).globalNsPtr) }
    }

    /// The namespace that a name's qualifiers lead to, if there is one, and its tail. `None` unless
    /// the name is absolute and has its colons in pairs.
    #[inline]
    pub(super) fn follow_qualifiers(self, name: &[u8]) -> Option<Option<(Namespace, &[u8])>> {
        let (mut namespace, mut rest) = (self.global_namespace(), name.strip_prefix(b"::")?);
        while let Some(colon) = rest.iter().position(|&byte| byte == b':') {
            let (outer, inner) =
                (&rest[..colon], rest[colon..].strip_prefix(b"::").filter(|_| colon > 0)?);
            let Some(child) = namespace.child(outer) else { return Some(None) };
            (namespace, rest) = (child, inner);
        }
        Some(Some((namespace, rest)))
    }

    /// Finds a namespace by its absolute name.
    pub fn find_namespace(self, name: &(impl AsRef<[u8]> + ?Sized)) -> Option<Namespace> {
        self.namespace_named(name.as_ref())
    }

    fn namespace_named(self, name: &[u8]) -> Option<Namespace> {
        if let Some(place) = self.follow_qualifiers(name) {
            let (outer, tail) = place?;
            return if tail.is_empty() { Some(outer) } else { outer.child(tail) };
        }
        let name = Obj::new(name);
        // SAFETY: Tcl returns null or a live namespace.
        unsafe {
            let flags = sys::TCL_GLOBAL_ONLY;
            let raw = public!(tcl_FindNamespace(self.raw(), name.c_str(), ptr::null_mut(), flags));
            Namespace::try_retain(raw.cast())
        }
    }

    /// Finds or creates a child of the global namespace.
    #[inline]
    pub fn require_outermost(self, tail: &[u8]) -> Res<Namespace> {
        let known = self.global_namespace().child(tail);
        known.map_or_else(|| self.require_namespace(&text!["::", tail]), Ok)
    }

    /// Finds or creates a namespace, and its parents, by its absolute name.
    pub fn require_namespace(self, name: &Obj) -> Res<Namespace> {
        if let Some(found) = self.find_namespace(name) {
            return Ok(found);
        }
        // SAFETY: Tcl returns null or a live namespace.
        unsafe {
            let raw = public!(tcl_CreateNamespace(self.raw(), name.c_str(), ptr::null_mut(), None));
            Namespace::try_retain(raw.cast()).ok_or(Code::ERROR)
        }
    }
}

impl Namespace {
    /// False from the moment its deletion begins.
    #[inline]
    pub fn is_alive(&self) -> bool {
        self.get().flags & (sys::NS_DYING | sys::NS_DEAD) == 0
    }

    fn is_dead(&self) -> bool {
        self.get().flags & sys::NS_DEAD != 0
    }

    /// This namespace if a frame can be pushed for it, else the global one.
    #[inline]
    pub(super) fn usable(&self, interp: Interp) -> *mut sys::Namespace {
        // SAFETY: the interpreter is live.
        unsafe {
            // A frame of a coroutine could outlast a teardown that is under way.
            let in_coroutine = || !(*(*interp.inner()).execEnvPtr).corPtr.is_null();
            let torn_down =
                || self.is_dead() || self.get().flags & sys::NS_KILLED != 0 && in_coroutine();
            if self.is_alive() || !torn_down() { self.raw() } else { (*interp.inner()).globalNsPtr }
        }
    }

    #[inline]
    pub fn is_global(&self) -> bool {
        // SAFETY: the name lives as long as the structure; only the global one is empty.
        unsafe { *self.get().name == 0 }
    }

    pub fn name(&self) -> &[u8] {
        // SAFETY: the name lives as long as the structure.
        unsafe { CStr::from_ptr(self.get().fullName).to_bytes() }
    }

    pub fn tail(&self) -> &[u8] {
        // SAFETY: the name lives as long as the structure.
        unsafe { CStr::from_ptr(self.get().name).to_bytes() }
    }

    /// The absolute name of `tail` in this namespace.
    pub fn qualify(&self, tail: &[u8]) -> Obj {
        match self.is_global() {
            true => Obj::from_pieces(&[b"::", tail]),
            false => Obj::from_pieces(&[self.name(), b"::", tail]),
        }
    }

    pub fn parent(&self) -> Option<Namespace> {
        // SAFETY: Tcl clears the link before it frees a parent.
        unsafe { Namespace::try_retain(self.get().parentPtr) }
    }

    /// Looks `key` up in a table of this namespace that has string keys.
    #[inline(never)]
    pub(super) fn find(&self, table: &Tcl_HashTable, key: &[u8]) -> Option<ClientData> {
        (table.numEntries != 0).then(|| self.find_by(table, Key::new(key)))?
    }

    #[inline]
    pub(super) fn find_by(
        &self,
        table: &Tcl_HashTable,
        Key { name, hash }: Key,
    ) -> Option<ClientData> {
        if table.numEntries == 0 || self.is_dead() {
            return None;
        }
        // SAFETY: the table of a namespace that is not dead is initialised.
        let value = unsafe { (*find_entry(table, name, hash)?).clientData };
        (!value.is_null()).then_some(value)
    }

    pub fn child(&self, tail: &[u8]) -> Option<Namespace> {
        // SAFETY: the table maps to live namespaces.
        self.find(&self.get().childTable, tail).map(|raw| unsafe { Namespace::retain(raw.cast()) })
    }

    /// The values of such a table, in Tcl's order.
    pub(super) fn all_in<T>(
        &self,
        table: &Tcl_HashTable,
        retain: impl Fn(ClientData) -> T,
    ) -> Vec<T> {
        if table.numEntries == 0 || self.is_dead() {
            return Vec::new();
        }
        let mut all = Vec::with_capacity(table.numEntries as usize);
        // SAFETY: as for `find`.
        unsafe { sys::entries(table).for_each(|entry| all.push(retain((*entry).clientData))) };
        all
    }

    pub fn children(&self) -> Vec<Namespace> {
        // SAFETY: the table maps to live namespaces.
        self.all_in(&self.get().childTable, |raw| unsafe { Namespace::retain(raw.cast()) })
    }

    /// Puts a command in front of the others in its bucket, as if it were the newest.
    pub fn list_earlier(&self, tail: &[u8]) {
        if self.find(&self.get().cmdTable, tail).is_none() {
            return;
        }
        // SAFETY: the table is initialised, and the entry stays in the chain of its bucket.
        unsafe {
            let (table, hash) = (&raw mut (*self.raw()).cmdTable, sys::hash(tail));
            let Some(entry) = find_entry(&*table, tail, hash) else { return };
            let bucket = sys::bucket(table, hash);
            let mut link = bucket;
            while *link != entry {
                link = &raw mut (**link).nextPtr;
            }
            *link = (*entry).nextPtr;
            (*entry).nextPtr = bucket.replace(entry);
        }
    }

    #[inline]
    pub fn has_exports_or_path(&self) -> bool {
        self.get().numExportPatterns | self.get().commandPathLength != 0
    }

    /// Whether it holds nothing and belongs to nobody.
    pub fn is_vacant(&self) -> bool {
        let raw = self.get();
        let entries =
            raw.cmdTable.numEntries + raw.childTable.numEntries + raw.varTable.table.numEntries;
        entries == 0 && !self.is_owned() && self.is_alive()
    }

    /// Whether we, or another extension, have attached data to it.
    pub fn is_owned(&self) -> bool {
        !self.get().clientData.is_null() || self.get().deleteProc.is_some()
    }

    pub fn delete(&self) {
        if self.is_alive() {
            // SAFETY: it has not been deleted.
            unsafe { public!(tcl_DeleteNamespace(self.raw().cast())) }
        }
    }

    /// Gives up the name at once, and keeps the contents until the result is dropped. The watcher
    /// is not told.
    pub fn retire(&self) -> Option<Retired> {
        // SAFETY: Tcl puts off the deletion of a namespace that counts as being in use.
        self.is_alive().then(|| unsafe {
            (*self.raw()).activationCount += 1;
            (*self.raw()).earlyDeleteProc = None;
            self.delete();
            Retired(self.clone())
        })
    }

    /// Takes ownership. Tcl tells nobody about new commands, but a hash table calls the functions
    /// of its key type for every entry it makes or frees; ours behaves as Tcl's for strings.
    pub fn watch(&self, interp: Interp, watcher: Rc<dyn Watcher>) -> Res {
        if self.is_owned() || !self.is_alive() || self.is_global() {
            let message =
                text!["namespace '", self.name(), "' is in use by another owner or being deleted"];
            return Err(interp.fail("NAMESPACE", message));
        }
        // SAFETY: the fields are unused. The box goes when the command table is a plain one again.
        unsafe {
            let raw = self.raw();
            (*raw).clientData = Box::into_raw(Box::new(Owner { watcher, namespace: raw })).cast();
            (*raw).earlyDeleteProc = Some(announce);
            (*raw).deleteProc = Some(sys::drop_box::<Owner, _>);
            (*raw).cmdTable.keyType = sys::TCL_CUSTOM_TYPE_KEYS;
            (*raw).cmdTable.typePtr = &WATCHED_KEYS;
        }
        Ok(())
    }

    /// Undoes [`Namespace::watch`] and [`Namespace::hide_globals`]. The watcher is not told.
    pub fn disown(&self) {
        // SAFETY: the key type shows that the client data is our box. Both types of key hash and
        // allocate alike, and nothing reaches the box once the table is a plain one.
        unsafe {
            let raw = self.raw();
            if !self.is_alive() || !is_watched(&raw const (*raw).cmdTable) {
                return;
            }
            (*raw).cmdTable.keyType = sys::TCL_STRING_KEYS;
            ((*raw).earlyDeleteProc, (*raw).deleteProc, (*raw).varResProc) = (None, None, None);
            let owner = std::mem::replace(&mut (*raw).clientData, ptr::null_mut());
            drop(Box::from_raw(owner.cast::<Owner>()));
        }
    }
}

/// See [`Namespace::retire`].
pub struct Retired(Namespace);

impl Drop for Retired {
    fn drop(&mut self) {
        // SAFETY: `retire` has counted us as a frame.
        unsafe { release_frame(self.0.raw()) }
    }
}

/// What `Tcl_PopCallFrame` does to its namespace.
///
/// # Safety
/// We count as a frame of `namespace`.
pub(super) unsafe fn release_frame(namespace: *mut sys::Namespace) {
    // SAFETY: the caller's promise.
    unsafe {
        (*namespace).activationCount -= 1;
        if (*namespace).activationCount == 0 && (*namespace).flags & sys::NS_DYING != 0 {
            public!(tcl_DeleteNamespace(namespace.cast()));
        }
    }
}

/// The client data of a watched namespace.
struct Owner {
    watcher: Rc<dyn Watcher>,
    namespace: *mut sys::Namespace,
}

unsafe extern "C" fn announce(data: ClientData) {
    // SAFETY: `data` is the `Owner`, which a nested deletion may free: copy first.
    let (watcher, namespace) = unsafe {
        let owner = &*data.cast::<Owner>();
        (owner.watcher.clone(), Namespace::retain(owner.namespace))
    };
    swallow_panic(|| watcher.deleting(&namespace));
}

static WATCHED_KEYS: sys::Tcl_HashKeyType = sys::Tcl_HashKeyType {
    allocEntryProc: Some(allocate_entry),
    freeEntryProc: Some(free_entry),
    ..STRING_KEYS
};

/// # Safety
/// `table` is the command table of a watched namespace.
unsafe fn notify(table: *mut Tcl_HashTable) {
    // SAFETY: the caller's promise.
    let owner = unsafe {
        let namespace =
            table.byte_sub(offset_of!(sys::Namespace, cmdTable)).cast::<sys::Namespace>();
        &*(*namespace).clientData.cast::<Owner>()
    };
    swallow_panic(|| owner.watcher.commands_changed());
}

unsafe extern "C" fn allocate_entry(
    table: *mut Tcl_HashTable,
    key: *mut c_void,
) -> *mut Tcl_HashEntry {
    // SAFETY: the table is watched, and its keys are C strings; Tcl fills in the links.
    unsafe {
        notify(table);
        string_entry(CStr::from_ptr(key.cast()).to_bytes())
    }
}

/// # Safety
/// `table` is initialised.
#[inline]
unsafe fn is_watched(table: *const Tcl_HashTable) -> bool {
    // SAFETY: the caller's promise. Tcl leaves the type of a table with plain keys uninitialised.
    unsafe {
        (*table).keyType == sys::TCL_CUSTOM_TYPE_KEYS
            && ptr::eq((&raw const (*table).typePtr).read_volatile(), &WATCHED_KEYS)
    }
}

/// [`add_string_key`] for a command table, if it is a plain or a watched one.
///
/// # Safety
/// `table` is initialised.
#[inline]
pub(super) unsafe fn add_command_key(
    table: *mut Tcl_HashTable,
    key: &[u8],
) -> Option<*mut Tcl_HashEntry> {
    // SAFETY: the caller's promise.
    unsafe {
        let is_watched = is_watched(table);
        if !is_watched && (*table).keyType != sys::TCL_STRING_KEYS {
            return None;
        }
        // As when Tcl allocates the entry, the watcher hears of it before it is in the table.
        add_string_key(table, key, || {
            if is_watched {
                notify(table);
            }
        })
    }
}

unsafe extern "C" fn free_entry(entry: *mut Tcl_HashEntry) {
    // SAFETY: the entry is unlinked, and came from Tcl's allocator whoever made it.
    unsafe {
        let table = (*entry).tablePtr;
        public!(tcl_Free(entry.cast()));
        notify(table);
    }
}

/// As `namespace tail`.
#[inline]
pub fn tail_of(name: &[u8]) -> &[u8] {
    split_name(name).map_or(name, |(_, tail)| tail)
}

#[cfg(test)]
mod tests {
    use super::split_name;

    #[test]
    fn names_split_as_in_tcl() {
        let split = |name: &'static str| split_name(name.as_bytes());
        assert_eq!(split("a"), None);
        assert_eq!(split("a:b"), None);
        assert_eq!(split("::a"), Some((&b""[..], &b"a"[..])));
        assert_eq!(split("::a::::b"), Some((&b"::a"[..], &b"b"[..])));
        assert_eq!(split("a::b:c:"), Some((&b"a"[..], &b"b:c:"[..])));
        assert_eq!(split(":a"), None);
        assert_eq!(split("a::"), Some((&b"a"[..], &b""[..])));
    }
}
