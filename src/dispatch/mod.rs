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
mod assertions;
mod bind;
mod command;
mod constraints;
mod define;
mod finish;
pub mod profile;
mod record;
mod resolve;
mod run;
mod send;
pub mod stack;
mod template;
pub mod variables;

pub use admit::guard_holds;
pub use command::Shareable;
pub use constraints::{constrain, refine};
pub use define::{Definition, alias_body, compile};
pub use record::{Kind, Record};
pub use resolve::Mode;
pub use send::{
    Words, call, message, next, no_such_method, send, send_along, send_to_method, send_words,
    successor, words,
};
