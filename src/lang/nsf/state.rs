//! What the drop-in keeps in each interpreter, and with single objects.

use crate::lang::common::known_words;
use crate::model::{
    ForwardShortcut, Language, LayerState, Memo, Object, ObjectName, Shape, Slot, World,
};
use crate::params::{Param, Signature};
use crate::tcl::{Command, Obj};
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

known_words!(State(colon: Command) {
    contains: "contains",
    no_value: "__unknown__",
    accessor_question: "__default_accessor",
    protection_question: "__default_method_call_protection",
    path_question: "__resolve_method_path",
    add_operation: "value=add",
    delete_operation: "value=delete",
    exists_operation: "value=exists",
    unset_operation: "value=unset",
    initialize: "initialize",
    parameter_spec: "getParameterSpec";
    pub(super) colon: Command = colon,
    /// The least severity that is logged: 0 for Debug, 1 for Notice, 2 for Warning.
    pub(super) debug: Cell<i64> = Cell::new(1),
    pub(super) checks_results: Cell<bool> = Cell::new(true),
    pub(super) keeps_scripts: Cell<bool> = Cell::new(false),
    /// How many calls of methods and procs with `-debug` are in progress.
    pub(super) debug_depth: Cell<i64> = Cell::new(0),
    /// Whether a hook for those is running, whose own calls are not reported.
    pub(super) reporting: Cell<bool> = Cell::new(false),
    pub(super) systems: RefCell<Vec<Rc<SystemMethods>>> = RefCell::default(),
    pub(super) constraints: Memo<Param> = Memo::default(),
    pub(super) signatures: Memo<Signature> = Memo::default(),
    pub(super) options: OnceCell<Memo<KnownOption>> = OnceCell::new(),
    /// Answers the forwarders that lead to a slot, once there are slots.
    pub accessor: Cell<Option<ForwardShortcut>> = Cell::new(None),
    /// How many `contains` scripts have begun and not ended.
    pub containers: Cell<u32> = Cell::new(0),
    /// The name of the object that `move` is having copied.
    pub(super) moving: Slot<Obj> = Slot::default(),
    /// The address of the arguments of a creation whose options run at the level of its sender.
    pub(super) passed_up: Cell<usize> = Cell::new(0),
    /// The settings of `::nx::configure`, as they were given.
    pub protects_by_default: Slot<Obj> = Slot::new(Obj::new("true")),
    pub default_accessor: Slot<Obj> = Slot::new(Obj::new("none")),
    /// Whether the exit handler has run, as it has after `::nsf::finalize`.
    pub(super) has_exited: Cell<bool> = Cell::new(false),
    /// The objects that came with the languages.
    pub library: RefCell<Vec<Weak<Object>>> = RefCell::default(),
});

impl LayerState for State {
    const PLACE: usize = 1;
}

pub fn is_loaded(world: &World) -> bool {
    world.state::<State>().is_some()
}

#[inline]
pub fn state(world: &World) -> &State {
    world.state().expect("nsf has been loaded")
}

/// One entry of the map that an object system was created with.
pub(super) struct SystemMethod {
    pub key: &'static str,
    /// As it was given: the name, and perhaps the other two.
    pub whole: Obj,
    pub name: Obj,
    /// The built-in that a root class gets as soon as the method is refined.
    pub handle: Option<Obj>,
    /// Whether the root class must not have another.
    pub is_fixed: bool,
}

pub(super) struct SystemMethods {
    pub language: Weak<Language>,
    pub entries: Vec<SystemMethod>,
}

/// What the parameter of a slot has been read as. Plans share it.
pub(super) struct KnownOption {
    pub param: Param,
    /// The slot and the checker that the reader has asked about, and whether that existed.
    pub premise: Option<(Obj, Obj, bool)>,
}

/// What an object can be configured with. `plan.rs` works it out.
pub struct Plan {
    pub signature: Signature,
    /// For each parameter, the slot that it names.
    pub(super) slots: Box<[Option<ObjectName>]>,
    /// For each parameter, whether there can be work for it when it is given no value.
    pub(super) eager: Box<[bool]>,
    /// The parameters whose defaults take a script to work out or to check.
    pub(super) computed: Box<[usize]>,
    /// The system's names for `value=get` and `value=set`, if it has others.
    pub(super) slot_messages: [Option<Obj>; 2],
}

#[derive(Default)]
pub struct ObjectState {
    pub is_slot_container: Cell<bool>,
    pub has_own_slots: Cell<bool>,
    /// Set if a script has contradicted what the name suggests.
    pub autonamed: Cell<Option<bool>>,
    /// The parameters of an object with slots of its own, while it has this shape.
    pub(super) plan: Slot<(Weak<Shape>, Rc<Plan>)>,
    /// For a class: the latest such plan of an instance.
    pub(super) instance_plan: Slot<Weak<Plan>>,
    /// For a slot, once it has been worked out: what the values of its accessor must be, if anything.
    pub value_check: Slot<Option<Rc<Param>>>,
}

#[inline]
pub fn existing_object_state(object: &Object) -> Option<Rc<ObjectState>> {
    object.existing_extra()?.language_data.get()?.downcast().ok()
}

pub fn object_state(object: &Object) -> Rc<ObjectState> {
    existing_object_state(object).unwrap_or_else(|| {
        let kept = Rc::<ObjectState>::default();
        object.extra().language_data.set(Some(kept.clone()));
        kept
    })
}
