//! The Serializer: objects as a script, and back. `methods.tcl` has its methods in XOTcl 1.7,
//! and `facade.tcl` what stands in for them until they are needed. `dropin*.tcl` have those of nsf's.

mod aliases;
mod blueprint;
mod commands;
mod contents;
mod deferred;
mod definition;
mod demands;
mod describe;
mod exports;
mod format;
mod generated;
mod image;
mod languages;
mod mapping;
mod portable;
mod preflight;
mod properties;
mod quoting;
mod restore;
mod selection;
mod statements;
mod typed;
mod wording;

pub use blueprint::watch_blueprint;
pub use commands::{BUILTINS, COMMANDS};
pub use wording::definition;

pub const FACADE: &str = include_str!("facade.tcl");
pub const METHODS: &str = include_str!("methods.tcl");
pub const NSF_METHODS: &str =
    concat!(include_str!("dropin.tcl"), include_str!("dropin_choosing.tcl"));
