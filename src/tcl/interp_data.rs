//! State that lives as long as its interpreter, and hears in time that the interpreter ends.

use super::Interp;
use super::engine::{STRING_KEYS, string_entry};
use super::interp::{CANCELLATION, swallow_panic};
use super::other_interps::Ancestors;
use super::sys::{self, ClientData, Tcl_HashEntry, Tcl_HashTable, Tcl_Interp, public};
use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_int, c_void};
use std::mem::ManuallyDrop;
use std::ptr;
use std::rc::Rc;
use std::sync::OnceLock;

pub trait InterpData: 'static {
    /// The process or thread exits, and the interpreter has not been deleted.
    fn exiting(self: &Rc<Self>);
    /// The interpreter is being deleted. It is still whole, and scripts can run.
    fn deleting(self: &Rc<Self>);
    /// `interp hide` is about to give some global command another name. Must run no script.
    fn hiding(&self);
}

type Procedure = unsafe extern "C" fn(ClientData);

const STATE_KEY: &CStr = c"XOTcl";

#[repr(C)]
#[xotcl_macros::constructor(new(hidden_keys, interp, state, ancestors))]
struct Stored<S> {
    /// The key type of the table of hidden commands, through which its function finds us.
    hidden_keys: sys::Tcl_HashKeyType,
    interp: Interp,
    state: Rc<S>,
    ancestors: Ancestors,
    /// Whether [`InterpData::deleting`] has been called.
    told: Cell<bool>,
    /// The flags of an `interp cancel` that was in force when the interpreter was deleted.
    cancellation: Cell<c_int>,
}

/// Tcl's delete function for the command of a child. It is the same for all interpreters.
static DELETE_CHILD: OnceLock<Procedure> = OnceLock::new();

