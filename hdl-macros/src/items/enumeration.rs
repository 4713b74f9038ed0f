//! `#[bundle] enum`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{DataEnum, DeriveInput, Fields};

use crate::tokens::{Extent, generated, private, text};

pub fn expand(input: &DeriveInput, data: &DataEnum, errors: &mut Vec<syn::Error>) -> TokenStream {
    if let Some(variant) = data.variants.iter().find(|variant| !matches!(variant.fields, Fields::Unit)) {
        let message = "a hardware enum's variants hold no data; put it beside the enum, in a `#[bundle]` struct";
        errors.push(syn::Error::new_spanned(&variant.fields, message));
    } else if !input.generics.params.is_empty() {
        errors.push(syn::Error::new_spanned(&input.generics, "a hardware enum takes no generics"));
    } else if data.variants.is_empty() {
        errors.push(syn::Error::new_spanned(
            &input.ident,
            "a hardware enum needs a variant: a signal always has a value",
        ));
    }
    if !errors.is_empty() {
        return TokenStream::new();
    }
    let (ours, ident, name) = (generated(input.ident.span()), &input.ident, text(&input.ident));
    let private = private(ours);
    let variants = Vec::from_iter(data.variants.iter().map(|variant| &variant.ident));
    let names = variants.iter().map(|variant| text(variant));
    let discriminants = quote_spanned!(ours=> &[#(#ident::#variants as i128),*]);
    let width = Extent::of(ident).call(quote!(::encoding_width), discriminants);
    quote_spanned! {ours=>
        impl ::core::marker::Copy for #ident {}

        impl ::core::clone::Clone for #ident {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl #private::Variants for #ident {
            type Width = #private::Width<{ #width }>;
            const NAME: &'static str = #name;
            const VARIANTS: &'static [(&'static str, Self)] = &[#((#names, Self::#variants)),*];

            fn encoding(self) -> u128 {
                self as u128
            }
        }

        #[diagnostic::do_not_recommend]
        impl #private::Value for #ident {
            type Lifted = #private::Enum<Self>;
            const FACTS: #private::Facts = #private::Facts::PLAIN;

            fn to_tree(&self) -> #private::Tree {
                #private::Value::to_tree(&<#private::Enum<Self> as ::core::convert::From<Self>>::from(*self))
            }
        }

        #[diagnostic::do_not_recommend]
        impl #private::Drives<#private::Enum<Self>> for #ident {}
        #[diagnostic::do_not_recommend]
        impl #private::Initial<#private::Enum<Self>> for #ident {}
    }
}
