//! Integer literals, and arithmetic on nothing else. Beside a signal they must not become an `i32`.

use quote::{quote, quote_spanned};
use syn::{BinOp, Expr, Lit, UnOp};

use super::evidence::{is_assignment, is_comparison};
use super::opt_out::is_rust;
use super::rewriter::{Rewriter, Usage};
use crate::tokens::{Extent, bare, generated};

/// The sign and magnitude of an integer literal, and whether it has a suffix.
pub fn literal(expr: &Expr) -> Option<(bool, u128, bool)> {
    match bare(expr) {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(it), .. }) if !it.suffix().starts_with('f') => {
            let magnitude = it.base10_digits().trim_start_matches('-').parse().ok()?;
            Some((it.base10_digits().starts_with('-'), magnitude, !it.suffix().is_empty()))
        }
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) && matches!(*unary.expr, Expr::Lit(_)) => {
            literal(&unary.expr).filter(|it| !it.0).map(|(_, magnitude, typed)| (magnitude > 0, magnitude, typed))
        }
        _ => None,
    }
}

pub fn is_shift(op: BinOp) -> bool {
    matches!(op, BinOp::Shl(_) | BinOp::Shr(_))
}

/// Whether only literals without a suffix decide its type.
pub fn is_open(expr: &Expr) -> bool {
    !is_rust(expr)
        && match bare(expr) {
            Expr::Lit(_) => literal(expr).is_some_and(|it| !it.2),
            Expr::Unary(unary) => !matches!(unary.op, UnOp::Deref(_)) && is_open(&unary.expr),
            Expr::Binary(it) if is_shift(it.op) => is_open(&it.left),
            Expr::Binary(it) => {
                let is_logic = matches!(it.op, BinOp::And(_) | BinOp::Or(_));
                !is_comparison(it.op) && !is_assignment(it.op) && !is_logic && is_open(&it.left) && is_open(&it.right)
            }
            _ => false,
        }
}

/// Whether it is open, and an `i32` may not hold it or a step of it.
pub fn is_at_risk(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Array(array) => array.elems.iter().all(is_open) && array.elems.iter().any(is_at_risk),
        Expr::Repeat(array) => is_at_risk(&array.expr),
        Expr::Tuple(tuple) => tuple.elems.iter().any(is_at_risk),
        _ => is_open(expr) && literal(expr).is_none_or(|it| it.1 > i32::MAX as u128),
    }
}

/// The value of arithmetic on bare literals, and whether a `<<` in it leaves an `i32`. rustc lets that pass.
fn folded(expr: &Expr) -> Option<(i128, bool)> {
    match bare(expr) {
        _ if is_rust(expr) => None,
        Expr::Lit(_) => {
            let (negative, magnitude, _) = literal(expr).filter(|it| !it.2)?;
            i128::try_from(magnitude).ok().map(|value| (if negative { -value } else { value }, false))
        }
        Expr::Unary(it) => {
            let (value, overflows) = folded(&it.expr)?;
            Some((if matches!(it.op, UnOp::Neg(_)) { value.checked_neg()? } else { !value }, overflows))
        }
        Expr::Binary(it) => {
            // The right side first: every expression comes here, and a long chain of signals nests to the left.
            let ((right, right_overflows), (left, left_overflows)) = (folded(&it.right)?, folded(&it.left)?);
            let value = match it.op {
                BinOp::Add(_) => left.checked_add(right),
                BinOp::Sub(_) => left.checked_sub(right),
                BinOp::Mul(_) => left.checked_mul(right),
                BinOp::Div(_) => left.checked_div(right),
                BinOp::Rem(_) => left.checked_rem(right),
                BinOp::BitAnd(_) => Some(left & right),
                BinOp::BitOr(_) => Some(left | right),
                BinOp::BitXor(_) => Some(left ^ right),
                BinOp::Shl(_) => (0..32).contains(&right).then(|| left.checked_mul(1 << right))?,
                BinOp::Shr(_) => left.checked_shr(right.try_into().ok()?),
                _ => None,
            }?;
            let overflows = matches!(it.op, BinOp::Shl(_)) && i32::try_from(value).is_err();
            Some((value, overflows || left_overflows || right_overflows))
        }
        _ => None,
    }
}

impl Rewriter {
    /// Rewrites a literal or an open expression for its use. Returns false if it is neither, or needs nothing.
    pub fn integer(&mut self, expr: &mut Expr, usage: &Usage) -> bool {
        let source = literal(expr).map(|literal| (Extent::of(expr), literal));
        let overflow = folded(expr).filter(|it| it.1 && !usage.plain && !self.may_be_promoted);
        let overflow = overflow.map(|(exact, _)| (Extent::of(expr), exact));
        let kind = usage.kind.as_ref().filter(|_| is_open(expr) && (usage.eager || is_at_risk(expr)));
        if let Some(kind) = kind {
            self.give_kind(expr, kind);
        }
        if let (Some(witness), Some((source, (negative, magnitude @ 1.., _)))) = (&usage.witness, source) {
            let arguments = quote_spanned!(generated(source.first)=> #negative, #magnitude, 0);
            let check = self.check(source, quote!(::integer_fits), arguments);
            *expr = Expr::Verbatim(source.call(quote!(::Witness::checked), quote!(#witness, #check, #expr)));
        }
        if let Some((source, exact)) = overflow {
            let value = bare(expr);
            *expr = Expr::Verbatim(source.call(quote!(::shifted), quote!(#value, #exact)));
        }
        kind.is_some() || source.is_some() || overflow.is_some()
    }

    fn give_kind(&mut self, expr: &mut Expr, kind: &proc_macro2::TokenStream) {
        if let Some((negative, ..)) = literal(expr) {
            let (ours, literal) = (generated(Extent::of(expr).first), bare(expr));
            let method = if negative || !matches!(literal, Expr::Lit(_)) { quote!(negative) } else { quote!(literal) };
            *expr = Expr::Verbatim(quote_spanned!(ours=> #kind.#method(#literal)));
            return;
        }
        match expr {
            Expr::Paren(inner) => self.give_kind(&mut inner.expr, kind),
            Expr::Group(inner) => self.give_kind(&mut inner.expr, kind),
            Expr::Unary(unary) => self.give_kind(&mut unary.expr, kind),
            Expr::Binary(binary) => {
                self.give_kind(&mut binary.left, kind);
                if is_shift(binary.op) {
                    self.expr(&mut binary.right, &Usage::default());
                } else {
                    self.give_kind(&mut binary.right, kind);
                }
            }
            _ => {}
        }
    }
}
