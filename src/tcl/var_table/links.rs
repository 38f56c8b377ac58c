//! Links from an object's variables to a procedure's.
//!
//! Tcl does not count references to a procedure's locals. It relies on every link to one being in
//! the same frame or a younger one of the same stack, and so allows none in a namespace. But it
//! takes an object's table for the locals of the frame that shows it. We keep its rule for it:
//!
//! - Such a link is a [`LocalLink`], and ends with the frame that owns its target.
//! - Only that frame and younger ones can make further links through it. Before any other frame
//!   gets the chance, the link is *withdrawn* from the table, and is then theirs alone.
//! - No link leads to it: a variable that others link to is changed only through a [`Proxy`].
//!
//! `upvar` tells nobody what it does, but the last thing it looks up is the variable that becomes
//! the link. So each lookup first *settles* the one before, as does the end of a frame.

use super::entry;
use super::local_link::LocalLink;
use super::mirror::Place;
use crate::tcl::frame::Frame;
use crate::tcl::sys::{self, Tcl_HashEntry, VarInHash, private};
use crate::tcl::var::{disown, var_of};
use crate::tcl::{Interp, Obj, Vars};
use std::cell::{Cell, RefCell};
use std::ffi::c_int;
use std::ptr::{self, NonNull};
use std::rc::Rc;

#[repr(C)]
#[xotcl_macros::constructor(pub new(place))]
pub(super) struct Links {
    pub place: Place,
    last: Cell<Option<Box<Lookup>>>,
    /// Nothing that is done while it is borrowed runs a script or a lookup.
    to_locals: RefCell<Vec<Rc<LocalLink>>>,
}

/// A lookup whose variable `upvar` may have turned into a link since.
struct Lookup {
    frame: Frame,
    name: Obj,
    /// What it linked to then, or null.
    target: *mut sys::Var,
    proxy: Option<Proxy>,
}

/// A link in no table. Tcl follows it, or `upvar` aims it at something else.
struct Proxy(NonNull<VarInHash>);

/// What `var` links to, or null.
///
/// # Safety
/// `var` is live.
unsafe fn target_of(var: *mut VarInHash) -> *mut sys::Var {
    // SAFETY: the caller's promise.
    unsafe {
        if (*var).var.flags & sys::VAR_LINK != 0 {
            (*var).var.value.linkPtr
        } else {
            ptr::null_mut()
        }
    }
}

/// The end of `TclPtrObjMakeUpvarIdx`; null unsets the link. A former target that is unset stays
/// in its table, since an `upvar` in progress may have looked it up without counting it.
///
/// # Safety
/// `var` is a link, or unset and without traces. `target` is null or live.
unsafe fn aim(var: *mut VarInHash, target: *mut sys::Var) {
    // SAFETY: the caller's promise; a link holds a reference to a target that can be counted.
    unsafe {
        let is_counted = |var: *mut sys::Var| {
            var.as_ref().is_some_and(|var| var.flags & sys::VAR_IN_HASHTABLE != 0)
        };
        let former = target_of(var);
        let kind = if target.is_null() { 0 } else { sys::VAR_LINK };
        ((*var).var.flags, (*var).var.value.linkPtr) =
            ((*var).var.flags & !sys::VAR_LINK | kind, target);
        if is_counted(target) {
            (*target.cast::<VarInHash>()).refCount += 1;
        }
        if is_counted(former) {
            (*former.cast::<VarInHash>()).refCount -= 1;
            if (*former).flags & sys::VAR_DEAD_HASH != 0 {
                private!(tclCleanupVar(former, ptr::null_mut()));
            }
        }
    }
}

impl Proxy {
    /// # Safety
    /// `target` is live, and if it cannot be counted, outlives the proxy.
    unsafe fn new(name: &Obj, target: *mut sys::Var) -> Proxy {
        // SAFETY: the caller's promise; the variable is new.
        unsafe {
            let var = var_of(entry::allocate(ptr::null_mut(), name.raw().cast()));
            disown(var);
            aim(var, target);
            Proxy(NonNull::new_unchecked(var))
        }
    }
}

