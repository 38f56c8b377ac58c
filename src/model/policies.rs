//! The choices in the policies of a language's [`Rules`](super::Rules).

/// Which classes an object has, and in what order.
#[derive(Clone, Copy)]
pub struct Order {
    pub precedence: Precedence,
    /// Whether an object's class and mixins may belong to another system.
    pub crosses_systems: bool,
    /// Whether a class that is given no superclass gets the root class.
    pub needs_root: bool,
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

/// How a message goes on from a method that only stands for an object or a command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StandIns {
    /// As a message of the sender's to the object, or as a call of its own for the command.
    PassOn,
    /// The object's method is a submethod: it runs a level further down, past filters and mixins.
    /// The command runs within the sender's call.
    CallDirectly,
}

/// What a scripted method is, when it is called by the name of its command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ByCommand {
    /// It has its usual parameters and namespace.
    AsDefined,
    /// A plain proc of the namespace that holds it, with one argument for each parameter.
    AsPlainProc,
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
