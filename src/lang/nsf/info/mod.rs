//! Introspection: `::nsf::cmd::info`, and the built-ins of `::nsf::methods::*::info`.

mod class;
mod found;
mod listing;
mod method;
mod object;
mod pattern;

pub use class::{OF_CLASSES, instances, list_slots, mixin_users};
pub use found::{Found, handle};
pub use listing::{Listing, is_class_only};
pub use method::{CMD, LIBRARY, Question, type_of};
pub use object::{OF_OBJECTS, look_up, select_slots};
pub use pattern::{Selector, matches, select_filters};
