//! Declaring a built-in: `method!(name, "signature", function)` and its kin give a `Builtin`.
//!
//! The function, or closure, takes what it works on and then one argument for each parameter.
//! `dispatch/arguments.rs` has the types that it may take and return. The `_nr` kinds take an `Nr`
//! before all that, and schedule their work, so scripts under them can yield.

mod expand;
mod signature;

use expand::{Kind, Receiver, expand};
use proc_macro::TokenStream;

fn declare(input: TokenStream, receiver: Receiver, schedules: bool) -> TokenStream {
    let expanded = expand(input.into(), Kind { receiver, schedules });
    expanded.unwrap_or_else(syn::Error::into_compile_error).into()
}

#[proc_macro]
pub fn command(input: TokenStream) -> TokenStream {
    declare(input, Receiver::None, false)
}

#[proc_macro]
pub fn command_nr(input: TokenStream) -> TokenStream {
    declare(input, Receiver::None, true)
}

#[proc_macro]
pub fn method(input: TokenStream) -> TokenStream {
    declare(input, Receiver::OfMessage, false)
}

#[proc_macro]
pub fn method_nr(input: TokenStream) -> TokenStream {
    declare(input, Receiver::OfMessage, true)
}

/// A method that only classes can receive.
#[proc_macro]
pub fn class_method(input: TokenStream) -> TokenStream {
    let mut builtin = method(input);
    builtin.extend(TokenStream::from(quote::quote!(.for_classes())));
    builtin
}

/// A command whose first word, which is not in the signature, names the object that it works on.
#[proc_macro]
pub fn query(input: TokenStream) -> TokenStream {
    declare(input, Receiver::FirstWord, false)
}
