//! The patterns that a signal can be matched against.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::visit::{self, Visit};
use syn::{Expr, Lit, Pat, PatIdent, RangeLimits, UnOp};

use crate::tokens::{Extent, bare, generated, is_capitals, private, text};

/// The way from a scrutinee to one member of its nested tuples.
pub type Column = Vec<usize>;

pub enum Pattern {
    Any,
    Either(Vec<Pattern>),
    Tuple(Vec<Pattern>),
    Test(Column, Box<Test>),
}

pub struct Test {
    source: Pat,
    /// For a pattern that may be a number's: its low and high bounds, and whether it includes the high one.
    range: Option<(TokenStream, TokenStream, bool)>,
    /// Whether a suffix or a constant gives the pattern a Rust type.
    pub is_typed: bool,
}

/// A word that starts with a capital is taken for a variant or a constant, as Rust's naming lints would have it.
pub fn is_variable(pattern: &PatIdent) -> bool {
    !text(&pattern.ident).starts_with(char::is_uppercase)
}

pub fn variables(pattern: &Pat) -> Vec<&PatIdent> {
    struct Variables<'a>(Vec<&'a PatIdent>);
    impl<'a> Visit<'a> for Variables<'a> {
        fn visit_pat_ident(&mut self, pattern: &'a PatIdent) {
            if is_variable(pattern) {
                self.0.push(pattern);
            }
            visit::visit_pat_ident(self, pattern);
        }
    }
    let mut variables = Variables(Vec::new());
    variables.visit_pat(pattern);
    variables.0
}