thread_local! {
    /// Our exit handlers of this thread. Servers delete interpreters after thread-locals are dropped.
    static EXIT_HANDLERS: ManuallyDrop<RefCell<Vec<(Procedure, ClientData)>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

impl Interp {
    /// The data stored under `key` by [`Interp::associate`], with this type.
    pub(super) fn associated<T>(self, key: &CStr) -> Option<*const T> {
        let mut free = None;
        // SAFETY: the interpreter is live.
        let data = unsafe { public!(tcl_GetAssocData(self.raw(), key.as_ptr(), &mut free)) };
        free.is_some_and(|f| ptr::fn_addr_eq(f, free_data::<T> as unsafe extern "C" fn(_, _)))
            .then_some(data.cast_const().cast())
    }

    /// Keeps `value` until the interpreter has lost all its commands. `key` must be new.
    pub(super) fn associate<T>(self, key: &CStr, value: T) -> *const T {
        let data = Box::into_raw(Box::new(value));
        // SAFETY: the function matches the data.
        unsafe {
            public!(tcl_SetAssocData(self.raw(), key.as_ptr(), Some(free_data::<T>), data.cast()))
        };
        data
    }

    /// The data stored under `key`, which is made if there is none.
    pub fn require_associated<T: Default + 'static>(self, key: &CStr) -> *const T {
        self.associated(key).unwrap_or_else(|| self.associate(key, T::default()))
    }

    /// Shows `look` the data of [`Interp::require_associated`]. It must run no script.
    pub fn with_associated<T: Default + 'static, R>(
        self,
        key: &CStr,
        look: impl FnOnce(&T) -> R,
    ) -> R {
        // SAFETY: associated data is live until the interpreter is deleted, which takes a script.
        look(unsafe { &*self.require_associated(key) })
    }

    /// The state given to [`Interp::set_state`].
    pub fn state<S: InterpData>(self) -> Option<Rc<S>> {
        // SAFETY: associated data is live.
        self.associated::<Stored<S>>(STATE_KEY).map(|found| unsafe { (*found).state.clone() })
    }

    /// Whether any copy of the library has called [`Interp::set_state`].
    pub(super) fn has_any_state(self) -> bool {
        // SAFETY: the interpreter is live.
        !unsafe { public!(tcl_GetAssocData(self.raw(), STATE_KEY.as_ptr(), ptr::null_mut())) }
            .is_null()
    }

    pub fn set_state<S: InterpData>(self, state: Rc<S>) {
        let keys = sys::Tcl_HashKeyType { allocEntryProc: Some(on_hide::<S>), ..STRING_KEYS };
        let stored = Stored::new(keys, self, state, Ancestors::of(self));
        let data: ClientData = self.associate(STATE_KEY, stored).cast_mut().cast();
        add_exit_handler(on_exit::<S>, data);
        // SAFETY: associated data is deleted after the limit handlers and the hidden commands.
        unsafe {
            self.watch_hidden_commands(data.cast());
            self.watch_own_command(on_command_deletion::<S>);
            // Limit handlers are the only thing that Tcl removes before it dismantles an interpreter.
            public!(tcl_LimitAddHandler(
                self.raw(),
                sys::TCL_LIMIT_TIME,
                Some(ignore_limit),
                data,
                Some(on_dismantling::<S>)
            ));
        }
    }

    /// # Safety
    /// `keys` treats keys as Tcl does strings, and outlives the table.
    unsafe fn watch_hidden_commands(self, keys: *const sys::Tcl_HashKeyType) {
        // SAFETY: the table is made as `Tcl_HideCommand` makes it.
        unsafe {
            let table = &raw mut (*self.inner()).hiddenCmdTablePtr;
            if (*table).is_null() {
                *table = public!(tcl_Alloc(size_of::<Tcl_HashTable>() as _)).cast();
                public!(tcl_InitHashTable(*table, sys::TCL_STRING_KEYS));
            }
            if (**table).keyType == sys::TCL_STRING_KEYS {
                ((**table).keyType, (**table).typePtr) = (sys::TCL_CUSTOM_TYPE_KEYS, keys);
            }
        }
    }

    /// # Safety
    /// `hook` takes this interpreter, and calls [`DELETE_CHILD`].
    unsafe fn watch_own_command(self, hook: Procedure) {
        // SAFETY: the command of a child is live, and has the child as its data.
        unsafe {
            if let Some(command) = self.as_child().and_then(|child| (*child).command.as_mut())
                && let Some(delete) = command.deleteProc
                && command.deleteData == self.raw().cast()
                && ptr::fn_addr_eq(*DELETE_CHILD.get_or_init(|| delete), delete)
            {
                command.deleteProc = Some(hook);
            }
        }
    }

    /// # Safety
    /// Tcl has not begun to take commands or variables away.
    unsafe fn despite_deletion(self, work: impl FnOnce()) {
        // SAFETY: the caller's promise.
        unsafe {
            let deleted = (*self.inner()).flags & sys::DELETED;
            (*self.inner()).flags &= !sys::DELETED;
            self.under_some_command(work);
            (*self.inner()).flags |= deleted;
        }
    }
}

/// Has `handler` called when this thread ends, or ends the process. In the second case it runs
/// among the handlers of the process, as those of the thread take Tk and Thread apart.
fn add_exit_handler(handler: Procedure, data: ClientData) {
    EXIT_HANDLERS.with(|handlers| handlers.borrow_mut().push((handler, data)));
    // SAFETY: Tcl only stores the arguments. Any thread may run the second function.
    unsafe {
        public!(tcl_CreateThreadExitHandler(Some(handler), data));
        public!(tcl_CreateExitHandler(Some(on_process_exit), ptr::null_mut()));
    }
}

fn remove_exit_handler(handler: Procedure, data: ClientData) {
    let was_there = EXIT_HANDLERS.with(|handlers| {
        let mut handlers = handlers.borrow_mut();
        let place = handlers.iter().rposition(|&(_, other)| other == data);
        place.map(|place| handlers.remove(place));
        if handlers.is_empty() {
            *handlers = Vec::new();
        }
        place.is_some()
    });
    if was_there {
        // SAFETY: Tcl removes one handler that matches, if there is any.
        unsafe {
            public!(tcl_DeleteThreadExitHandler(Some(handler), data));
            public!(tcl_DeleteExitHandler(Some(on_process_exit), ptr::null_mut()));
        }
    }
}

