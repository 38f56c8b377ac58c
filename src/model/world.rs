//! The state of one interpreter.

use super::memo::Cache;
use super::{Chain, Language, Object, Slot, System};
use crate::tcl::{Code, Interp, Obj, Pooling, Res, ShortcutArray, StackFloor, Var, text};
use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// The library is being evaluated.
    Loading,
    Running,
    /// Destructors run for all objects, which stay usable until the last has returned.
    Destructors,
    /// Objects are freed without messages.
    Dismantling,
}

/// Functions of the layers above.
pub struct Hooks {
    /// Frees an object that was destroyed while active, when its last call ends.
    pub reclaim: fn(&Rc<Object>),
    /// Loads the language of that name into another interpreter.
    pub load: fn(Interp, &str) -> Res,
    /// Gives the program the chance to define a class that an argument names.
    pub load_class: fn(&World, &Obj) -> Res,
    /// The error for an alias that is called as a command, with no current object to work on.
    pub no_current_object: fn(Interp, &Obj) -> Code,
    /// Runs before the destructors at the end.
    pub exit: fn(&World),
}

/// What a layer above keeps for itself in each interpreter.
pub trait LayerState: Any {
    /// Differs from that of every other kind.
    const PLACE: usize;
}

pub struct World {
    pub interp: Interp,
    /// The language of objects that have left their system.
    pub fallback_language: Rc<Language>,
    states: [OnceCell<Box<dyn Any>>; 4],
    /// The names of the languages whose commands have been created.
    installed: RefCell<Vec<&'static str>>,
    /// The instance variable that Tcl has last looked up by a name with a colon.
    pub last_resolved: Slot<Var>,
    pub shortcut_array: ShortcutArray,
    pub stack_floor: StackFloor,
    pub phase: Cell<Phase>,
    pub filters_on: Cell<bool>,
    /// Whether `interp hide` has been used, so that an object's name may lead to no command.
    pub has_hidden: Cell<bool>,
    pub soft_recreate: Cell<bool>,
    /// Whether arguments are checked by their types. Options are applied in any case.
    pub checks_arguments: Cell<bool>,
    pub systems: RefCell<Vec<Rc<System>>>,
    /// How many guards are being evaluated.
    pub guards: Cell<u32>,
    /// How many names `new` has handed out.
    pub generated: Cell<u64>,
    /// How deeply destruction has recursed into children.
    pub nesting: Cell<u32>,
    /// False under `XOTCL_NO_SHORTCUTS`.
    pub takes_shortcuts: bool,
    /// Whether [`World::profiler`] is set, or shortcuts are off: one byte for the dispatcher to test.
    pub observed: Cell<bool>,
    pub profiler: Slot<Rc<dyn Any>>,
    pub hooks: Hooks,
    /// By shape, state of the object's own methods, and name.
    pub(super) chains: Cache<Chain, 1024>,
    stamps: Cell<u64>,
    _pooling: Option<Pooling>,
}

impl World {
    pub fn new(interp: Interp, fallback_language: Rc<Language>, hooks: Hooks) -> World {
        let takes_shortcuts = Interp::allows_shortcuts();
        World {
            interp,
            fallback_language,
            states: Default::default(),
            installed: RefCell::default(),
            last_resolved: Slot::default(),
            checks_arguments: Cell::new(true),
            shortcut_array: ShortcutArray::new(interp),
            stack_floor: StackFloor::of_this_thread(),
            phase: Cell::new(Phase::Running),
            filters_on: Cell::new(true),
            has_hidden: Cell::new(false),
            soft_recreate: Cell::new(false),
            systems: RefCell::default(),
            guards: Cell::new(0),
            generated: Cell::new(0),
            nesting: Cell::new(0),
            takes_shortcuts,
            observed: Cell::new(!takes_shortcuts),
            profiler: Slot::default(),
            hooks,
            chains: Cache::new(),
            stamps: Cell::new(0),
            _pooling: Pooling::begin(),
        }
    }

    /// Runs `install` unless a language of that name has been installed. What it defines belongs
    /// to the library, and no filter sees it.
    pub fn install_once(&self, name: &'static str, install: impl FnOnce() -> Res) -> Res {
        if self.has_installed(name) {
            return Ok(());
        }
        self.installed.borrow_mut().push(name);
        self.as_library(install)
    }

    pub fn has_installed(&self, name: &str) -> bool {
        self.installed.borrow().contains(&name)
    }

    pub fn forget_installed(&self, name: &str) {
        self.installed.borrow_mut().retain(|other| *other != name);
    }

    pub fn as_library(&self, work: impl FnOnce() -> Res) -> Res {
        let (phase, filters_on) = (self.phase.get(), self.filters_on.replace(false));
        if phase == Phase::Running {
            self.phase.set(Phase::Loading);
        }
        let outcome = work();
        self.phase.set(phase);
        self.filters_on.set(filters_on);
        outcome
    }

    /// A number that has not been used before, and is not 0.
    #[inline]
    pub fn new_stamp(&self) -> u64 {
        self.stamps.set(self.stamps.get() + 1);
        self.stamps.get()
    }

    /// The object that a command name denotes in the current namespace.
    #[inline]
    pub fn find(&self, name: &Obj) -> Option<Rc<Object>> {
        Object::behind(self.interp.find_command(name)?)
    }

    pub fn require(&self, name: &Obj) -> Res<Rc<Object>> {
        self.find(name).ok_or_else(|| {
            self.interp.fail("LOOKUP OBJECT", text!["'", name, "' is not an object"])
        })
    }

    #[inline(always)]
    pub fn state<T: LayerState>(&self) -> Option<&T> {
        self.states[T::PLACE].get()?.downcast_ref()
    }

    #[inline]
    pub fn state_or_init<T: LayerState>(&self, make: impl FnOnce() -> T) -> &T {
        let state = self.states[T::PLACE].get_or_init(|| Box::new(make()));
        state.downcast_ref().expect("each kind of state has a place of its own")
    }

    /// Every object of every system: superclasses before subclasses, each followed by its instances.
    pub fn all_objects(&self) -> Vec<Rc<Object>> {
        let systems = self.systems.borrow().clone();
        systems.iter().flat_map(|system| system.members()).collect()
    }

    pub fn forget_chains(&self) {
        self.chains.clear();
    }

    /// Lets go of everything that refers back to the world.
    pub fn forget_caches(&self) {
        self.chains.clear();
        self.last_resolved.set(None);
        self.fallback_language.scope_namespace.set(None);
        self.profiler.set(None);
    }
}
