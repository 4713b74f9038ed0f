//! What syntax alone tells about an expression or a type. Every answer errs on the side of "it may be hardware".

use proc_macro2::TokenStream;
use quote::quote;
use syn::{BinOp, Block, Expr, GenericArgument, Lit, PathArguments, Stmt, Type, UnOp};

use crate::formula::Formula;
use crate::scope::{Nature, Scope, is_integer, is_named};
use crate::tokens::{bare, bare_type, is_capitals, last_word, text, word};

const OWNERS: [&str; 9] = ["String", "Vec", "Box", "Rc", "Arc", "HashMap", "HashSet", "BTreeMap", "BTreeSet"];
const CELLS: [&str; 2] = ["Cell", "RefCell"];

pub fn nature_of_type(ty: &Type) -> Nature {
    match bare_type(ty) {
        _ if is_integer(ty) || is_named(ty, "bool") => Nature::Primitive,
        Type::Path(path) if OWNERS.contains(&&*last_word(&path.path)) => Nature::Owner,
        Type::Reference(it) if it.mutability.is_some() => Nature::Borrow,
        Type::Reference(it) if is_cell(&it.elem) => Nature::Cell,
        _ => Nature::Unknown,
    }
}

/// Hardware may be called `Cell` too, but seldom has a type argument then.
fn is_cell(ty: &Type) -> bool {
    let Type::Path(path) = bare_type(ty) else { return false };
    path.path.segments.last().is_some_and(|last| CELLS.contains(&&*text(&last.ident)) && !last.arguments.is_none())
}

pub fn nature_of_value(expr: &Expr, scope: &Scope) -> Nature {
    let makes = |call: &syn::ExprCall, types: &[&str]| first_word(&call.func).is_some_and(|it| types.contains(&&*it));
    let holds_cell = |inner: &Expr| nature_of_value(inner, scope) == Nature::Cell;
    match bare(expr) {
        Expr::Macro(call) if matches!(&*last_word(&call.mac.path), "vec" | "format") => Nature::Owner,
        Expr::MethodCall(call) if matches!(&*text(&call.method), "to_string" | "to_vec") => Nature::Owner,
        Expr::Call(call) if makes(call, &["Rc", "Box"]) && call.args.iter().any(holds_cell) => Nature::Cell,
        Expr::Call(call) if makes(call, &OWNERS) => Nature::Owner,
        Expr::Call(call) if makes(call, &CELLS) && call.args.len() == 1 => Nature::Cell,
        Expr::Reference(it) if it.mutability.is_some() => Nature::Borrow,
        _ if is_primitive(expr, scope) => Nature::Primitive,
        _ => match word(expr).and_then(|name| scope.variable(name)) {
            None | Some(Nature::SharedSelf) => Nature::Unknown,
            Some(nature) => nature.clone(),
        },
    }
}

/// That of `std::cell::Cell::new` is `Cell`.
fn first_word(callee: &Expr) -> Option<String> {
    let Expr::Path(path) = bare(callee) else { return None };
    let mut words = path.path.segments.iter().map(|segment| text(&segment.ident));
    words.next().filter(|first| first != "std").or_else(|| words.nth(1))
}

/// Whether its value is surely one of Rust's scalars.
pub fn is_primitive(expr: &Expr, scope: &Scope) -> bool {
    match bare(expr) {
        Expr::Lit(_) => true,
        Expr::Path(_) => word(expr).is_some_and(|name| match scope.variable(name) {
            Some(nature) => *nature == Nature::Primitive,
            None => scope.is_const_generic(name),
        }),
        Expr::Cast(cast) => nature_of_type(&cast.ty) == Nature::Primitive,
        Expr::Binary(binary) => is_primitive(&binary.left, scope) && is_primitive(&binary.right, scope),
        Expr::Unary(unary) => !matches!(unary.op, UnOp::Deref(_)) && is_primitive(&unary.expr, scope),
        Expr::Macro(call) => call.mac.path.is_ident("cfg"),
        _ => false,
    }
}

/// Whether it names a place, and evaluating it does nothing else.
pub fn is_simple_place(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Path(_) => true,
        Expr::Field(field) => is_simple_place(&field.base),
        Expr::Unary(unary) => matches!(unary.op, UnOp::Deref(_)) && is_simple_place(&unary.expr),
        Expr::Index(index) => is_simple_place(&index.expr) && is_inert(&index.index),
        _ => false,
    }
}

pub fn is_place(expr: &Expr) -> bool {
    matches!(bare(expr), Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Macro(_))
        || matches!(bare(expr), Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)))
}

/// Whether it may be evaluated after its neighbour instead of before.
pub fn is_inert(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Lit(_) => true,
        Expr::Binary(binary) => !is_assignment(binary.op) && is_inert(&binary.left) && is_inert(&binary.right),
        Expr::Unary(unary) => is_inert(&unary.expr),
        other => is_simple_place(other),
    }
}

