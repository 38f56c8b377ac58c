//! The native methods of `::xotcl::Object` and `::xotcl::Class`.

mod class;
mod define;
mod object;
mod variables;

use crate::model::Builtin;
pub use define::{accessor, accessor_of, require_simple_name};
pub use object::set_checks;
pub use variables::get_or_set;

pub const OF_OBJECTS: &[&[Builtin]] =
    &[object::METHODS, variables::METHODS, define::OBJECT_METHODS];
pub const OF_CLASSES: &[&[Builtin]] = &[class::METHODS, define::CLASS_METHODS];
