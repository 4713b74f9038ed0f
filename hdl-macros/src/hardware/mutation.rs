//! The ways of changing a variable that are not spelt `=` in plain sight.

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};
use syn::{Expr, ExprMethodCall, UnOp, parse_quote_spanned};

use super::evidence::is_inert;
use crate::scope::{Nature, Scope};
use crate::tokens::{bare, mentions, text, word};

/// The variable that a place, or a borrow from a method, comes from.
pub fn root(expr: &Expr) -> Option<&Ident> {
    match bare(expr) {
        Expr::Field(field) => root(&field.base),
        Expr::Index(index) => root(&index.expr),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => root(&unary.expr),
        Expr::Reference(reference) => root(&reference.expr),
        Expr::MethodCall(call) => root(&call.receiver),
        Expr::Try(inner) => root(&inner.expr),
        other => word(other),
    }
}

/// Whether a write through this value may reach what it came from.
pub fn is_borrow(value: &Expr, scope: &Scope) -> bool {
    match bare(value) {
        Expr::MethodCall(call) => text(&call.method).ends_with("_mut") || is_borrow_call(&call.receiver, scope),
        Expr::Reference(_) => true,
        other => word(other).and_then(|name| scope.variable(name)) == Some(&Nature::Borrow),
    }
}

fn is_borrow_call(receiver: &Expr, scope: &Scope) -> bool {
    matches!(bare(receiver), Expr::MethodCall(_)) && is_borrow(receiver, scope)
}

/// Whether it is one of the standard library's methods that overwrite their receiver. A signal's method may have the
/// same name, so the receiver must be one that can change. `is_statement` rules out those that give a new value.
pub fn overwrites(call: &ExprMethodCall, is_statement: bool, scope: &Scope) -> bool {
    let Some(variable) = root(&call.receiver) else { return false };
    let name = text(&call.method);
    if scope.variable(variable) == Some(&Nature::Cell) && word(&call.receiver).is_some() {
        return matches!(&*name, "set" | "replace" | "swap" | "take" | "update");
    }
    scope.is_mutable(variable) && is_overwriter(&name, is_statement)
}

fn is_overwriter(name: &str, is_statement: bool) -> bool {
    const ALWAYS: [&str; 7] =
        ["swap", "fill", "fill_with", "copy_from_slice", "copy_within", "clone_from_slice", "clone_from"];
    let in_place = matches!(name, "reverse" | "rotate_left" | "rotate_right" | "replace" | "take" | "clear");
    ALWAYS.contains(&name) || name.ends_with("_assign") || (in_place && is_statement)
}

/// Whether one of Rust's collections grows, shrinks or changes its order by a method of this name, and no number does.
fn is_alteration(name: &str) -> bool {
    const STARTS: [&str; 11] =
        ["push", "pop", "insert", "get_or_insert", "extend", "resize", "retain", "remove", "entry", "sort", "dedup"];
    const NAMES: [&str; 10] =
        ["append", "swap_remove", "truncate", "drain", "split_off", "splice", "take", "replace", "reverse", "clear"];
    STARTS.iter().any(|start| name.starts_with(start)) || NAMES.contains(&name)
}

/// Whether the standard library has a method of this name that takes `&mut self`.
pub fn is_mutator(name: &str, is_statement: bool) -> bool {
    is_overwriter(name, is_statement) || is_alteration(name) || name.ends_with("_mut")
}

/// Whether it changes its receiver, if that is one of Rust's collections.
pub fn alters(call: &ExprMethodCall, scope: &Scope) -> bool {
    let name = text(&call.method);
    // Numbers rotate too, and of `list[index]` only the list's type may be known.
    let rotates = name.starts_with("rotate_") && word(&call.receiver).is_some();
    (rotates || is_alteration(&name)) && root(&call.receiver).is_some_and(|variable| scope.is_mutable(variable))
}

/// Whether it is a variable, or fields and elements of one.
pub fn is_member_path(place: &Expr) -> bool {
    match bare(place) {
        Expr::Field(field) => is_member_path(&field.base),
        Expr::Index(index) => is_member_path(&index.expr),
        other => word(other).is_some(),
    }
}

/// The longest start of `place` that can be named safely before the branch that declares the `is_inner` variables.
pub fn outer_place(place: &Expr, is_inner: &dyn Fn(&Ident) -> bool, scope: &Scope) -> Option<Expr> {
    let place = bare(place);
    let within = |base: &Expr, is_nameable: bool| {
        let start = outer_place(base, is_inner, scope)?;
        Some(if is_nameable && is_whole(base, is_inner) { place.clone() } else { start })
    };
    match place {
        Expr::Field(field) => within(&field.base, true),
        Expr::Index(index) => within(&index.expr, is_inert(&index.index) && !mentions(&index.index, is_inner)),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => within(&unary.expr, false),
        _ => {
            let name = word(place).filter(|name| !is_inner(name))?;
            Some(if *scope.variable(name)? == Nature::Borrow {
                parse_quote_spanned!(name.span()=> *#name)
            } else {
                place.clone()
            })
        }
    }
}

/// Whether it has only fields and indices that are known before the branch.
fn is_whole(place: &Expr, is_inner: &dyn Fn(&Ident) -> bool) -> bool {
    match bare(place) {
        Expr::Field(field) => is_whole(&field.base, is_inner),
        Expr::Index(it) => is_inert(&it.index) && !mentions(&it.index, is_inner) && is_whole(&it.expr, is_inner),
        other => word(other).is_some(),
    }
}

/// The first variable that these tokens seem to assign to, where they are no Rust that can be parsed.
pub fn assigned_in(tokens: TokenStream, is_variable: &dyn Fn(&Ident) -> bool) -> Option<String> {
    let tokens = Vec::from_iter(tokens);
    tokens.iter().enumerate().find_map(|(at, token)| match token {
        TokenTree::Group(group) => assigned_in(group.stream(), is_variable),
        TokenTree::Ident(name) if starts_with_assignment(&tokens[at + 1..]) => {
            match &*at.checked_sub(1).map(|before| tokens[before].to_string()).unwrap_or_default() {
                "let" | "mut" | "." => None,
                "$" if at >= 2 && matches!(&*tokens[at - 2].to_string(), "let" | "mut") => None,
                "$" => Some(format!("${name}")),
                _ => is_variable(name).then(|| text(name)),
            }
        }
        _ => None,
    })
}

fn starts_with_assignment(tokens: &[TokenTree]) -> bool {
    let mut operator = String::new();
    for token in tokens {
        let TokenTree::Punct(mark) = token else { break };
        operator.push(mark.as_char());
        if mark.spacing() == Spacing::Alone {
            break;
        }
    }
    ["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="].contains(&&*operator)
}
