//! Objects, classes, methods and their relations. Nothing here evaluates a script.

mod alias;
mod builtin;
mod chain;
mod class;
mod copying;
mod definition;
mod ensemble;
mod fault;
mod filters;
mod forward;
mod hints;
mod invariants;
mod language;
mod life;
mod lookup;
mod memo;
mod method;
mod object;
mod parts;
mod policies;
mod precedence;
mod records;
mod relations;
mod role;
mod roster;
mod shape;
mod skip;
mod slot;
mod source;
mod states;
mod table;
mod world;

pub use alias::{Alias, AliasEntry, Level, Named};
pub use copying::is_inside;
pub use definition::{Definition, Script};
pub use ensemble::whole_names;
pub use fault::{Faults, fill};
pub use hints::{holder_words, nearest_method, protection_of};
pub use memo::Memo;
pub use parts::*;
pub use policies::*;
pub use precedence::{Seen, preorder, topological};
pub use records::*;
pub use role::Role;
pub use skip::Skip;
pub use slot::Slot;
pub use source::Source;
pub use states::{Check, Flag, Life, Progress, Setup};
pub use world::LayerState;
pub use xotcl_macros::{class_method, command, command_nr, constructor, method, method_nr, query};

/// These keep the order in which their keys first came.
pub type OrderedSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
pub type ObjectSet = OrderedSet<std::rc::Rc<Object>>;
pub type Objects = Vec<std::rc::Rc<Object>>;
