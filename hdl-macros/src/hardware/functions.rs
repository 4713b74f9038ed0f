//! A function's signature, and what its body starts with.

use quote::{quote, quote_spanned};
use syn::{Block, Expr, FnArg, Pat, ReturnType, Signature, Stmt};

use super::evidence::nature_of_type;
use super::rewriter::{Rewriter, Target, Usage};
use crate::scope::{Nature, Scope};
use crate::survey::Survey;
use crate::tokens::{Extent, generated, mentions, private};
use crate::types;

impl Rewriter {
    pub fn function(mut scope: Scope, signature: &mut Signature, body: Option<&mut Block>) {
        scope.add_generics(&signature.generics);
        scope.survey = body.as_ref().map(|body| Survey::of(signature, body)).unwrap_or_default();
        let mut this = Self::new(scope);
        let ours = generated(signature.ident.span());
        let private = private(ours);
        for input in &signature.inputs {
            match input {
                FnArg::Typed(typed) => this.declare(&Pat::Type(typed.clone()), &Nature::Unknown),
                FnArg::Receiver(it) => {
                    let is_shared = it.reference.is_some() && it.mutability.is_none();
                    let nature = if is_shared { Nature::SharedSelf } else { nature_of_type(&it.ty) };
                    this.scope.declare(&it.self_token.into(), nature, it.mutability.is_some());
                }
            }
        }
        let mut prologue = this.arguments(signature);
        if let ReturnType::Type(_, ty) = &mut signature.output {
            let sizes = types::rewrite(ty, &this.scope);
            let mut target = Target::new((**ty).clone(), &sizes);
            // The body may move or hide the arguments that the formula names.
            if !sizes.is_empty() {
                let saved = this.fresh("sizes", ours);
                prologue.extend(quote_spanned!(ours=> let #saved = #sizes;));
                target.sizes = Some(quote!(#saved));
            }
            let is_opaque = mentions(ty, &|word| word == "impl");
            this.result = target.if_telling().filter(|_| !is_opaque);
        }
        let Some(body) = body.filter(|_| signature.constness.is_none()) else { return };
        let usage = if matches!(signature.output, ReturnType::Default) { Usage::unit() } else { Usage::default() };
        this.body(body, &usage, true);
        let prologue = quote_spanned!(ours=> #[allow(unused_imports)] use #private::choices::*; #prologue);
        body.stmts.insert(0, Stmt::Expr(Expr::Verbatim(prologue), None));
    }

    /// Rewrites the arguments' types. Returns statements that check their run-time sizes, and learn those of generics.
    fn arguments(&mut self, signature: &mut Signature) -> proc_macro2::TokenStream {
        let ours = generated(signature.ident.span());
        let private = private(ours);
        let (mut checks, mut generic) = (Vec::new(), Vec::new());
        for input in &mut signature.inputs {
            match input {
                FnArg::Receiver(receiver) if self.scope.generic_self => {
                    let name = receiver.self_token;
                    generic.push(quote!(#name));
                }
                FnArg::Receiver(_) => {}
                FnArg::Typed(typed) => {
                    let sizes = types::rewrite(&mut typed.ty, &self.scope);
                    let (Pat::Ident(syn::PatIdent { ident, .. }), []) = (&*typed.pat, &typed.attrs[..]) else {
                        continue;
                    };
                    if !sizes.is_empty() {
                        let arguments = quote_spanned!(ours=> &#ident, &#sizes, 0);
                        checks.push(Extent::of(ident).call(quote!(::check_argument), arguments));
                    }
                    if mentions(&typed.ty, &|name| self.scope.is_type_parameter(name)) {
                        generic.push(quote!(#ident));
                    }
                }
            }
        }
        if generic.is_empty() || signature.asyncness.is_some() {
            return quote!(#(#checks;)*);
        }
        let none = quote_spanned!(ours=> #private::Sizes::none());
        let learnt = generic.iter().fold(none, |sizes, name| quote_spanned!(ours=> #private::learn(#sizes, &#name, 0)));
        quote_spanned!(ours=> let _scope = #learnt.enter(); #(#checks;)*)
    }
}
