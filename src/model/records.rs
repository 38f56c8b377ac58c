//! The records that hold each other: an object has its class and its world, a class its methods, and
//! a method its holder. They are only declared here; the other files say what can be done with them.

use super::memo::Cache;
use super::role::ROLES;
use super::{
    Accessor, Alias, Attachment, ByCommand, Conditions, Delegation, Dependents, Faults, FrameRule,
    Guards, Level, Life, Order, Phase, Places, Protection, Reach, Receiver, Refusal, Renaming,
    Role, Setup, Side, Slot, StandIns, Teardown,
};
use crate::params::{LateSignature, Param, Signature};
use crate::tcl::{
    Code, Command, Interp, Lexicon, Location, Namespace, Nr, Obj, Pooling, Proc, Res, Retired,
    ShortcutArray, StackFloor, UnsetWatch, Var, VarTable, Vars,
};
use rustc_hash::FxHashMap;
use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};
use xotcl_macros::constructor;

#[constructor(pub(super) with(interp, fallback_language, hooks, shortcut_array, stack_floor))]
pub struct World {
    pub interp: Interp,
    /// The language of objects that have left their system.
    pub fallback_language: Rc<Language>,
    pub(super) states: [OnceCell<Box<dyn Any>>; 4],
    /// The names of the languages whose commands have been created.
    pub(super) installed: RefCell<Vec<&'static str>>,
    /// The instance variable that Tcl has last looked up by a name with a colon.
    pub last_resolved: Slot<Var>,
    pub shortcut_array: ShortcutArray,
    pub stack_floor: StackFloor,
    pub phase: Cell<Phase>,
    pub filters_on: Cell<bool>,
    /// Whether `interp hide` has been used, so that an object's name may lead to no command.
    pub has_hidden: Cell<bool>,
    /// Whether `errorInfo` gets our further lines.
    pub gives_hints: Cell<bool>,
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
    /// For a message that no method answers, by the same.
    pub(super) nearest_methods: RefCell<FxHashMap<(u64, u64, Obj), Option<Obj>>>,
    /// See [`World::word`].
    pub(super) words: RefCell<FxHashMap<(&'static str, bool), Obj>>,
    pub(super) stamps: Cell<u64>,
    pub(super) _pooling: Option<Pooling>,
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

/// It is small, since most objects need nothing but a class.
#[constructor(pub(super) with(world, serial, extra))]
pub struct Object {
    pub world: Rc<World>,
    pub(super) shape: Slot<Rc<Shape>>,
    pub(super) extra: OnceCell<Box<Extra>>,
    pub(super) class: Slot<Rc<Object>>,
    pub(super) vars: Slot<VarTable>,
    pub(super) command: Slot<Command>,
    /// Made on first use: many objects are never asked for it.
    pub(super) name: OnceCell<Obj>,
    /// Its place among the instances of its class.
    pub(super) place: Cell<u32>,
    /// Orders objects by creation.
    pub serial: u32,
    /// How many of its calls are in progress.
    pub(super) calls: Cell<u32>,
    pub(super) life: Cell<Life>,
    pub(super) setup: Cell<Setup>,
    /// Its [`super::Flag`]s and its [`super::Check`]s.
    pub(super) flags: Cell<u8>,
    /// How many filters are running on it, not counting those that wait in `next`. Sticks at the top.
    pub running_filters: Cell<u8>,
}

/// The parts that are allocated on first use.
#[derive(Default)]
pub struct Extra {
    pub(super) own: Facet,
    /// Changes with the object's own methods; 0 if it never had any.
    pub(super) stamp: Cell<u64>,
    /// The stamp of a shape, and those of its facts that are known to hold for this object.
    pub(super) facts: Cell<(u64, u64)>,
    pub(super) class: Option<Box<ClassData>>,
    /// The shape for submethods: without what the object gets from its class.
    pub(super) bare_shape: Slot<Rc<Shape>>,
    /// Its namespaces, if it lost its name while active.
    pub retired: Slot<Vec<Retired>>,
    /// Fills the table of variables when that is first needed. Until then it has no namespace.
    pub(super) deferred_vars: Slot<Box<FillVars>>,
    pub volatile: Slot<Rc<UnsetWatch>>,
    pub foreign: Slot<Rc<dyn Attachment>>,
    pub delegation: Cell<Delegation>,
    /// Where a class or a slot was defined.
    pub location: Slot<Rc<Location>>,
    /// Its namespace was there before it.
    pub has_older_table: Cell<bool>,
    /// What the object's language keeps with it. It must not hold any object.
    pub language_data: Slot<Rc<dyn Any>>,
}

type FillVars = dyn FnOnce(Vars);

/// What an object has for itself, and a class once more for its instances.
#[derive(Default)]
pub struct Facet {
    /// The namespace whose commands are the methods.
    pub(super) table: Slot<Namespace>,
    pub(super) mixins: Slot<Rc<[Mixin]>>,
    pub(super) filters: Slot<Rc<[Filter]>>,
    pub invariants: Slot<Obj>,
    /// The answer of `info procs`, until the table changes.
    pub(super) proc_names: Slot<Obj>,
}

#[derive(Clone)]
pub struct Mixin {
    pub class: Rc<Object>,
    pub guard: Option<Obj>,
}

/// The registration of a filter. It is resolved by name whenever the order is computed, and lapses when the
/// method that it last resolved to is deleted. A mixin that comes later only stands in for that.
#[derive(Clone)]
pub struct Filter {
    pub name: Obj,
    pub guard: Option<Obj>,
    pub(super) found: Found,
}

#[derive(Clone)]
pub(super) struct Found {
    pub definer: Weak<Object>,
    pub side: Side,
    pub defined: Rc<Cell<bool>>,
}

/// Keeps an object usable while a call on it is in progress, even if it is destroyed meanwhile.
pub struct Active(pub(super) Rc<Object>);

/// Objects are never renamed, so the one found stays right for as long as it has its command.
#[constructor(pub new(name))]
pub struct ObjectName {
    pub name: Obj,
    pub(super) found: Slot<Weak<Object>>,
}

/// A root class and a root meta-class, with all that descends from them.
#[constructor(pub new(language, parameter_class))]
pub struct System {
    pub language: Rc<Language>,
    pub root: Slot<Rc<Object>>,
    pub meta: Slot<Rc<Object>>,
    /// The object that applies defaults, if there is one.
    pub parameter_class: ObjectName,
    /// Whether its exit handler has been started.
    pub ending: Cell<bool>,
    /// How often a class with subclasses has got other superclasses.
    pub rearranged: Cell<u64>,
}

#[constructor(pub new(system))]
pub struct ClassData {
    pub system: Rc<System>,
    pub(super) facet: Facet,
    pub(super) superclasses: RefCell<Vec<Rc<Object>>>,
    /// With several superclasses: the order of its ancestors, as of that [`System::rearranged`].
    pub(super) merged: Slot<(u64, Rc<[Rc<Object>]>)>,
    pub subclasses: Roster,
    pub instances: Instances,
    /// For each side, those that have this class as a mixin there.
    pub(super) users: [Roster; 2],
    pub parameter_class: Slot<Obj>,
    /// The shape of instances without mixins or filters of their own.
    pub(super) shape: Slot<Rc<Shape>>,
    /// The shapes of instances with these unguarded mixins and filters of their own.
    pub(super) variants: RefCell<FxHashMap<Box<[Addition]>, Rc<Shape>>>,
    /// The shapes that were computed from this class.
    pub(super) dependents: RefCell<Vec<Weak<Shape>>>,
    /// Changes with the slots of this class.
    pub slots_stamp: Cell<u64>,
    pub object_params: Slot<Rc<ObjectParams>>,
    /// Whether an instance has been asked for its parameters since they last changed.
    pub parameters_asked: Cell<bool>,
}

#[derive(Default)]
pub struct Roster {
    pub(super) members: RefCell<FxHashMap<Rc<Object>, u64>>,
    pub(super) joined: Cell<u64>,
}

/// The instances of a class: one word each, as every object remembers its own place.
#[derive(Default)]
pub struct Instances {
    pub(super) places: RefCell<Vec<Option<Rc<Object>>>>,
    pub(super) holes: Cell<usize>,
}

#[constructor(pub new(stamp, makes_classes, order, guards, undefined))]
pub struct Shape {
    /// Identifies the shape in caches; 0 once it is out of date.
    pub(super) stamp: Cell<u64>,
    /// The stamp that it had, as long as it may return.
    pub(super) suspended: Cell<u64>,
    /// A suspended shape that stood for the same class and own mixins.
    pub(super) former: Slot<Rc<Shape>>,
    /// The messages known to reach their built-ins, by role; none once it is out of date.
    pub(super) facts: Cell<u64>,
    /// The mixins, then the class and its ancestors.
    pub order: Vec<Rc<Object>>,
    /// The place of each class in a long order, once one has been sought.
    pub(super) places: OnceCell<FxHashMap<*const Object, usize>>,
    /// One entry for each mixin.
    pub guards: Vec<Option<Obj>>,
    pub makes_classes: bool,
    /// The chain of a name that no class defines: only the filters.
    pub(super) undefined: Rc<Chain>,
    pub(super) chains: RefCell<FxHashMap<Box<[u8]>, Rc<Chain>>>,
    pub object_params: Slot<Rc<ObjectParams>>,
    /// For the shape of attribute slots: whether their methods are those of the library.
    pub has_stock_slots: OnceCell<bool>,
    /// What the language has worked out for objects of this shape. It must not hold any object.
    pub language_data: Slot<Rc<dyn Any>>,
}

/// What an object adds to its class: a mixin, or a filter's class and name. A shape that is kept
/// under these ends with any of the classes.
pub(super) type Addition = (*const Object, Option<Obj>);

/// A parsed `objectparameter` definition, with what it was derived from.
pub struct ObjectParams {
    /// `None` if the definition asks for nothing beyond dash arguments.
    pub signature: Option<Signature>,
    /// Whether only slots declared it, whose defaults are applied beforehand.
    pub from_slots: bool,
    pub classes: Vec<(Weak<Object>, u64)>,
    pub methods: Vec<Rc<Method>>,
}

pub struct Chain {
    pub links: Box<[Link]>,
    /// The message; empty if only filters answer it.
    pub(super) name: Box<[u8]>,
    /// How many of the links, at the front, are filters.
    pub filters: usize,
    /// The first method, if a message simply runs it: nothing about it is left to decide.
    pub direct: Option<Rc<Method>>,
    /// Whether that would be so for a sender who may call protected methods.
    pub direct_inside: bool,
    /// Whether any link has [`Notes`].
    pub has_notes: bool,
    /// Whether any of the links after the filters is protected, and whether any has no guard.
    pub has_protected: bool,
    pub has_unguarded: bool,
    /// Which built-in a message amounts to, so that the system can skip sending it.
    pub role: Role,
    /// Whether all its methods are the library's, with no filter or guard among them.
    pub stock: bool,
    pub reach: Reach,
    pub rules: &'static Rules,
    /// Classes that were destroyed while a method of theirs ran in this chain, and end with it.
    pub doomed: RefCell<Vec<Active>>,
}

#[derive(Clone)]
pub struct Link {
    pub method: Rc<Method>,
    /// The class that holds the method, unless it is the object's own.
    pub class: Option<Rc<Object>>,
    pub guard: Option<Obj>,
    pub origin: Origin,
}

/// Why a method is in a chain.
#[derive(Clone)]
pub enum Origin {
    /// Without a class, it is registered on the receiver itself.
    Filter {
        name: Obj,
        registrar: Option<Weak<Object>>,
    },
    Mixin,
    Own,
    Class,
}

#[constructor(pub(super) with(body))]
pub struct Method {
    pub body: Body,
    pub protected: Cell<bool>,
    /// Lookup passes over it: see [`Object::pin`].
    pub private: Cell<bool>,
    pub notes: Slot<Rc<Notes>>,
    /// The `static` property: it cannot be replaced or deleted.
    pub fixed: Cell<bool>,
    /// The object or class that it was defined on.
    pub(super) holder: Slot<Weak<Object>>,
    /// Whether the library defined it.
    pub(super) stock: Cell<bool>,
    /// Tells filter registrations that the method exists. A redefinition inherits it.
    pub(super) existence: Slot<Rc<Cell<bool>>>,
    /// The name under which it was last listed.
    pub(super) name: Slot<Obj>,
    /// Where a method without a body was defined.
    pub(super) location: Slot<Rc<Location>>,
}

pub enum Body {
    Scripted(Box<Scripted>),
    Native(Rc<Native>),
    Accessor(Accessor),
    Forward(Rc<Forward>),
    Alias(Rc<Alias>),
    /// A command that plain Tcl, or the creation of a child object, put among the methods.
    Foreign(Command),
}

pub struct Scripted {
    pub procedure: Proc,
    /// `None` if Tcl binds the arguments itself.
    pub signature: Option<Rc<LateSignature>>,
    /// The parameters as they were written.
    pub parameters: Obj,
    pub conditions: Conditions,
    pub does_nothing: bool,
    pub rules: &'static Rules,
}

/// What is to be done around each call of a method.
#[derive(Clone)]
#[constructor(pub new(watch))]
pub struct Notes {
    /// The constraint on the result, as it was written.
    pub returns: Option<Obj>,
    pub result_check: OnceCell<Rc<Param>>,
    pub debug: bool,
    pub deprecated: bool,
    /// Only introspection heeds it.
    pub class_only: bool,
    pub watch: Watch,
}

/// Gets the receiver, the class that holds the method, and the message.
pub type Watch = for<'c> fn(Nr<'c>, Rc<Notes>, &Rc<Object>, Option<&Rc<Object>>, &'c [Obj]) -> Res;

#[derive(Clone, Default)]
#[constructor(pub(super) with(default, method_prefix, on_error, objscope, verbose))]
pub struct Forward {
    /// The command, then its arguments, before substitution.
    pub template: Box<[Obj]>,
    pub default: Option<Obj>,
    pub method_prefix: Option<Obj>,
    pub objscope: bool,
    pub verbose: bool,
    /// The command that `-earlybinding` found.
    pub bound: Option<Command>,
    pub style: &'static Forwarding,
    /// The command that is told of a template that does not fit, and of the target's error.
    pub on_error: Option<Obj>,
    /// Answers a message without building the command, if it can.
    pub shortcut: Option<ForwardShortcut>,
    /// See [`Forward::word`].
    pub words: RefCell<Vec<Obj>>,
}

/// How a forwarder behaves, which the language that defines it says.
pub struct Forwarding {
    /// Whether templates have `%method`, `%-flag` and `{%1 defaults}` too.
    pub is_extended: bool,
    pub level: Level,
    /// Reports the command that a verbose forwarder calls.
    pub log: fn(&World, &[Obj]),
}

/// With the last argument, it must answer without a script and without an error, or not at all.
pub type ForwardShortcut = fn(&Rc<Object>, &Forward, &[Obj], bool) -> Option<Res<Obj>>;

/// The declaration of a built-in. It feeds argument parsing, errors and introspection.
#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    /// In the notation of its language.
    pub signature: &'static str,
    pub run: Function,
    /// What the error for wrong arguments shows, if not the signature.
    pub usage: Option<&'static str>,
    pub classes_only: bool,
    /// Whether lists of methods have it.
    pub is_listed: bool,
    pub receiver: Receiver,
    pub role: Role,
    /// Tells whether a message, with its receiver, is meant for the method that this one hides.
    pub declines: Option<Declines>,
    pub quick: Option<Quick>,
    /// If it counts as a proc: the body that introspection shows.
    pub script: Option<&'static str>,
}

pub type Function = for<'c> fn(Nr<'c>, &Invocation<'c, '_>, &Places) -> Res;

