//! Sending messages: choosing the link of a chain, running it, and what it can ask about its call.

mod assertions;
mod command;
mod constraints;
mod forward;
mod guards;
mod invoke;
mod primitives;
pub mod profile;
mod record;
mod scripted;
mod self_options;
mod send;
mod shortcuts;
pub mod stack;
pub mod typed;
pub mod variables;

pub use command::{Shareable, alias_body};
pub use constraints::{constrain, is_checker, not_boolean, required_missing};
pub use guards::guard_holds;
pub use invoke::{invoke_single, run_native};
pub use primitives::{PRIMITIVES, Primitive};
pub use record::{Mark, Record};
pub use scripted::{Definition, compile};
pub use self_options::describe;
pub use send::{
    Mode, Words, call, message, next, no_such_method, send, send_along, send_words, words,
};
