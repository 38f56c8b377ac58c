//! The state of one interpreter.

use super::chain::ChainCache;
use super::{Chain, Landmark, Object, Slot, System};
use crate::tcl::{Interp, Namespace, Obj, Pooling, Portal, Res, StackFloor, text};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

macro_rules! names {
    ($($field:ident: $text:literal,)*) => {
        /// Words that the system uses again and again. Caches recognise them by address.
        pub struct Names {
            $(pub $field: Obj,)*
        }

        impl Names {
            fn new() -> Names {
                Names { $($field: Obj::new($text),)* }
            }
        }
    };
}

names! {
    alloc: "alloc",
    cleanup: "cleanup",
    configure: "configure",
    create: "create",
    dealloc: "dealloc",
    defaultmethod: "defaultmethod",
    destroy: "destroy",
    exists: "exists",
    init: "init",
    instdestroy: "instdestroy",
    instvar: "instvar",
    objectparameter: "objectparameter",
    recreate: "recreate",
    search_defaults: "searchDefaults",
    set: "set",
    unknown: "unknown",
    name: "name",
    domain: "domain",
    manager: "manager",
    default: "default",
    options: "__options",
    defaults: "__defaults",
    attribute: "::xotcl::Attribute",
    nonpos_args: "::xotcl::nonposArgs",
    parameter_type: "::xotcl::parameterType",
    package_namespace: "::xotcl",
    contains: "contains",
    info: "info",
    istype: "istype",
    trace: "trace",
    noinit_flag: "-noinit",
    old_values: "__oldvalue",
    value_changed: "__value_changed_cmd",
    check_single: "check_single_value",
    check_multiple: "check_multiple_values",
    string_is: "::tcl::string::is",
}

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
    pub names: Names,
    /// The objects whose methods are the options of `info`.
    pub object_info: Landmark,
    pub class_info: Landmark,
    pub copy_handler: Landmark,
    pub portal: Portal,
    pub stack_floor: StackFloor,
    pub phase: Cell<Phase>,
    pub filters_on: Cell<bool>,
    pub soft_recreate: Cell<bool>,
    pub systems: RefCell<Vec<Rc<System>>>,
    /// How many guards are being evaluated.
    pub guards: Cell<u32>,
    /// How many `contains` scripts have begun and not ended.
    pub containers: Cell<u32>,
    /// Set by a filter chain that found no method, for the callback that runs next.
    pub fell_through: Cell<bool>,
    /// How many names `new` has handed out.
    pub generated: Cell<u64>,
    /// How deeply destruction has recursed into children.
    pub nesting: Cell<u32>,
    /// The chain of calls that no message led to.
    pub no_chain: Rc<Chain>,
    /// Whether [`World::profiler`] is set: one byte for the dispatcher to test.
    pub profiling: Cell<bool>,
    pub profiler: Slot<Rc<dyn Any>>,
    pub hooks: Hooks,
    pub(super) chains: ChainCache,
    /// Where commands resolve in the scope of an object without a namespace.
    scratch: Slot<Namespace>,
    stamps: Cell<u64>,
    _pooling: Option<Pooling>,
}

impl World {
    pub fn new(interp: Interp, portal: Portal, hooks: Hooks) -> World {
        World {
            interp,
            names: Names::new(),
            object_info: Landmark::new(Obj::new("::xotcl::objectInfo")),
            class_info: Landmark::new(Obj::new("::xotcl::classInfo")),
            copy_handler: Landmark::new(Obj::new("::xotcl::Object::CopyHandler")),
            portal,
            stack_floor: StackFloor::of_this_thread(),
            phase: Cell::new(Phase::Loading),
            filters_on: Cell::new(true),
            soft_recreate: Cell::new(false),
            systems: RefCell::default(),
            guards: Cell::new(0),
            containers: Cell::new(0),
            fell_through: Cell::new(false),
            generated: Cell::new(0),
            nesting: Cell::new(0),
            no_chain: Rc::new(Chain::new(b"", Vec::new(), false)),
            profiling: Cell::new(false),
            profiler: Slot::default(),
            hooks,
            chains: ChainCache::new(),
            scratch: Slot::default(),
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

    /// `::xotcl`, where `new` puts its objects.
    #[inline]
    pub fn package_namespace(&self) -> Res<Namespace> {
        let global = self.interp.global_namespace();
        global
            .child(b"xotcl")
            .map_or_else(|| self.interp.require_namespace(&self.names.package_namespace), Ok)
    }

    pub fn scratch_namespace(&self) -> Namespace {
        if let Some(namespace) = self.scratch.get().filter(Namespace::is_alive) {
            return namespace;
        }
        let interp = self.interp;
        let created =
            interp.preserving_result(|| interp.require_namespace(&Obj::new("::xotcl::fakeNS")));
        let namespace = created.unwrap_or_else(|_| interp.global_namespace());
        self.scratch.set(Some(namespace.clone()));
        namespace
    }

    /// Every object of every system: superclasses before subclasses, each followed by its instances.
    pub fn all_objects(&self) -> Vec<Rc<Object>> {
        let systems = self.systems.borrow().clone();
        systems.iter().flat_map(|system| system.members()).collect()
    }

    /// Lets go of everything that refers back to the world.
    pub fn forget_caches(&self) {
        self.chains.clear();
        self.scratch.set(None);
        self.profiling.set(false);
        self.profiler.set(None);
    }
}
