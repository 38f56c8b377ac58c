//! XOTcl 1.x as a language on the core: its rules, its wording, its commands and its methods. Each
//! built-in is declared once, by a [`Builtin`](crate::model::Builtin).

mod checkers;
pub mod commands;
mod convention;
pub mod copy;
pub mod info;
pub mod methods;
pub mod notation;
mod primitives;
mod rules;
mod self_options;
pub mod setup;
mod shortcuts;
pub mod slots;
pub mod support;
pub mod types;
mod vocabulary;

pub use convention::CONVENTION;
pub use primitives::{PRIMITIVES, Primitive};
pub use rules::{CLASSIC, classic, dialect};
pub use vocabulary::Vocabulary;

/// As errors call it.
pub const NAME: &str = "XOTcl 1.7 or 2.0b1";

/// The part of [`SCRIPTS`] that XOTcl 2.4 has too.
pub const UTILITIES: &str = include_str!("scripts/utilities.tcl");

/// What is assembled from the primitives at every load, in order.
pub const SCRIPTS: [&str; 6] = [
    include_str!("scripts/language.tcl"),
    UTILITIES,
    include_str!("scripts/slots.tcl"),
    include_str!("scripts/old-parameters.tcl"),
    include_str!("scripts/nesting.tcl"),
    include_str!("scripts/packages.tcl"),
];
