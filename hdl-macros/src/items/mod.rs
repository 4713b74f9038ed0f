//! `#[module]` and `#[bundle]`.
//!
//! Each runs in two halves. The attribute rewrites the fields' types, notes them as written, and adds a derive.
//! The derive generates the rest, because only a derive sees an item after `#[cfg]` has removed fields from it.

mod bundle;
mod enumeration;
mod fields;
mod generator;
mod module;
mod port;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Data, DeriveInput, Path, Token, parse_quote};

use crate::precedence::KeepPrecedence;
use crate::tokens::{last_word, private, refuse_arguments};
use crate::types;

#[derive(Clone, Copy, PartialEq)]
pub enum Attribute {
    Module,
    Bundle,
}

pub fn attribute(attribute: Attribute, arguments: TokenStream, item: TokenStream) -> TokenStream {
    let (name, derive, expected) = match attribute {
        Attribute::Module => ("module", quote!(DeriveModule), "a struct; a module's body goes under `#[hardware]`"),
        Attribute::Bundle => ("bundle", quote!(DeriveBundle), "a struct or an enum"),
    };
    let input = syn::parse2::<DeriveInput>(item.clone()).ok().filter(|input| match input.data {
        Data::Struct(_) => true,
        Data::Enum(_) => attribute == Attribute::Bundle,
        Data::Union(_) => false,
    });
    let Some(mut input) = input else {
        let error = syn::Error::new(Span::call_site(), format!("`#[{name}]` goes on {expected}")).into_compile_error();
        return quote!(#error #item);
    };
    KeepPrecedence.visit_derive_input_mut(&mut input);
    let groups = match &mut input.data {
        Data::Struct(data) => vec![&mut data.fields],
        Data::Enum(data) => data.variants.iter_mut().map(|variant| &mut variant.fields).collect(),
        Data::Union(_) => Vec::new(),
    };
    for group in groups {
        let scope = fields::scope(&input.generics, group.iter().map(|field| (&field.ident, &field.ty)));
        for field in group {
            let written = &field.ty;
            field.attrs.push(parse_quote!(#[hdl_written(#written)]));
            if types::rewrite_field(&mut field.ty, &scope).has_formula {
                field.attrs.push(parse_quote!(#[allow(clippy::type_complexity)]));
            }
        }
    }
    if attribute == Attribute::Bundle {
        input.attrs.iter_mut().for_each(underive_copy);
    }
    let (error, private) = (refuse_arguments(name, arguments), private(Span::call_site()));
    quote!(#error #[derive(#private::#derive)] #input)
}

/// A bundle is `Copy` whether or not its author says so.
fn underive_copy(attribute: &mut syn::Attribute) {
    if attribute.path().is_ident("derive")
        && let Ok(traits) = attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)
        && let syn::Meta::List(list) = &mut attribute.meta
    {
        let others = traits.into_iter().filter(|path| !matches!(&*last_word(path), "Clone" | "Copy"));
        list.tokens = Punctuated::<Path, Token![,]>::from_iter(others).into_token_stream();
    }
}

pub fn derive(attribute: Attribute, item: TokenStream) -> TokenStream {
    let input = match syn::parse2::<DeriveInput>(item) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let mut errors = Vec::new();
    let code = match (&input.data, attribute) {
        (Data::Struct(data), Attribute::Module) => module::expand(&input, &data.fields, &mut errors),
        (Data::Struct(data), Attribute::Bundle) => bundle::expand(&input, &data.fields, &mut errors),
        (Data::Enum(data), _) => enumeration::expand(&input, data, &mut errors),
        (Data::Union(_), _) => TokenStream::new(),
    };
    let errors = errors.into_iter().map(syn::Error::into_compile_error);
    quote!(#(#errors)* #[allow(clippy::type_complexity)] const _: () = { #code };)
}
