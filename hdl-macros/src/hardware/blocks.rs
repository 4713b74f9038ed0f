//! Statements: `let` names its value, and converts it to its type.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::visit_mut::VisitMut;
use syn::{Block, Expr, Item, Local, Pat, Stmt};

use super::escapes::effects;
use super::evidence::{self, block_diverges, constant_guard, diverges, is_place, is_primitive, rust_only};
use super::mutation::assigned_in;
use super::opt_out::{StripRust, claim, is_rust, take_rust};
use super::patterns::variables;
use super::rewriter::{Rewriter, Target, Usage, wrapped};
use crate::scope::{Nature, Scope};
use crate::tokens::{Extent, bare, bare_type, generated, last_word, mentions, private, text, word};
use crate::types;

impl Rewriter {
    pub fn block(&mut self, block: &mut Block, usage: &Usage) {
        self.body(block, usage, false);
    }

    /// With `is_result`, its value is that of the function.
    pub fn body(&mut self, block: &mut Block, usage: &Usage, is_result: bool) {
        let count = block.stmts.len();
        self.scoped(|this| {
            for (index, mut statement) in std::mem::take(&mut block.stmts).into_iter().enumerate() {
                // `cat! { … }` and the like are statements to the parser.
                if let Stmt::Macro(call) = statement {
                    let call_as_expr = syn::ExprMacro { attrs: call.attrs, mac: call.mac };
                    statement = Stmt::Expr(Expr::Macro(call_as_expr), call.semi_token);
                }
                let mut after = None;
                match &mut statement {
                    Stmt::Local(local) => {
                        if let Some((before, naming)) = this.local(local) {
                            block.stmts.push(verbatim(before));
                            after = Some(verbatim(naming));
                        }
                    }
                    Stmt::Expr(expr, None) if index + 1 == count && is_result && !usage.unit => this.result(expr),
                    Stmt::Expr(expr, None) if index + 1 == count => this.expr(expr, usage),
                    Stmt::Expr(expr, semicolon) => this.statement(expr, semicolon),
                    Stmt::Item(item) => this.item(item),
                    Stmt::Macro(_) => {}
                }
                block.stmts.push(statement);
                block.stmts.extend(after);
            }
        });
    }

    fn statement(&mut self, expr: &mut Expr, semicolon: &mut Option<syn::Token![;]>) {
        let guard = match &*expr {
            Expr::If(it) if block_diverges(&it.then_branch) => constant_guard(&it.cond, false, &self.scope),
            _ => None,
        };
        self.dropped(expr, &Usage { unit: semicolon.is_none(), dropped: true, ..Usage::default() });
        if matches!(expr, Expr::Verbatim(_)) {
            semicolon.get_or_insert(syn::Token![;](generated(proc_macro2::Span::call_site())));
        }
        self.guards.extend(guard);
    }

    /// For a pattern of several variables, returns a statement to put before it and one to put after.
    fn local(&mut self, local: &mut Local) -> Option<(TokenStream, TokenStream)> {
        let mut variables = Vec::new();
        self.natures(&local.pat, local.init.as_ref().map(|init| &*init.expr), &mut variables);
        let naming = if take_rust(&mut local.attrs) {
            StripRust.visit_local_mut(local);
            None
        } else {
            self.initialiser(local)
        };
        let earlier = self.scope.variables.len();
        variables.iter().for_each(|(pattern, nature)| self.declare(pattern, nature));
        if local.init.is_none() {
            self.scope.allow_assignment_after(earlier);
        }
        naming
    }

    /// Pairs each part of `pattern` with the nature of the part of `value` that it takes.
    fn natures(&self, pattern: &Pat, value: Option<&Expr>, parts: &mut Vec<(Pat, Nature)>) {
        let nature = match (pattern, value.map(bare)) {
            (Pat::Tuple(names), Some(Expr::Tuple(values))) if names.elems.len() == values.elems.len() => {
                return names.elems.iter().zip(&values.elems).for_each(|it| self.natures(it.0, Some(it.1), parts));
            }
            (_, Some(closure @ Expr::Closure(_))) => {
                // Only a `mut` variable can hold a closure that changes anything but a cell.
                let is_mut = variables(pattern).iter().any(|it| it.mutability.is_some());
                effects(closure, None, &self.scope).changed_variable(is_mut).map_or(Nature::Unknown, Nature::Assigner)
            }
            (_, Some(value)) => evidence::nature_of_value(value, &self.scope),
            (_, None) => Nature::Unknown,
        };
        parts.push((pattern.clone(), nature));
    }

    fn item(&mut self, item: &mut Item) {
        if let Item::Fn(function) = item
            && claim(&mut function.attrs)
        {
            Self::function(Scope::default(), &mut function.sig, Some(&mut function.block));
        } else if let Item::Macro(syn::ItemMacro { ident: Some(name), mac, .. }) = item
            && let Some(variable) = assigned_in(mac.tokens.clone(), &|name| self.scope.is_mutable(name))
        {
            self.scope.declare(name, Nature::Assigner(variable), false);
        }
        StripRust.visit_item_mut(item);
    }

