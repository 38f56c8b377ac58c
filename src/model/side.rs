//! The two sides of a class.

/// Whether something of a class is meant for the class itself or for its instances.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Own,
    Instances,
}
