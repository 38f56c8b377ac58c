//! Objects, classes, methods and their relations. Nothing here evaluates a script.

mod alias;
mod builtin;
mod chain;
mod class;
mod copying;
mod definition;
mod fault;
mod filters;
mod forward;
mod invariants;
mod language;
mod life;
mod lookup;
mod memo;
mod message;
mod method;
mod object;
mod object_name;
mod pinned;
mod precedence;
mod relations;
mod roster;
mod rules;
mod shape;
mod shaping;
mod side;
mod skip;
mod slot;
mod states;
mod table;
mod world;

pub use alias::{Alias, AliasEntry, Level, Named};
pub use builtin::{
    Builtin, Convention, Invocation, MOST_PARAMETERS, Native, Places, Receiver, Refusal,
};
pub use chain::{Chain, Link, Origin, Reach};
pub use class::{ClassData, System};
pub use copying::{Copying, Pair, Renaming, is_inside};
pub use definition::{Definition, Script};
pub use fault::Fault;
pub use forward::{Forward, ForwardShortcut, Forwarding};
pub use language::Language;
pub use memo::Memo;
pub use message::{Message, Role};
pub use method::{Accessor, Body, Conditions, Method, MethodKind, Notes, Scripted};
pub use object::{Active, Attachment, Delegation, Filter, Mixin, Object};
pub use object_name::ObjectName;
pub use precedence::{preorder, topological};
pub use rules::{
    Checkers, Dependents, FrameRule, Guards, Interception, Lifecycle, MessageNames, Missing,
    Naming, Order, Pending, Precedence, Protection, Rules, Teardown, Wording,
};
pub use shape::{ObjectParams, Shape};
pub use side::Side;
pub use skip::Skip;
pub use slot::Slot;
pub use states::{Check, Flag, Life, Progress, Setup};
pub use world::{Hooks, LayerState, Phase, World};
pub use xotcl_macros::{class_method, command, command_nr, method, method_nr, query};
