//! The parts of Tcl's engine that we repeat, because the stubs do not offer them or a call would
//! cost too much. Each function names the one of Tcl that it mirrors: read both when either changes.
//! [`super::layout`] checks at load what they assume.

mod activation;
mod callbacks;
mod commands;
mod emitter;
mod evaluation;
mod frames;
mod imports;
mod locals;
mod quick_call;
mod stack;
mod string_table;

pub use activation::{Activation, Entered};
pub(super) use emitter::Emitter;
pub(super) use frames::{pop_ghost, pop_level};
pub(super) use locals::{find_local, locals, name_of, require_local};
pub(super) use quick_call::QuickCall;
pub(super) use stack::block_after;
pub(super) use string_table::{STRING_KEYS, add_string_key, find_entry, key_of, string_entry};
