//! The messages that the system knows, and the built-ins behind them.

/// What a message is for, whose name the language gives; and what a built-in does, so that the
/// system can skip the message when nothing overrides it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Other,
    /// An accessor without constraints.
    Accessor,
    Alloc,
    Check,
    Cleanup,
    Configure,
    Create,
    Dealloc,
    /// For a call without a method's name.
    Default,
    Destroy,
    Exists,
    /// To the root class, at the end of the system.
    Exit,
    Info,
    /// Any method has this role that takes any arguments and has an empty body.
    Init,
    InstProc,
    Instvar,
    /// For Tcl's `rename`.
    Move,
    ObjectParameter,
    Proc,
    /// An `info` option.
    Query,
    Recreate,
    /// From the built-in `destroy` to the class, which sends itself `dealloc`.
    Release,
    SearchDefaults,
    Set,
    /// Tcl's `trace` as a method.
    Trace,
    Unknown,
    /// To the root meta-class, so that it can load a class.
    UnknownClass,
    /// A slot's `value=get` and `value=set`.
    ValueGet,
    ValueSet,
}

pub(super) const ROLES: usize = Role::ValueSet as usize + 1;
