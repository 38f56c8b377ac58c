//! The Serializer: objects as a script, and back. `methods.tcl` has its methods, and `facade.tcl`
//! what stands in for them until they are needed.

mod definition;
mod describe;
mod format;
mod restore;
mod selection;
mod statements;

use crate::model::{Builtin, Run};
pub use definition::definition;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("describe", describe::SIGNATURE, Run::Command(describe::describe)),
    Builtin::new("restore", "format statements", Run::Command(restore::restore)),
];

pub const FACADE: &str = include_str!("facade.tcl");
pub const METHODS: &str = include_str!("methods.tcl");
