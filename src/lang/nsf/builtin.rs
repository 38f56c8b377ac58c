//! What the built-ins of the drop-in have in common.

#[path = "convention.rs"]
pub mod convention;
#[path = "reader.rs"]
pub mod reader;
#[path = "syntax.rs"]
pub mod syntax;

use crate::model::{Convention, Object, Side};

impl From<bool> for &'static Convention {
    fn from(_: bool) -> Self {
        &convention::CONVENTION
    }
}

pub fn side_of(object: &Object, per_object: bool) -> Side {
    if object.is_class() && !per_object { Side::Instances } else { Side::Own }
}

/// The side that a built-in works on, which says so in its generic argument.
pub const fn side<const OWN: bool>() -> Side {
    if OWN { Side::Own } else { Side::Instances }
}

pub const OWN: bool = true;
pub const INSTANCES: bool = false;
