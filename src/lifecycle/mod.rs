//! The life of an object: naming, allocation, initialisation, relations, copying and destruction.

mod configure;
mod copy;
mod create;
mod defaults;
mod destroy;
mod exit;
mod names;
mod object_params;
mod relate;

pub use configure::configure;
pub use copy::{
    Pair, Renaming, ask, copy_methods, copy_object, copy_proc, copy_tree, copy_variables, parts,
    refines_copy, relocate,
};
pub use create::{allocate, cleanup, create, create_at, create_system, recreate};
pub use defaults::{apply_defaults, has_default};
pub use destroy::{dealloc, destroy, instdestroy, on_rename, reclaim};
pub use exit::finalize;
pub use names::{Place, find_class, find_object, generate_name, qualify};
pub use object_params::{declared_parameters, invalidate_parameters};
pub use relate::{Relation, registration};
