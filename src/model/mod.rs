//! Objects, classes, methods and their relations. Nothing here evaluates a script.

mod chain;
mod class;
mod copying;
mod filters;
mod given;
mod invariants;
mod life;
mod lookup;
mod memo;
mod method;
mod object;
mod object_name;
mod pinned;
mod precedence;
mod relations;
mod roster;
mod rules;
mod shape;
mod slot;
mod table;
mod world;

pub use chain::{Chain, Link, Origin, Reach};
pub use class::{ClassData, System};
pub use copying::{Copying, Pair, Renaming, is_inside};
pub use filters::Filter;
pub use given::{Given, Invocation, MOST_PARAMETERS};
pub use life::{Flag, Life, Progress, Setup};
pub use memo::Memo;
pub use method::{
    ALIASES, Accessor, Alias, Body, Builtin, Conditions, Forward, ForwardShortcut, Method, Named,
    Native, Notes, Receiver, Role, Run, Scripted, braced,
};
pub use object::{Active, Attachment, Check, Delegation, Object, Side};
pub use object_name::ObjectName;
pub use precedence::{preorder, topological};
pub use relations::Mixin;
pub use rules::{Checkers, Fault, FrameRule, Language, Loader, Message, Rules};
pub use shape::{ObjectParams, Shape};
pub use slot::Slot;
pub use world::{Hooks, Phase, World};
pub use xotcl_macros::{class_method, command, command_nr, method, method_nr, query};
