//! The life of an object: naming, allocation, relations and destruction. Its states are in
//! `model/life.rs`; how a new object is set up is a rule of its language.

mod command;
mod create;
mod destroy;
mod exit;
mod names;
mod relate;

pub use command::on_rename;
pub use create::{allocate, cleanup, create, create_at, create_system, recreate};
pub use destroy::{dealloc, destroy, instdestroy, protect_root, reclaim};
pub use exit::finalize;
pub use names::{Place, find_class, find_object, generate_name, qualify};
pub use relate::{Relation, registration, split_guard};
