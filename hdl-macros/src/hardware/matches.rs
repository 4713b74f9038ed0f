//! `match`. All patterns are tested first, so the scrutinee is not borrowed while the arms run.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Arm, Expr, ExprMatch};

use super::arms::{Slot, arm, arm_usage, grouped, lent, obstacle};
use super::destructuring::Destructuring;
use super::escapes::{Effects, Escape, effects};
use super::evidence::{diverges, has_let, is_place, is_primitive, is_unit};
use super::native::demand_rust;
use super::patterns::{Column, Pattern, binds_by_value, hint, only_variables, variables};
use super::rewriter::{Rewriter, Usage, wrapped};
use crate::formula::Formula;
use crate::scope::Nature;
use crate::tokens::{Extent, bare, generated, private};

/// How a `match` was written.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Match,
    /// Its last arm is the `else`, which runs after the scrutinee's temporaries are dropped.
    IfLet,
}

/// A `match` whose patterns a signal can have.
struct Table {
    patterns: Vec<Pattern>,
    columns: Vec<Column>,
    /// A variable for each column.
    testers: Vec<Ident>,
}

/// Gives the code for the `Kind` of the patterns, from that for a reference to the scrutinee.
type KindOf<'a> = &'a dyn Fn(&TokenStream) -> TokenStream;

