//! Sending messages. Each goes one way, which `send.rs` spells out:
//!
//! | Step | Decides | Hands on |
//! |---|---|---|
//! | `resolve` | the chain, and where in it the search begins | `Resolved` |
//! | `admit` | the link that runs, by filters, guards and protection | `Admitted` |
//! | `bind` | the values of its parameters | `Binding`, or a forwarder's command |
//! | `run` | nothing: it starts the method | `Record` |
//! | `finish` | the result, after assertions; what becomes of a doomed object | |

mod admit;
mod alias;
pub mod arguments;
mod assertions;
pub mod bind;
mod builtin;
pub mod checks;
pub mod colon;
mod command;
mod define;
mod finish;
mod forward;
mod options;
mod path;
pub mod profile;
pub mod quick;
mod record;
mod resolve;
mod run;
pub mod script;
mod scripted;
mod send;
pub mod stack;
pub mod submethod;
mod template;
pub mod variables;
mod whereabouts;

pub use admit::guard_holds;
pub use alias::final_target;
pub use builtin::run_native;
pub use checks::constrain;
pub use command::Shareable;
pub use define::{alias_body, compile, define, replay};
pub use forward::forward_for;
pub use path::plain_name;
pub use record::{Kind, Record};
pub use resolve::Mode;
pub use send::{
    Words, call, message, next, no_such_method, send, send_along, send_inlined, send_inside,
    send_inside_inlined, send_step, send_to_method, successor, successors, words,
};
pub use whereabouts::name_returning;