impl Drop for Proxy {
    fn drop(&mut self) {
        // SAFETY: Tcl keeps no reference to a link that it has looked up.
        unsafe {
            aim(self.0.as_ptr(), ptr::null_mut());
            entry::free(&raw mut (*self.0.as_ptr()).entry);
        }
    }
}

impl Links {
    #[inline]
    pub fn has_local_links(&self) -> bool {
        !self.to_locals.borrow().is_empty()
    }

    fn interp(&self) -> Interp {
        // SAFETY: the variables are in an object's table or a namespace's.
        unsafe { entry::interp_of(self.place.current()) }
    }

    #[inline]
    fn search(&self, name: &Obj) -> Option<*mut VarInHash> {
        // SAFETY: the table that has the variables is initialised.
        unsafe { Vars::new(self.place.current().cast()) }.search(name.bytes().into())
    }

    /// The entry that Tcl gets for a local variable of the current frame.
    #[inline]
    pub(super) fn local_entry(&self, name: &Obj, is_new: Option<&mut c_int>) -> *mut Tcl_HashEntry {
        if self.has_local_links() || self.place.is_mirror() {
            return self.watch_lookup(name, is_new);
        }
        // SAFETY: the entry is live.
        unsafe {
            match (self.search(name), is_new) {
                (found, None) => found.map_or(ptr::null_mut(), |var| &raw mut (*var).entry),
                (Some(var), Some(is_new)) if !may_become_link(var) => {
                    *is_new = 0;
                    &raw mut (*var).entry
                }
                (_, is_new) => self.watch_lookup(name, is_new),
            }
        }
    }

    /// The same for a lookup that may be of a link, or be about to make one.
    #[inline(never)]
    fn watch_lookup(&self, name: &Obj, is_new: Option<&mut c_int>) -> *mut Tcl_HashEntry {
        let (frame, may_link) = (self.interp().frame(), is_new.is_some());
        if self.has_local_links()
            && let Some(link) = self.withdrawn_link(frame, name, may_link)
        {
            is_new.into_iter().for_each(|is_new| *is_new = 0);
            // SAFETY: the target's frame outlives this one, whose end settles the lookup.
            return unsafe { self.stand_in(frame, &link.name, link.target) };
        }
        let entry = self.place.entry(name, is_new);
        if !may_link {
            return entry;
        }
        // SAFETY: the entry has been found or made.
        unsafe {
            let var = var_of(entry);
            if may_become_link(var) {
                let (name, target) = (Obj::retain((*entry).key.objPtr), target_of(var));
                if (*var).refCount > 1 {
                    return self.stand_in(frame, &name, var.cast());
                }
                self.last.set(Some(Box::new(Lookup { frame, name, target, proxy: None })));
            }
        }
        entry
    }

    /// # Safety
    /// As for [`Proxy::new`].
    unsafe fn stand_in(
        &self,
        frame: Frame,
        name: &Obj,
        target: *mut sys::Var,
    ) -> *mut Tcl_HashEntry {
        // SAFETY: the caller's promise.
        unsafe {
            let proxy = Proxy::new(name, target);
            let entry = &raw mut (*proxy.0.as_ptr()).entry;
            let lookup = Lookup { frame, name: name.clone(), target, proxy: Some(proxy) };
            self.last.set(Some(Box::new(lookup)));
            entry
        }
    }

    /// A withdrawn link that `frame` can use. Withdraws one that it must not.
    #[cold]
    fn withdrawn_link(&self, frame: Frame, name: &Obj, may_link: bool) -> Option<Rc<LocalLink>> {
        let mut usable = None;
        for link in self.to_locals.borrow().iter().filter(|link| link.name == *name) {
            match (link.is_open_to(frame), link.is_withdrawn.get()) {
                (true, true) => usable = Some(link.clone()),
                (false, false) if may_link => self.withdraw(link),
                _ => {}
            }
        }
        usable
    }

    fn withdraw(&self, link: &LocalLink) {
        if !link.is_withdrawn.replace(true) {
            self.cut(&link.name, link.target);
        }
    }

