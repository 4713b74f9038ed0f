//! The fields of a struct literal or of a variant. A Rust constant there stands for a signal, as it does in `set`.
//!
//! Only constants convert. Any other expression may need the field's type to reach it, as a reborrow does.

use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprCall, ExprStruct, Lit};

use super::integers::is_open;
use super::opt_out::is_rust;
use super::rewriter::{Rewriter, Usage};
use crate::tokens::{Extent, bare, generated, last_word, private, word};
use crate::types;

fn is_capitalised(expr: &Expr) -> bool {
    matches!(bare(expr), Expr::Path(it) if last_word(&it.path).starts_with(char::is_uppercase))
}

fn is_constant(expr: &Expr) -> bool {
    is_open(expr) || is_capitalised(expr) || matches!(bare(expr), Expr::Lit(it) if matches!(it.lit, Lit::Bool(_)))
}

/// Whether it makes a variant or a tuple struct. Rust's own are generic, so they would convert nothing.
pub fn is_constructor(call: &ExprCall) -> bool {
    is_capitalised(&call.func) && !word(&call.func).is_some_and(|it| it == "Some" || it == "Ok" || it == "Err")
}

impl Rewriter {
    pub fn struct_literal(&mut self, value: &mut ExprStruct) {
        let mut path = syn::ExprPath { attrs: Vec::new(), qself: value.qself.take(), path: value.path.clone() };
        types::rewrite_path(&mut path, &self.scope);
        (value.qself, value.path) = (path.qself, path.path);
        for field in &mut value.fields {
            match field.colon_token {
                Some(_) => self.field(&mut field.expr),
                None => self.expr(&mut field.expr, &Usage::default()),
            }
        }
        value.rest.iter_mut().for_each(|rest| self.expr(rest, &Usage::default()));
    }

    pub fn field(&mut self, value: &mut Expr) {
        if self.may_be_promoted || is_rust(value) || !is_constant(value) {
            return self.expr(value, &Usage::default());
        }
        let source = Extent::of(value);
        let ours = generated(source.first);
        let private = private(ours);
        let field = self.fresh("field", ours);
        let converted = if word(bare(value)).is_some_and(|it| it == "DontCare") {
            quote_spanned!(ours=> #private::Unspecified(#value).unspecified())
        } else {
            let (value, check) = (self.argument(value, &Usage::beside(&field)), self.same_width(source));
            let pending = source.call(quote!(::Convert::for_field), quote!(#field, #value, #check));
            let choice = quote_spanned!(ours=> 0);
            quote_spanned!(source.first=> #pending.convert(#choice))
        };
        // The branch that never runs tells the witness the field's type.
        let code = quote_spanned! {ours=> {
            let #field = #private::Witness::OPEN;
            if false { #field.value() } else { #converted }
        }};
        *value = Expr::Verbatim(code.into_token_stream());
    }

    /// What is borrowed may be a constant that lives for ever, which a call inside it would undo.
    pub fn borrowed(&mut self, value: &mut Expr) {
        let outer = std::mem::replace(&mut self.may_be_promoted, true);
        self.expr(value, &Usage::default());
        self.may_be_promoted = outer;
    }
}
