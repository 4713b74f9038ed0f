//! `d!`, `sd!`, `h!` and `b!`.

pub mod parse;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use syn::LitStr;

pub use self::parse::Notation;
use crate::tokens::{generated, private};

pub fn expand(notation: Notation, input: TokenStream) -> TokenStream {
    let Ok(text) = syn::parse2::<LitStr>(input.clone()) else {
        let message = format!("expected one string, as in `{}`", notation.example());
        return syn::Error::new_spanned(input, message).into_compile_error();
    };
    let literal = match parse::constant(notation, &text.value()) {
        Ok(literal) => literal,
        Err(message) => return syn::Error::new(text.span(), message).into_compile_error(),
    };
    let ours = generated(Span::call_site());
    let (private, width, words) = (private(ours), literal.width, literal.words());
    let ty = Ident::new(if literal.signed { "SInt" } else { "UInt" }, ours);
    quote_spanned!(ours=> #private::#ty::<#width>::__literal(&(&[#(#words),*] as &[u32])))
}
