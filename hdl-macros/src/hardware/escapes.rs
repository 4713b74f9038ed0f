//! Finds what a branch does that would happen whatever a signal's value, since every branch of hardware runs.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Pat, Stmt, Token};

use super::evidence::is_assignment;
use super::mutation::{alters, assigned_in, is_borrow, is_member_path, is_mutator, outer_place, overwrites, root};
use super::opt_out::{has_rust, is_rust};
use crate::scope::{Nature, Scope};
use crate::tokens::{Extent, bare, last_word, spelt, text, word};

/// Why a construct can only be ordinary Rust.
pub struct Escape {
    pub at: Extent,
    pub kind: EscapeKind,
}

pub enum EscapeKind {
    /// By this keyword or operator.
    Leaves(&'static str),
    Assigns(String),
    /// A second branch moves this variable.
    Moves(String),
    /// It is a `while`.
    Repeats,
    /// Its value is not hardware.
    Chooses,
    /// Its value goes where a type is declared that is not hardware.
    Gives,
}

/// What one branch does to its surroundings.
#[derive(Default)]
pub struct Effects {
    pub escape: Option<Escape>,
    /// The outer places that it borrows mutably.
    pub borrows: Vec<Expr>,
    /// The outer variables that it borrows again, if they are `&mut`s.
    pub reborrows: Vec<Expr>,
    /// The outer places that it changes, if they are collections.
    pub alterations: Vec<Expr>,
    /// The outer variables that it surely moves.
    pub moves: Vec<Ident>,
}

impl Effects {
    /// An outer variable that it assigns to. With `borrows_count`, also one that it borrows mutably or alters.
    pub fn changed_variable(self, borrows_count: bool) -> Option<String> {
        match self.escape {
            Some(Escape { kind: EscapeKind::Assigns(name), .. }) => Some(name),
            _ => self.borrows.iter().chain(&self.alterations).find_map(root).filter(|_| borrows_count).map(text),
        }
    }
}

/// `bound` is a pattern whose variables belong to the branch.
pub fn effects(branch: &Expr, bound: Option<&Pat>, scope: &Scope) -> Effects {
    let mut finder = Finder { scope, found: Effects::default(), inner: Vec::new(), targets: Vec::new(), closures: 0 };
    if let Some(pattern) = bound {
        finder.declare(pattern, None);
    }
    finder.visit_expr(branch);
    finder.found
}

/// The first escape of any branch, or else a variable that two of them move.
pub fn first_escape(branches: &mut [Effects]) -> Option<Escape> {
    branches.iter_mut().find_map(|branch| branch.escape.take()).or_else(|| {
        let moved_before = |(index, branch): (usize, &Effects)| {
            branch.moves.iter().find(|name| branches[..index].iter().any(|it| it.moves.contains(name))).cloned()
        };
        let name = branches.iter().enumerate().find_map(moved_before)?;
        Some(Escape { at: Extent::of(&name), kind: EscapeKind::Moves(text(&name)) })
    })
}

struct Finder<'a> {
    scope: &'a Scope,
    found: Effects,
    /// The variables declared inside, and whether a write through each stays inside.
    inner: Vec<(Ident, bool)>,
    /// The loops and labelled blocks inside: each one's label, and whether a bare `break` goes to it.
    targets: Vec<(Option<Ident>, bool)>,
    closures: usize,
}

