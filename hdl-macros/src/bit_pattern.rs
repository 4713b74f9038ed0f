//! `pat!`. `#[hardware]` reads it where it is a pattern, so the macro itself is left only with the mistakes.

use proc_macro2::TokenStream;
use syn::LitStr;

use crate::literal::parse;

/// A `0`, a `1` or a `?` for each bit, the most significant first.
pub fn digits(input: TokenStream) -> syn::Result<String> {
    let text: LitStr = syn::parse2(input)?;
    parse::pattern(&text.value()).map_err(|message| syn::Error::new(text.span(), message))
}

pub fn expand(input: TokenStream) -> TokenStream {
    let message = "`pat!` is a pattern for a `UInt`, in a `match`, an `if let` or a `matches!` under `#[hardware]`";
    digits(input.clone()).err().unwrap_or_else(|| syn::Error::new_spanned(input, message)).into_compile_error()
}
