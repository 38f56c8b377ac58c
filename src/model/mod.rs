//! Objects, classes, methods and their relations. Nothing here evaluates a script.

mod chain;
mod class;
mod filters;
mod invariants;
mod landmark;
mod life;
mod lookup;
mod method;
mod object;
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
pub use filters::Filter;
pub use landmark::Landmark;
pub use life::{Flag, Life, Progress, Setup};
pub use method::{
    Accessor, Alias, Body, Builtin, Conditions, Forward, Method, Native, Role, Run, Scripted,
    braced,
};
pub use object::{Active, Attachment, Check, Object, Side};
pub use precedence::{preorder, topological};
pub use relations::Mixin;
pub use rules::{Checkers, Fault, FrameRule, Language, Message, Rules};
pub use shape::{ObjectParams, Shape};
pub use slot::Slot;
pub use world::{Hooks, Phase, World};