impl Finder<'_> {
    fn report(&mut self, at: &impl ToTokens, kind: EscapeKind) {
        self.found.escape.get_or_insert_with(|| Escape { at: Extent::of(at), kind });
    }

    fn stays_inside(&self, name: &Ident) -> Option<bool> {
        self.inner.iter().rfind(|it| it.0 == *name).map(|it| it.1)
    }

    fn declare(&mut self, pattern: &Pat, source: Option<&Expr>) {
        let from_inside = source.and_then(root).is_some_and(|name| self.stays_inside(name) == Some(true));
        let borrows = source.is_some_and(|source| is_borrow(source, self.scope));
        for variable in super::patterns::variables(pattern) {
            let owns = variable.mutability.is_some() && variable.by_ref.is_none() && !borrows;
            self.inner.push((variable.ident.clone(), owns || from_inside));
        }
    }

    fn scoped(&mut self, work: impl FnOnce(&mut Self)) {
        let (inner, targets) = (self.inner.len(), self.targets.len());
        work(self);
        self.inner.truncate(inner);
        self.targets.truncate(targets);
    }

    fn write(&mut self, place: &Expr, whole: &Expr) {
        match bare(place) {
            Expr::Infer(_) | Expr::Range(_) => {}
            Expr::Tuple(tuple) => tuple.elems.iter().for_each(|place| self.write(place, whole)),
            Expr::Array(array) => array.elems.iter().for_each(|place| self.write(place, whole)),
            Expr::Struct(value) => value.fields.iter().for_each(|field| self.write(&field.expr, whole)),
            // Rust refuses it in any case, and `assignment_check` says why.
            _ if is_member_path(place) && root(place).is_some_and(|name| self.is_shared_self(name)) => {}
            _ => match (root(place), root(place).and_then(|name| self.stays_inside(name))) {
                (_, Some(inside)) if inside || word(place).is_some() => {}
                (name, _) => self.report(whole, EscapeKind::Assigns(name.map_or("this place".into(), text))),
            },
        }
    }

    fn is_shared_self(&self, name: &Ident) -> bool {
        self.scope.variable(name) == Some(&Nature::SharedSelf)
    }

    fn jump(&mut self, expr: &Expr, label: Option<&syn::Lifetime>, keyword: &'static str) {
        let is_inside = self.targets.iter().any(|(own, is_loop)| match label {
            Some(label) => own.as_ref() == Some(&label.ident),
            None => *is_loop,
        });
        if !is_inside {
            self.report(expr, EscapeKind::Leaves(keyword));
        }
    }

    fn outer(&self, expr: &Expr) -> Option<&Nature> {
        word(expr).filter(|name| self.stays_inside(name).is_none()).and_then(|name| self.scope.variable(name))
    }

    fn call(&mut self, call: &syn::ExprCall, whole: &Expr) {
        if let Expr::Path(callee) = bare(&call.func)
            && matches!(&*last_word(&callee.path), "swap" | "replace" | "take")
        {
            for argument in &call.args {
                if matches!(bare(argument), Expr::Reference(it) if it.mutability.is_some()) {
                    self.write(argument, whole);
                }
            }
        }
        self.pass(&call.args);
    }

    fn method_call(&mut self, call: &syn::ExprMethodCall, is_statement: bool, whole: &Expr) {
        let name = text(&call.method);
        let outer = root(&call.receiver).filter(|variable| self.stays_inside(variable).is_none());
        if let Some(variable) = outer {
            if overwrites(call, is_statement, self.scope) {
                self.report(whole, EscapeKind::Assigns(text(variable)));
            } else if is_mutator(&name, is_statement) && is_member_path(&call.receiver) {
                self.reborrow(variable);
            }
        }
        if name.starts_with("into") {
            self.moved([&*call.receiver]);
        } else if name.ends_with("_mut") {
            self.borrow(&call.receiver);
        } else if alters(call, self.scope) {
            let place = self.outer_place(&call.receiver, &self.found.alterations);
            self.found.alterations.extend(place);
        }
        self.pass(&call.args);
    }

    /// A `&mut` that is passed on is borrowed again, without a sign of it.
    fn pass(&mut self, arguments: &Punctuated<Expr, Token![,]>) {
        self.moved(arguments);
        for argument in arguments {
            if self.outer(argument) == Some(&Nature::Borrow) {
                self.borrow(argument);
            } else if let Some(variable) = word(argument) {
                self.reborrow(variable);
            }
        }
    }

    fn reborrow(&mut self, variable: &Ident) {
        let is_outer = self.stays_inside(variable).is_none();
        if is_outer
            && self.scope.may_be_borrow(variable)
            && self.found.reborrows.iter().all(|it| word(it) != Some(variable))
        {
            self.found.reborrows.push(syn::parse_quote!(#variable));
        }
    }

    fn borrow(&mut self, place: &Expr) {
        let place = self.outer_place(place, &self.found.borrows);
        self.found.borrows.extend(place);
    }

    /// The part of `place` that is from outside, unless it is `known`.
    fn outer_place(&self, place: &Expr, known: &[Expr]) -> Option<Expr> {
        let place = outer_place(place, &|name| self.stays_inside(name).is_some(), self.scope)?;
        known.iter().all(|known| spelt(known) != spelt(&place)).then_some(place)
    }

    fn moved<'e>(&mut self, values: impl IntoIterator<Item = &'e Expr>) {
        for value in values {
            if self.outer(value) == Some(&Nature::Owner) {
                self.found.moves.extend(word(value).cloned());
            }
        }
    }

    fn in_loop(&mut self, label: Option<&syn::Label>, is_loop: bool, work: impl FnOnce(&mut Self)) {
        self.scoped(|this| {
            this.targets.push((label.map(|label| label.name.ident.clone()), is_loop));
            work(this);
        });
    }
}

