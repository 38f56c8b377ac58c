//! The life of an object: naming, allocation, relations, copying and destruction. Its states are in
//! `model/life.rs`; how a new object is set up is a rule of its language.

mod autoname;
mod command;
mod copy;
mod copy_variables;
mod create;
mod destroy;
mod exit;
mod moved;
mod names;
mod relate;
mod volatile;

pub use autoname::autoname;
pub use command::on_rename;
pub use copy::{Copies, bare_copy, copy_tree, renaming};
pub use copy_variables::{copy_into_namespace, copy_into_object, copy_variable};
pub use create::{allocate, cleanup, create, create_at, create_system, new_object, recreate};
pub use destroy::{dealloc, destroy, instdestroy, protect_root, reclaim};
pub use exit::finalize;
pub use moved::MovedClasses;
pub use names::{
    Place, creating_namespace, find_class, find_object, generate_name, known_class, qualify,
    require_object,
};
pub use relate::{Relation, registration, split_guard};
pub use volatile::make_volatile;
