//! Slots: the objects that stand for properties, variables and relations.
//!
//! A slot's settings are its instance variables. `init` acts on them: it checks the default, makes
//! the accessor, and tells the domain that its parameters have changed.

mod accessors;
mod classes;
mod define;
mod parsing;
mod relations;
mod settings;
mod setup;
mod spec;
mod traces;
mod values;

pub use accessors::{create_forwarder, forwarder, make_accessor};
pub use classes::{INTERNAL, install, library_slot};
pub use define::{OF_CLASSES, OF_OBJECTS, declare};
pub use settings::{
    ACCESSORS, META_SLOT, PARAMETER_SLOT, RELATION_SLOT, SLOT, VARIABLE_SLOT, accessor_name,
    is_multivalued, variable_name,
};
pub use setup::set_up_variable;
pub use spec::{definition, is_refined, option_entry, own_parameter, parameter};
pub use values::{UNCHECKED_DELETE, VALUE_SET, add_checks, is_check, slot_and_property};
