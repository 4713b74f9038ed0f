//! `hw_print!`, `hw_println!`, `hw_assert!`, `hw_assume!`, `hw_cover!` and `hw_stop!`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprLit, Lit, LitStr, Token};

use crate::format::{self, Argument, Segment, Style};
use crate::precedence::KeepPrecedence;
use crate::tokens::{Extent, bare, generated, private, word};

#[derive(Clone, Copy)]
pub enum Effect {
    Print,
    PrintLine,
    /// With the name of its `Check`.
    Check(&'static str),
    Stop,
}

pub fn is_effect(name: &str) -> bool {
    matches!(name, "hw_print" | "hw_println" | "hw_stop") || is_check(name)
}

pub fn is_check(name: &str) -> bool {
    matches!(name, "hw_assert" | "hw_assume" | "hw_cover")
}

/// The message of a check that has none: its condition, as a format string.
pub fn default_message(condition: &TokenStream) -> LitStr {
    let text = condition.to_string().replace('{', "{{").replace('}', "}}");
    LitStr::new(&Vec::from_iter(text.trim_end_matches(',').split_whitespace()).join(" "), Span::call_site())
}

pub fn expand(effect: Effect, input: TokenStream) -> TokenStream {
    let ours = generated(Span::call_site());
    let private = private(ours);
    match call(effect, input) {
        Ok(call) => quote_spanned!(ours=> { #[allow(unused_imports)] use #private::choices::*; #call }),
        Err(error) => error.into_compile_error(),
    }
}

fn call(effect: Effect, input: TokenStream) -> syn::Result<TokenStream> {
    let mut arguments = Vec::from_iter(Punctuated::<Expr, Token![,]>::parse_terminated.parse2(input.clone())?);
    arguments.iter_mut().for_each(|argument| KeepPrecedence.visit_expr_mut(argument));
    let ours = generated(Span::call_site());
    let private = private(ours);
    let (text, action) = match (effect, &arguments[..]) {
        (Effect::Print, _) => (message(&arguments)?, quote_spanned!(ours=> .print())),
        (Effect::PrintLine, _) => (message(&arguments)?, quote_spanned!(ours=> .text("\n").print())),
        (Effect::Stop, []) => (message(&[])?, quote_spanned!(ours=> .stop(0))),
        (Effect::Stop, [code]) => (message(&[])?, quote_spanned!(ours=> .stop(#code))),
        (Effect::Stop, [_, extra, ..]) => return Err(syn::Error::new_spanned(extra, "expected only an exit code")),
        (Effect::Check(_), []) => return Err(syn::Error::new(Span::call_site(), "expected a condition")),
        (Effect::Check(check), [condition, rest @ ..]) => {
            let default = [Expr::Lit(ExprLit { attrs: Vec::new(), lit: default_message(&input).into() })];
            let check = Ident::new(check, ours);
            let action = quote_spanned!(ours=> .check(#private::Check::#check, #condition));
            (message(if rest.is_empty() { &default } else { rest })?, action)
        }
    };
    Ok(quote!(#text #action))
}

/// An expression of the type `Message`.
fn message(arguments: &[Expr]) -> syn::Result<TokenStream> {
    let ours = generated(Span::call_site());
    let private = private(ours);
    let empty = quote_spanned!(ours=> <#private::Message as ::core::default::Default>::default());
    let Some((format, arguments)) = arguments.split_first() else { return Ok(empty) };
    let Expr::Lit(ExprLit { lit: Lit::Str(format), .. }) = bare(format) else {
        return Err(syn::Error::new_spanned(format, r#"expected a format string, as in `"count is {count}"`"#));
    };
    let arguments = Vec::from_iter(arguments.iter().map(|argument| match argument {
        Expr::Assign(named) => (word(&named.left), &*named.right),
        _ => (None, argument),
    }));
    let variables = Vec::from_iter((0..arguments.len()).map(|at| format_ident!("argument{at}", span = ours)));
    let (mut used, mut parts) = (vec![false; arguments.len()], Vec::new());
    for segment in format::parse(&format.value()).map_err(|why| syn::Error::new(format.span(), why))? {
        let (argument, Style { method, prefix, columns }) = match segment {
            Segment::Value(argument, style) => (argument, style),
            Segment::Text(text) => {
                parts.push(quote_spanned!(ours=> .text(#text)));
                continue;
            }
        };
        let position = match &argument {
            Argument::Position(position) => Some(*position).filter(|&position| position < arguments.len()),
            Argument::Name(name) => arguments.iter().position(|it| it.0.is_some_and(|it| it == name)),
        };
        let (value, source) = match (position, argument) {
            (Some(position), _) => {
                used[position] = true;
                (variables[position].to_token_stream(), Extent::of(arguments[position].1).first)
            }
            (None, Argument::Name(name)) => {
                let mut name = syn::parse_str::<Ident>(&name)?;
                name.set_span(format.span());
                (quote_spanned!(ours=> &#name), format.span())
            }
            (None, _) => return Err(syn::Error::new(format.span(), "this has more `{}` than there are arguments")),
        };
        let method = Ident::new(method, generated(source));
        parts.push(quote_spanned!(ours=> .value(#private::Shown(#value, #prefix, #columns).#method())));
    }
    if let Some(unused) = used.iter().position(|used| !used) {
        return Err(syn::Error::new_spanned(arguments[unused].1, "the format string does not print this"));
    }
    let values = arguments.iter().map(|argument| argument.1);
    Ok(quote_spanned!(ours=> (match (#(&(#values),)*) { (#(#variables,)*) => #empty #(#parts)* })))
}
