//! The one parameter model, shared by built-ins, scripted methods and object configuration, and the
//! placing of arguments. A language reads its own [`Notation`] into it, and words its errors.

mod dash;
mod detail;
mod errors;
mod flags;
mod param;
mod placing;
mod signature;
mod spelling;

pub use dash::{DashGroup, DashWords, is_dash_word, is_flag};
pub use detail::{Checker, Detail, Disposition, Label, Opt, Type};
pub use errors::{join, sorted};
pub use flags::FEW_FLAGS;
pub use param::{FlagSyntax, Mismatch, Notation, Param, WrongCall};
pub use placing::ABSENT;
pub use signature::{LateSignature, Signature};
pub use spelling::{Nearest, did_you_mean, flag_meant, flags_of};
