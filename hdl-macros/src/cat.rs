//! `cat!`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Expr, Token};

use crate::precedence::KeepPrecedence;
use crate::tokens::{Extent, balanced, generated, private};

pub fn expand(input: TokenStream) -> TokenStream {
    let mut parts = match Punctuated::<Expr, Token![,]>::parse_terminated.parse2(input) {
        Ok(parts) => parts,
        Err(error) => {
            let message = "expected signals with commas between them, as in `cat!(high, low)`";
            return syn::Error::new(error.span(), message).into_compile_error();
        }
    };
    parts.iter_mut().for_each(|part| KeepPrecedence.visit_expr_mut(part));
    let ours = generated(Span::call_site());
    let private = private(ours);
    let parts = Vec::from_iter(parts.iter().map(|part| Extent::of(part).call(quote!(::part), part.to_token_stream())));
    let parts = balanced(&parts, &|high, low| quote_spanned!(ours=> #high.above(#low)));
    let parts = parts.unwrap_or(quote_spanned!(ours=> #private::Parts::NONE));
    quote_spanned! {ours=>
        ({
            #[allow(unused_imports)]
            use #private::choices::*;
            #private::Simplify(#parts.joined()).simplified()
        })
    }
}
