//! Habits from Verilog, Chisel and plain Rust that mean nothing on a signal. Each becomes a compile error that says what
//! to write, where rustc would be silent or would suggest `mut`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{BinOp, Expr, ExprAssign, ExprIndex};

use super::evidence::{is_comparison, is_primitive};
use super::integers::is_open;
use super::mutation::{is_member_path, root};
use super::native::{Complaint, refuse};
use super::rewriter::{Rewriter, Usage, witnessing, wrapped};
use crate::scope::{Nature, is_integer};
use crate::tokens::{Extent, generated, private, spelt, word};

/// The comparison that a statement starts with: `x <= a && b` is `(x <= a) && b` to Rust.
fn leading_comparison(expr: &Expr) -> Option<&syn::ExprBinary> {
    match expr {
        Expr::Binary(it) if is_comparison(it.op) => Some(it),
        // `x > 0 && check();` is a way of writing an `if`.
        Expr::Binary(it) if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) => {
            leading_comparison(&it.left).filter(|first| matches!(first.op, BinOp::Le(_)))
        }
        _ => None,
    }
}

impl Rewriter {
    /// Rewrites a statement, which may be `x <= y;`.
    pub fn dropped(&mut self, expr: &mut Expr, usage: &Usage) {
        let offence = leading_comparison(expr).map(|it| (Extent::of(&it.op), spelt(&it.left)));
        self.expr(expr, usage);
        if let Some((offence, sink)) = offence {
            let complaint = Complaint {
                message: "this compares two signals, and drives nothing".into(),
                label: "its result is dropped".into(),
                note: format!("to drive a port, a wire or a register, write `{sink}.set(…)`"),
            };
            let value = self.unless_signal(expr, &complaint, offence);
            *expr = Expr::Verbatim(quote_spanned!(generated(offence.first)=> _ = #value));
        }
    }

    /// Code that fails if `assignment` is to a signal which Rust would not let it change.
    pub fn assignment_check(&mut self, assignment: &ExprAssign) -> Option<Expr> {
        let place = &*assignment.left;
        let owner = root(place).filter(|owner| is_member_path(place) && self.scope.is_fixed(owner))?;
        // Naming all of the owner would make a closure capture more than it did.
        let is_self = self.scope.variable(owner) == Some(&Nature::SharedSelf);
        if self.closure_start.is_some() && !is_self && word(place).is_none() {
            return None;
        }
        let otherwise = if word(place).is_some() { "; only a `mut` variable can hold another signal" } else { "" };
        let complaint = Complaint {
            message: "`=` does not drive hardware".into(),
            label: "this is Rust's assignment".into(),
            note: format!("to drive a port, a wire or a register, write `{}.set(…)`{otherwise}", spelt(place)),
        };
        let offence = Extent::of(&assignment.eq_token);
        let witness = self.fresh("owner", offence.first);
        let kind = quote_spanned!(witness.span()=> #witness.signal_kind());
        let check = refuse(kind, quote!(()), &complaint, offence, Extent::of(place));
        Some(witnessing(&witness, &Expr::Verbatim(if is_self { quote!(*#owner) } else { quote!(#owner) }), &check))
    }

    /// Rewrites an index, which may be `signal as usize`.
    pub fn position(&mut self, index: &mut ExprIndex) {
        let may_be_signal = |value: &Expr| !is_primitive(value, &self.scope) && !is_open(value);
        match &mut *index.index {
            Expr::Cast(cast) if is_integer(&cast.ty) && may_be_signal(&cast.expr) && !self.may_be_promoted => {
                let complaint = Complaint {
                    message: "a signal has no value as a Rust integer".into(),
                    label: "its value changes as the hardware runs".into(),
                    note: "a `UInt` or a `Bool` is an index as it is: leave out the `as`".into(),
                };
                let (offence, value) = (Extent::of(&cast), self.argument(&cast.expr, &Usage::default()));
                *cast.expr = wrapped(offence.first, self.unless_signal(&value, &complaint, offence));
            }
            position => self.expr(position, &Usage::default()),
        }
    }

    /// An expression for `value` that does not compile if it is a signal.
    fn unless_signal(&mut self, value: &Expr, complaint: &Complaint, offence: Extent) -> TokenStream {
        let (ours, variable) = (generated(offence.first), self.fresh("value", offence.first));
        let private = private(ours);
        let kind = quote_spanned!(ours=> #private::Witness::of(&#variable).signal_kind());
        let check = refuse(kind, quote!(#variable), complaint, offence, offence);
        quote_spanned!(ours=> match (#value) { #variable => #check })
    }
}
