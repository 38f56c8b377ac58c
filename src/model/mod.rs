//! Objects, classes, methods and their relations. Nothing here evaluates a script.

mod chain;
mod class;
mod filters;
mod invariants;
mod landmark;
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

pub use chain::{Chain, Link, Origin};
pub use class::{ClassData, System};
pub use filters::Filter;
pub use landmark::Landmark;
pub use method::{
    Accessor, Alias, Body, Builtin, Conditions, Forward, Method, Native, Role, Run, Scripted,
    braced,
};
pub use object::{Active, Attachment, Check, Object, Side, State};
pub use precedence::{preorder, topological};
pub use relations::Mixin;
pub use rules::{FrameRule, Rules};
pub use shape::{ObjectParams, Shape};
pub use slot::Slot;
pub use world::{Hooks, Phase, World};