    /// Removes the variable `name` if it is a link to `target`.
    fn cut(&self, name: &Obj, target: *mut sys::Var) {
        // SAFETY: the entry is live. Tcl is never at a link without counting it.
        unsafe {
            if let Some(var) = self.search(name).filter(|&var| target_of(var) == target) {
                aim(var, ptr::null_mut());
                private!(tclCleanupVar(var.cast(), ptr::null_mut()));
            }
        }
    }

    /// Leaves no link to a local in the table.
    pub(super) fn withdraw_all(&self) {
        self.settle();
        self.to_locals.borrow().iter().for_each(|link| self.withdraw(link));
    }

    #[cold]
    pub(super) fn end_all(&self) {
        self.to_locals.take().iter().for_each(|link| self.withdraw(link));
    }

    fn end_link(&self, ended: &LocalLink) {
        self.settle();
        self.withdraw(ended);
        self.to_locals.borrow_mut().retain(|link| !ptr::eq(&**link, ended));
    }

    #[inline]
    pub(super) fn settle(&self) {
        if let Some(last) = self.last.take() {
            self.settle_lookup(&last);
        }
    }

    #[inline(never)]
    fn settle_lookup(&self, last: &Lookup) {
        let var = match &last.proxy {
            Some(proxy) => Some(proxy.0.as_ptr()),
            None => self.search(&last.name),
        };
        // SAFETY: the variable is live, and so is the frame, whose end settles the lookup.
        unsafe {
            let target = var.map_or(ptr::null_mut(), |var| target_of(var));
            if !target.is_null() && target != last.target {
                self.admit(last, target);
            }
        }
    }

    /// Takes note that `upvar` has aimed the variable of `lookup` at `target`.
    ///
    /// # Safety
    /// The target and the lookup's frame are live.
    #[cold]
    unsafe fn admit(&self, lookup: &Lookup, target: *mut sys::Var) {
        let (frame, name) = (lookup.frame, &lookup.name);
        let is_replaced = |link: &mut Rc<LocalLink>| link.name == *name && link.is_open_to(frame);
        let replaced: Vec<_> = self.to_locals.borrow_mut().extract_if(.., is_replaced).collect();
        if lookup.proxy.is_some() {
            replaced.iter().for_each(|link| self.withdraw(link));
        }
        let this = ptr::from_ref(self);
        // SAFETY: the caller's promise. We hold the link, and end it before we go.
        unsafe {
            let on_end = move |ended: &LocalLink| (*this).end_link(ended);
            if let Some(link) = LocalLink::new(self.interp(), frame, name, target, on_end) {
                if lookup.proxy.is_some() || self.place.is_mirror() {
                    self.withdraw(&link);
                }
                self.to_locals.borrow_mut().push(link);
            } else if (*target).flags & sys::VAR_IN_HASHTABLE == 0 {
                self.cut(name, target);
            } else if lookup.proxy.is_some() {
                self.publish(name, target);
            }
        }
    }

    /// Makes the link that `upvar` made of a proxy, unless `upvar` would refuse it by now.
    ///
    /// # Safety
    /// `target` is live, and no local.
    unsafe fn publish(&self, name: &Obj, target: *mut sys::Var) {
        let var = var_of(self.place.entry(name, Some(&mut 0)));
        // SAFETY: the caller's promise; links lead to live variables.
        unsafe {
            let next = |&link: &*mut sys::Var| {
                ((*link).flags & sys::VAR_LINK != 0).then(|| (*link).value.linkPtr)
            };
            if may_become_link(var)
                && std::iter::successors(Some(target), next).all(|link| link != var.cast())
            {
                aim(var, target);
            }
        }
    }
}

/// Whether `upvar` accepts it: it has neither a value nor a trace.
///
/// # Safety
/// `var` is live.
unsafe fn may_become_link(var: *mut VarInHash) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        (*var).var.value.linkPtr == target_of(var) && (*var).var.flags & sys::VAR_ALL_TRACES == 0
    }
}
