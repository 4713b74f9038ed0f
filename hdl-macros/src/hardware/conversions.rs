//! `as`, and the conversion of a value to the type of its `let` or of its function's result.

use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprCast, Ident, Type};

use super::evidence::{diverges, is_plain_type, may_be_data, rust_only};
use super::integers::{is_at_risk, literal};
use super::opt_out::is_rust;
use super::rewriter::{Rewriter, Target, Usage, wrapped};
use crate::tokens::{Extent, bare, bare_type, generated, last_word, mentions, private};
use crate::types;

impl Rewriter {
    /// Rewrites a value that the function returns.
    pub fn result(&mut self, value: &mut Expr) {
        match self.result.clone() {
            Some(target) => self.convert(value, &target),
            None => self.expr(value, &Usage::default()),
        }
    }

    pub fn convert(&mut self, value: &mut Expr, target: &Target) {
        if is_plain_type(&target.ty) && !target.has_formula {
            return self.expr(value, &Usage { plain: true, ..Usage::default() });
        }
        let is_enum = matches!(bare_type(&target.ty), Type::Path(it) if last_word(&it.path) == "Enum");
        let needs_expectation = rust_only(value).is_some() || (matches!(bare(value), Expr::Struct(_)) && !is_enum);
        let gives_none = diverges(value) || matches!(bare(value), Expr::Loop(_));
        if is_rust(value) || gives_none || (needs_expectation && !target.has_formula) {
            return self.expr(value, &Usage::default());
        }
        let (source, ty) = (Extent::of(value), &target.ty);
        let ours = generated(source.first);
        let private = private(ours);
        let witness = quote_spanned!(ours=> #private::Witness::<#ty>::OPEN);
        // A type parameter may be this very type in another width, and a new signal of it must not get this one.
        let is_generic = |name: &Ident| self.scope.is_type_parameter(name);
        let mut target = target.clone();
        if mentions(value, &is_generic) && !mentions(ty, &is_generic) {
            target.sizes = target.sizes.map(|sizes| quote_spanned!(ours=> #sizes.only_to_check()));
        }
        let converted = self.argument(value, &Usage::beside(&witness));
        *value = self.converted(source, &target, &converted);
    }

    pub fn converted(&self, source: Extent, Target { ty, sizes, .. }: &Target, value: &Expr) -> Expr {
        let ours = generated(source.first);
        let scope = match sizes {
            Some(sizes) => quote_spanned!(ours=> ::core::option::Option::Some(#sizes.enter())),
            None => quote_spanned!(ours=> ::core::option::Option::None),
        };
        let (private, check) = (private(ours), self.same_width(source));
        let pending = quote_spanned!(ours=> #private::Convert::<#ty, _>::new(#scope, #value, #check));
        let choice = quote_spanned!(ours=> 0);
        Expr::Verbatim(quote_spanned!(source.first=> #pending.convert(#choice)))
    }

    pub fn cast(&mut self, cast: &mut ExprCast) -> Option<Expr> {
        let sizes = types::rewrite(&mut cast.ty, &self.scope);
        let name = match bare_type(&cast.ty) {
            Type::Path(path) if may_be_data(&cast.ty) || sizes.has_formula => last_word(&path.path),
            _ => String::new(),
        };
        if name.is_empty() || rust_only(&cast.expr).is_some() {
            self.expr(&mut cast.expr, &Usage::default());
            return None;
        }
        let (user, ty) = (cast.as_token.span, &cast.ty);
        let ours = generated(user);
        let private = private(ours);
        let value = match literal(&cast.expr) {
            // Rust gives a literal the type that it is cast to; through a call it would be an `i32`.
            Some((true, magnitude, false)) if is_at_risk(&cast.expr) => {
                Expr::Verbatim(quote!((#magnitude as i128).wrapping_neg()))
            }
            Some((false, magnitude, false)) if is_at_risk(&cast.expr) => Expr::Verbatim(quote!(#magnitude)),
            // The type may be an alias of `char`.
            Some((false, magnitude @ ..256, false)) => {
                Expr::Verbatim(proc_macro2::Literal::u8_suffixed(magnitude as u8).into_token_stream())
            }
            _ => {
                let kind = quote_spanned!(ours=> #private::Cast::<#ty>::to(#private::Sizes::none()).cast_kind());
                self.argument(&cast.expr, &Usage::of_kind(kind))
            }
        };
        let pending = quote_spanned!(ours=> #private::Cast::<#ty>::to(#sizes));
        let result = quote_spanned!(user=> #pending.cast(#value));
        Some(match &*name {
            "UInt" | "SInt" | "DynUInt" | "DynSInt" | "Unsigned" | "Signed" => Expr::Verbatim(result),
            _ => wrapped(user, quote_spanned!(ours=> #result as #ty)),
        })
    }
}
