//! Shortcuts in bytecode.
//!
//! Tcl has no instruction that calls an extension, but its array instructions look elements up
//! through a function pointer in the array's hash table. The [`ShortcutArray`] is an array whose lookup
//! function is ours, and whose keys are the call sites. A compiled site reads:
//!
//! ```text
//!     push site; existArray shortcuts; jumpTrue fast
//!     the ordinary invocation; jump done
//! fast: loadScalar answer; unsetScalar answer
//! done:
//! ```
//!
//! A site that applies leaves its result in the hidden local `answer`. The site decides afresh
//! each time it runs, also whether its first word still names our command, so nothing needs to be
//! invalidated.
//!
//! A site that opens its body, as `my instvar` mostly does, needs no shortcut array: it is tried when the
//! frame is entered, and begins with `existScalar answer` instead.

use super::binding::Binding;
use super::frame::Frame;
use super::interp::swallow_panic;
use super::sys::{self, Constant, Tcl_HashEntry, Tcl_HashTable, Tcl_Obj};
use super::{FrameRef, Interp, Obj};
use std::cell::UnsafeCell;
use std::ffi::{c_char, c_int};
use std::mem::offset_of;
use std::ptr::{self, NonNull};

/// The name of the hidden local through which bytecode reaches the [`ShortcutArray`].
pub(super) const ARRAY_LOCAL: &[u8] = b"xotcl shortcuts";

/// The name of the hidden local through which a shortcut passes its result.
pub(super) const ANSWER_LOCAL: &[u8] = b"xotcl answer";

/// What a call site does instead of invoking its command: the command's work, giving its result, if
/// the command can be left out. It must run no script.
pub type Shortcut = Box<dyn Fn(FrameRef) -> Option<Obj>>;

#[repr(C)]
struct Parts {
    table: sys::TclVarHashTable,
    array: sys::Var,
    /// The element that every successful lookup returns. It borrows the empty value.
    element: sys::VarInHash,
    interp: Interp,
}

pub struct ShortcutArray(Box<UnsafeCell<Parts>>);

impl ShortcutArray {
    pub fn new(interp: Interp) -> ShortcutArray {
        // SAFETY: all-zero is valid for these C structures; the box keeps the inner link valid.
        unsafe {
            let (table, array, element) = std::mem::zeroed();
            let shortcut_array =
                ShortcutArray(Box::new(UnsafeCell::new(Parts { table, array, element, interp })));
            let parts = shortcut_array.0.get();
            (*parts).table.table.createProc = Some(look_up);
            (*parts).table.table.findProc = Some(find);
            (*parts).element.var.value.objPtr = (*interp.inner()).emptyObjPtr;
            (*parts).array.flags = sys::VAR_ARRAY;
            (*parts).array.value.tablePtr = &raw mut (*parts).table;
            shortcut_array
        }
    }

    /// # Safety
    /// `local` is the unset hidden local of a frame that ends before the shortcut array does.
    #[inline]
    pub(super) unsafe fn link(&self, local: *mut sys::Var) {
        // SAFETY: the caller's promise. A link to a variable outside a table is not counted.
        unsafe {
            (*local).flags = sys::VAR_LINK;
            (*local).value.linkPtr = &raw mut (*self.0.get()).array;
        }
    }
}

/// A site holds a [`Site`] in `ptr1`.
static SITE: Constant<sys::Tcl_ObjType> = Constant::new(sys::Tcl_ObjType {
    name: c"xotclSite".as_ptr(),
    freeIntRepProc: Some(free_site),
    dupIntRepProc: Some(copy_as_string),
    // SAFETY: all-zero is a type without further functions, in each version's layout.
    ..unsafe { std::mem::zeroed() }
});

pub(super) struct Site {
    /// The place of the local for the result.
    pub answer: Option<u32>,
    pub opens_body: bool,
    pub binding: Binding,
    pub shortcut: Shortcut,
}

impl Site {
    /// # Safety
    /// `literal` is live, and no script runs while the result is in use.
    #[inline]
    unsafe fn of<'s>(literal: *mut Tcl_Obj) -> Option<&'s Site> {
        // SAFETY: the caller's promise. The disassembler hands literals to scripts, which can
        // convert them.
        unsafe {
            ptr::eq((*literal).typePtr, SITE.raw())
                .then(|| &*(*literal).internalRep.twoPtrValue.ptr1.cast())
        }
    }

