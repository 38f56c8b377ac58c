//! The languages on the core. `xotcl` is XOTcl 1.7; `nx` and `xotcl2` build on the commands of `nsf`.

pub mod common;
pub mod nsf;
pub mod nx;
pub mod xotcl;
pub mod xotcl2;
