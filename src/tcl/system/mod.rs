//! What depends on the operating system. Each file has the same two functions:
//!
//! - `stack_bottom` gives the lowest address of this thread's stack, or 0 if it is unknown.
//! - `stay_loaded` is called once, before Tcl is given any hook. The hooks outlive each interpreter,
//!   so from then on the library is there, and its frames harmless, for the life of the process.

#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod this;

pub use this::{stack_bottom, stay_loaded};

#[cfg(not(target_pointer_width = "64"))]
compile_error!("XOTcl needs a 64-bit system");