    fn initialiser(&mut self, local: &mut Local) -> Option<(TokenStream, TokenStream)> {
        let (pattern, target) = match &mut local.pat {
            Pat::Type(typed) => {
                let sizes = types::rewrite(&mut typed.ty, &self.scope);
                (&*typed.pat, Some(Target::new((*typed.ty).clone(), &sizes)))
            }
            pattern => (&*pattern, None),
        };
        let init = local.init.as_mut()?;
        let by_reference = variables(pattern).iter().any(|variable| variable.by_ref.is_some());
        let is_rusts = target.as_ref().is_some_and(|it| evidence::nature_of_type(&it.ty) == Nature::Primitive)
            || target.as_ref().is_some_and(|it| matches!(*bare_type(&it.ty), syn::Type::Reference(_)));
        let is_nameable = !by_reference && !is_rusts && init.diverge.is_none() && self.is_worth_naming(&init.expr);
        let moves_nothing = is_place(&init.expr) && !matches!(pattern, Pat::Ident(_));
        match target.and_then(Target::if_telling).filter(|it| !by_reference && (it.has_formula || !moves_nothing)) {
            Some(target) => self.convert(&mut init.expr, &target),
            None => self.expr(&mut init.expr, &Usage::default()),
        }
        if let Some((_, otherwise)) = &mut init.diverge {
            self.expr(otherwise, &Usage::default());
        }
        match pattern {
            _ if !is_nameable => None,
            Pat::Ident(variable) if variable.subpat.is_none() => {
                *init.expr = named(quote!(::named), &variable.ident, &init.expr);
                None
            }
            _ if moves_nothing || !local.attrs.is_empty() || variables(pattern).is_empty() => None,
            _ => Some(self.name_parts(pattern)),
        }
    }

    fn name_parts(&mut self, pattern: &Pat) -> (TokenStream, TokenStream) {
        let ours = generated(Extent::of(pattern).first);
        let (private, mark) = (private(ours), self.fresh("mark", ours));
        let names = Vec::from_iter(variables(pattern).iter().map(|variable| spelling(&variable.ident)));
        let calls = variables(pattern).into_iter().zip(&names).map(|(syn::PatIdent { ident, .. }, name)| {
            Extent::of(ident).call(quote!(::name_part), quote_spanned!(ours=> #mark, &#ident, #name, 0))
        });
        let after = quote_spanned!(ours=> #(#calls;)* #private::name_context(#mark, &[#(#names),*]););
        (quote_spanned!(ours=> let #mark = #private::mark();), after)
    }

    /// Whether evaluating it may make hardware, and passing it through a function changes nothing.
    pub fn is_worth_naming(&self, value: &Expr) -> bool {
        let makes_nothing = match bare(value) {
            Expr::Path(_) | Expr::Const(_) => true,
            Expr::Field(_) => evidence::is_simple_place(value),
            Expr::Macro(call) => !matches!(&*last_word(&call.mac.path), "cat" | "vec" | "matches"),
            _ => false,
        };
        let is_rusts = is_rust(value) || is_primitive(value, &self.scope) || rust_only(value).is_some();
        !makes_nothing && !is_rusts && !diverges(value)
    }

    pub fn assignment(&mut self, assignment: &mut syn::ExprAssign) -> Option<Expr> {
        let (variable, check) = (word(&assignment.left).cloned(), self.assignment_check(assignment));
        self.expr(&mut assignment.left, &Usage::default());
        self.stored(&mut assignment.right, variable);
        let ours = generated(assignment.eq_token.span);
        check.map(|check| wrapped(ours, quote_spanned!(ours=> { #check; #assignment; })))
    }

    /// Rewrites a value that is stored in `variable`, which lends its name to any register or instance that is made.
    pub fn stored(&mut self, value: &mut Expr, variable: Option<Ident>) {
        let makes_state =
            mentions(value, &|name| name.to_string().starts_with("reg")) || matches!(bare(value), Expr::Call(_));
        let variable = variable.filter(|_| makes_state && self.is_worth_naming(value));
        self.expr(value, &Usage::default());
        if let Some(variable) = variable {
            *value = named(quote!(::assigned), &variable, value);
        }
    }
}

fn verbatim(statements: TokenStream) -> Stmt {
    Stmt::Expr(Expr::Verbatim(statements), None)
}

pub fn spelling(variable: &Ident) -> String {
    let name = text(variable);
    Some(name.trim_start_matches('_')).filter(|it| it.starts_with(char::is_alphabetic)).unwrap_or(&name).to_owned()
}

fn named(function: TokenStream, variable: &Ident, value: &Expr) -> Expr {
    let ours = generated(variable.span());
    let (private, name) = (private(ours), spelling(variable));
    Expr::Verbatim(Extent::of(variable).call(function, quote_spanned!(ours=> #private::mark(), #value, #name, 0)))
}
