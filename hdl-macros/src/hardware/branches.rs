//! `if`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprIf, parse_quote_spanned};

use super::calls::witnessing;
use super::escapes::{Effects, Escape, EscapeKind, effects, first_escape};
use super::evidence::{constant_guard, diverges, gives_option, has_let, is_primitive, is_unit, rust_only, tail};
use super::integers::is_open;
use super::matches::Form;
use super::nested::may_match_signal;
use super::patterns::Pattern;
use super::rewriter::{Rewriter, Usage, wrapped};
use crate::tokens::{Extent, bare, generated, label, private};

/// Each `else if` nests, and at a few hundred levels of an expansion rustc overflows its stack.
const DEEPEST: usize = 128;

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
    pub fn branches(&mut self, it: &mut ExprIf, usage: &Usage) -> Option<Expr> {
        if self.depth == DEEPEST {
            let message = format!(
                "this `if` is inside or after {DEEPEST} others, which is more than rustc can parse once they are hardware; \
                 use a `match` or a loop, or mark ordinary Rust with `#[rust]`"
            );
            return Some(Expr::Verbatim(syn::Error::new(it.if_token.span, message).into_compile_error()));
        }
        self.depth += 1;
        let rewritten = self.any_branches(it, usage);
        self.depth -= 1;
        rewritten
    }

    fn any_branches(&mut self, it: &mut ExprIf, usage: &Usage) -> Option<Expr> {
        let then = Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block: it.then_branch.clone() });
        if let Some(mut as_match) = if_let_as_match(it, &then) {
            let rewritten = self.arms(&mut as_match, usage, Form::IfLet);
            return Some(rewritten.unwrap_or_else(|| match_as_if_let(&as_match)));
        }
        let values = Vec::from_iter([&then].into_iter().chain(it.else_branch.iter().map(|it| &*it.1)));
        let unit = usage.unit || values.len() == 1 || values.iter().any(|value| is_unit(value));
        let mut effects = Vec::from_iter(values.iter().map(|value| effects(value, None, &self.scope)));
        let obstacle = obstacle(&mut effects, &values, unit, usage.plain);
        let is_plain = is_primitive(&it.cond, &self.scope);
        let diverging = values.iter().filter(|value| diverges(value)).count();
        if has_let(&it.cond) || obstacle.is_some() || diverging == 2 || (is_plain && (unit || diverging > 0)) {
            self.rust_branches(it, obstacle.as_ref(), &usage.of_rust_branch(unit));
            return None;
        }
        let branches = Vec::from_iter(values.into_iter().zip(&effects));
        Some(self.hardware_branches(it, &branches, &Usage { unit, ..usage.clone() }, is_plain))
    }

    /// With `is_plain` the condition is Rust's, and only the values may be hardware.
    fn hardware_branches(
        &mut self,
        it: &ExprIf,
        branches: &[(&Expr, &Effects)],
        usage: &Usage,
        is_plain: bool,
    ) -> Expr {
        let (user, unit) = (it.if_token.span, usage.unit);
        let ours = generated(user);
        let start = Extent::of(&it.cond).call(quote!(::Chain::start), TokenStream::new());
        let test = self.test(&it.cond);
        let [condition, chain] = ["test", "chain"].map(|name| self.fresh(name, user));
        let kind = quote_spanned!(ours=> #condition.kind());
        let usage = arm_usage(usage, unit, &kind);
        let (mut slots, mut bodies) = (Vec::new(), Vec::new());
        for (number, (value, effects)) in branches.iter().enumerate() {
            let body = self.scoped(|this| {
                this.guards.extend(constant_guard(&it.cond, number == 0, &this.scope));
                this.argument(value, &usage)
            });
            let slot = (!unit && !diverges(value)).then(|| Slot::new(number, self.fresh("arm", user), value));
            bodies.push((lent(&chain, effects), body, slot.as_ref().map(|slot| slot.variable.clone())));
            slots.extend(slot);
        }
        let entries = [quote_spanned!(ours=> #chain.when(&#condition)), quote_spanned!(ours=> #chain.otherwise())];
        let statements = match &bodies[..] {
            // A Rust `if` lets each branch move what it likes.
            [(_, first, Some(a)), (_, second, Some(b))] if is_plain => quote_spanned! {ours=>
                #[allow(unreachable_code)]
                let (#a, #b) = if #chain.when(&#condition) {
                    (::core::option::Option::Some(#first), ::core::option::Option::None)
                } else {
                    (::core::option::Option::None, ::core::option::Option::Some(#second))
                };
            },
            _ if branches.iter().any(|branch| gives_option(branch.0)) => {
                let arms = bodies.iter().zip(entries).enumerate().map(|(number, ((lent, body, _), entry))| {
                    let run = one_arm_in_rust(body, slots.iter().find(|slot| slot.number == number), &kind, &chain);
                    quote_spanned!(ours=> if #entry { #lent #run };)
                });
                let (variables, arms) = (slots.iter().map(|slot| &slot.variable), exclusive(&chain, &arms.collect()));
                quote_spanned!(ours=> #(let mut #variables = ::core::option::Option::None;)* #arms)
            }
            _ => bodies
                .iter()
                .zip(entries)
                .map(|((lent, body, slot), entry)| arm(&entry, lent, body, slot.as_ref(), user))
                .collect(),
        };
        let value = self.joined(&kind, &chain, &slots, !is_plain);
        let code = quote_spanned! {ours=> {
            let #condition = #test;
            let mut #chain = #start;
            #statements
            #chain.close();
            #value
        }};
        wrapped(user, code)
    }

    fn rust_branches(&mut self, it: &mut ExprIf, obstacle: Option<&Escape>, usage: &Usage) {
        let [then_guard, else_guard] = [true, false].map(|outcome| constant_guard(&it.cond, outcome, &self.scope));
        self.scoped(|this| {
            this.rust_condition(&mut it.cond, obstacle, "`if`");
            this.guards.extend(then_guard);
            this.block(&mut it.then_branch, usage);
        });
        if let Some((keyword, otherwise)) = &mut it.else_branch {
            self.scoped(|this| {
                this.guards.extend(else_guard);
                this.expr(otherwise, usage);
            });
            if !matches!(**otherwise, Expr::If(_) | Expr::Block(_)) {
                let block = quote_spanned!(generated(keyword.span)=> { #otherwise });
                **otherwise = Expr::Verbatim(block);
            }
        }
    }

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

/// Statements that refuse a branch's mutable borrows of outer hardware, if a signal chooses it.
pub fn lent(chain: &Ident, effects: &Effects) -> TokenStream {
    let calls = effects.borrows.iter().map(|place| {
        let (source, name) = (Extent::of(place), place.to_token_stream().to_string().replace(' ', ""));
        let ours = generated(source.first);
        let witness = Ident::new("borrowed", ours);
        let call = source.call(quote!(::lend), quote_spanned!(ours=> &#chain, #witness, #name, 0));
        witnessing(&witness, place, &call)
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

/// `if let` with a pattern that a signal can have.
fn if_let_as_match(it: &ExprIf, then: &Expr) -> Option<syn::ExprMatch> {
    let Expr::Let(syn::ExprLet { pat, expr, .. }) = &*it.cond else { return None };
    if !may_match_signal(pat) || Pattern::parse(pat, &[]).is_some_and(|pattern| pattern.tests().is_empty()) {
        return None;
    }
    let ours = generated(it.if_token.span);
    let mut as_match: syn::ExprMatch = parse_quote_spanned!(ours=> match () { #pat => {}, _ => {}, });
    as_match.expr = expr.clone();
    *as_match.arms[0].body = then.clone();
    if let Some((_, otherwise)) = &it.else_branch {
        as_match.arms[1].body = otherwise.clone();
    }
    Some(as_match)
}

/// The reverse. Unlike a `match`, an `if let` drops the temporaries of its scrutinee before the `else`.
fn match_as_if_let(it: &syn::ExprMatch) -> Expr {
    let (scrutinee, pattern, then, otherwise) = (&it.expr, &it.arms[0].pat, &it.arms[0].body, &it.arms[1].body);
    let ours = generated(it.match_token.span);
    let otherwise = match &**otherwise {
        Expr::Block(_) | Expr::If(_) => otherwise.to_token_stream(),
        _ => quote_spanned!(ours=> { #otherwise }),
    };
    wrapped(ours, quote_spanned!(ours=> if let #pattern = #scrutinee #then else #otherwise))
}
