//! Rewrites the formulas in a type into what stable Rust accepts.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, GenericArgument, Path, PathArguments, PathSegment, Type, parse_quote_spanned};

use crate::formula::{Formula, Moment};
use crate::scope::Scope;
use crate::tokens::{generated, hash, mentions, private};

/// The run-time sizes that a type spells.
#[derive(Clone, Default)]
pub struct Sizes {
    /// A Rust type, and an expression for its width or length.
    bindings: Vec<(TokenStream, TokenStream)>,
    /// Whether it had a formula of any moment that Rust would refuse.
    pub has_formula: bool,
}

impl Sizes {
    pub fn is_empty(&self) -> bool {
        self.bindings.is_empty()
    }
}

/// An expression of the type `Sizes` of `hdl-core`.
impl ToTokens for Sizes {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let ours = generated(Span::call_site());
        let private = private(ours);
        let bindings = self.bindings.iter().map(|(ty, size)| quote_spanned!(ours=> .with::<#ty>(#size)));
        tokens.extend(quote_spanned!(ours=> #private::Sizes::none() #(#bindings)*));
    }
}

pub fn rewrite(ty: &mut Type, scope: &Scope) -> Sizes {
    run(ty, scope, false, Rewriter::visit_type_mut)
}

/// As [`rewrite`], keeping the type parameters that a formula names in use.
pub fn rewrite_field(ty: &mut Type, scope: &Scope) -> Sizes {
    run(ty, scope, true, Rewriter::visit_type_mut)
}

pub fn rewrite_path(path: &mut syn::ExprPath, scope: &Scope) -> Sizes {
    run(path, scope, false, Rewriter::visit_expr_path_mut)
}

pub fn rewrite_arguments(arguments: &mut syn::AngleBracketedGenericArguments, scope: &Scope) -> Sizes {
    run(arguments, scope, false, Rewriter::visit_angle_bracketed_generic_arguments_mut)
}

/// A first run on a copy finds out whether one marker is enough for all run-time widths.
fn run<'a, T: Clone>(source: &mut T, scope: &'a Scope, in_field: bool, visit: fn(&mut Rewriter<'a>, &mut T)) -> Sizes {
    let new = |distinct| Rewriter { scope, in_field, distinct, sizes: Sizes::default(), seen: BTreeSet::new() };
    let (mut trial, mut copy) = (new(false), source.clone());
    visit(&mut trial, &mut copy);
    let clash = |sign: &str| trial.seen.iter().filter(|it| it.0 == sign || it.0.is_empty()).count() > 1;
    if !trial.sizes.is_empty() && (clash("Unsigned") || clash("Signed")) {
        let mut rewriter = new(true);
        visit(&mut rewriter, source);
        return rewriter.sizes;
    }
    *source = copy;
    trial.sizes
}

struct Rewriter<'a> {
    scope: &'a Scope,
    in_field: bool,
    /// Whether each run-time width needs a marker of its own.
    distinct: bool,
    sizes: Sizes,
    /// The sign and text of each run-time width. A type parameter may hold one of either sign.
    seen: BTreeSet<(&'static str, String)>,
}

impl Rewriter<'_> {
    /// The width type for `UInt<formula>`, unless that is fine as it stands.
    fn width(&mut self, sign: &'static str, segment: &mut PathSegment) -> Option<TokenStream> {
        let PathArguments::AngleBracketed(arguments) = &mut segment.arguments else { return None };
        let argument = arguments.args.first_mut()?;
        let source: Expr = match &*argument {
            GenericArgument::Const(expr) => expr.clone(),
            GenericArgument::Type(Type::Path(path)) => syn::parse2(path.to_token_stream()).ok()?,
            _ => return None,
        };
        let formula = Formula::parse(&source, self.scope);
        let ours = generated(segment.ident.span());
        let private = private(ours);
        match formula.moment() {
            Moment::Constant if formula.has_extremum() => {
                let value = formula.to_constant(false);
                *argument = parse_quote_spanned!(ours=> { #value });
                None
            }
            Moment::Constant => None,
            Moment::Generic if matches!(formula, Formula::ConstGeneric(_)) => None,
            Moment::Generic => {
                let formula = formula.to_type(false);
                Some(quote_spanned!(ours=> #private::Calc<#formula>))
            }
            Moment::RunTime => {
                let text = source.to_token_stream().to_string().replace([' ', '{', '}'], "").replace("self.", "");
                let marker = if self.distinct { hash(&text) as u32 | 1 } else { 0 };
                self.seen.insert((sign, text));
                let mut width = quote_spanned!(ours=> #private::Dyn<#marker>);
                let number = Ident::new(sign, ours);
                self.sizes.bindings.push((quote!(#private::#number<#width>), formula.to_run_time(&source)));
                for parameter in self.scope.type_parameters().filter(|_| self.in_field) {
                    if mentions(&source, &|name| name == parameter) {
                        width = quote_spanned!(ours=> <#parameter as #private::Mentions<#width>>::Same);
                    }
                }
                Some(width)
            }
        }
    }
}

impl VisitMut for Rewriter<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if let Type::Path(path) = ty
            && let Some(name) = path.path.get_ident()
            && (self.scope.is_type_parameter(name) || name == "DynUInt" || name == "DynSInt")
        {
            self.seen.insert(("", name.to_string()));
        }
        visit_mut::visit_type_mut(self, ty);
        let Type::Array(array) = ty else { return };
        let formula = Formula::parse(&array.len, self.scope);
        let ours = generated(array.bracket_token.span.join());
        let is_generic_word = crate::tokens::word(&array.len).is_some_and(|name| self.scope.is_const_generic(name));
        match formula.moment() {
            Moment::Constant if formula.has_extremum() => array.len = Expr::Verbatim(formula.to_constant(false)),
            Moment::Constant => {}
            _ if is_generic_word || matches!(formula, Formula::ConstGeneric(_)) => {}
            _ => {
                let (private, element) = (private(ours), &array.elem);
                let vector: Type = parse_quote_spanned!(ours=> #private::Vector<#element>);
                self.sizes.bindings.push((vector.to_token_stream(), formula.to_run_time(&array.len)));
                self.sizes.has_formula = true;
                *ty = vector;
            }
        }
    }

    fn visit_path_mut(&mut self, path: &mut Path) {
        for index in 0..path.segments.len() {
            let segment = &mut path.segments[index];
            let signs = [("UInt", "Unsigned"), ("SInt", "Signed")];
            let Some((_, sign)) = signs.into_iter().find(|it| segment.ident == it.0) else {
                self.visit_path_segment_mut(segment);
                continue;
            };
            if let Some(width) = self.width(sign, segment) {
                let span = segment.ident.span();
                let (private, number) = (private(span), Ident::new(sign, span));
                let rest = path.segments.iter().skip(index + 1);
                *path = parse_quote_spanned!(span=> #private::#number::<#width> #(::#rest)*);
                self.sizes.has_formula = true;
                return;
            }
        }
    }

    fn visit_expr_mut(&mut self, _: &mut Expr) {}
}
