//! Calls of the language's own functions, methods and macros. A name alone proves nothing, so whatever is added around
//! a call does nothing unless its types are hardware.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprCall, ExprIndex, ExprMethodCall, ExprRepeat, GenericArgument, Token, parse_quote_spanned};

use super::evidence::{is_simple_place, rust_only};
use super::fields::is_constructor;
use super::integers::{is_at_risk, is_open, literal};
use super::matches::Form;
use super::nested::may_match_signal;
use super::rewriter::{Rewriter, Target, Usage, witnessing, wrapped};
use crate::effects;
use crate::formula::{Formula, Moment};
use crate::precedence::KeepPrecedence;
use crate::tokens::{Extent, bare, generated, last_word, mentions, private, text, word};
use crate::types::{self, Sizes};

/// The library's methods and functions whose result's width is a formula of their operand's.
const BIT_COUNTS: [&str; 6] =
    ["count_ones", "count_zeros", "leading_zeros", "leading_ones", "trailing_zeros", "trailing_ones"];
const ENCODERS: [&str; 2] = ["priority_encode", "from_one_hot"];

fn callee_name(call: &ExprCall) -> String {
    match &*call.func {
        Expr::Path(callee) => last_word(&callee.path),
        _ => String::new(),
    }
}

/// Whether it is a call of `reg` or its kin, or a literal with one among its members.
fn holds_new_state(value: &Expr) -> bool {
    match bare(value) {
        Expr::Call(it) if is_constructor(it) => it.args.iter().any(holds_new_state),
        Expr::Call(it) => matches!(&*callee_name(it), "reg" | "wire" | "wire_with"),
        Expr::Tuple(it) => it.elems.iter().any(holds_new_state),
        Expr::Array(it) => it.elems.iter().any(holds_new_state),
        Expr::Struct(it) => it.fields.iter().any(|field| holds_new_state(&field.expr)),
        _ => false,
    }
}

