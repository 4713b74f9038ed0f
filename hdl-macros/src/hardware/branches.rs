//! `if`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprIf, parse_quote_spanned};

use super::arms::{Slot, arm, arm_usage, exclusive, lent, obstacle, one_arm_in_rust};
use super::escapes::{Effects, Escape, effects};
use super::evidence::{constant_guard, diverges, gives_option, has_let, is_primitive, is_unit};
use super::matches::Form;
use super::nested::may_match_signal;
use super::patterns::Pattern;
use super::rewriter::{Rewriter, Usage, wrapped};
use crate::tokens::{Extent, generated};

/// Each `else if` nests, and at a few hundred levels of an expansion rustc overflows its stack.
const DEEPEST: usize = 128;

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
            bodies.push((lent(&chain, effects, &self.scope), body, slot.as_ref().map(|slot| slot.variable.clone())));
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