pub fn is_assignment(op: BinOp) -> bool {
    use BinOp::*;
    matches!(op, AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_))
        || matches!(op, BitXorAssign(_) | BitAndAssign(_) | BitOrAssign(_) | ShlAssign(_) | ShrAssign(_))
}

pub fn is_comparison(op: BinOp) -> bool {
    matches!(op, BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_))
}

/// Whether it is a `let`, or a chain with one.
pub fn has_let(condition: &Expr) -> bool {
    match condition {
        Expr::Let(_) => true,
        Expr::Binary(binary) => matches!(binary.op, BinOp::And(_)) && (has_let(&binary.left) || has_let(&binary.right)),
        _ => false,
    }
}

pub fn tail(block: &Block) -> Option<&Expr> {
    match block.stmts.last()? {
        Stmt::Expr(expr, None) => Some(expr),
        _ => None,
    }
}

fn panics(call: &syn::Macro) -> bool {
    matches!(&*last_word(&call.path), "panic" | "unreachable" | "todo" | "unimplemented")
}

pub fn block_diverges(block: &Block) -> bool {
    match block.stmts.last() {
        Some(Stmt::Expr(expr, _)) => diverges(expr),
        Some(Stmt::Macro(call)) => panics(&call.mac),
        _ => false,
    }
}

/// Whether it never gives a value.
pub fn diverges(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => true,
        Expr::Macro(call) => panics(&call.mac),
        Expr::Block(block) => block.label.is_none() && block_diverges(&block.block),
        Expr::If(it) => block_diverges(&it.then_branch) && it.else_branch.as_ref().is_some_and(|it| diverges(&it.1)),
        Expr::Match(it) => it.arms.iter().all(|arm| diverges(&arm.body)),
        Expr::Call(call) => matches!(bare(&call.func), Expr::Path(it) if it.path.segments.len() > 1
            && matches!(&*last_word(&it.path), "exit" | "abort")),
        _ => false,
    }
}

/// Whether its type is surely `()`.
pub fn is_unit(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Block(block) => block.label.is_none() && is_unit_block(&block.block),
        Expr::If(it) => it.else_branch.as_ref().is_none_or(|it| is_unit(&it.1)) || is_unit_block(&it.then_branch),
        Expr::Match(it) => it.arms.iter().any(|arm| is_unit(&arm.body)),
        Expr::Tuple(tuple) => tuple.elems.is_empty(),
        Expr::ForLoop(_) | Expr::While(_) | Expr::Assign(_) => true,
        _ => false,
    }
}

fn is_unit_block(block: &Block) -> bool {
    let ends_in_macro = matches!(block.stmts.last(), Some(Stmt::Macro(call)) if call.semi_token.is_none());
    !block_diverges(block) && !ends_in_macro && tail(block).is_none_or(is_unit)
}

/// The part of a value that shows it cannot be hardware. Rust may coerce such a value, or extend its temporaries'
/// lives, and neither happens to an argument of a call.
pub fn rust_only(expr: &Expr) -> Option<&Expr> {
    let expr = bare(expr);
    let surely = match expr {
        Expr::Lit(syn::ExprLit { lit: Lit::Float(float), .. }) => float.suffix() == "f32",
        Expr::Lit(literal) => !matches!(literal.lit, Lit::Int(_) | Lit::Bool(_) | Lit::Byte(_)),
        Expr::Reference(_) | Expr::RawAddr(_) | Expr::Closure(_) | Expr::Range(_) | Expr::Async(_) => true,
        Expr::Macro(call) => {
            matches!(&*last_word(&call.mac.path), "format" | "format_args" | "pin" | "write" | "writeln")
        }
        Expr::MethodCall(call) => {
            let name = text(&call.method);
            name.ends_with("_mut") || matches!(&*name, "to_string" | "as_str" | "as_slice" | "as_ref" | "as_bytes")
        }
        Expr::Cast(cast) => !matches!(bare_type(&cast.ty), Type::Path(_)),
        Expr::Call(call) => {
            let Expr::Path(callee) = bare(&call.func) else { return None };
            let is_constructor = last_word(&callee.path).starts_with(char::is_uppercase);
            let first = first_word(&call.func)?;
            matches!(&*first, "Ok" | "Err")
                || (first != "Vec" && OWNERS.contains(&&*first))
                || (is_constructor && call.args.iter().any(|it| rust_only(it).is_some()))
        }
        Expr::Tuple(tuple) => return tuple.elems.iter().find_map(rust_only),
        Expr::Array(array) => return array.elems.iter().find_map(rust_only),
        Expr::Struct(value) => return value.fields.iter().find_map(|field| rust_only(&field.expr)),
        Expr::Block(block) => return rust_only(tail(&block.block)?),
        Expr::Unsafe(block) => return rust_only(tail(&block.block)?),
        Expr::If(it) => {
            return tail(&it.then_branch).and_then(rust_only).or_else(|| rust_only(&it.else_branch.as_ref()?.1));
        }
        Expr::Match(it) => return it.arms.iter().find_map(|arm| rust_only(&arm.body)),
        _ => false,
    };
    surely.then_some(expr)
}