impl Rewriter {
    pub fn arms(&mut self, it: &mut ExprMatch, usage: &Usage, form: Form) -> Option<Expr> {
        let values = Vec::from_iter(it.arms.iter().map(|arm| &*arm.body));
        let unit = usage.unit || values.iter().any(|value| is_unit(value));
        let branch = usage.of_rust_branch(unit);
        if values.iter().all(|value| diverges(value)) {
            return self.rust_arms(it, None, &branch);
        }
        if let Some(patterns) = Destructuring::of(it) {
            let mut effects = Vec::from_iter(it.arms.iter().map(|arm| self.arm_effects(arm)));
            let Some(obstacle) = obstacle(&mut effects, &values, unit, usage.plain) else {
                let usage = Usage { unit, ..usage.clone() };
                return Some(self.destructuring_arms(it, &patterns, &effects, &usage, form == Form::IfLet));
            };
            return self.rust_arms(it, Some((Some(&|whole| patterns.kind(whole)), &obstacle)), &branch);
        }
        let Some(table) = self.table(it) else { return self.rust_arms(it, None, &branch) };
        let mut effects = Vec::from_iter(it.arms.iter().map(|arm| self.arm_effects(arm)));
        let guards = Vec::from_iter(it.arms.iter().filter_map(|arm| Some(&*arm.guard.as_ref()?.1)));
        let is_plain = guards.iter().chain([&&*it.expr]).all(|part| is_primitive(part, &self.scope));
        match obstacle(&mut effects, &values, unit, usage.plain) {
            Some(obstacle) => {
                let kind_of = |whole: &TokenStream| {
                    let (testers, kind) = (table.testers(whole), table.kind());
                    quote_spanned!(generated(Extent::of(whole).first)=> { #testers #kind })
                };
                let kind_of = Some(&kind_of as KindOf).filter(|_| !table.columns.is_empty());
                self.rust_arms(it, Some((kind_of, &obstacle)).filter(|_| !is_plain), &branch)
            }
            None if is_plain && unit => self.rust_arms(it, None, &branch),
            None => Some(self.hardware_arms(it, &table, &effects, &Usage { unit, ..usage.clone() }, is_plain, form)),
        }
    }

    /// A guard runs whatever the signal's value, as the body does.
    fn arm_effects(&self, arm: &Arm) -> Effects {
        let mut all = effects(&arm.body, Some(&arm.pat), &self.scope);
        if let Some((_, guard)) = &arm.guard {
            let own = effects(guard, Some(&arm.pat), &self.scope);
            all.escape = all.escape.or(own.escape);
            all.borrows.extend(own.borrows);
            all.reborrows.extend(own.reborrows);
            all.alterations.extend(own.alterations);
        }
        all
    }

    fn table(&mut self, it: &ExprMatch) -> Option<Table> {
        let suits = |arm: &Arm| {
            binds_by_value(&arm.pat, &it.expr)
                && arm.attrs.iter().all(|attribute| !attribute.path().is_ident("cfg"))
                && arm.guard.as_ref().is_none_or(|guard| !has_let(&guard.1))
        };
        let patterns = it.arms.iter().map(|arm| Pattern::parse(&arm.pat, &[]).filter(|_| suits(arm)));
        let patterns = patterns.collect::<Option<Vec<_>>>()?;
        let columns = BTreeSet::from_iter(patterns.iter().flat_map(Pattern::tests).map(|test| test.0.clone()));
        let columns = Vec::from_iter(columns);
        let nested = columns.windows(2).any(|pair| pair[1].starts_with(&pair[0]));
        let chooses = !columns.is_empty() || it.arms.iter().any(|arm| arm.guard.is_some());
        let testers = columns.iter().map(|_| self.fresh("tester", it.match_token.span)).collect();
        (chooses && !nested).then_some(Table { patterns, columns, testers })
    }

    /// The conditions on constants under which each arm runs.
    fn arm_guards(&self, it: &ExprMatch) -> Vec<Option<TokenStream>> {
        let formula = Formula::parse(&it.expr, &self.scope);
        let is_number =
            |arm: &Arm| matches!(arm.pat, syn::Pat::Lit(_) | syn::Pat::Range(_) | syn::Pat::Or(_) | syn::Pat::Wild(_));
        let known = formula.is_evidently_constant() && it.arms.iter().all(|arm| arm.guard.is_none() && is_number(arm));
        let parsed = it.arms.iter().all(|arm| Pattern::parse(&arm.pat, &[]).is_some());
        let ours = generated(it.match_token.span);
        let guard = |own: usize| {
            let scrutinee = formula.to_constant(false);
            let arms = it.arms.iter().enumerate().map(|(number, Arm { pat, .. })| {
                let runs = number == own;
                quote_spanned!(ours=> #pat => #runs,)
            });
            quote_spanned!(ours=> (match #scrutinee { #(#arms)* }))
        };
        (0..it.arms.len()).map(|own| (known && parsed).then(|| guard(own))).collect()
    }

    fn rust_arms(
        &mut self,
        it: &mut ExprMatch,
        refusal: Option<(Option<KindOf>, &Escape)>,
        usage: &Usage,
    ) -> Option<Expr> {
        let (source, guards, is_place) = (Extent::of(&it.expr), self.arm_guards(it), is_place(&it.expr));
        self.expr(&mut it.expr, &Usage::default());
        for (arm, guard) in it.arms.iter_mut().zip(guards) {
            self.scoped(|this| {
                this.declare(&arm.pat, &Nature::Unknown);
                this.guards.extend(guard);
                if let Some((_, guard)) = &mut arm.guard {
                    this.rust_condition(guard, refusal.map(|it| it.1), "`match`");
                }
                this.expr(&mut arm.body, usage);
                arm.comma.get_or_insert_default();
            });
        }
        let (Some(kind_of), escape) = refusal? else { return None };
        let ours = generated(source.first);
        let (private, whole, scrutinee) = (private(ours), self.fresh("whole", ours), &it.expr);
        let binds = it.arms.iter().any(|arm| !variables(&arm.pat).is_empty());
        if is_place && binds {
            let (kind, passed) = (kind_of(&quote!(#whole)), self.fresh("kind", ours));
            let demand = demand_rust(quote!(#passed), quote_spanned!(ours=> ()), escape, "`match`", source);
            let check = quote_spanned! {ours=>
                if false {
                    let #whole = &(#scrutinee);
                    let #passed = #kind;
                    #demand;
                    #private::unreachable()
                }
            };
            return Some(wrapped(ours, quote_spanned!(ours=> { #check #it })));
        }
        // A signal that passes through the demand loses its type, so the patterns give no second error.
        let (borrow, follow) = is_place.then(|| (quote_spanned!(ours=> &), quote_spanned!(ours=> *))).unzip();
        let kind = kind_of(&if is_place { quote!(#whole) } else { quote_spanned!(ours=> &#whole) });
        let passed = self.fresh("kind", ours);
        let demand = demand_rust(quote!(#passed), quote!(#whole), escape, "`match`", source);
        let checked = quote_spanned!(ours=> { let #passed = #kind; #demand });
        *it.expr = wrapped(ours, quote_spanned!(ours=> #follow match #borrow (#scrutinee) { #whole => #checked }));
        None
    }

    fn hardware_arms(
        &mut self,
        it: &ExprMatch,
        table: &Table,
        effects: &[Effects],
        usage: &Usage,
        is_plain: bool,
        form: Form,
    ) -> Expr {
        let (user, source) = (it.match_token.span, Extent::of(bare(&it.expr)));
        let ours = generated(user);
        let private = private(ours);
        let [whole, chain, kind, held] = ["whole", "chain", "kind", "held"].map(|name| self.fresh(name, user));
        let binds = it.arms.iter().any(|arm| !variables(&arm.pat).is_empty());
        let scrutinee = self.argument(&it.expr, &Usage::default());
        let scrutinee = if binds { quote_spanned!(ours=> (#scrutinee)) } else { quote_spanned!(ours=> &(#scrutinee)) };
        let cases = Vec::from_iter(it.arms.iter().map(|_| self.fresh("cases", user)));
        let tester = |column: &Column| table.testers[table.columns.partition_point(|it| it < column)].clone();
        let tests = table.patterns.iter().map(|pattern| pattern.cases(&tester));
        let hold = binds.then(|| quote_spanned!(ours=> let mut #held = #private::Held::new(#whole);));

        let arm_usage = arm_usage(usage, usage.unit, &kind.to_token_stream());
        let (mut slots, mut arms) = (Vec::new(), Vec::new());
        for (number, (each, constant)) in it.arms.iter().zip(self.arm_guards(it)).enumerate() {
            let (guard, body) = self.scoped(|this| {
                this.declare(&each.pat, &Nature::Unknown);
                this.guards.extend(constant);
                (each.guard.as_ref().map(|guard| this.test(&guard.1)), this.argument(&each.body, &arm_usage))
            });
            let slot =
                (!usage.unit && !diverges(&each.body)).then(|| Slot::new(number, self.fresh("arm", user), &each.body));
            let names = Names {
                chain: &chain,
                kind: &kind,
                held: &held,
                cases: &cases[number],
                guard: self.fresh("guard", user),
            };
            let lent = lent(&chain, &effects[number], &self.scope);
            arms.push(names.arm(each, number, guard, (&lent, &body), slot.as_ref()));
            slots.extend(slot);
        }
        let value = self.joined(&kind.to_token_stream(), &chain, &slots, !is_plain);
        let start = source.call(quote!(::Chain::start), TokenStream::new());
        let testers = table.testers(&if binds { quote_spanned!(ours=> (&#whole)) } else { quote!(#whole) });
        let (own_kind, exhaustive) = (table.kind(), table.exhaustiveness(it, source));
        let tests = cases.iter().zip(tests).map(|(cases, test)| {
            (
                quote_spanned!(ours=> #[allow(overflowing_literals, unreachable_patterns)] let #cases = #test;),
                Some(cases),
            )
        });
        let tests = grouped(tests.collect(), false);
        let setup = quote_spanned! {ours=>
            #testers
            #exhaustive
            let #kind = #own_kind;
            #tests
            #hold
            let mut #chain = #start;
        };
        let end = quote_spanned!(ours=> #chain.close_exhaustive(); #value);
        let code = match (form, &arms[..]) {
            (Form::IfLet, [then, otherwise]) => {
                let (rest, slot) = (&cases[1], slots.iter().find(|slot| slot.number == 0).map(|slot| &slot.variable));
                quote_spanned! {ours=> {
                    let (mut #chain, #kind, #rest, #slot) = match #scrutinee {
                        #whole => { #setup #then (#chain, #kind, #rest, #slot) }
                    };
                    #otherwise
                    #end
                }}
            }
            _ => {
                let slot =
                    |number| slots.binary_search_by_key(&number, |it| it.number).ok().map(|at| &slots[at].variable);
                let arms = grouped(arms.into_iter().zip((0..).map(slot)).collect(), false);
                quote_spanned!(ours=> match #scrutinee { #whole => { #setup #arms #end } })
            }
        };
        wrapped(user, code)
    }
}

/// The variables that one arm's code uses.
struct Names<'a> {
    chain: &'a Ident,
    kind: &'a Ident,
    held: &'a Ident,
    cases: &'a Ident,
    /// The kind of its guard.
    guard: Ident,
}

impl Names<'_> {
    fn arm(
        &self,
        source: &Arm,
        number: usize,
        guard: Option<TokenStream>,
        (lent, body): (&TokenStream, &Expr),
        slot: Option<&Slot>,
    ) -> TokenStream {
        let Self { chain, kind, held, cases, guard: guard_kind } = self;
        let user = Extent::of(&source.pat).first;
        let ours = generated(user);
        let (private, slot, borrowed) =
            (private(ours), slot.map(|slot| &slot.variable), quote_spanned!(ours=> &#cases));
        let entry = match &guard {
            Some(guard) => {
                let opened = Extent::of(&source.pat).call(quote!(::Chain::for_guard), borrowed.clone());
                quote_spanned!(user=> #chain.guarded_arm(#number, #borrowed, #opened.guard(#guard.of_kind(#guard_kind))))
            }
            None => quote_spanned!(user=> #chain.arm(#number, #borrowed)),
        };
        let reaches = quote_spanned!(ours=> #chain.reaches(#borrowed));
        let statement = if variables(&source.pat).is_empty() {
            arm(
                &if guard.is_some() { quote_spanned!(ours=> #reaches && #entry) } else { entry },
                lent,
                body,
                slot,
                user,
            )
        } else {
            let (some, none) = (
                quote_spanned!(ours=> ::core::option::Option::Some),
                quote_spanned!(ours=> ::core::option::Option::None),
            );
            let (store, ran, skipped) = match slot {
                Some(slot) => (
                    quote_spanned!(ours=> #[allow(unreachable_code)] let #slot =),
                    quote_spanned!(ours=> #some(#body)),
                    none,
                ),
                None => (TokenStream::new(), quote!(#body), TokenStream::new()),
            };
            let pattern = only_variables(&source.pat);
            quote_spanned! {ours=>
                #store if #reaches {
                    match #held.take() {
                        #some(#pattern) if #entry => { #lent #ran }
                        other => { #held.put_back(other); #skipped }
                    }
                } else { #skipped };
            }
        };
        let attributes = &source.attrs;
        match guard {
            Some(_) => quote_spanned! {ours=>
                let #guard_kind = #private::Kind::OPEN;
                #(#attributes)* #statement
                let #kind = #kind.or(#guard_kind);
            },
            None => quote!(#(#attributes)* #statement),
        }
    }
}

impl Table {
    /// Statements that make the testers, from a reference to the scrutinee.
    fn testers(&self, whole: &impl ToTokens) -> TokenStream {
        let statements = self.columns.iter().zip(&self.testers).map(|(column, tester)| {
            let (ours, members) = (tester.span(), column.iter().map(|&index| syn::Index::from(index)));
            let private = private(ours);
            quote_spanned!(ours=> let #tester = #private::Subject(&(*#whole) #(.#members)*).subject();)
        });
        statements.collect()
    }

    fn kind(&self) -> TokenStream {
        let (ours, testers) = (generated(proc_macro2::Span::call_site()), &self.testers);
        let private = private(ours);
        quote_spanned!(ours=> #private::Kind::<#private::Plain>::OPEN #(.or(#testers.kind()))*)
    }

    /// A copy of the patterns that never runs, for rustc to check.
    fn exhaustiveness(&self, it: &ExprMatch, source: Extent) -> Option<TokenStream> {
        let tests = Vec::from_iter(self.patterns.iter().flat_map(Pattern::tests));
        let has_numbers = tests.iter().any(|test| test.1.may_be_number());
        let is_total = |(arm, pattern): (&Arm, &Pattern)| arm.guard.is_none() && pattern.tests().is_empty();
        if has_numbers && it.arms.iter().zip(&self.patterns).any(is_total) {
            return None;
        }
        let ours = generated(source.first);
        let testers = &self.testers;
        let views = self.columns.iter().zip(testers).map(|(column, tester)| {
            let own = || tests.iter().filter(|it| it.0 == column).map(|it| it.1);
            let hint = hint(own().any(|test| test.is_typed));
            match own().any(|test| test.may_be_number()) {
                true => quote_spanned!(ours=> #tester.view(#hint)),
                false => quote_spanned!(ours=> #tester.any_variant()),
            }
        });
        let views = source.call(quote!(::itself), quote_spanned!(ours=> (#(#views),*)));
        let (scrutinee, ignored) = match has_numbers {
            true => (quote_spanned!(ours=> ((#(#testers.void(),)*), #views)), Some(quote_spanned!(ours=> _,))),
            false => (views, None),
        };
        let arms = it.arms.iter().zip(&self.patterns).map(|(arm, pattern)| {
            let own = Extent::of(&arm.pat).first;
            let rows = pattern.flattened(&self.columns).into_iter().map(|row| {
                let cells = row.into_iter().map(|cell| cell.unwrap_or(quote_spanned!(own=> _)));
                if ignored.is_none() && self.columns.len() == 1 {
                    quote!(#(#cells)*)
                } else {
                    quote_spanned!(ours=> (#ignored (#(#cells),*)))
                }
            });
            let (guard, attributes) = (arm.guard.as_ref().map(|_| quote_spanned!(ours=> if true)), &arm.attrs);
            quote_spanned!(ours=> #(#attributes)* #(#rows)|* #guard => {})
        });
        let lenient = has_numbers.then(|| quote_spanned!(ours=> #[allow(overflowing_literals, unreachable_code)]));
        Some(quote_spanned!(ours=> #lenient if false { match #scrutinee { #(#arms)* } };))
    }
}
