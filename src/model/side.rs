//! The two sides of a class.

/// Whether something of a class is meant for the class itself or for its instances.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Own,
    Instances,
}

impl Side {
    /// What XOTcl puts before `proc`, `mixin` and the like.
    pub fn prefix(self) -> &'static str {
        match self {
            Side::Own => "",
            Side::Instances => "inst",
        }
    }
}
