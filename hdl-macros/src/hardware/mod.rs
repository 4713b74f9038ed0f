//! `#[hardware]`.
//!
//! It sees no types, so it rewrites each construct that may be hardware into calls that rustc resolves either way.
//! What its syntax shows to be ordinary Rust, it leaves as it is.

mod arms;
mod blocks;
mod branches;
mod calls;
mod conversions;
mod destructuring;
mod escapes;
mod evidence;
mod expressions;
mod fields;
mod functions;
mod habits;
mod integers;
mod matches;
mod mutation;
mod native;
mod nested;
mod operators;
mod opt_out;
mod patterns;
mod rewriter;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{ImplItem, Item, TraitItem};

use self::opt_out::{MarkValues, StripRust, claim};
use self::rewriter::Rewriter;
use crate::precedence::KeepPrecedence;
use crate::scope::Scope;
use crate::tokens::{last_word, refuse_arguments};
use crate::types;

pub fn attribute(arguments: TokenStream, tokens: TokenStream) -> TokenStream {
    // rustc has reported a syntax error itself, and an editor wants the half-written body back.
    let Ok(mut item) = syn::parse2::<Item>(tokens.clone()) else { return tokens };
    let mut error = refuse_arguments("hardware", arguments);
    KeepPrecedence.visit_item_mut(&mut item);
    MarkValues.visit_item_mut(&mut item);
    let mut scope = Scope::default();
    match &mut item {
        Item::Fn(function) => Rewriter::function(scope, &mut function.sig, Some(&mut function.block)),
        Item::Impl(block) => {
            scope.add_generics(&block.generics);
            if is_plain_module_body(block, &scope) {
                block.attrs.push(syn::parse_quote!(#[diagnostic::do_not_recommend]));
            }
            types::rewrite(&mut block.self_ty, &scope);
            scope.generic_self = !block.generics.params.is_empty();
            for member in &mut block.items {
                if let ImplItem::Type(alias) = member {
                    types::rewrite(&mut alias.ty, &scope);
                } else if let ImplItem::Fn(method) = member
                    && claim(&mut method.attrs)
                {
                    Rewriter::function(scope.clone(), &mut method.sig, Some(&mut method.block));
                }
            }
        }
        Item::Trait(definition) => {
            scope.add_generics(&definition.generics);
            scope.generic_self = true;
            for member in &mut definition.items {
                if let TraitItem::Fn(method) = member
                    && claim(&mut method.attrs)
                {
                    Rewriter::function(scope.clone(), &mut method.sig, method.default.as_mut());
                }
            }
        }
        _ => {
            let message = "`#[hardware]` goes on a function, an `impl` block or a trait; \
                           a struct takes `#[module]` or `#[bundle]`";
            error = Some(syn::Error::new(Span::call_site(), message).into_compile_error());
        }
    }
    syn::visit_mut::visit_item_mut(&mut StripRust, &mut item);
    // A short formula makes a long type.
    quote!(#error #[allow(clippy::type_complexity)] #item)
}

/// rustc lists other modules under the error for one without a body. Those with no bound but `Data` can stay out of
/// that list without hiding an unmet bound.
fn is_plain_module_body(block: &syn::ItemImpl, scope: &Scope) -> bool {
    let only_data = |it: &syn::TypeParam| it.bounds.len() == 1 && scope.is_data_parameter(&it.ident);
    block.trait_.as_ref().is_some_and(|it| last_word(&it.1) == "Module")
        && block.generics.where_clause.is_none()
        && block.generics.type_params().all(only_data)
}