    /// Takes the shortcut if it applies.
    ///
    /// # Safety
    /// `frame` runs the site's bytecode.
    #[inline(always)]
    unsafe fn attempt(&self, frame: Frame, interp: Interp) -> bool {
        // SAFETY: a body runs in view, in the namespace for which it was compiled.
        if !unsafe { self.binding.holds(frame, interp) } {
            return false;
        }
        let value = (self.shortcut)(frame);
        let applies = value.is_some();
        if let (Some(answer), true) = (self.answer, applies) {
            // SAFETY: the local is one of that bytecode's, and no script can name it.
            unsafe {
                let local = (*frame.raw()).compiledLocals.add(answer as usize);
                *(&raw mut (*local).value.objPtr).cast::<Option<Obj>>() = value;
            }
        }
        applies
    }
}

/// The site that a body begins with. It is a literal of the bytecode, and lasts as long.
#[derive(Clone, Copy)]
pub(super) struct Opening(NonNull<Tcl_Obj>);

impl Opening {
    /// # Safety
    /// `code` has just been compiled.
    pub(super) unsafe fn of(code: *mut sys::ByteCode) -> Option<Opening> {
        // SAFETY: the caller's promise; the operand is read only after its instruction. Sites
        // whose code Tcl has taken back stay among the literals, before the one that counts.
        unsafe {
            let start = (*code).codeStart;
            let answer = (sys::Instruction::from(*start) == sys::INST_EXIST_SCALAR)
                .then(|| u32::from_be_bytes(start.add(1).cast::<[u8; 4]>().read()))?;
            let opens = |site: &Site| site.opens_body && site.answer == Some(answer);
            let literals = Obj::slice((*code).objArrayPtr, (*code).numLitObjects);
            let site = literals.iter().rfind(|literal| Site::of(literal.raw()).is_some_and(opens));
            NonNull::new(site?.raw()).map(Opening)
        }
    }

    /// # Safety
    /// `frame` is about to run the bytecode that this was found in.
    #[inline(never)]
    pub(super) unsafe fn attempt(self, frame: Frame, interp: Interp) {
        // SAFETY: the caller's promise.
        unsafe {
            if let Some(site) = Site::of(self.0.as_ptr()) {
                site.attempt(frame, interp);
            }
        }
    }
}

unsafe extern "C" fn free_site(site: *mut Tcl_Obj) {
    // SAFETY: the value owns the box.
    drop(unsafe { Box::from_raw((*site).internalRep.twoPtrValue.ptr1.cast::<Site>()) });
}

unsafe extern "C" fn copy_as_string(_: *mut Tcl_Obj, _: *mut Tcl_Obj) {}

pub(super) fn literal_of(site: Site) -> Obj {
    let literal = Obj::new("shortcut");
    // SAFETY: the value is fresh and has no other representation.
    unsafe {
        (*literal.raw()).internalRep.twoPtrValue.ptr1 = Box::into_raw(Box::new(site)).cast();
        (*literal.raw()).typePtr = SITE.raw();
    }
    literal
}

/// Tcl 8 looks an element up through the table's function for creating, Tcl 9 through [`find`].
unsafe extern "C" fn look_up(
    table: *mut Tcl_HashTable,
    key: *const c_char,
    _: *mut c_int,
) -> *mut Tcl_HashEntry {
    // SAFETY: Tcl passes the same table and key to both.
    unsafe { find(table, key) }
}

#[inline(always)]
unsafe extern "C" fn find(table: *mut Tcl_HashTable, key: *const c_char) -> *mut Tcl_HashEntry {
    // SAFETY: the table is the first field of `Parts`, and only compiled sites reach it.
    unsafe {
        let (parts, site) = (table.cast::<Parts>(), Site::of(key.cast_mut().cast()));
        let interp = (*parts).interp;
        let attempt = || site.is_some_and(|site| site.attempt(interp.frame(), interp));
        match swallow_panic(attempt) {
            Some(true) => {
                (&raw mut (*parts).element).byte_add(offset_of!(sys::VarInHash, entry)).cast()
            }
            _ => ptr::null_mut(),
        }
    }
}