/// Answers a call without a script, a frame or an error, or not at all.
pub type Quick = fn(&Invocation) -> Option<Obj>;

pub type Declines = fn(&Rc<Object>, &[Obj]) -> bool;

/// How a language declares and calls its built-ins.
pub struct Convention {
    pub parse: fn(Interp, &'static str) -> Signature,
    /// Whether a method that is called as a command works on the current object.
    pub uses_current_object: bool,
    pub refuse: fn(&Invocation, Refusal) -> Code,
}

/// A built-in in one interpreter.
#[constructor(pub new(world, family, builtin, convention))]
pub struct Native {
    pub builtin: &'static Builtin,
    pub world: Rc<World>,
    /// The namespace of its command.
    pub family: &'static str,
    pub convention: &'static Convention,
    pub(super) signature: OnceCell<Box<Signature>>,
}

/// A call of a built-in.
#[derive(Clone, Copy)]
pub struct Invocation<'c, 'n> {
    pub native: &'n Native,
    pub receiver: Option<&'n Rc<Object>>,
    /// The name under which it was called: several words for a submethod.
    pub path: &'c [Obj],
    pub words: &'c [Obj],
}

/// The rules of one object system, with the values that they need in its interpreter.
#[constructor(pub(super) with(rules, lexicon, message_names, no_chain, empty_chain))]
pub struct Language {
    pub rules: &'static Rules,
    /// Caches recognise these by address.
    pub(super) message_names: [Obj; ROLES],
    /// The chain of scripts that no message led to.
    pub no_chain: Rc<Chain>,
    /// The chain of a message that neither a method nor a filter answers.
    pub(super) empty_chain: Rc<Chain>,
    pub(super) scope_namespace: Slot<Namespace>,
    /// Present if the colon counts in its bodies.
    pub lexicon: Option<Rc<Lexicon>>,
}

/// What differs between the languages that share the core. An object system gets its rules when it is
/// created. Shapes and chains note them as they are built, so a call never asks which language it serves.
pub struct Rules {
    pub order: Order,
    pub interception: Interception,
    pub naming: Naming,
    pub life: Lifecycle,
    pub wording: Wording,
    pub checkers: Checkers,
}

/// What stands between a message and its method.
#[derive(Clone, Copy)]
pub struct Interception {
    pub protection: Protection,
    pub guards: Guards,
    pub frames: FrameRule,
    pub names: MessageNames,
    pub stand_ins: StandIns,
    pub by_command: ByCommand,
    /// Whether assertions are checked around the scripted methods of this holder.
    pub is_asserted: fn(&Object, Side) -> bool,
    /// Stores a value in a traced variable if no script needs to know, and tells whether it did.
    pub store_traced: fn(&Object, &Var, &Obj) -> bool,
}

/// What colons mean at the start of a message's name.
#[derive(Clone, Copy)]
pub enum MessageNames {
    /// Nothing. A message that no method answers leads to `unknown`.
    Literal,
    /// `:name` stands for `name`, and a qualified name is the handle of a method. The function takes
    /// every handle, and every other message that no method answers.
    WithHandles(for<'c> fn(Nr<'c>, Rc<Object>, &'c [Obj]) -> Res),
}

/// Where things are kept, and what their names lead to.
#[derive(Clone, Copy)]
pub struct Naming {
    /// The namespace below which classes keep the methods of their instances.
    pub instance_methods: &'static str,
    /// Where commands resolve in the scope of an object without a namespace; if empty, where they
    /// do for the caller.
    pub scope_namespace: &'static str,
    /// The child of the root meta-class that applies defaults, if it exists.
    pub parameter_class: &'static str,
    pub missing: Missing,
    /// Whether a new object replaces a command that is none.
    pub replaces_commands: bool,
    /// Whether a namespace that is older than its object is only emptied when that goes.
    pub borrows_namespaces: bool,
    /// Whether a relative name in an object's own scope is that of a child, if it has a namespace.
    /// Otherwise it is created where the code further out runs.
    pub scope_holds_names: bool,
    /// Whether bodies get the variables `self`, `class` and `proc`, in a build that has them.
    pub autovars: bool,
}

/// What is done about a class, or the parent of a new object, that does not exist.
#[derive(Clone, Copy)]
pub enum Missing {
    /// The root meta-class gets a message, so that it can load it.
    AskMetaClass,
    /// The function may load it. Failing that, a parent becomes a namespace, and the name of a class
    /// may be an `interp alias`.
    Supply(fn(&World, &Obj) -> Res),
}

/// How objects are made, copied and destroyed.
#[derive(Clone, Copy)]
pub struct Lifecycle {
    /// Sets a new or re-created object up from the arguments of `create`. The result is the name.
    pub initialize: for<'c> fn(Nr<'c>, Rc<Object>, Obj, &'c [Obj]) -> Res,
    /// Whether `alloc` has the arguments of `create` after the name.
    pub alloc_gets_arguments: bool,
    pub copying: &'static Copying,
    /// Whether `rename` to the empty name is a `move` too, which a root class refuses.
    pub renames_by_message: bool,
    /// Whether a volatile object goes even if its `destroy` does not pass the message on.
    pub volatile_is_final: bool,
    /// Whether `dealloc` only warns of an error in the `destroy` that it sends.
    pub dealloc_warns: bool,
    /// What a program has named to take the place of the root class for this class, or with
    /// `true` that of the root meta-class.
    pub chosen_root: fn(&Rc<Object>, bool) -> Option<Rc<Object>>,
    pub dependents: Dependents,
    pub teardown: Teardown,
}

/// What errors say.
#[derive(Clone, Copy)]
pub struct Wording {
    pub faults: &'static Faults,
    /// Whether `errorInfo` gets the line `::object ::Class->method` for this method.
    pub logs_call: fn(&Method) -> bool,
    /// What is added to line numbers in `errorInfo`, if Tcl binds the arguments and if we do.
    pub hidden_lines: [u8; 2],
    /// Whether an assertion that a built-in breaks is blamed on the method that called it.
    pub assertions_blame_sender: bool,
}

/// The say that programs have in the options of the parameters of an object's methods. All else
/// about parameters follows from their [`Notation`](crate::params::Notation).
#[derive(Clone, Copy)]
pub struct Checkers {
    /// Whether a program has defined an option of that name.
    pub exists: fn(&World, &[u8]) -> bool,
    /// Applies all options of the non-positional parameter at that place.
    pub check_flag: fn(&World, &mut Pending, usize) -> Res,
    /// Whether that is known to run no script and change nothing, for this value or for none.
    pub flag_fits: fn(&World, &Param, Option<&Obj>) -> bool,
}

/// A call whose parameters have their values, to which the options are being applied.
pub struct Pending<'p> {
    pub signature: &'p Signature,
    pub receiver: Option<&'p Rc<Object>>,
    pub method: &'p Obj,
    /// One value or none for each parameter.
    pub values: &'p mut [Option<Obj>],
    pub in_frame: InFrame<'p>,
}

/// Runs a check as if the method had called it, with the values as local variables.
type InFrame<'p> = &'p dyn Fn(&mut [Option<Obj>], &dyn Fn() -> Res<Obj>) -> Res;

/// How the objects of a language are copied, whatever the language of the tree around them.
pub struct Copying {
    /// Whether a copy is made by asking the original and telling the copy, which programs can see.
    pub by_messages: bool,
    /// The children that a copy includes.
    pub parts: fn(&Rc<Object>) -> Res<Vec<Rc<Object>>>,
    /// Makes an instance of the original's class under that name, without `init`.
    pub blank: fn(&Rc<Object>, &Obj) -> Res<Rc<Object>>,
    /// Gives a copy what it gets before its children are made.
    pub fill: fn(&Pair, &Renaming) -> Res,
    /// Ends the work once all copies are there. It gets those of the other languages too.
    pub complete: fn(&[Pair], &Renaming) -> Res,
}

/// An original and its copy.
pub type Pair = (Rc<Object>, Rc<Object>);
