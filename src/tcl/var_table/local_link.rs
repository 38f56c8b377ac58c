//! A link to a procedure's local variable, and the frame whose end it must not outlive.

use super::entry::is_shared;
use crate::tcl::frame::Frame;
use crate::tcl::sys::{self, VarInHash, private, public};
use crate::tcl::var::trace::{self, Trace};
use crate::tcl::var::{is_of_object_or_namespace, var_of};
use crate::tcl::{Interp, Obj, Var, Vars};
use std::cell::Cell;
use std::ptr;
use std::rc::Rc;

type Action = Box<dyn FnOnce()>;

pub(super) struct LocalLink {
    pub name: Obj,
    pub target: *mut sys::Var,
    pub is_withdrawn: Cell<bool>,
    /// Keeps the end of the link from removing a local that `TclDeleteVars` is at.
    _held: Option<Var>,
    owner: Frame,
    interp: Interp,
    /// A local of the owner that no script can name or list, and its trace, until that runs.
    /// `Tcl_PopCallFrame` unsets it before the compiled locals.
    sentinel: Cell<Option<(*mut sys::Var, *mut Trace<Action>)>>,
}

/// Whether `var` is a local of `frame`, or an element of one.
///
/// # Safety
/// Both are live.
unsafe fn owns(frame: Frame, var: *mut sys::Var) -> bool {
    // SAFETY: the caller's promise; a dead variable's table is compared, but not read.
    unsafe {
        let raw = frame.raw();
        let (first, count) = ((*raw).compiledLocals, (*raw).numCompiledLocals as usize);
        if (*var).flags & sys::VAR_IN_HASHTABLE == 0 {
            return (first..first.wrapping_add(count)).contains(&var);
        }
        let holder = (*var.cast::<VarInHash>()).entry.tablePtr;
        let table = Some((*raw).varTablePtr.cast::<sys::Tcl_HashTable>())
            .filter(|&table| !table.is_null() && !is_shared(table));
        if (*var).flags & sys::VAR_ARRAY_ELEMENT == 0 {
            return table == Some(holder);
        }
        let hashed = table.into_iter().flat_map(|table| sys::entries(table));
        (0..count)
            .map(|place| first.add(place))
            .chain(hashed.map(|entry| var_of(entry).cast()))
            .any(|local| {
                (*local).flags & sys::VAR_ARRAY != 0 && (*local).value.tablePtr.cast() == holder
            })
    }
}

/// The table for the locals that are not compiled, made as in `TclLookupSimpleVar`.
///
/// # Safety
/// `frame` is a live procedure's.
unsafe fn hashed_locals<'f>(frame: Frame) -> Vars<'f> {
    // SAFETY: the caller's promise; Tcl frees the table with the frame.
    unsafe {
        let table = &raw mut (*frame.raw()).varTablePtr;
        if (*table).is_null() {
            *table = public!(tcl_Alloc(sys::size(size_of::<sys::TclVarHashTable>()))).cast();
            private!(tclInitVarHashTable(*table, ptr::null_mut()));
        }
        Vars::new(*table)
    }
}

impl LocalLink {
    /// A link, if `target` belongs to `frame` or an older one. `on_end` runs when that ends first.
    ///
    /// # Safety
    /// `frame` and `target` are live.
    pub unsafe fn new(
        interp: Interp,
        frame: Frame,
        name: &Obj,
        target: *mut sys::Var,
        on_end: impl FnOnce(&LocalLink) + 'static,
    ) -> Option<Rc<LocalLink>> {
        // SAFETY: the caller's promise.
        unsafe {
            let flags = (*target).flags;
            if flags & sys::VAR_DEAD_HASH != 0
                || flags & sys::VAR_IN_HASHTABLE != 0 && is_of_object_or_namespace(target.cast())
            {
                return None;
            }
            let link = Rc::new(LocalLink {
                owner: frame.downwards().find(|&frame| owns(frame, target))?,
                name: name.clone(),
                target,
                is_withdrawn: Cell::new(false),
                _held: Var::counted(target),
                interp,
                sentinel: Cell::new(None),
            });
            // Tcl looks for a name with colons in namespaces only.
            let key = Obj::new(format!("::{link:p}"));
            let (sentinel, weak) =
                (hashed_locals(link.owner).entry(&key).cast(), Rc::downgrade(&link));
            let action: Action = Box::new(move || {
                let Some(link) = weak.upgrade() else { return };
                link.sentinel.take();
                on_end(&link);
            });
            link.sentinel.set(Some((sentinel, trace::on_unset(interp, sentinel, action))));
            Some(link)
        }
    }

    /// Whether a link that is made through `frame` ends before the target does.
    pub fn is_open_to(&self, frame: Frame) -> bool {
        frame.downwards().any(|frame| frame == self.owner)
    }
}

impl Drop for LocalLink {
    fn drop(&mut self) {
        if let Some((sentinel, trace)) = self.sentinel.take() {
            // SAFETY: the trace has not run, so both are live.
            unsafe {
                trace::detach(self.interp, sentinel, trace);
                private!(tclCleanupVar(sentinel, ptr::null_mut()));
            }
        }
    }
}
