//! Declaring a built-in: `method!(name, "signature", function)` and its kin give a `Builtin`.
//!
//! The function, or closure, takes what it works on and then one argument for each parameter.
//! `dispatch/arguments.rs` has the types that it may take and return. The `_nr` kinds take an `Nr`
//! before all that, and schedule their work, so scripts under them can yield.

mod constructor;
mod expand;
mod signature;

use expand::{Kind, Receiver, expand};
use proc_macro::TokenStream;
use quote::quote;

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident: $receiver:ident, $schedules:literal $(, $more:ident)?;)*) => {$(
        $(#[$doc])*
        #[proc_macro]
        pub fn $name(input: TokenStream) -> TokenStream {
            let kind = Kind { receiver: Receiver::$receiver, schedules: $schedules };
            let builtin = expand(input.into(), kind).unwrap_or_else(syn::Error::into_compile_error);
            quote!(#builtin $(.$more())?).into()
        }
    )*};
}

kinds! {
    command: None, false;
    command_nr: None, true;
    method: OfMessage, false;
    method_nr: OfMessage, true;
    /// A method that only classes can receive.
    class_method: OfMessage, false, for_classes;
    /// A command whose first word, which is not in the signature, names the object that it works on.
    query: FirstWord, false;
}

/// `#[constructor(pub new(a, b))]` gives a struct that function, which takes the fields `a` and `b`
/// and leaves all others at their defaults.
#[proc_macro_attribute]
pub fn constructor(heading: TokenStream, item: TokenStream) -> TokenStream {
    constructor::expand(heading.into(), item.into())
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}
