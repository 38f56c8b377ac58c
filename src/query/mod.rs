//! What introspection asks of the model. A language's `info` declares its options, and words the
//! answers.

mod methods;
mod parts;
mod relatives;
mod selector;

pub use methods::{Holder, MethodPattern, for_instances, holders_of, unique_by};
pub use parts::{
    applied_filter, applied_filters, checks, children, filters, precedence, variables,
};
pub use relatives::{Users, mixins};
pub use selector::{Only, Selector, classes_matching, names};