unsafe extern "C" fn on_process_exit(_: ClientData) {
    while let Some((handler, data)) = EXIT_HANDLERS.with(|all| all.borrow().last().copied()) {
        // SAFETY: the handler is of this thread, and removes itself.
        unsafe { handler(data) }
    }
}

unsafe extern "C" fn on_exit<S: InterpData>(data: ClientData) {
    remove_exit_handler(on_exit::<S>, data);
    // SAFETY: the handler is removed when the interpreter goes, which is put off meanwhile.
    unsafe {
        let stored = &*data.cast::<Stored<S>>();
        let (interp, state) = (stored.interp, stored.state.clone());
        public!(tcl_Preserve(interp.raw().cast()));
        interp.despite_deletion(move || state.exiting());
        public!(tcl_Release(interp.raw().cast()));
    }
}

/// The parent deletes a child. If that is idle, it ends now, while `interp cancel`, `interp limit`
/// and the cancellation of an ancestor still find it.
unsafe extern "C" fn on_command_deletion<S: InterpData>(child: ClientData) {
    let Some(delete_child) = DELETE_CHILD.get() else { return };
    // SAFETY: the child outlives its command. Once preserved, it and its parent outlive the rest.
    unsafe {
        let interp = Interp::from_raw(child.cast());
        let flags = (*interp.inner()).flags;
        let stored = interp.associated::<Stored<S>>(STATE_KEY).map(|found| &*found);
        let Some(stored) = stored.filter(|_| flags & sys::DELETED == 0) else {
            return delete_child(child);
        };
        if (*interp.inner()).numLevels > 0 || stored.told.replace(true) {
            // Tcl forgets a cancellation when the evaluation under way has unwound.
            stored.cancellation.set(flags & CANCELLATION);
            return delete_child(child);
        }
        let _callers = stored.ancestors.save_callers(interp);
        public!(tcl_Preserve(child));
        interp.under_some_command(|| stored.state.deleting());
        delete_child(child);
        public!(tcl_Release(child));
    }
}

pub(super) unsafe extern "C" fn ignore_limit(_: ClientData, _: *mut Tcl_Interp) {}

/// The last chance, for an interpreter that was deleted from C or while it was evaluating.
unsafe extern "C" fn on_dismantling<S: InterpData>(data: ClientData) {
    remove_exit_handler(on_exit::<S>, data);
    // SAFETY: so far Tcl has only marked the interpreter, taken it out of the reach of
    // `interp cancel`, and deleted the table that `with_limit_callbacks` makes up for.
    unsafe {
        let stored = &*data.cast::<Stored<S>>();
        let interp = stored.interp;
        if stored.told.replace(true) {
            return;
        }
        // Without its mark, the interpreter would be deleted once more along with its command.
        if let Some(child) = interp.as_child() {
            (*child).interp = ptr::null_mut();
        }
        (*interp.inner()).flags |= stored.cancellation.get();
        let _callers = stored.ancestors.save_callers(interp);
        interp.with_limit_callbacks(|| interp.despite_deletion(|| stored.state.deleting()));
    }
}

unsafe extern "C" fn on_hide<S: InterpData>(
    table: *mut Tcl_HashTable,
    key: *mut c_void,
) -> *mut Tcl_HashEntry {
    // SAFETY: the key type is the first field of `Stored`, and its keys are C strings.
    unsafe {
        let stored = &*(*table).typePtr.cast::<Stored<S>>();
        swallow_panic(|| stored.state.hiding());
        string_entry(CStr::from_ptr(key.cast()).to_bytes())
    }
}

#[inline(never)]
unsafe extern "C" fn free_data<T>(data: ClientData, _: *mut Tcl_Interp) {
    // SAFETY: Tcl calls this once.
    let value = unsafe { Box::from_raw(data.cast::<T>()) };
    swallow_panic(|| drop(value));
}
