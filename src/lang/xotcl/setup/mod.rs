//! Setting a new object up: its defaults, its arguments, and `init`.

mod configure;
mod defaults;
mod initialize;
mod object_params;

pub use configure::configure;
pub use defaults::{apply_defaults, has_default};
pub use initialize::initialize;
pub use object_params::{declared_parameters, slot_parameter};
