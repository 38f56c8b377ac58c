//! What introspection asks of the model. A language's `info` declares its options, and words the
//! answers.

mod methods;
mod parts;
mod relatives;
mod selector;

pub use methods::{Holder, MethodPattern, for_instances, holders_of, sorted, unhidden};
pub use parts::{
    applied_filter, applied_filters, checks, children, filter_guard, filters, mixin_guard,
    precedence, variables,
};
pub use relatives::{Users, mixins};
pub use selector::{Objects, Only, Selector, classes_matching, names};
