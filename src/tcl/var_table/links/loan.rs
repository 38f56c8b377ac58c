//! A link to a procedure's local variable, and the frame whose end it must not outlive.

use crate::tcl::interp::swallow_panic;
use crate::tcl::sys::{self, ClientData, VarInHash, private, public};
use crate::tcl::var::trace::{self, Trace};
use crate::tcl::var_table::entry::{self, var_of};
use crate::tcl::var_table::sharing::Sharing;
use crate::tcl::{Frame, Interp, Obj, Var, Vars};
use std::cell::Cell;
use std::ffi::{c_char, c_int};
use std::ptr;
use std::rc::{Rc, Weak};

type EndTrace = Trace<Weak<Loan>>;

pub(super) struct Loan {
    pub name: Obj,
    pub target: *mut sys::Var,
    pub is_withdrawn: Cell<bool>,
    /// Keeps the end of the link from removing a local that `TclDeleteVars` is at.
    _held: Option<Var>,
    owner: Frame,
    interp: Interp,
    /// Holds the loan, and ends it before it goes.
    sharing: *const Sharing,
    /// A local of the owner that no script can name or list, and its trace, until that runs.
    /// `Tcl_PopCallFrame` unsets it before the compiled locals.
    sentinel: Cell<Option<(*mut sys::Var, *mut EndTrace)>>,
}

/// `frame` and the older ones of its stack. A coroutine's stack ends in the global frame.
fn stack_from(frame: Frame) -> impl Iterator<Item = Frame> {
    std::iter::successors(Some(frame), |frame| frame.below())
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
            .filter(|&table| !table.is_null() && !Sharing::is_shared(table));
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

impl Loan {
    /// A loan, if `target` belongs to `frame` or an older one.
    ///
    /// # Safety
    /// `frame` and `target` are live, and `sharing` keeps the loan.
    pub unsafe fn new(
        sharing: &Sharing,
        frame: Frame,
        name: &Obj,
        target: *mut sys::Var,
    ) -> Option<Rc<Loan>> {
        // SAFETY: the caller's promise; the callback expects this data.
        unsafe {
            let flags = (*target).flags;
            if flags & sys::VAR_DEAD_HASH != 0
                || flags & sys::VAR_IN_HASHTABLE != 0
                    && entry::is_of_object_or_namespace(target.cast())
            {
                return None;
            }
            let loan = Rc::new(Loan {
                owner: stack_from(frame).find(|&frame| owns(frame, target))?,
                name: name.clone(),
                target,
                is_withdrawn: Cell::new(false),
                _held: Var::counted(target),
                interp: sharing.interp(),
                sharing,
                sentinel: Cell::new(None),
            });
            // Tcl looks for a name with colons in namespaces only.
            let key = Obj::new(format!("::{loan:p}"));
            let (sentinel, data) = (hashed_locals(loan.owner).entry(&key), Rc::downgrade(&loan));
            let trace =
                trace::attach(loan.interp, sentinel.cast(), sys::TCL_TRACE_UNSETS, on_end, data);
            loan.sentinel.set(Some((sentinel.cast(), trace)));
            Some(loan)
        }
    }

    /// Whether a link that is made through `frame` ends before the target does.
    pub fn is_open_to(&self, frame: Frame) -> bool {
        stack_from(frame).any(|frame| frame == self.owner)
    }
}

impl Drop for Loan {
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

unsafe extern "C" fn on_end(
    data: ClientData,
    _: *mut sys::Tcl_Interp,
    _: *const c_char,
    _: *const c_char,
    _: c_int,
) -> *mut c_char {
    // SAFETY: the trace runs once, as it is destroyed. A loan that is left has its sharing.
    unsafe {
        if let Some(loan) = (&raw const (*data.cast::<EndTrace>()).data).read().upgrade() {
            loan.sentinel.take();
            swallow_panic(|| (*loan.sharing).end_loan(&loan));
        }
    }
    ptr::null_mut()
}
