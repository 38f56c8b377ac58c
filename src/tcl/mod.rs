//! Safe types over Tcl. All knowledge of Tcl's layouts and sizes stays in this module.
//!
//! Nothing here is `Send`: a value stays on the thread of its interpreter. What lasts only as long
//! as a frame or scheduled work is lent to a closure; `misuse.rs` has what must not compile.
//!
//! The types cannot say these rules, and a check would cost in every call:
//!
//! - An [`Interp`] is used only while it lives, and each handle only with its own.
//! - A function of a trait whose comment says that it runs no script runs none.
//! - The record given to [`Proc::enter`] keeps that procedure.
//! - A procedure is installed at most once, since it can point to only one command.
//! - A command gets at least its name, and may change a word that nothing else refers to: the
//!   [`Obj::bytes`] of such a word are not kept across the call.
//! - A [`step`] is awaited, and never polled by hand.

#![allow(unsafe_code)]
// With MinGW, clippy does not see the `const` of a thread-local.
#![cfg_attr(windows, allow(clippy::missing_const_for_thread_local))]

mod binding;
mod bytecode;
mod colon;
mod command;
mod compile;
mod copies;
mod counted;
mod deferred;
mod deletion;
mod engine;
mod frame;
mod held_words;
mod hidden;
mod host;
mod interp;
mod interp_data;
mod layout;
mod lines;
mod location;
#[cfg(any(test, misuse))]
mod misuse;
mod namespace;
mod native_stack;
mod nre;
mod obj;
mod other_interps;
pub mod parse;
mod pool;
mod proc_owner;
mod procedure;
mod process_wide;
mod remark;
mod running;
mod scope;
mod shared_text;
mod shortcut;
pub mod sys;
mod system;
mod task;
mod text;
mod var;
mod var_table;

pub use colon::{Lexicon, Resolver, after_colon};
pub use command::{Command, Handler, ObjProc};
pub use compile::{Compiler, Plan};
pub use copies::Library;
pub use deferred::{Completion, Incomplete};
pub use engine::{Activation, Entered};
pub use frame::{FrameId, FrameRef, Stack};
pub use held_words::HeldWords;
pub use host::{Original, attach, compile_info_level_as_call, intercept, intercept_rename, wrap};
pub use interp::{Code, Interp, Res, catch_panic};
pub use interp_data::InterpData;
pub use lines::Lines;
pub use location::Location;
pub use namespace::{Namespace, Retired, Watcher, split_name, tail_of};
pub use native_stack::StackFloor;
pub use nre::{Nr, Scheduler};
pub use obj::Obj;
pub use pool::{LARGEST_POOLED, Pooling, prefetch_counted};
pub use proc_owner::ProcOwner;
pub use procedure::{Inputs, Proc};
pub use process_wide::ProcessWide;
pub use scope::Scope;
pub use shared_text::{SharedElements, SharedList};
pub use shortcut::{Shortcut, ShortcutArray};
pub use task::step;
pub(crate) use text::text;
pub use text::{glob_match, has_glob, split_element};
pub use var::{UnsetWatch, Var, VarCommand, WriteGuard};
pub use var_table::{KeptKey, Key, NameHash, VarTable, Vars};
