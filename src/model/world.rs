//! The state of one interpreter.

use super::{Hooks, Language, Object, ObjectName, Phase, System, World};
use crate::tcl::{Interp, Obj, Pooling, Res, ShortcutArray, StackFloor, text};
use std::any::Any;
use std::cell::Cell;
use std::rc::{Rc, Weak};

/// What a layer above keeps for itself in each interpreter.
pub trait LayerState: Any {
    /// Differs from that of every other kind.
    const PLACE: usize;
}

impl World {
    pub fn new(interp: Interp, fallback_language: Rc<Language>, hooks: Hooks) -> World {
        let (array, floor) = (ShortcutArray::new(interp), StackFloor::of_this_thread());
        let takes_shortcuts = Interp::allows_shortcuts();
        World {
            checks_arguments: Cell::new(true),
            filters_on: Cell::new(true),
            gives_hints: Cell::new(std::env::var_os("XOTCL_NO_HINTS").is_none()),
            takes_shortcuts,
            observed: Cell::new(!takes_shortcuts),
            _pooling: Pooling::begin(),
            ..World::with(interp, fallback_language, hooks, array, floor)
        }
    }

    /// Runs `install` unless a language of that name has been installed. What it defines belongs
    /// to the library, and no filter sees it.
    pub fn install_once(&self, name: &'static str, install: impl FnOnce() -> Res) -> Res {
        if self.has_installed(name) {
            return Ok(());
        }
        self.installed.borrow_mut().push(name);
        // The cache would keep what the library's own definitions have outdated.
        self.as_library(install).inspect(|()| self.forget_chains())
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

    /// Whether definitions may be left until their first use.
    pub fn defers_commands(&self) -> bool {
        self.takes_shortcuts && self.interp.can_defer_commands()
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

    /// Like [`World::find`], for a name that will not be looked up again.
    pub fn find_once(&self, name: &[u8]) -> Option<Rc<Object>> {
        Object::behind(self.interp.find_command_once(name)?)
    }

    /// The one value for a text of the library, which keeps what Tcl and the caches know of it.
    pub fn word(&self, text: &'static str) -> Obj {
        self.kept_word(text, false)
    }

    /// The same with a dash in front.
    pub fn flag(&self, name: &'static str) -> Obj {
        self.kept_word(name, true)
    }

    fn kept_word(&self, text: &'static str, is_flag: bool) -> Obj {
        let make = || text![if is_flag { "-" } else { "" }, text];
        self.words.borrow_mut().entry((text, is_flag)).or_insert_with(make).clone()
    }

    pub fn require(&self, name: &Obj) -> Res<Rc<Object>> {
        self.find(name).ok_or_else(|| {
            self.interp.fail("LOOKUP OBJECT", text!["'", name, "' is not an object"])
        })
    }

    #[inline]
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
        self.systems().iter().flat_map(|system| system.members()).collect()
    }

    pub fn systems(&self) -> Vec<Rc<System>> {
        self.systems.borrow().clone()
    }

    pub fn forget_chains(&self) {
        self.chains.clear();
    }

    /// Lets go of everything that refers back to the world.
    pub fn forget_caches(&self) {
        self.forget_chains();
        self.last_resolved.set(None);
        self.fallback_language.scope_namespace.set(None);
        self.profiler.set(None);
    }
}

impl ObjectName {
    #[inline]
    pub fn find(&self, world: &World) -> Option<Rc<Object>> {
        let known = self.found.peek(Weak::upgrade).flatten();
        known.filter(|object| object.is_listed()).or_else(|| self.search(world))
    }

    #[inline(never)]
    fn search(&self, world: &World) -> Option<Rc<Object>> {
        let found = world.find(&self.name);
        self.found.set(found.as_ref().map(Rc::downgrade));
        found
    }
}