/// One end of a range, and whether it has a Rust type.
fn bound(expr: Option<&Expr>) -> Option<(TokenStream, bool)> {
    let ours = generated(expr.map_or_else(proc_macro2::Span::call_site, |expr| Extent::of(expr).first));
    let private = private(ours);
    let Some(expr) = expr else { return Some((quote_spanned!(ours=> #private::Open), false)) };
    let (negated, inner) = match bare(expr) {
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => (true, bare(&unary.expr)),
        other => (false, other),
    };
    let (digits, is_typed) = match inner {
        Expr::Path(path) => return Some((quote_spanned!(ours=> &#path), true)),
        Expr::Lit(syn::ExprLit { lit: Lit::Int(it), .. }) => (it.base10_digits().to_owned(), !it.suffix().is_empty()),
        Expr::Lit(syn::ExprLit { lit: Lit::Byte(it), .. }) => (it.value().to_string(), true),
        _ => return None,
    };
    let (negative, magnitude) =
        (negated || digits.starts_with('-'), digits.trim_start_matches('-').parse::<u128>().ok()?);
    Some((quote_spanned!(ours=> #private::Exactly(#negative, #magnitude)), is_typed))
}

impl Pattern {
    /// `None` for a pattern that only a Rust value can have.
    pub fn parse(pattern: &Pat, column: &[usize]) -> Option<Self> {
        let test = |range: Option<(Option<&Expr>, Option<&Expr>, bool)>| {
            let (range, is_typed) = match range {
                Some((low, high, closed)) => {
                    let (low, high) = (bound(low)?, bound(high)?);
                    (Some((low.0, high.0, closed)), low.1 || high.1)
                }
                None => (None, true),
            };
            Some(Self::Test(column.into(), Box::new(Test { source: pattern.clone(), range, is_typed })))
        };
        let named = |last: &Ident| {
            let path = syn::parse2::<Expr>(pattern.to_token_stream()).ok().filter(|_| last != "None")?;
            test(is_capitals(last).then_some((Some(&path), Some(&path), true)))
        };
        match pattern {
            Pat::Wild(_) => Some(Self::Any),
            Pat::Paren(inner) => Self::parse(&inner.pat, column),
            Pat::Ident(it) if it.by_ref.is_some() => None,
            Pat::Ident(it) if is_variable(it) => {
                it.subpat.as_ref().map_or(Some(Self::Any), |it| Self::parse(&it.1, column))
            }
            Pat::Ident(it) => named(&it.ident),
            Pat::Path(it) => named(&it.path.segments.last()?.ident),
            Pat::Lit(it) if matches!(it.lit, Lit::Bool(_)) => test(None),
            Pat::Lit(it) => {
                let literal = Expr::Lit(it.clone());
                test(Some((Some(&literal), Some(&literal), true)))
            }
            Pat::Range(it) => {
                test(Some((it.start.as_deref(), it.end.as_deref(), matches!(it.limits, RangeLimits::Closed(_)))))
            }
            Pat::Or(it) if variables(pattern).is_empty() => {
                Some(Self::Either(it.cases.iter().map(|case| Self::parse(case, column)).collect::<Option<_>>()?))
            }
            Pat::Tuple(it) if !it.elems.is_empty() => {
                let count = it.elems.len() - usize::from(matches!(it.elems.last(), Some(Pat::Rest(_))));
                let members = it.elems.iter().take(count).enumerate();
                Some(Self::Tuple(
                    members.map(|(at, it)| Self::parse(it, &[column, &[at]].concat())).collect::<Option<_>>()?,
                ))
            }
            _ => None,
        }
    }

    pub fn tests(&self) -> Vec<(&Column, &Test)> {
        match self {
            Self::Any => Vec::new(),
            Self::Either(parts) | Self::Tuple(parts) => parts.iter().flat_map(Self::tests).collect(),
            Self::Test(column, test) => vec![(column, test)],
        }
    }

    /// An expression of the type `Cases`. `tester` gives the variable that tests a column.
    pub fn cases(&self, tester: &dyn Fn(&Column) -> Ident) -> TokenStream {
        let ours = generated(proc_macro2::Span::call_site());
        let private = private(ours);
        let combined = |parts: &[Self], method: TokenStream| {
            let parts = Vec::from_iter(parts.iter().map(|part| part.cases(tester)));
            crate::tokens::balanced(&parts, &|left, right| quote_spanned!(ours=> #left.#method(#right)))
        };
        let cases = match self {
            Self::Any => None,
            Self::Either(parts) => combined(parts, quote!(or)),
            Self::Tuple(parts) => combined(parts, quote!(and)),
            Self::Test(column, test) => Some(test.cases(&tester(column))),
        };
        cases.unwrap_or(quote_spanned!(ours=> #private::Cases::ALL))
    }

    /// The pattern without its variables, for a tuple of the `columns` side by side. One alternative per entry.
    pub fn flattened(&self, columns: &[Column]) -> Vec<Vec<Option<TokenStream>>> {
        match self {
            Self::Any => vec![vec![None; columns.len()]],
            Self::Test(column, test) => {
                vec![columns.iter().map(|it| (it == column).then(|| test.source.to_token_stream())).collect()]
            }
            Self::Either(parts) => parts.iter().flat_map(|part| part.flattened(columns)).collect(),
            Self::Tuple(parts) => parts.iter().fold(Self::Any.flattened(columns), |rows, part| {
                let alternatives = part.flattened(columns);
                let merged = |row: &Vec<Option<TokenStream>>, other: &Vec<Option<TokenStream>>| {
                    row.iter().zip(other).map(|(a, b)| a.clone().or_else(|| b.clone())).collect()
                };
                rows.iter().flat_map(|row| alternatives.iter().map(|other| merged(row, other))).collect()
            }),
        }
    }
}

impl Test {
    pub fn may_be_number(&self) -> bool {
        self.range.is_some()
    }

    fn cases(&self, tester: &Ident) -> TokenStream {
        let (source, user) = (&self.source, Extent::of(&self.source).first);
        let ours = generated(user);
        let closure = quote_spanned!(ours=> |value| match *value { #source => true, _ => false });
        match &self.range {
            Some((low, high, closed)) => {
                let hint = hint(self.is_typed);
                quote_spanned!(user=> #tester.range(#hint, #closure, #low, #high, #closed))
            }
            None => {
                let tester = Extent::of(source).call(quote!(::itself), quote_spanned!(ours=> &#tester));
                quote_spanned!(user=> #tester.variant(#closure))
            }
        }
    }
}

/// A value of the Rust type that a number's patterns are checked as.
pub fn hint(is_typed: bool) -> TokenStream {
    let ours = generated(proc_macro2::Span::call_site());
    if is_typed { quote_spanned!(ours=> 0) } else { quote_spanned!(ours=> 0i128) }
}

/// The pattern with only its variables left, so that it matches anything.
pub fn only_variables(pattern: &Pat) -> TokenStream {
    match pattern {
        Pat::Ident(it) if is_variable(it) => PatIdent { subpat: None, ..it.clone() }.into_token_stream(),
        Pat::Paren(inner) => only_variables(&inner.pat),
        Pat::Rest(rest) => rest.to_token_stream(),
        Pat::Tuple(tuple) if !variables(pattern).is_empty() => {
            let members = tuple.elems.iter().map(only_variables);
            quote!((#(#members,)*))
        }
        _ => quote!(_),
    }
}

/// Whether its variables take the scrutinee or its members by value, whatever the types: no reference lies between.
pub fn binds_by_value(pattern: &Pat, scrutinee: &Expr) -> bool {
    match (pattern, bare(scrutinee)) {
        _ if variables(pattern).is_empty() => true,
        (Pat::Ident(it), _) => it.subpat.as_ref().is_none_or(|it| variables(&it.1).is_empty()),
        (Pat::Paren(inner), _) => binds_by_value(&inner.pat, scrutinee),
        (Pat::Tuple(tuple), Expr::Tuple(value)) => {
            tuple.elems.iter().zip(&value.elems).all(|(a, b)| binds_by_value(a, b))
        }
        _ => false,
    }
}
