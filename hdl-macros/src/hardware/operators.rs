//! Binary operators. Arithmetic stays Rust's, with checks around it; comparisons, `&&` and `||` cannot be overloaded
//! to give a `Bool`, so they become calls.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprBinary};

use super::arms::lent;
use super::escapes::effects;
use super::evidence::{
    constant_guard, diverges, has_let, is_assignment, is_comparison, is_inert, is_primitive, rust_only,
};
use super::integers::{is_open, is_shift, literal};
use super::rewriter::{Rewriter, Usage, wrapped};
use crate::formula::Formula;
use crate::tokens::{Extent, bare, generated, private};

impl Rewriter {
    pub fn binary(&mut self, binary: &mut ExprBinary) -> Option<Expr> {
        let (left, right) = (&*binary.left, &*binary.right);
        let primitive = [left, right].map(|side| is_primitive(side, &self.scope));
        let is_rusts = is_assignment(binary.op) || primitive == [true; 2] || has_let(left) || has_let(right);
        let rewritten = match binary.op {
            _ if is_rusts => None,
            BinOp::And(_) | BinOp::Or(_) => return self.logic(binary),
            op if is_comparison(op) => self.comparison(binary),
            _ => self.arithmetic(binary, primitive),
        };
        if rewritten.is_none() {
            for side in [&mut *binary.left, &mut *binary.right] {
                let source = Extent::of(&side);
                self.expr(side, &Usage::default());
                // With generated code at either end, a shift's errors would point at the attribute.
                if !is_rusts && is_shift(binary.op) && matches!(side, Expr::Verbatim(_)) {
                    *side = Expr::Verbatim(source.call(quote!(::itself), quote!(#side)));
                }
            }
        }
        rewritten
    }

    fn arithmetic(&mut self, binary: &ExprBinary, primitive: [bool; 2]) -> Option<Expr> {
        let (op, left, right) = (binary.op, &*binary.left, &*binary.right);
        // Rust may promote arithmetic on constants to a `'static` value.
        let is_constant = [left, right].iter().all(|side| Formula::parse(side, &self.scope).is_evidently_constant());
        let is_text = [left, right].iter().any(|side| matches!(rust_only(side), Some(Expr::Lit(_))));
        let open = [is_open(left), is_open(right) && !is_shift(op)];
        if is_constant || is_text || open == [true; 2] {
            return None;
        }
        let (left_extent, right_extent) = (Extent::of(left), Extent::of(right));
        let ours = generated(op.span());
        let private = private(ours);
        if open[0] && !primitive[1] && is_inert(left) {
            let (value, operand) = (self.argument(right, &Usage::default()), self.fresh("right", right_extent.first));
            let mut usage = Usage::beside(&quote_spanned!(ours=> #private::Witness::of(&#operand))).eagerly();
            usage.witness.take_if(|_| is_shift(op));
            let left = self.argument(left, &usage);
            let left = left_extent.call(quote!(::itself), quote!(#left));
            let right = right_extent.call(quote!(::itself), quote!(#operand));
            return Some(wrapped(ours, quote_spanned!(ours=> match (#value) { #operand => #left #op #right })));
        }
        let has_nothing_to_check = primitive[0] || (primitive[1] && !open[1] && literal(right).is_none());
        if is_shift(op) || open[0] || has_nothing_to_check {
            return None;
        }
        let witness = self.fresh("left", op.span());
        let (first, second) = (self.argument(left, &Usage::default()), self.operand(right, &witness));
        let first = left_extent.call(quote!(::Witness::witnessed), quote!(#witness, #first));
        Some(wrapped(ours, quote_spanned!(ours=> match #private::Witness::OPEN { #witness => #first #op #second })))
    }

    /// Rewrites a value that must fit the type of `witness`. The result is a call, or as safe as one.
    pub fn operand(&mut self, value: &Expr, witness: &Ident) -> TokenStream {
        let source = Extent::of(bare(value));
        let has_no_width = is_open(value) || is_primitive(value, &self.scope);
        let value = self.argument(value, &Usage::beside(witness));
        if has_no_width {
            return source.call(quote!(::itself), quote!(#value));
        }
        let check = self.same_width(source);
        source.call(quote!(::Witness::beside), quote!(#witness, #check, #value))
    }

    fn comparison(&mut self, binary: &ExprBinary) -> Option<Expr> {
        let (left, right, user) = (&*binary.left, &*binary.right, binary.op.span());
        let is_text = |side: &Expr| matches!(rust_only(side), Some(Expr::Lit(_) | Expr::Call(_) | Expr::Path(_)));
        if is_text(left) || is_text(right) {
            return None;
        }
        let method = match binary.op {
            BinOp::Eq(_) => "equal",
            BinOp::Ne(_) => "unequal",
            BinOp::Lt(_) => "less",
            BinOp::Le(_) => "at_most",
            BinOp::Gt(_) => "greater",
            _ => "at_least",
        };
        let ours = generated(user);
        let (private, method, known) = (private(ours), Ident::new(method, user), self.fresh("known", user));
        let check = match [left, right].iter().any(|side| is_open(side) || is_primitive(side, &self.scope)) {
            true => quote_spanned!(ours=> #private::unchecked()),
            false => self.same_width(Extent::of(binary)),
        };
        let witness = quote_spanned!(ours=> #private::Witness::of(#known));
        let (beside, kind) = (Usage::beside(&witness), quote_spanned!(ours=> #witness.signal_kind()));
        let (bound, pair) = if is_open(left) && is_inert(left) && !is_open(right) {
            let (right, left) = (self.argument(right, &Usage::default()), self.argument(left, &beside));
            (right, quote_spanned!(ours=> #private::Pair(&(#left), #known, #check, #kind)))
        } else {
            let (left, right) = (self.argument(left, &Usage::default()), self.argument(right, &beside));
            (left, quote_spanned!(ours=> #private::Pair(#known, &(#right), #check, #kind)))
        };
        let comparison = quote_spanned!(user=> #pair.#method());
        Some(wrapped(ours, quote_spanned!(ours=> match &(#bound) { #known => #comparison })))
    }

    /// The right side runs only if a `bool` on the left leaves it open, and under the condition of a `Bool`.
    fn logic(&mut self, binary: &mut ExprBinary) -> Option<Expr> {
        let all = matches!(binary.op, BinOp::And(_));
        let guard = constant_guard(&binary.left, all, &self.scope);
        let effects = effects(&binary.right, None, &self.scope);
        if effects.escape.is_some() || diverges(&binary.right) {
            self.rust_condition(&mut binary.left, effects.escape.as_ref(), if all { "`&&`" } else { "`||`" });
            self.expr(&mut binary.right, &Usage::default());
            return None;
        }
        let user = binary.op.span();
        let ours = generated(user);
        let start = Extent::of(&binary.left).call(quote!(::Chain::start), TokenStream::new());
        let left = self.test(&binary.left);
        let right = self.scoped(|this| {
            this.guards.extend(guard);
            this.test(&binary.right)
        });
        let [chain, first, second] = ["chain", "left", "right"].map(|name| self.fresh(name, user));
        let runs = if all { quote!(when) } else { quote!(unless) };
        let lent = lent(&chain, &effects, &self.scope);
        let combined = quote_spanned!(user=> #first.combine(#all, #second));
        let code = quote_spanned! {ours=> {
            let #first = #left;
            let mut #chain = #start;
            let #second = if #chain.#runs(&#first) {
                #lent
                ::core::option::Option::Some(#right)
            } else {
                ::core::option::Option::None
            };
            #chain.close();
            #combined
        }};
        Some(wrapped(ours, code))
    }

    /// An expression of the type `Test`.
    pub fn test(&mut self, condition: &Expr) -> TokenStream {
        let source = Extent::of(bare(condition));
        let condition = self.argument(condition, &Usage::default());
        let condition = source.call(quote!(::Condition), quote!(#condition));
        quote_spanned!(source.first=> #condition.test())
    }
}
