//! The Serializer: objects as a script, and back. `methods.tcl` has its methods in XOTcl 1.7,
//! and `facade.tcl` what stands in for them until they are needed. `dropin` is the one of nsf.

mod aliases;
mod contents;
mod definition;
mod demands;
mod describe;
pub mod dropin;
mod format;
mod generated;
mod languages;
mod mapping;
mod portable;
mod preflight;
mod restore;
mod selection;
mod statements;
mod typed;

use crate::model::{Builtin, Run};
pub use definition::definition;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("describe", describe::SIGNATURE, Run::Command(describe::describe)),
    Builtin::new(
        "restore",
        "format statements demands:optional",
        Run::Command(|world, args| {
            restore::restore(world, args.get(0), args.get(1), args.optional(2))
        }),
    ),
];

pub const FACADE: &str = include_str!("facade.tcl");
pub const METHODS: &str = include_str!("methods.tcl");
