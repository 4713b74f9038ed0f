//! Sends each expression to the part that rewrites it.

use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprClosure, ReturnType};

use super::escapes::{Escape, EscapeKind};
use super::evidence::nature_of_type;
use super::integers::{is_at_risk, is_open};
use super::matches::Form;
use super::opt_out::{StripRust, attributes_mut, is_rust};
use super::patterns::variables;
use super::rewriter::{Rewriter, Target, Usage, wrapped};
use crate::scope::Nature;
use crate::tokens::{Extent, bare, generated};
use crate::types;

impl Rewriter {
    pub fn expr(&mut self, expr: &mut Expr, usage: &Usage) {
        if is_rust(expr) {
            StripRust.visit_expr_mut(expr);
            // The parentheses were there only to carry the attribute.
            if let Expr::Paren(parentheses) = expr {
                parentheses.paren_token = syn::token::Paren(generated(parentheses.paren_token.span.join()));
            }
            return;
        }
        let attributes = attributes_mut(expr).map(std::mem::take).unwrap_or_default();
        if !self.integer(expr, usage) {
            self.dispatch(expr, usage);
        }
        match attributes_mut(expr) {
            Some(own) => *own = attributes,
            None if attributes.is_empty() => {}
            None => *expr = Expr::Verbatim(quote!(#(#attributes)* #expr)),
        }
    }

    /// Rewrites an expression that will be an argument, where the user's parentheses or braces would raise a warning.
    pub fn argument(&mut self, expr: &Expr, usage: &Usage) -> Expr {
        let mut expr = bare(expr).clone();
        if let Expr::Block(syn::ExprBlock { block, .. }) = &mut expr {
            block.brace_token = syn::token::Brace(generated(block.brace_token.span.join()));
        }
        self.expr(&mut expr, usage);
        expr
    }

    fn dispatch(&mut self, expr: &mut Expr, usage: &Usage) {
        let member = Usage { kind: usage.kind.clone(), eager: usage.eager, ..Usage::default() };
        let rewritten = match expr {
            Expr::If(it) => self.branches(it, usage),
            Expr::Match(it) => self.arms(it, usage, Form::Match),
            Expr::Binary(it) => self.binary(it),
            Expr::Cast(it) => self.cast(it),
            Expr::Call(it) => self.call(it),
            Expr::MethodCall(it) => self.method_call(it, usage),
            Expr::Index(it) => return self.index(it),
            Expr::Macro(it) => self.macro_call(&mut it.mac, usage),
            Expr::Repeat(it) => self.repeat(it, &member),
            Expr::Struct(it) => return self.struct_literal(it),
            Expr::Reference(it) if it.mutability.is_none() => return self.borrowed(&mut it.expr),
            Expr::Assign(it) => self.assignment(it),
            Expr::Paren(it) => {
                self.expr(&mut it.expr, usage);
                // What was rewritten needs the parentheses no more, and rustc would say so.
                matches!(*it.expr, Expr::Verbatim(_)).then(|| wrapped(Extent::of(it).first, it.expr.to_token_stream()))
            }
            Expr::Group(it) => return self.expr(&mut it.expr, usage),
            Expr::Block(it) if it.label.is_none() => return self.block(&mut it.block, usage),
            Expr::Tuple(it) => return it.elems.iter_mut().for_each(|it| self.expr(it, &member)),
            Expr::Array(it) if it.elems.iter().all(is_open) => {
                let member = Usage { eager: member.eager || it.elems.iter().any(is_at_risk), ..member };
                return it.elems.iter_mut().for_each(|it| self.expr(it, &member));
            }
            Expr::Return(it) => return it.expr.iter_mut().for_each(|it| self.result(it)),
            Expr::Closure(it) => return self.closure(it),
            Expr::ForLoop(it) => return self.for_loop(it),
            Expr::While(it) => {
                return self.scoped(|this| {
                    let escape = Escape { at: Extent::of(&it.while_token), kind: EscapeKind::Repeats };
                    this.rust_condition(&mut it.cond, Some(&escape), "`while`");
                    this.block(&mut it.body, &Usage::unit());
                });
            }
            Expr::Loop(it) => return self.block(&mut it.body, &Usage::unit()),
            Expr::Let(it) => {
                self.expr(&mut it.expr, &Usage::default());
                return self.declare(&it.pat, &Nature::Unknown);
            }
            Expr::Async(it) => {
                let outer = self.result.take();
                self.block(&mut it.block, &Usage::default());
                self.result = outer;
                return;
            }
            Expr::Path(it) => return drop(types::rewrite_path(it, &self.scope)),
            Expr::Const(_) => None,
            _ => return visit_mut::visit_expr_mut(self, expr),
        };
        if let Some(rewritten) = rewritten {
            *expr = rewritten;
        }
    }

    /// `nature` is that of the whole value, so it counts only for a pattern that is one variable.
    pub fn declare(&mut self, pattern: &syn::Pat, nature: &Nature) {
        match pattern {
            syn::Pat::Type(typed) => self.declare(&typed.pat, &nature_of_type(&typed.ty)),
            syn::Pat::Ident(it) if it.by_ref.is_none() && variables(pattern).len() == 1 && it.subpat.is_none() => {
                self.scope.declare(&it.ident, nature.clone(), it.mutability.is_some());
            }
            _ => {
                for it in variables(pattern) {
                    self.scope.declare(&it.ident, Nature::Unknown, it.mutability.is_some());
                }
            }
        }
    }

    fn for_loop(&mut self, it: &mut syn::ExprForLoop) {
        let nature = if matches!(bare(&it.expr), Expr::Range(_)) { Nature::Primitive } else { Nature::Unknown };
        let counts = matches!(bare(&it.expr), Expr::MethodCall(call) if call.method == "enumerate");
        self.expr(&mut it.expr, &Usage::default());
        self.scoped(|this| {
            this.declare(&it.pat, &nature);
            if let (true, syn::Pat::Tuple(pair)) = (counts, &*it.pat) {
                pair.elems.iter().take(1).for_each(|index| this.declare(index, &Nature::Primitive));
            }
            this.block(&mut it.body, &Usage::unit());
        });
    }

    fn closure(&mut self, closure: &mut ExprClosure) {
        let outer_start = self.closure_start.replace(self.scope.variables.len());
        self.scoped(|this| {
            for input in &mut closure.inputs {
                this.declare(input, &Nature::Unknown);
                if let syn::Pat::Type(typed) = input {
                    types::rewrite(&mut typed.ty, &this.scope);
                }
            }
            let target = match &mut closure.output {
                ReturnType::Type(_, ty) => {
                    let sizes = types::rewrite(ty, &this.scope);
                    Target::new((**ty).clone(), &sizes).if_telling()
                }
                ReturnType::Default => None,
            };
            let outer = std::mem::replace(&mut this.result, target);
            this.result(&mut closure.body);
            if this.result.is_some() {
                let body = &closure.body;
                *closure.body = Expr::Verbatim(quote_spanned!(generated(closure.or1_token.span)=> { #body }));
            }
            this.result = outer;
        });
        self.closure_start = outer_start;
    }
}

/// Walks the expressions that have no hardware meaning of their own.
impl VisitMut for Rewriter {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.expr(expr, &Usage::default());
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.block(block, &Usage::default());
    }

    fn visit_attribute_mut(&mut self, _: &mut syn::Attribute) {}
}
