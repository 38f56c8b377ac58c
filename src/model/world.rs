//! The state of one interpreter.

use super::lookup::ChainCache;
use super::{Language, Object, Rules, Slot, System};
use crate::tcl::{Interp, Obj, Pooling, Portal, Res, StackFloor, text};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// The library is being evaluated.
    Loading,
    Running,
    /// Destructors run for all objects, which stay usable until the last has returned.
    LastRites,
    /// Objects are freed without messages.
    Dismantling,
}

/// Functions of the layers above.
pub struct Hooks {
    /// Frees an object that was destroyed while active, when its last call ends.
    pub reclaim: fn(&Rc<Object>),
    /// Loads the extension into another interpreter.
    pub load: fn(Interp) -> Res,
}

pub struct World {
    pub interp: Interp,
    /// The language of the first system, which also serves objects that have left theirs.
    pub first_language: Rc<Language>,
    /// What a language keeps for itself.
    language_state: Box<dyn Any>,
    pub portal: Portal,
    pub stack_floor: StackFloor,
    pub phase: Cell<Phase>,
    pub filters_on: Cell<bool>,
    pub soft_recreate: Cell<bool>,
    pub systems: RefCell<Vec<Rc<System>>>,
    /// How many guards are being evaluated.
    pub guards: Cell<u32>,
    /// How many names `new` has handed out.
    pub generated: Cell<u64>,
    /// How deeply destruction has recursed into children.
    pub nesting: Cell<u32>,
    /// Whether [`World::profiler`] is set: one byte for the dispatcher to test.
    pub profiling: Cell<bool>,
    pub profiler: Slot<Rc<dyn Any>>,
    pub hooks: Hooks,
    pub(super) chains: ChainCache,
    stamps: Cell<u64>,
    _pooling: Option<Pooling>,
}

impl World {
    pub fn new(
        interp: Interp,
        rules: &'static Rules,
        language_state: Box<dyn Any>,
        hooks: Hooks,
    ) -> World {
        World {
            interp,
            first_language: Rc::new(Language::new(rules)),
            language_state,
            portal: Portal::new(interp),
            stack_floor: StackFloor::of_this_thread(),
            phase: Cell::new(Phase::Loading),
            filters_on: Cell::new(true),
            soft_recreate: Cell::new(false),
            systems: RefCell::default(),
            guards: Cell::new(0),
            generated: Cell::new(0),
            nesting: Cell::new(0),
            profiling: Cell::new(false),
            profiler: Slot::default(),
            hooks,
            chains: ChainCache::new(),
            stamps: Cell::new(0),
            _pooling: Pooling::begin(),
        }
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
    pub fn language_state<T: Any>(&self) -> &T {
        self.language_state.downcast_ref().expect("the language has been loaded")
    }

    /// Every object of every system: superclasses before subclasses, each followed by its instances.
    pub fn all_objects(&self) -> Vec<Rc<Object>> {
        let systems = self.systems.borrow().clone();
        systems.iter().flat_map(|system| system.members()).collect()
    }

    /// Lets go of everything that refers back to the world.
    pub fn forget_caches(&self) {
        self.chains.clear();
        self.first_language.forget_namespace();
        self.profiling.set(false);
        self.profiler.set(None);
    }
}
