//! What `if` and `match` share: running each arm, and joining their values.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;

use super::escapes::{Effects, Escape, EscapeKind, first_escape};
use super::evidence::{diverges, rust_only, tail};
use super::integers::is_open;
use super::rewriter::{Rewriter, Usage, witnessing};
use crate::scope::Scope;
use crate::tokens::{Extent, bare, generated, label, private, spelt};

/// The value of one arm that does not diverge.
pub struct Slot {
    pub number: usize,
    /// An `Option` that is `Some` if the arm ran.
    pub variable: Ident,
    pub source: Extent,
    pub has_width: bool,
}

impl Slot {
    pub fn new(number: usize, variable: Ident, mut value: &Expr) -> Self {
        while let Expr::Block(block) = bare(value)
            && let Some(inner) = tail(&block.block)
        {
            value = inner;
        }
        Self { number, variable, source: Extent::of(value), has_width: !is_open(value) }
    }
}

/// Why the branches cannot all run, or their values cannot be multiplexed.
pub fn obstacle(effects: &mut [Effects], values: &[&Expr], unit: bool, plain: bool) -> Option<Escape> {
    first_escape(effects).or_else(|| {
        let values = || values.iter().copied().filter(|value| !unit && !diverges(value));
        let escape = |value: &Expr, kind| Escape { at: Extent::of(value), kind };
        let chooses = values().find_map(rust_only).map(|value| escape(value, EscapeKind::Chooses));
        chooses.or_else(|| values().next().filter(|_| plain).map(|value| escape(value, EscapeKind::Gives)))
    })
}

impl Rewriter {
    /// Statements and a final expression for the value of all `slots`. With `checked`, their widths must agree.
    pub fn joined(&mut self, kind: &TokenStream, chain: &Ident, slots: &[Slot], checked: bool) -> TokenStream {
        let Some((last, earlier)) = slots.split_last() else { return TokenStream::new() };
        let private = private(generated(last.source.first));
        let (mut steps, mut rest) = (Vec::new(), last);
        for (position, slot) in earlier.iter().enumerate().rev() {
            let (ours, Slot { number, variable, .. }, later) = (generated(rest.source.first), slot, &rest.variable);
            let check = match checked && slot.has_width && slots[position + 1..].iter().any(|it| it.has_width) {
                true => self.same_width(rest.source),
                false => quote_spanned!(ours=> #private::unchecked()),
            };
            let arms = quote_spanned!(ours=> #private::Arms::new(#kind, &#chain, #number, #variable, #later, #check));
            let joined = quote_spanned!(rest.source.first=> #arms.join());
            let (first, second) = (self.fresh("value", slot.source.first), self.fresh("value", rest.source.first));
            let coerced = quote_spanned! {ours=>
                { #private::Either::First(#first) => #first, #private::Either::Rest(#second) => #second }
            };
            if position == 0 {
                let code = grouped(steps, true);
                return quote_spanned! {ours=>
                    #code
                    let either = #joined;
                    match #private::chosen(&#chain, either) #coerced
                };
            }
            let step = quote_spanned! {ours=>
                let #variable = match #joined {
                    ::core::option::Option::Some(either) => ::core::option::Option::Some(match either #coerced),
                    ::core::option::Option::None => ::core::option::Option::None,
                };
            };
            steps.push((step, Some(variable)));
            rest = slot;
        }
        let variable = &last.variable;
        quote!(#private::chosen(&#chain, #variable))
    }
}

/// Statements in a row, each with the variable that it declares. With `are_chained`, each uses up the one before.
///
/// In debug information every `let` opens a scope inside the last, and a few thousand overflow LLVM's stack. So many are
/// put into blocks, each of which gives its variables to one `let`.
pub fn grouped(statements: Vec<(TokenStream, Option<&Ident>)>, are_chained: bool) -> TokenStream {
    const GROUP: usize = 64;
    if statements.len() <= GROUP {
        return statements.into_iter().map(|(statement, _)| statement).collect();
    }
    let groups = statements.chunks(GROUP).map(|group| {
        let kept = group[if are_chained { group.len() - 1 } else { 0 }..].iter().filter_map(|(_, variable)| *variable);
        let (kept, statements) = (quote!((#(#kept,)*)), group.iter().map(|(statement, _)| statement));
        quote_spanned!(generated(Span::call_site())=> #[allow(unreachable_code)] let #kept = { #(#statements)* #kept };)
    });
    groups.collect()
}

/// An arm's integers are hardware if the choice is, or if what takes the value is.
pub fn arm_usage(outer: &Usage, unit: bool, kind: &TokenStream) -> Usage {
    if unit {
        return Usage::unit();
    }
    let kind = outer.kind.as_ref().map_or(kind.clone(), |outer| quote!(#kind.or(#outer)));
    Usage { witness: outer.witness.clone(), ..Usage::of_kind(kind).eagerly() }
}

/// Statements that refuse a branch's changes to outer hardware through a borrow or a method, if a signal chooses it.
pub fn lent(chain: &Ident, effects: &Effects, scope: &Scope) -> TokenStream {
    let checks = [
        (&effects.borrows, quote!(::lend), 1),
        (&effects.reborrows, quote!(::lend_again), 2),
        (&effects.alterations, quote!(::alter), 2),
    ];
    let calls = checks.iter().flat_map(|(places, check, probes)| {
        places.iter().map(move |place| {
            let (source, name) = (Extent::of(place), spelt(place));
            let ours = generated(source.first);
            let (witness, probes) = (Ident::new("borrowed", ours), vec![quote_spanned!(ours=> 0); *probes]);
            let deep =
                if scope.survey.has_move_closures { quote_spanned!(ours=> ()) } else { quote_spanned!(ours=> 0) };
            let arguments = quote_spanned!(ours=> &#chain, #witness, #name, (#(#probes,)* #deep));
            let call = source.call(check.clone(), arguments);
            witnessing(&witness, place, &call)
        })
    });
    quote!(#(#calls;)*)
}

/// A statement that runs `body` if `entry` says so, and keeps its value in `slot`.
pub fn arm(entry: &TokenStream, lent: &TokenStream, body: &Expr, slot: Option<&Ident>, span: Span) -> TokenStream {
    let ours = generated(span);
    match slot {
        Some(slot) => quote_spanned! {ours=>
            #[allow(unreachable_code)]
            let #slot = if #entry { #lent ::core::option::Option::Some(#body) } else { ::core::option::Option::None };
        },
        None => quote_spanned!(ours=> if #entry { #lent #body };),
    }
}

/// A statement around arms that end in [`one_arm_in_rust`].
pub fn exclusive(chain: &Ident, arms: &TokenStream) -> TokenStream {
    let ours = generated(Span::call_site());
    let label = label(chain);
    quote_spanned!(ours=> #[allow(unreachable_code, clippy::diverging_sub_expression)] let () = #label: { #arms };)
}

/// Statements that run `body` and keep its value in `slot`. If `kind` is Rust's, they then skip the other arms, in a
/// way that the borrow checker can follow.
pub fn one_arm_in_rust(body: &impl ToTokens, slot: Option<&Slot>, kind: &impl ToTokens, chain: &Ident) -> TokenStream {
    let ours = generated(Span::call_site());
    let label = label(chain);
    let run = match slot {
        Some(Slot { variable, .. }) => quote_spanned!(ours=> #variable = ::core::option::Option::Some(#body);),
        None => quote_spanned!(ours=> let () = #body;),
    };
    quote_spanned!(ours=> #run if #kind.stops() { break #label; } #kind.go_on();)
}
