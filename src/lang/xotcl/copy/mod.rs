//! Deep copies of objects and classes.
//!
//! A copy is made by asking the original and telling the copy, in the order of XOTcl 1.6, since
//! programs refine those methods to keep their books. A message that nobody would notice is
//! replaced by its effect.

mod builtins;
mod methods;
mod protocol;
mod relocate;
mod slots;
mod transfer;
mod variables;

pub use builtins::{BUILTINS, COMMANDS};
pub use transfer::COPYING;
