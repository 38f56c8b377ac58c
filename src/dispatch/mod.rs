//! Sending messages. Each goes one way, which `send.rs` spells out:
//!
//! | Step | Decides | Hands on |
//! |---|---|---|
//! | `resolve` | the chain, and where in it the search begins | `Resolved` |
//! | `admit` | the link that runs, by filters, guards and protection | `Admitted` |
//! | `bind` | the values of its parameters | `Bound`, `Args`, or a forwarder's command |
//! | `run` | nothing: it starts the method | `Record` |
//! | `finish` | the result, after assertions; what becomes of a doomed object | |

mod admit;
mod alias;
pub mod arguments;
mod assertions;
mod bind;
pub mod colon;
mod command;
mod constraints;
mod define;
mod finish;
mod forward;
mod path;
pub mod placed;
pub mod profile;
pub mod quick;
mod record;
mod resolve;
mod run;
pub mod script;
mod send;
pub mod stack;
pub mod submethod;
mod template;
pub mod typed;
pub mod variables;

pub use admit::guard_holds;
pub use alias::final_target;
pub use command::Shareable;
pub use constraints::{constrain, refine};
pub use define::{Definition, alias_body, compile, compile_copy, compile_with};
pub use forward::forward_for;
pub use record::{Kind, Record};
pub use resolve::Mode;
pub use run::run_native;
pub use send::{
    Words, call, message, next, no_such_method, send, send_along, send_inside, send_step,
    send_to_method, send_words, successor, successors, words,
};
