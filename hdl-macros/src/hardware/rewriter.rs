//! The state that all parts of the rewrite share.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Expr, Type};

use super::evidence::{is_plain_type, may_be_data};
use crate::scope::Scope;
use crate::tokens::{Extent, generated, private};
use crate::types::Sizes;

pub struct Rewriter {
    pub scope: Scope,
    /// Conditions on constants that hold wherever the code being rewritten runs.
    pub guards: Vec<TokenStream>,
    /// What `return` converts to.
    pub result: Option<Target>,
    /// In a closure, the number of variables that were declared outside it.
    pub closure_start: Option<usize>,
    /// Whether the expression is under a `&`.
    pub may_be_promoted: bool,
    /// How many `if`s are around the code being rewritten.
    pub depth: usize,
    names: usize,
}

/// A type that a value is converted to.
#[derive(Clone)]
pub struct Target {
    pub ty: Type,
    /// An expression for its run-time sizes.
    pub sizes: Option<TokenStream>,
    pub has_formula: bool,
}

impl Target {
    pub fn new(ty: Type, sizes: &Sizes) -> Self {
        Self { ty, sizes: (!sizes.is_empty()).then(|| quote!(#sizes)), has_formula: sizes.has_formula }
    }

    /// Itself, unless the type says nothing about a value that takes it.
    pub fn if_telling(self) -> Option<Self> {
        (self.has_formula || may_be_data(&self.ty) || is_plain_type(&self.ty)).then_some(self)
    }
}

/// What is known of the use of an expression.
#[derive(Clone, Default)]
pub struct Usage {
    /// Its type is `()`.
    pub unit: bool,
    /// It is a statement, so its value is dropped at once.
    pub dropped: bool,
    /// Its type is declared, and no multiplexer gives that type.
    pub plain: bool,
    /// A `Witness` of the type that an integer literal here must fit in.
    pub witness: Option<TokenStream>,
    /// A `Kind`: whether an integer literal here is hardware.
    pub kind: Option<TokenStream>,
    /// Whether even a literal that is safe as an `i32` needs its type at once.
    pub eager: bool,
}

impl Usage {
    pub fn unit() -> Self {
        Self { unit: true, dropped: true, ..Self::default() }
    }

    /// That of a branch which only Rust can choose.
    pub fn of_rust_branch(&self, unit: bool) -> Self {
        if unit { Self::unit() } else { Self { plain: self.plain, ..Self::default() } }
    }

    /// Beside a value of the witness's type.
    pub fn beside(witness: &impl quote::ToTokens) -> Self {
        let kind = quote_spanned!(generated(Span::call_site())=> #witness.kind());
        Self { witness: Some(quote!(#witness)), kind: Some(kind), ..Self::default() }
    }

    pub fn of_kind(kind: TokenStream) -> Self {
        Self { kind: Some(kind), ..Self::default() }
    }

    pub fn eagerly(self) -> Self {
        Self { eager: true, ..self }
    }
}

impl Rewriter {
    pub fn new(scope: Scope) -> Self {
        Self {
            scope,
            guards: Vec::new(),
            result: None,
            closure_start: None,
            may_be_promoted: false,
            depth: 0,
            names: 0,
        }
    }

    /// A variable that no other code can see or hide.
    pub fn fresh(&mut self, name: &str, span: Span) -> Ident {
        self.names += 1;
        format_ident!("__{name}{}", self.names, span = generated(span))
    }

    /// Runs `work`, then forgets the variables and guards that it added.
    pub fn scoped<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let (variables, guards) = (self.scope.variables.len(), self.guards.len());
        let result = work(self);
        self.scope.variables.truncate(variables);
        self.guards.truncate(guards);
        result
    }

    /// A `const` block that calls one of the checks of the second moment, and fails at `source`.
    pub fn check(&self, source: Extent, function: TokenStream, arguments: TokenStream) -> TokenStream {
        let (ours, guards) = (generated(source.first), &self.guards);
        let call = source.call(function, quote_spanned!(ours=> true #(&& #guards)*, #arguments));
        quote_spanned!(ours=> const { #call })
    }

    pub fn same_width(&self, source: Extent) -> TokenStream {
        self.check(source, quote!(::same_width), quote_spanned!(generated(source.first)=> 0, 0))
    }
}

/// Generated code as an expression that is safe in any position.
pub fn wrapped(span: Span, code: TokenStream) -> Expr {
    Expr::Verbatim(quote_spanned!(generated(span)=> (#code)))
}

/// Runs `code` with `witness` holding the type of `place`.
pub fn witnessing(witness: &Ident, place: &Expr, code: &TokenStream) -> Expr {
    let ours = witness.span();
    let private = private(ours);
    let code = quote_spanned! {ours=> {
        let #witness = #private::Witness::OPEN;
        if false { #witness.is_of(&(#place)) }
        #code
    }};
    wrapped(ours, code)
}
