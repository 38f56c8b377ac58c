//! What differs between the languages that share the core.
//!
//! An object system gets its rules when it is created. Shapes and chains note them as they are
//! built, so a call never asks which language it serves.

use super::{Copying, Fault, Method, Object, World};
use crate::params::Signature;
use crate::tcl::{Nr, Obj, Res, Var};
use std::rc::Rc;

pub struct Rules {
    pub order: Order,
    pub interception: Interception,
    pub naming: Naming,
    pub life: Lifecycle,
    pub wording: Wording,
    pub checkers: Checkers,
}

/// Which classes an object has, and in what order.
#[derive(Clone, Copy)]
pub struct Order {
    pub precedence: Precedence,
    /// Whether an object's class and mixins may belong to another system.
    pub crosses_systems: bool,
}

/// Where a class goes that several superclasses or mixins bring.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precedence {
    /// To the last of its places in a depth-first walk.
    DepthFirst,
    /// Where it upsets no order that is already there. Each superclass keeps that of its ancestors,
    /// and a mixin stays in place if it is the object's own, has mixins itself or leads the list
    /// of the class that brings it again.
    Monotonic,
}

/// What stands between a message and its method.
#[derive(Clone, Copy)]
pub struct Interception {
    pub protection: Protection,
    pub guards: Guards,
    pub frames: FrameRule,
    pub names: MessageNames,
    /// Stores a value in a traced variable if no script needs to know, and tells whether it did.
    pub store_traced: fn(&Object, &Var, &Obj) -> bool,
}

/// Who may call an object's protected methods.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Protection {
    /// Any code for which the object is `self`, even in a plain proc. A filter passes a message on
    /// in the name of its sender.
    WhileSelf,
    /// Only the bodies of its methods, among which its filters count.
    WithinMethods,
}

/// How the guards of mixins and filters are evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guards {
    /// With the sender's variables. An error in a mixin's guard counts as false.
    InSender,
    /// With the instance variables. Any error fails the call.
    InObject,
}

/// Which call is meant by code that runs under `uplevel`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FrameRule {
    /// `next`, and what `self` tells of the message and its sender, belong to the innermost call.
    /// Only `my` and the receiver follow `uplevel`, and only up to the next plain proc.
    Innermost,
    /// Everything belongs to the nearest call whose frame is in view.
    InView,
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

impl MessageNames {
    pub fn are_literal(self) -> bool {
        matches!(self, MessageNames::Literal)
    }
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
    pub dependents: Dependents,
    pub teardown: Teardown,
}

/// What becomes of those that rely on a destroyed object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dependents {
    /// They lose it at once.
    CutOff,
    /// They keep what they need: a running method its class, an active child its name, and a
    /// meta-class its kind.
    Spared,
}

/// The order of destruction, where many things go together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Teardown {
    /// Children go as they are listed, and at exit the oldest objects go first.
    AsListed,
    /// What can use another goes before it. Among children, objects precede classes. At exit, the
    /// instances of subclasses go first, and each object loses its methods before its variables.
    UsersFirst,
}

/// What errors say.
#[derive(Clone, Copy)]
pub struct Wording {
    pub word: fn(Fault) -> Obj,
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
}

impl Checkers {
    pub const NONE: Checkers = Checkers { exists: |_, _| false, check_flag: |_, _, _| Ok(()) };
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
