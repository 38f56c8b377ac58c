//! The messages that the system sends, and the built-ins that it knows behind messages.

/// The built-ins whose messages the system can skip when nothing overrides them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Other,
    /// A method that takes any arguments and has an empty body.
    Nothing,
    /// An accessor without constraints.
    Accessor,
    Alloc,
    Check,
    Cleanup,
    Configure,
    Create,
    Dealloc,
    Destroy,
    Exists,
    Info,
    InstDestroy,
    InstProc,
    Instvar,
    ObjectParameter,
    Proc,
    Recreate,
    SearchDefaults,
    Set,
    /// Tcl's `trace` as a method.
    Trace,
    /// A slot's `value=get` and `value=set`.
    ValueGet,
    ValueSet,
    /// An `info` option.
    Query,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Message {
    Alloc,
    Cleanup,
    Configure,
    Create,
    Dealloc,
    /// For a call without a method's name.
    Default,
    Destroy,
    /// To the root class, at the end of the system.
    Exit,
    Init,
    /// For Tcl's `rename`.
    Move,
    Recreate,
    /// From the built-in `destroy` to the class, which sends itself `dealloc`.
    Release,
    Unknown,
    /// To the root meta-class, so that it can load a class. It must be the last.
    UnknownClass,
}

impl Message {
    pub(super) const COUNT: usize = Message::UnknownClass as usize + 1;

    /// The built-in whose work the system can do itself.
    pub(super) const fn role(self) -> Role {
        match self {
            Message::Alloc => Role::Alloc,
            Message::Cleanup => Role::Cleanup,
            Message::Configure => Role::Configure,
            Message::Create => Role::Create,
            Message::Dealloc => Role::Dealloc,
            Message::Destroy => Role::Destroy,
            Message::Init => Role::Nothing,
            Message::Recreate => Role::Recreate,
            Message::Release => Role::InstDestroy,
            _ => panic!("the message has no built-in"),
        }
    }
}