/// Whether a `Some(…)` or a `None` is its value, or part of it.
pub fn gives_option(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Path(path) => path.path.is_ident("None"),
        Expr::Call(call) => word(&call.func).is_some_and(|it| it == "Some") || call.args.iter().any(gives_option),
        Expr::Tuple(tuple) => tuple.elems.iter().any(gives_option),
        Expr::Array(array) => array.elems.iter().any(gives_option),
        Expr::Struct(value) => value.fields.iter().any(|field| gives_option(&field.expr)),
        Expr::Block(block) => tail(&block.block).is_some_and(gives_option),
        Expr::If(it) => {
            tail(&it.then_branch).is_some_and(gives_option) || it.else_branch.iter().any(|it| gives_option(&it.1))
        }
        Expr::Match(it) => it.arms.iter().any(|arm| gives_option(&arm.body)),
        _ => false,
    }
}

/// Whether it is surely not the type of a multiplexer.
pub fn is_plain_type(ty: &Type) -> bool {
    match bare_type(ty) {
        Type::Reference(_) | Type::Ptr(_) | Type::BareFn(_) => true,
        Type::Tuple(tuple) => tuple.elems.iter().any(is_plain_type),
        Type::Array(array) => is_plain_type(&array.elem),
        Type::Path(path) => {
            nature_of_type(ty) != Nature::Unknown
                || matches!(&*last_word(&path.path), "Option" | "Result" | "f32" | "f64" | "char")
        }
        _ => false,
    }
}

/// Whether it may be a hardware data type, perhaps under an alias.
pub fn may_be_data(ty: &Type) -> bool {
    match bare_type(ty) {
        Type::Path(path) => path.path.segments.last().is_some_and(|last| {
            let name = text(&last.ident);
            let arguments_may = match &last.arguments {
                PathArguments::None => true,
                PathArguments::AngleBracketed(arguments) => arguments.args.iter().all(|argument| match argument {
                    GenericArgument::Type(Type::Infer(_)) | GenericArgument::Const(_) => true,
                    GenericArgument::Type(ty) => may_be_data(ty),
                    _ => false,
                }),
                PathArguments::Parenthesized(_) => false,
            };
            let is_rusts = OWNERS.contains(&&*name) || matches!(&*name, "Option" | "Result");
            name.starts_with(char::is_uppercase) && !is_rusts && (arguments_may || name == "Enum")
        }),
        Type::Array(array) => may_be_data(&array.elem),
        Type::Tuple(tuple) => !tuple.elems.is_empty() && tuple.elems.iter().all(may_be_data),
        _ => false,
    }
}

/// A condition on constants that holds whenever `condition` has the value `outcome`, for use in a `const` block.
pub fn constant_guard(condition: &Expr, outcome: bool, scope: &Scope) -> Option<TokenStream> {
    let whole = |holds: TokenStream| Some(if outcome { quote!((#holds)) } else { quote!(!(#holds)) });
    match bare(condition) {
        Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => constant_guard(&unary.expr, !outcome, scope),
        Expr::Binary(binary) if matches!(binary.op, BinOp::And(_) | BinOp::Or(_)) => {
            let sides = [&binary.left, &binary.right].map(|side| constant_guard(side, outcome, scope));
            match (sides, matches!(binary.op, BinOp::And(_)) == outcome) {
                ([Some(left), Some(right)], true) => Some(quote!((#left && #right))),
                ([Some(left), Some(right)], false) => Some(quote!((#left || #right))),
                ([left, right], true) => left.or(right),
                (_, false) => None,
            }
        }
        Expr::Binary(binary) if is_comparison(binary.op) => {
            let [left, right] = [&binary.left, &binary.right].map(|side| Formula::parse(side, scope));
            // Two named constants may be strings, which a `const` cannot compare.
            let is_number = |side: &Formula| !matches!(side, Formula::Other(Expr::Path(_), _));
            let comparable = [&left, &right].into_iter().any(is_number);
            let (op, sides) = (binary.op, [&left, &right].map(|side| side.to_constant(false)));
            let [first, second] = sides;
            let evident = left.is_evidently_constant() && right.is_evidently_constant();
            whole(quote!(#first #op #second)).filter(|_| evident && comparable)
        }
        Expr::Path(path) if path.path.segments.last().is_some_and(|last| is_capitals(&last.ident)) => {
            whole(quote!(#path)).filter(|_| word(condition).is_none_or(|name| scope.variable(name).is_none()))
        }
        _ => None,
    }
}
