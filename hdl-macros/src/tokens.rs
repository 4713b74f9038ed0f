//! Spans and paths for generated code.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::{Expr, Type};

use crate::library_name::library_name;

/// The module that expansions call into.
pub fn private(span: Span) -> TokenStream {
    let library = Ident::new(library_name(), span);
    quote_spanned!(span=> ::#library::__private)
}

/// A span that errors show at `span`, and that lints and name resolution know as the macro's.
pub fn generated(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// The first and last token of some source. Stable Rust cannot join two spans, but rustc gives a call the span from
/// its first token to its last.
#[derive(Clone, Copy)]
pub struct Extent {
    pub first: Span,
    pub last: Span,
}

impl Extent {
    pub fn of(source: &impl ToTokens) -> Self {
        let mut spans = source.to_token_stream().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        Self { first, last: spans.last().unwrap_or(first) }
    }

    /// A call that errors and `#[track_caller]` take for this source.
    pub fn call(self, function: TokenStream, arguments: TokenStream) -> TokenStream {
        let (private, function) = (private(self.first), respan(function, self.first));
        quote_spanned!(self.last=> #private #function (#arguments))
    }
}

fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let respan = |mut token: TokenTree| {
        token.set_span(span);
        token
    };
    tokens.into_iter().map(respan).collect()
}

/// A label as unique as a fresh variable is.
pub fn label(variable: &Ident) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'{variable}"), variable.span())
}

/// An identifier's text, without `r#`.
pub fn text(ident: &Ident) -> String {
    syn::ext::IdentExt::unraw(ident).to_string()
}

/// A place, for a message.
pub fn spelt(source: &impl ToTokens) -> String {
    source.to_token_stream().to_string().replace(' ', "")
}

/// Whether it is spelt as constants and const generics are.
pub fn is_capitals(ident: &Ident) -> bool {
    !text(ident).chars().any(char::is_lowercase)
}

/// Looks through parentheses, and the invisible ones around a `macro_rules` argument.
pub fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) if inner.attrs.is_empty() => bare(&inner.expr),
        Expr::Group(inner) => bare(&inner.expr),
        _ => expr,
    }
}

pub fn bare_type(ty: &Type) -> &Type {
    match ty {
        Type::Paren(inner) => bare_type(&inner.elem),
        Type::Group(inner) => bare_type(&inner.elem),
        _ => ty,
    }
}

/// The variable or constant that `expr` is, if it is one word.
pub fn word(expr: &Expr) -> Option<&Ident> {
    match bare(expr) {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

/// The last word of a path.
pub fn last_word(path: &syn::Path) -> String {
    path.segments.last().map(|segment| text(&segment.ident)).unwrap_or_default()
}

/// Whether `test` holds for an identifier that starts a path: not a field, a method or a later segment.
pub fn mentions(source: &impl ToTokens, test: &dyn Fn(&Ident) -> bool) -> bool {
    let mut punctuation = String::new();
    source.to_token_stream().into_iter().any(|token| {
        let before = std::mem::take(&mut punctuation);
        match token {
            TokenTree::Punct(mark) => {
                punctuation = format!("{before}{}", mark.as_char());
                false
            }
            TokenTree::Ident(ident) => {
                let follows = before.ends_with("::") || (before.ends_with('.') && !before.ends_with(".."));
                !follows && test(&ident)
            }
            TokenTree::Group(group) => mentions(&group.stream(), test),
            TokenTree::Literal(_) => false,
        }
    })
}

/// Combines `items` pairwise, so that the depth of the result grows only with their logarithm.
pub fn balanced(items: &[TokenStream], pair: &dyn Fn(TokenStream, TokenStream) -> TokenStream) -> Option<TokenStream> {
    if items.len() <= 1 {
        return items.first().cloned();
    }
    let (left, right) = items.split_at(items.len() / 2);
    Some(pair(balanced(left, pair)?, balanced(right, pair)?))
}

/// FNV-1a, which is the same on every machine.
pub fn hash(text: &str) -> u64 {
    text.bytes().fold(0xCBF2_9CE4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
}

/// An error if an attribute was given arguments.
pub fn refuse_arguments(attribute: &str, arguments: TokenStream) -> Option<TokenStream> {
    let message = format!("`#[{attribute}]` takes no arguments");
    (!arguments.is_empty()).then(|| syn::Error::new_spanned(arguments, message).into_compile_error())
}
