//! The code for `#[constructor]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Error, ExprCall, ItemStruct, Result, Token, Visibility};

pub fn expand(heading: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let parse = |input: ParseStream| Ok((input.parse()?, input.parse()?, input.parse()?));
    let (visibility, safety, ExprCall { func, args, .. }): (Visibility, Option<Token![unsafe]>, _) =
        parse.parse2(heading)?;
    let ItemStruct { ident, generics, fields, .. } = syn::parse2(item.clone())?;
    let (mut given, mut others) = (Vec::new(), Vec::from_iter(fields));
    for name in args.iter().map(ToTokens::to_token_stream) {
        let place =
            others.iter().position(|one| one.ident.iter().any(|own| *own == name.to_string()));
        given.push(others.remove(place.ok_or_else(|| Error::new_spanned(name, "no such field"))?));
    }
    let names = |all: &[syn::Field]| Vec::from_iter(all.iter().map(|one| one.ident.clone()));
    let (types, given, others) = (given.iter().map(|one| &one.ty), names(&given), names(&others));
    Ok(quote! {
        #item
        impl #generics #ident #generics {
            #[inline]
            #visibility #safety fn #func(#(#given: #types),*) -> Self {
                Self { #(#given,)* #(#others: Default::default()),* }
            }
        }
    })
}
