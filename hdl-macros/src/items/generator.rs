//! Lets a module's parameters be read from a command line.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote_spanned};
use syn::{DeriveInput, Expr, Lit, Type, parse_quote_spanned};

use super::fields::{self, Field};
use crate::scope::{is_integer, is_named};
use crate::tokens::{generated, private};

pub struct Parameter<'a> {
    pub field: &'a Field<'a>,
    pub default: Option<Expr>,
}

/// Each bound has a binder, so that a module whose parameters cannot be read is an error only where it is used so.
pub fn expand(input: &DeriveInput, parameters: &[Parameter], has_body: &TokenStream) -> TokenStream {
    let (ours, ident) = (generated(input.ident.span()), &input.ident);
    let private = private(ours);
    let mut generics = input.generics.clone();
    let bounds = &mut generics.make_where_clause().predicates;
    bounds.push(parse_quote_spanned!(ours=> #has_body));
    // Without this, a wrong type in the last field would be reported once more.
    bounds.push(parse_quote_spanned!(ours=> for<'__hdl> Self: ::core::marker::Sized));

    let (mut flags, mut reads, mut required, mut setters) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (index, Parameter { field, default }) in parameters.iter().enumerate() {
        let (arity, method, element) = arity(&field.ty);
        bounds.push(parse_quote_spanned!(ours=> for<'__hdl> (): #private::Parses<#element>));
        let (value, member) = (format_ident!("__value_{index}", span = ours), &field.member);
        let (method, is_integer) = (format_ident!("{method}", span = ours), is_integer(element));
        let read =
            quote_spanned!(ours=> __texts.#method(#index, #is_integer, <() as #private::Parses<#element>>::parse)?);
        let read = match default {
            Some(_) => read,
            None if arity == "Optional" => quote_spanned!(ours=> #read.flatten()),
            None => quote_spanned!(ours=> #private::Texts::require(#index, #read)?),
        };
        reads.push(quote_spanned!(ours=> let #value = #read;));
        let default = if let Some(default) = default {
            setters.push(quote_spanned! {ours=>
                if let ::core::option::Option::Some(__value) = #value {
                    __builder.#member = __value;
                }
            });
            let text = shown(default);
            quote_spanned!(ours=> ::core::option::Option::Some(#text))
        } else {
            required.push(value);
            quote_spanned!(ours=> ::core::option::Option::None)
        };
        let (name, doc, arity) =
            (field.name(), fields::doc(&field.source.attrs), format_ident!("{arity}", span = ours));
        flags.push(quote_spanned! {ours=>
            #private::Flag { name: #name, doc: #doc, default: #default, arity: #private::Arity::#arity }
        });
    }
    let (doc, (generics, arguments, bounds)) = (fields::doc(&input.attrs), generics.split_for_impl());
    quote_spanned! {ours=>
        #[automatically_derived]
        #[allow(unused_mut)]
        impl #generics #private::Generator for #ident #arguments #bounds {
            const DOC: &'static str = #doc;
            const FLAGS: &'static [#private::Flag] = &[#(#flags),*];

            fn configure(
                __texts: #private::Texts,
            ) -> ::core::result::Result<impl ::core::ops::FnOnce() -> Self, #private::BadValue> {
                #(#reads)*
                ::core::result::Result::Ok(move || {
                    let mut __builder = Self::builder(#(#required),*);
                    #(#setters)*
                    __builder.instantiate()
                })
            }
        }
    }
}

/// The variant of `Arity`, the method of `Texts` that reads it, and the type of one value.
fn arity(ty: &Type) -> (&'static str, &'static str, &Type) {
    match (fields::inside(ty, "Vec"), fields::inside(ty, "Option")) {
        (Some(element), _) => ("List", "list", element),
        (_, Some(element)) => ("Optional", "optional", element),
        _ if is_named(ty, "bool") => ("Switch", "single", ty),
        _ => ("Single", "single", ty),
    }
}

/// A default as it would be given on the command line, or else as it is written.
fn shown(default: &Expr) -> String {
    let written = |tokens: &dyn ToTokens| tokens.to_token_stream().to_string();
    match default {
        Expr::Group(group) => shown(&group.expr),
        Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) => text.value(),
        Expr::MethodCall(call) if ["into", "to_owned", "to_string"].iter().any(|it| call.method == it) => {
            shown(&call.receiver)
        }
        Expr::Call(call) if ["Some", "String :: from"].contains(&&*written(&call.func)) && call.args.len() == 1 => {
            shown(&call.args[0])
        }
        Expr::Macro(list) if list.mac.path.is_ident("vec") => written(&list.mac.tokens).replace(' ', ""),
        Expr::Unary(_) | Expr::Path(_) => written(default).replace(' ', ""),
        _ => written(default),
    }
}