impl Visit<'_> for Finder<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        if is_rust(expr) {
            return;
        }
        match expr {
            Expr::Return(_) if self.closures == 0 => self.report(expr, EscapeKind::Leaves("return")),
            Expr::Try(it) if self.closures == 0 => self.report(&it.question_token, EscapeKind::Leaves("?")),
            Expr::Break(it) => self.jump(expr, it.label.as_ref(), "break"),
            Expr::Continue(it) => self.jump(expr, it.label.as_ref(), "continue"),
            Expr::Assign(it) => self.write(&it.left, expr),
            Expr::Binary(it) if is_assignment(it.op) => self.write(&it.left, expr),
            Expr::Call(call) => self.call(call, expr),
            Expr::MethodCall(call) => self.method_call(call, false, expr),
            Expr::Reference(it) if it.mutability.is_some() => self.borrow(&it.expr),
            Expr::Path(_) => {
                if let Some(Nature::Assigner(name)) = self.outer(expr) {
                    self.report(expr, EscapeKind::Assigns(name.clone()));
                }
            }
            Expr::Let(it) => {
                self.visit_expr(&it.expr);
                return self.declare(&it.pat, Some(&it.expr));
            }
            Expr::ForLoop(it) => {
                self.visit_expr(&it.expr);
                self.moved([&*it.expr]);
                return self.in_loop(it.label.as_ref(), true, |this| {
                    this.declare(&it.pat, Some(&it.expr));
                    this.visit_block(&it.body);
                });
            }
            Expr::While(it) => return self.in_loop(it.label.as_ref(), true, |this| visit::visit_expr_while(this, it)),
            Expr::Loop(it) => return self.in_loop(it.label.as_ref(), true, |this| this.visit_block(&it.body)),
            Expr::Block(it) => return self.in_loop(it.label.as_ref(), false, |this| this.visit_block(&it.block)),
            Expr::If(it) => {
                self.scoped(|this| {
                    this.visit_expr(&it.cond);
                    this.visit_block(&it.then_branch);
                });
                return it.else_branch.iter().for_each(|it| self.visit_expr(&it.1));
            }
            Expr::Match(it) => {
                self.visit_expr(&it.expr);
                return it.arms.iter().for_each(|arm| {
                    self.scoped(|this| {
                        this.declare(&arm.pat, Some(&it.expr));
                        visit::visit_arm(this, arm);
                    });
                });
            }
            Expr::Closure(_) | Expr::Async(_) => {
                self.closures += 1;
                self.scoped(|this| {
                    if let Expr::Closure(closure) = expr {
                        closure.inputs.iter().for_each(|input| this.declare(input, None));
                    }
                    visit::visit_expr(this, expr);
                });
                self.closures -= 1;
                return;
            }
            _ => {}
        }
        visit::visit_expr(self, expr);
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.scoped(|this| {
            visit::visit_block(this, block);
            this.moved(super::evidence::tail(block));
        });
    }

    fn visit_local(&mut self, local: &syn::Local) {
        if !has_rust(&local.attrs) {
            visit::visit_local(self, local);
        }
        self.declare(&local.pat, local.init.as_ref().map(|init| &*init.expr));
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Macro(call) if has_rust(&call.attrs) => return,
            Stmt::Expr(whole @ Expr::MethodCall(call), Some(_)) if !is_rust(whole) => {
                self.method_call(call, true, whole)
            }
            _ => {}
        }
        visit::visit_stmt(self, statement);
    }

    /// The arguments of a macro are read as expressions or as statements, and failing that as tokens.
    fn visit_macro(&mut self, call: &syn::Macro) {
        if let Some(Nature::Assigner(name)) = call.path.get_ident().and_then(|name| self.scope.variable(name)) {
            self.report(call, EscapeKind::Assigns(name.clone()));
        } else if let Ok(arguments) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) {
            let mut has_format = false;
            for argument in &arguments {
                match argument {
                    // `name = value` after a format string is no assignment.
                    Expr::Assign(named) if has_format => self.visit_expr(&named.right),
                    _ => self.visit_expr(argument),
                }
                has_format |= matches!(bare(argument), Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(_), .. }));
            }
        } else if let Ok(statements) = call.parse_body_with(syn::Block::parse_within) {
            self.scoped(|this| statements.iter().for_each(|statement| this.visit_stmt(statement)));
        } else {
            let is_outer = |name: &Ident| self.stays_inside(name).is_none() && self.scope.is_mutable(name);
            if let Some(name) = assigned_in(call.tokens.clone(), &is_outer) {
                self.report(call, EscapeKind::Assigns(name));
            }
        }
    }

    fn visit_item(&mut self, _: &syn::Item) {}
}
