//! A `match` whose patterns have fields.
//!
//! Most such are ordinary Rust, with moves and borrows. So on Rust values the code after an arm cannot return, and the
//! borrow checker sees that only one arm runs.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Arm, Expr, ExprMatch, UnOp};

use super::arms::{Slot, arm_usage, exclusive, lent, one_arm_in_rust};
use super::blocks::spelling;
use super::escapes::Effects;
use super::evidence::{diverges, has_let, is_place, rust_only};
use super::mutation::root;
use super::nested::{Nested, Step, exhaustiveness, is_nested};
use super::patterns::variables;
use super::rewriter::{Rewriter, Usage, wrapped};
use crate::scope::Nature;
use crate::tokens::{Extent, bare, generated, private, word};

/// The alternatives of each arm.
pub struct Destructuring(Vec<Vec<Nested>>);

impl Destructuring {
    /// `None` unless a pattern has fields and the scrutinee may be a signal.
    pub fn of(it: &ExprMatch) -> Option<Self> {
        let suits = |arm: &Arm| {
            arm.attrs.iter().all(|attribute| !attribute.path().is_ident("cfg"))
                && arm.guard.as_ref().is_none_or(|guard| !has_let(&guard.1))
        };
        let is_rusts = !matches!(bare(&it.expr), Expr::Tuple(_)) && rust_only(&it.expr).is_some();
        if is_rusts || !it.arms.iter().any(|arm| is_nested(&arm.pat)) || !it.arms.iter().all(suits) {
            return None;
        }
        it.arms.iter().map(|arm| Nested::parse(&arm.pat)).collect::<Option<_>>().map(Self)
    }

    /// An expression for the `Kind` of the patterns on the value that `reference` points to.
    pub fn kind(&self, reference: &TokenStream) -> TokenStream {
        let ours = generated(Span::call_site());
        let (private, tests) = (private(ours), self.0.iter().flatten().map(|it| it.tested(reference)));
        quote_spanned! {ours=> {
            #[allow(overflowing_literals, unreachable_patterns)]
            let __kind = #private::Kind::<#private::Plain>::OPEN #(.or(#tests.1))*;
            __kind
        }}
    }

    fn exhaustiveness(&self, it: &ExprMatch, reference: &TokenStream) -> Option<TokenStream> {
        let mut outlines = Vec::new();
        for (alternatives, arm) in self.0.iter().zip(&it.arms) {
            for alternative in alternatives {
                outlines.extend(alternative.outlines()?.into_iter().map(|outline| (outline, arm.guard.is_some())));
            }
        }
        exhaustiveness(&outlines, reference, Extent::of(bare(&it.expr)))
    }
}

/// Whether it is a variable or a part of one, which may be named twice and moved out of.
fn is_path(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Path(path) => path.path.get_ident().is_some_and(|it| !it.to_string().starts_with(char::is_uppercase)),
        Expr::Field(field) => is_path(&field.base),
        Expr::Unary(unary) => matches!(unary.op, UnOp::Deref(_)) && is_path(&unary.expr),
        _ => false,
    }
}

/// What one arm's code refers to.
struct Surroundings<'a> {
    number: usize,
    place: &'a TokenStream,
    chain: &'a Ident,
    /// The kind of the patterns, and of the guards up to this arm's.
    kind: &'a Ident,
    guard_kind: &'a Ident,
    /// The `Tested` of each alternative.
    tested: &'a [Ident],
}

