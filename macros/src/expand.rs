//! The code for a declaration: a function that takes each argument out of the call.

use crate::signature::{Parameter, Presence, Value, parameters, spelling};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, ExprClosure, Ident, LitStr, Pat, Result, Token};

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Receiver {
    None,
    OfMessage,
    FirstWord,
}

#[derive(Clone, Copy)]
pub struct Kind {
    pub receiver: Receiver,
    pub schedules: bool,
}

/// One argument of the function: how it is got, and its type unless a closure states another.
struct Input {
    value: TokenStream,
    usual_type: TokenStream,
}

fn variant(of: impl std::fmt::Debug) -> Ident {
    format_ident!("{}", format!("{of:?}"))
}

fn argument(site: TokenStream, parameter: &Parameter) -> Input {
    let single = match parameter.value {
        Value::Word => quote!(&crate::tcl::Obj),
        Value::Object => quote!(std::rc::Rc<crate::model::Object>),
        Value::Choice => quote!(&str),
    };
    let usual_type = match parameter.presence {
        Presence::Switch => quote!(bool),
        Presence::Rest => quote!(&[crate::tcl::Obj]),
        Presence::Optional if parameter.value != Value::Choice => quote!(Option<#single>),
        _ => single,
    };
    let (presence, value) = (variant(parameter.presence), variant(parameter.value));
    let declared = quote!(arguments::declared::#presence, arguments::declared::#value);
    Input { value: quote!(arguments::FromArgument::<#declared>::take(#site)?), usual_type }
}

/// Binds the closure's arguments for its body. One that is `_` is not looked at.
fn inline(
    closure: &ExprClosure,
    inputs: &[Input],
    parameters: &[Parameter],
) -> Result<TokenStream> {
    if closure.inputs.len() != inputs.len() {
        let message = format!("the signature calls for {} arguments", inputs.len());
        return Err(Error::new_spanned(&closure.inputs, message));
    }
    let (leading, mut bindings) = (inputs.len() - parameters.len(), Vec::new());
    for (place, (written, Input { value, usual_type })) in
        closure.inputs.iter().zip(inputs).enumerate()
    {
        let pattern = if let Pat::Type(typed) = written { &typed.pat } else { written };
        if let (Pat::Ident(variable), Some(own)) = (pattern, place.checked_sub(leading)) {
            let name = spelling(&variable.ident.to_string());
            if name != parameters[own].name && parameters.iter().any(|other| other.name == name) {
                return Err(Error::new_spanned(variable, "this names another parameter"));
            }
        }
        bindings.push(match written {
            Pat::Wild(_) => quote!(),
            Pat::Type(_) => quote!(let #written = #value;),
            _ => quote!(let #written: #usual_type = #value;),
        });
    }
    Ok(quote!(#(#bindings)*))
}

fn declaration(input: ParseStream) -> Result<(Expr, LitStr, Expr)> {
    let (name, _) = (input.parse()?, input.parse::<Token![,]>()?);
    let (signature, _) = (input.parse()?, input.parse::<Token![,]>()?);
    let (mut function, _) = (input.parse()?, input.parse::<Option<Token![,]>>()?);
    // Another macro has handed it on.
    while let Expr::Group(group) = function {
        function = *group.expr;
    }
    Ok((name, signature, function))
}

pub fn expand(input: TokenStream, kind: Kind) -> Result<TokenStream> {
    let (name, signature, function) = declaration.parse2(input)?;
    let parameters = parameters(&signature.value());
    let [nr, call, places] =
        ["nr", "call", "places"].map(|name| Ident::new(name, Span::mixed_site()));
    let has_receiver = kind.receiver != Receiver::None;
    let subject = if has_receiver { quote!(Object) } else { quote!(World) };
    let mut inputs = Vec::new();
    if kind.schedules {
        inputs.push(Input { value: quote!(#nr), usual_type: quote!(crate::tcl::Nr) });
    }
    inputs.push(Input {
        value: quote!(arguments::FromInvocation::<#has_receiver>::take(#call)),
        usual_type: quote!(&std::rc::Rc<crate::model::#subject>),
    });
    let site = |index: usize| quote!(arguments::Site::new(#call, #places, #index));
    inputs.extend(parameters.iter().enumerate().map(|(index, one)| argument(site(index), one)));
    let values = inputs.iter().map(|input| &input.value);
    let (bindings, mut outcome) = match &function {
        Expr::Closure(closure @ ExprClosure { body, .. }) => {
            (inline(closure, &inputs, &parameters)?, quote!(#body))
        }
        _ => (quote!(), quote!(#function(#(#values),*))),
    };
    if !kind.schedules {
        outcome = quote!(arguments::Answer::give(#outcome, #nr.interp));
    }
    let (receiver, count) = (variant(kind.receiver), parameters.len());
    Ok(quote! {
        crate::model::Builtin {
            name: #name,
            signature: #signature,
            receiver: crate::model::Receiver::#receiver,
            role: crate::model::Role::Other,
            classes_only: false, is_listed: true,
            usage: None,
            declines: None,
            quick: None,
            script: None,
            run: |#nr, #call, #places| {
                use crate::dispatch::arguments;
                const { assert!(#count <= crate::model::MOST_PARAMETERS) };
                #bindings
                #outcome
            },
        }
    })
}

#[cfg(test)]
mod tests {
    use super::{Kind, Receiver, expand};
    use quote::quote;

    fn refusal(input: proc_macro2::TokenStream) -> Option<String> {
        let kind = Kind { receiver: Receiver::OfMessage, schedules: false };
        expand(input, kind).err().map(|error| error.to_string())
    }

    #[test]
    fn a_closure_takes_the_parameters_in_their_order() {
        assert_eq!(refusal(quote!("m", "-per-object {a {x y}}", |this, per_object, a| ())), None);
        let swapped = refusal(quote!("m", "-per-object a", |this, a, per_object| ()));
        assert_eq!(swapped.as_deref(), Some("this names another parameter"));
        let too_few = refusal(quote!("m", "a args", |this, a| ()));
        assert_eq!(too_few.as_deref(), Some("the signature calls for 3 arguments"));
    }
}