/// Puts run-time sizes in force for the time of a call.
fn within(sizes: &Sizes, call: &impl ToTokens) -> Option<Expr> {
    let ours = generated(proc_macro2::Span::call_site());
    (!sizes.is_empty()).then(|| wrapped(ours, quote_spanned!(ours=> match #sizes.enter() { _scope => #call })))
}

impl Rewriter {
    pub fn call(&mut self, call: &mut ExprCall) -> Option<Expr> {
        let known = [("reg", 1), ("wire_with", 1), ("reg_next", 2), ("reg_enable", 3)];
        let (source, count) = (Extent::of(&call), call.args.len());
        let takes_reset = known.contains(&(&callee_name(call), count))
            && word(&call.func).is_none_or(|name| self.scope.variable(name).is_none());
        let sizes = match &mut *call.func {
            Expr::Path(callee) => types::rewrite_path(callee, &self.scope),
            callee => {
                self.expr(callee, &Usage::default());
                Sizes::default()
            }
        };
        let reset = call.args.last().filter(|_| takes_reset).cloned();
        let has_fields = is_constructor(call);
        let repeats = matches!(&*callee_name(call), "repeat" | "repeat_n");
        for argument in call.args.iter_mut().take(count - usize::from(takes_reset)) {
            match (has_fields, repeats) {
                (true, _) => self.field(argument),
                (_, true) => self.repeated(argument, &Usage::default()),
                _ => self.expr(argument, &Usage::default()),
            }
        }
        let rewritten = reset.and_then(|reset| self.reset_value(call, &reset));
        match rewritten {
            Some(rewritten) => within(&sizes, &rewritten).or(Some(rewritten)),
            None if count == 1 && sizes.is_empty() && ENCODERS.contains(&&*callee_name(call)) => {
                Some(simplified(source, call))
            }
            None => within(&sizes, call),
        }
    }

    /// The last argument of `reg` and its kin takes its type from the result.
    fn reset_value(&mut self, call: &mut ExprCall, reset: &Expr) -> Option<Expr> {
        let (source, count) = (Extent::of(&call), call.args.len());
        let ours = generated(source.first);
        let private = private(ours);
        let mut usage = Usage::default();
        if let Expr::Path(callee) = &*call.func
            && is_at_risk(reset)
        {
            let mut callee = callee.clone();
            callee.path.segments.last_mut()?.arguments = syn::PathArguments::None;
            usage.kind = Some(quote_spanned!(ours=> #private::Callee::<_, #count>(#callee).callee_kind()));
        }
        let witness = literal(reset).is_some_and(|it| it.1 > 0).then(|| self.fresh("result", ours));
        usage.witness = witness.as_ref().map(ToTokens::to_token_stream);
        let argument = call.args.last_mut()?;
        self.expr(argument, &usage);
        // Nothing else says what a generic field is that is spelt `DontCare`.
        let is_untyped = matches!(bare(reset), Expr::Struct(_)) && mentions(reset, &|word| word == "DontCare");
        let witness = witness.or_else(|| (is_untyped && count > 1).then(|| self.fresh("result", ours)));
        if is_untyped && witness.is_some() {
            *argument =
                Expr::Verbatim(Extent::of(reset).call(quote!(::Witness::witnessed), quote!(#witness, #argument)));
        }
        let result = source.call(quote!(::Witness::witnessed), quote!(#witness, #call));
        Some(wrapped(ours, quote_spanned!(ours=> match #private::Witness::OPEN { #witness => #result })))
            .filter(|_| witness.is_some())
    }

    pub fn method_call(&mut self, call: &mut ExprMethodCall, usage: &Usage) -> Option<Expr> {
        let sizes = call.turbofish.as_mut().map(|it| types::rewrite_arguments(it, &self.scope)).unwrap_or_default();
        let (is_simple, variable) = (is_simple_place(&call.receiver), word(&call.receiver).cloned());
        let source = Extent::of(&call);
        self.expr(&mut call.receiver, &Usage::default());
        let name = text(&call.method);
        match (&*name, call.args.len()) {
            ("set" | "connect", 1) if (is_simple || usage.dropped) && rust_only(&call.args[0]).is_none() => {
                let witness = self.fresh("sink", call.method.span());
                call.args[0] = Expr::Verbatim(self.operand(&call.args[0], &witness));
                let end = (usage.dropped && !usage.unit).then(|| quote_spanned!(witness.span()=> ;));
                Some(witnessing(&witness, &call.receiver, &quote!(#call #end)))
            }
            ("fit", 0) => match call.turbofish.as_ref().and_then(|it| it.args.first()) {
                Some(GenericArgument::Type(ty)) if !sizes.is_empty() => {
                    Some(self.converted(source, &Target::new(ty.clone(), &sizes), &Expr::MethodCall(call.clone())))
                }
                _ if is_simple => {
                    let (witness, check) = (self.fresh("source", source.first), self.same_width(source));
                    let code = source.call(quote!(::Witness::fitted), quote!(#witness, #check, #call));
                    Some(witnessing(&witness, &call.receiver, &code))
                }
                _ => None,
            },
            ("pack" | "widening_sum", 0) => Some(simplified(source, call)),
            (name, 0) if BIT_COUNTS.contains(&name) => Some(simplified(source, call)),
            ("widening_add" | "widening_sub" | "widening_mul", 1) if is_open(&call.args[0]) => {
                let witness = self.fresh("left", call.method.span());
                self.expr(&mut call.args[0], &Usage::beside(&witness).eagerly());
                Some(witnessing(&witness, &call.receiver, &simplified(source, call).into_token_stream()))
            }
            ("resize", 2) => {
                call.args.iter_mut().for_each(|argument| self.repeated(argument, &Usage::default()));
                within(&sizes, call)
            }
            ("push", 1) => {
                self.stored(&mut call.args[0], variable);
                None
            }
            (name, count) => {
                let slice = (name, count) == ("bits", 2) && call.args.iter().all(|it| rust_only(it).is_none());
                let slice = slice.then(|| self.slice(source, &call.args[0], &call.args[1]));
                call.args.iter_mut().for_each(|argument| self.expr(argument, &Usage::default()));
                match slice {
                    Some(slice) => {
                        let result = source.call(quote!(::Simplify), quote!(#call));
                        Some(Expr::Verbatim(quote!(#result #slice)))
                    }
                    None if name.starts_with("widening_") && count == 1 => Some(simplified(source, call)),
                    None => within(&sizes, call),
                }
            }
        }
    }

    /// The method call that gives the result of `bits(high, low)` its width.
    fn slice(&self, source: Extent, high: &Expr, low: &Expr) -> TokenStream {
        let ours = generated(source.first);
        let private = private(ours);
        let bounds = [high, low].map(|bound| Formula::parse(bound, &self.scope));
        if !bounds.iter().all(Formula::is_evidently_constant) {
            return quote_spanned!(source.last=> .slice::<#private::Dyn>(#private::unchecked()));
        }
        let [high_type, low_type] = bounds.each_ref().map(|bound| bound.to_type(true));
        let width = if literal(high).zip(literal(low)).is_some_and(|(high, low)| high.1 < low.1) {
            // The check has a better message than a mismatch of widths would be.
            quote_spanned!(ours=> #private::Dyn)
        } else if bounds.iter().all(|bound| bound.moment() == Moment::Constant) {
            let [high, low] = bounds.each_ref().map(|bound| bound.to_constant(true));
            quote_spanned!(ours=> #private::Width<{ (#high + 1).saturating_sub(#low) }>)
        } else {
            let end = quote_spanned!(ours=> #private::Plus<#high_type, #private::Width<1>>);
            quote_spanned!(ours=> #private::Calc<#private::Minus<#end, #low_type>>)
        };
        let bounds = quote_spanned!(ours=> ::core::marker::PhantomData::<(#high_type, #low_type)>);
        let check = self.check(source, quote!(::slice_in_range), bounds);
        quote_spanned!(source.last=> .slice::<#width>(#check))
    }

    pub fn index(&mut self, index: &mut ExprIndex) {
        let bit = literal(&index.index).filter(|it| !it.0 && it.1 > 0 && is_simple_place(&index.expr));
        let source = Extent::of(&index);
        self.expr(&mut index.expr, &Usage::default());
        self.position(index);
        if let Some((_, bit, _)) = bit {
            let (witness, literal) = (self.fresh("indexed", source.first), &index.index);
            let check = self.check(source, quote!(::bit_in_range), quote_spanned!(witness.span()=> #bit, 0));
            let code = quote_spanned!(witness.span()=> #witness.checked(#check, #literal));
            *index.index = witnessing(&witness, &index.expr, &code);
        }
    }

    pub fn repeat(&mut self, array: &mut ExprRepeat, member: &Usage) -> Option<Expr> {
        self.repeated(&mut array.expr, member);
        let length = Formula::parse(&array.len, &self.scope);
        let is_generic_word = word(&array.len).is_some_and(|name| self.scope.is_const_generic(name));
        if length.moment() == Moment::Constant || is_generic_word || matches!(length, Formula::ConstGeneric(_)) {
            return None;
        }
        let (element, length) = (&array.expr, length.to_run_time(&array.len));
        Some(Expr::Verbatim(quote_spanned!(generated(array.semi_token.span)=> ::std::vec![#element; #length])))
    }

    fn repeated(&mut self, element: &mut Expr, usage: &Usage) {
        let is_state = holds_new_state(element);
        let source = Extent::of(&element);
        self.expr(element, usage);
        if is_state {
            let ours = generated(source.first);
            let private = private(ours);
            *element =
                Expr::Verbatim(source.call(quote!(::repeated), quote_spanned!(ours=> #private::mark(), #element)));
        }
    }

    fn effect(&mut self, call: &mut syn::Macro, is_check: bool) {
        let Ok(mut arguments) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) else { return };
        for argument in &mut arguments {
            KeepPrecedence.visit_expr_mut(argument);
            self.expr(if let Expr::Assign(named) = argument { &mut named.right } else { argument }, &Usage::default());
        }
        if is_check && arguments.len() == 1 {
            arguments.push(Expr::Verbatim(effects::default_message(&call.tokens).into_token_stream()));
        }
        call.tokens = arguments.into_token_stream();
    }

    /// Other macros may give their tokens any meaning, so those stay as they are.
    pub fn macro_call(&mut self, call: &mut syn::Macro, usage: &Usage) -> Option<Expr> {
        let name = last_word(&call.path);
        if name == "matches" {
            let mut as_match = call.parse_body_with(matches_as_match).ok()?;
            KeepPrecedence.visit_expr_match_mut(&mut as_match);
            if !may_match_signal(&as_match.arms[0].pat) {
                return None;
            }
            let rewritten = self.arms(&mut as_match, &Usage::default(), Form::Match);
            return rewritten.or_else(|| Some(wrapped(call.bang_token.span, as_match.into_token_stream())));
        }
        if effects::is_effect(&name) {
            self.effect(call, effects::is_check(&name));
        }
        if name != "cat" && name != "vec" {
            return None;
        }
        if let Ok(mut parts) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) {
            parts.iter_mut().for_each(|part| KeepPrecedence.visit_expr_mut(part));
            let at_risk = name == "vec" && parts.iter().all(is_open) && parts.iter().any(is_at_risk);
            let member = usage.kind.clone().filter(|_| at_risk).map(Usage::of_kind).unwrap_or_default().eagerly();
            parts.iter_mut().for_each(|part| self.expr(part, &member));
            call.tokens = parts.into_token_stream();
        } else if let Ok((mut element, semicolon, mut count)) = call.parse_body_with(repetition) {
            [&mut element, &mut count].into_iter().for_each(|part| KeepPrecedence.visit_expr_mut(part));
            self.repeated(&mut element, &usage.kind.clone().map(Usage::of_kind).unwrap_or_default());
            self.expr(&mut count, &Usage::default());
            call.tokens = quote!(#element #semicolon #count);
        }
        None
    }
}

fn simplified(source: Extent, call: &impl ToTokens) -> Expr {
    let result = source.call(quote!(::Simplify), quote!(#call));
    Expr::Verbatim(quote_spanned!(source.last=> #result.simplified()))
}

fn repetition(input: ParseStream) -> syn::Result<(Expr, Token![;], Expr)> {
    Ok((input.parse()?, input.parse()?, input.parse()?))
}

fn matches_as_match(input: ParseStream) -> syn::Result<syn::ExprMatch> {
    let ours = generated(input.span());
    let (scrutinee, _): (Expr, Token![,]) = (input.parse()?, input.parse()?);
    let pattern = syn::Pat::parse_multi_with_leading_vert(input)?;
    let guard = input
        .parse::<Option<Token![if]>>()?
        .map(|keyword| Ok::<_, syn::Error>((keyword, input.parse()?)))
        .transpose()?;
    input.parse::<Option<Token![,]>>()?;
    let mut as_match: syn::ExprMatch = parse_quote_spanned!(ours=> match () { #pattern => true, _ => false, });
    (*as_match.expr, as_match.arms[0].guard) = (scrutinee, guard);
    Ok(as_match)
}