impl Rewriter {
    /// With `is_if_let`, the last arm runs after the scrutinee's temporaries are dropped.
    pub fn destructuring_arms(
        &mut self,
        it: &ExprMatch,
        patterns: &Destructuring,
        effects: &[Effects],
        usage: &Usage,
        is_if_let: bool,
    ) -> Expr {
        let (user, source) = (it.match_token.span, Extent::of(bare(&it.expr)));
        let ours = generated(user);
        let private = private(ours);
        let [whole, chain, first_kind] = ["whole", "chain", "kind"].map(|name| self.fresh(name, user));
        let scrutinee = self.argument(&it.expr, &Usage::default());
        let (held, place) = match bare(&it.expr) {
            path if is_path(path) && !self.is_part_of_capture(path) => {
                (quote_spanned!(ours=> ()), quote_spanned!(ours=> (#scrutinee)))
            }
            Expr::Path(_) | Expr::Macro(_) => (quote_spanned!(ours=> (#scrutinee)), quote!(#whole)),
            other if is_place(other) => (quote_spanned!(ours=> &(#scrutinee)), quote_spanned!(ours=> (*#whole))),
            _ => (quote_spanned!(ours=> (#scrutinee)), quote!(#whole)),
        };
        let reference = quote_spanned!(ours=> &#place);

        let mut declarations = quote_spanned!(ours=> let #first_kind = #private::Kind::OPEN;);
        let (mut tests, mut all_tested) = (patterns.exhaustiveness(it, &reference).into_token_stream(), Vec::new());
        let (mut kind, mut slots, mut arms) = (first_kind.clone(), Vec::new(), Vec::new());
        for (number, (arm, alternatives)) in it.arms.iter().zip(&patterns.0).enumerate() {
            let tested = Vec::from_iter(alternatives.iter().map(|_| self.fresh("tested", user)));
            let guard_kind = self.fresh("guard", user);
            if arm.guard.is_some() {
                let earlier = std::mem::replace(&mut kind, self.fresh("kind", user));
                declarations.extend(quote_spanned! {ours=>
                    let #guard_kind = #private::Kind::OPEN;
                    let #kind = #earlier.or(#guard_kind);
                });
            }
            let around = Surroundings {
                number,
                place: &place,
                chain: &chain,
                kind: &kind,
                guard_kind: &guard_kind,
                tested: &tested,
            };
            let slot =
                (!usage.unit && !diverges(&arm.body)).then(|| Slot::new(number, self.fresh("arm", user), &arm.body));
            let mut code = self.destructuring_arm(arm, alternatives, &around, (&effects[number], usage), slot.as_ref());
            let values = alternatives.iter().map(|alternative| alternative.tested(&reference));
            let own =
                quote_spanned!(ours=> #(#[allow(overflowing_literals, unreachable_patterns)] let #tested = #values;)*);
            if is_if_let && number == 1 {
                code = quote!(#own #code);
            } else {
                tests.extend(own);
                all_tested.extend(tested);
            }
            arms.push(code);
            slots.extend(slot);
        }
        let start = source.call(quote!(::Chain::start), TokenStream::new());
        let variables = slots.iter().map(|slot| &slot.variable);
        declarations.extend(quote_spanned! {ours=>
            let mut #chain = #start;
            #(let mut #variables = ::core::option::Option::None;)*
        });
        tests.extend(quote_spanned! {ours=>
            #first_kind.is(#private::Kind::<#private::Plain>::OPEN #(.or(#all_tested.1))*);
        });
        let value = self.joined(&kind.to_token_stream(), &chain, &slots, true);
        let end = quote_spanned!(ours=> #chain.close_exhaustive(); #value);
        let code = match &arms[..] {
            [then, otherwise] if is_if_let => {
                let arms =
                    exclusive(&chain, &quote_spanned!(ours=> match #held { #whole => { #tests #then } }; #otherwise));
                quote_spanned!(ours=> { #declarations #arms #end })
            }
            _ => {
                let arms = exclusive(&chain, &quote!(#(#arms)*));
                quote_spanned!(ours=> match #held { #whole => { #declarations #tests #arms #end } })
            }
        };
        wrapped(user, code)
    }

    /// Even dead code that moves out of such a place would make the closure take it by value.
    fn is_part_of_capture(&self, place: &Expr) -> bool {
        let own = self.closure_start.map(|start| &self.scope.variables[start..]);
        word(place).is_none()
            && own.is_some_and(|own| own.iter().all(|it| root(place).is_none_or(|name| *name != it.name)))
    }

    fn destructuring_arm(
        &mut self,
        arm: &Arm,
        alternatives: &[Nested],
        around: &Surroundings,
        (effects, usage): (&Effects, &Usage),
        slot: Option<&Slot>,
    ) -> TokenStream {
        let Surroundings { number, place, chain, kind, guard_kind, tested } = around;
        let user = Extent::of(&arm.pat).first;
        let ours = generated(user);
        let (private, found) = (private(ours), self.fresh("found", user));
        let (guard, body) = self.scoped(|this| {
            this.declare(&arm.pat, &Nature::Unknown);
            let usage = arm_usage(usage, usage.unit, &kind.to_token_stream());
            (arm.guard.as_ref().map(|guard| this.test(&guard.1)), this.argument(&arm.body, &usage))
        });
        let steps = Vec::from_iter(alternatives.iter().map(|it| it.steps(place, &mut || self.fresh("field", user))));

        let (search, entry) = match (&guard, tested) {
            (None, [only]) => {
                let cases = quote_spanned!(ours=> &#only.0);
                (TokenStream::new(), quote_spanned!(user=> #chain.arm(#number, #cases)))
            }
            _ => {
                let additions = steps.iter().zip(*tested).enumerate().map(|(index, (steps, tested))| match &guard {
                    Some(guard) => {
                        let guard = Step::peeking(steps, &found, &quote_spanned!(ours=> #guard.of_kind(#guard_kind)));
                        let opened = quote_spanned!(ours=> #found.for_guard(&#tested.0));
                        quote_spanned!(ours=> #found.add_guarded(#index, &#tested.0, #opened.guard(#guard)))
                    }
                    None => quote_spanned!(ours=> #found.add(#index, &#tested.0)),
                });
                let search = quote_spanned! {ours=>
                    let mut #found = <#private::Alternatives as ::core::default::Default>::default();
                    #(#[allow(unreachable_patterns, unused_variables)]
                    if #found.reaches(&mut #chain, &#tested.0) { #additions };)*
                };
                let lent_chain = quote_spanned!(ours=> &mut #chain);
                (search, quote_spanned!(user=> #found.enter(#lent_chain, #number)))
            }
        };
        let (bindings, attributes) = (self.bindings(arm, &steps, &found, kind), &arm.attrs);
        let lent = lent(chain, effects, &self.scope);
        let run = one_arm_in_rust(&quote_spanned!(ours=> { #bindings #lent #body }), slot, kind, chain);
        quote_spanned!(ours=> #(#attributes)* { #search if #entry { #run } };)
    }

    /// Statements that declare the variables of an arm that runs. `steps` has those of each alternative.
    fn bindings(&mut self, arm: &Arm, steps: &[Vec<Step>], found: &Ident, kind: &Ident) -> Option<TokenStream> {
        let source = Extent::of(&arm.pat);
        let ours = generated(source.first);
        let private = private(ours);
        let mut declared = Vec::<syn::PatIdent>::new();
        for variable in variables(&arm.pat) {
            if declared.iter().all(|it| it.ident != variable.ident) {
                declared.push(syn::PatIdent { subpat: None, ..variable.clone() });
            }
        }
        declared.first()?;
        let names = declared.iter().map(|it| &it.ident);
        let (tuple, mut all_rests) = (quote_spanned!(ours=> (#(#names,)*)), Vec::new());
        let values = Vec::from_iter(steps.iter().map(|steps| {
            let rests = Vec::from_iter(steps.iter().map(|_| self.fresh("rest", ours)));
            let (peeked, moved) = (Step::peeking(steps, found, &tuple), Step::moving(steps, &rests, &tuple));
            all_rests.extend(rests);
            quote_spanned! {ours=> {
                let __route = #private::Route::new(0);
                if __route.copies() { __route.copying(); __route.copied(#peeked) } else { __route.moving(); #moved }
            }}
        }));
        let value = match &values[..] {
            [only] => only.clone(),
            _ => {
                let (indices, label) = (0..values.len(), syn::Lifetime::new("'__bound", ours));
                let arguments = quote_spanned!(ours=> &#found, #kind, __each);
                let selected = source.call(quote!(::Alternatives::select), arguments);
                quote_spanned! {ours=> {
                    let mut __each = ::std::vec::Vec::new();
                    #label: {
                        #(if #found.has(#indices) {
                            let __one = #values;
                            __each.push(__one);
                            if #kind.stops() { break #label; }
                            #kind.go_on();
                        })*
                    }
                    #selected
                }}
            }
        };
        // A variable may be there only for the guard.
        let lenient = arm.guard.as_ref().map(|_| quote_spanned!(ours=> #[allow(unused_variables)]));
        let naming = declared.iter().map(|syn::PatIdent { ident, .. }| {
            let name = spelling(ident);
            Extent::of(ident).call(quote!(::name_field), quote_spanned!(ours=> &#ident, #name, 0))
        });
        Some(quote_spanned! {ours=>
            #(#[allow(unused_mut)] let mut #all_rests;)*
            #[allow(unreachable_patterns, unused_variables)]
            let __values = #value;
            #lenient
            let (#(#declared,)*) = __values;
            #(#naming;)*
        })
    }
}
