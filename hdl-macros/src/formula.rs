//! Width formulas: when each is known, and its form for that moment.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{BinOp, Expr, Lit, Stmt};

use crate::scope::Scope;
use crate::tokens::{Extent, bare, generated, is_capitals, last_word, mentions, private, word};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Moment {
    /// Rust can work it out as it stands.
    Constant,
    /// It can be spelt as a type.
    Generic,
    RunTime,
}

pub enum Formula<'a> {
    Operator(Operator, Vec<Formula<'a>>),
    ConstGeneric(&'a Ident),
    /// `T::WIDTH`.
    WidthOf(&'a Ident),
    Other(&'a Expr, Moment),
}

/// The operator's name as a type, and as a method of `Size`.
#[derive(Clone, Copy)]
pub struct Operator(&'static str, Spelling);

#[derive(Clone, Copy)]
enum Spelling {
    Infix(BinOp),
    Function(&'static str),
}

fn function(name: &str, arguments: usize) -> Option<Operator> {
    let known = [("Clog2", "clog2", 1), ("Min", "min", 2), ("Max", "max", 2)];
    let (ty, name, _) = known.into_iter().find(|it| (it.1, it.2) == (name, arguments))?;
    Some(Operator(ty, Spelling::Function(name)))
}

fn operator(expr: &Expr) -> Option<(Operator, Vec<&Expr>)> {
    match expr {
        Expr::Binary(binary) => {
            let name = match binary.op {
                BinOp::Add(_) => "Plus",
                BinOp::Sub(_) => "Minus",
                BinOp::Mul(_) => "Times",
                BinOp::Div(_) => "Over",
                BinOp::Rem(_) => "Modulo",
                BinOp::Shl(_) => "ShiftLeft",
                BinOp::Shr(_) => "ShiftRight",
                _ => return None,
            };
            Some((Operator(name, Spelling::Infix(binary.op)), vec![&binary.left, &binary.right]))
        }
        Expr::Call(call) => {
            let Expr::Path(callee) = &*call.func else { return None };
            Some((function(&last_word(&callee.path), call.args.len())?, call.args.iter().collect()))
        }
        Expr::MethodCall(call) if call.args.len() == 1 => {
            Some((function(&call.method.to_string(), 2)?, vec![&call.receiver, &call.args[0]]))
        }
        _ => None,
    }
}

impl<'a> Formula<'a> {
    pub fn parse(expr: &'a Expr, scope: &Scope) -> Self {
        let expr = bare(expr);
        if let Expr::Block(block) = expr
            && let [Stmt::Expr(inner, None)] = &block.block.stmts[..]
        {
            return Self::parse(inner, scope);
        }
        if let Some((operator, operands)) = operator(expr) {
            return Self::Operator(operator, operands.into_iter().map(|it| Self::parse(it, scope)).collect());
        }
        if let Some(name) = word(expr).filter(|name| scope.is_usize_generic(name)) {
            return Self::ConstGeneric(name);
        }
        if let Expr::Path(path) = expr
            && let [ty, constant] = Vec::from_iter(&path.path.segments)[..]
            && constant.ident == "WIDTH"
            && scope.is_data_parameter(&ty.ident)
        {
            return Self::WidthOf(&ty.ident);
        }
        let varies = mentions(expr, &|name| scope.is_variable_or_generic(name));
        Self::Other(expr, if varies { Moment::RunTime } else { Moment::Constant })
    }

    pub fn moment(&self) -> Moment {
        match self {
            Self::Operator(_, operands) => operands.iter().map(Self::moment).max().unwrap_or(Moment::Constant),
            Self::ConstGeneric(_) | Self::WidthOf(_) => Moment::Generic,
            Self::Other(_, moment) => *moment,
        }
    }

    /// Whether it may stand in a const argument although it was not written in one. `width()` may be no `const fn`.
    pub fn is_evidently_constant(&self) -> bool {
        match self {
            Self::Operator(_, operands) => operands.iter().all(Self::is_evidently_constant),
            Self::ConstGeneric(_) | Self::WidthOf(_) => true,
            Self::Other(Expr::Lit(literal), _) => matches!(literal.lit, Lit::Int(_)),
            Self::Other(Expr::Path(path), Moment::Constant) => {
                path.path.segments.last().is_some_and(|last| is_capitals(&last.ident))
            }
            Self::Other(..) => false,
        }
    }

    /// An expression for a `const` context. With `cast`, its constants may be of any integer type.
    pub fn to_constant(&self, cast: bool) -> TokenStream {
        let ours = generated(proc_macro2::Span::call_site());
        match self {
            Self::Operator(Operator(_, spelling), operands) => {
                let operands = Vec::from_iter(operands.iter().map(|operand| operand.to_constant(cast)));
                match *spelling {
                    Spelling::Infix(op) => {
                        let (left, right) = (&operands[0], &operands[1]);
                        quote_spanned!(ours=> (#left #op #right))
                    }
                    Spelling::Function(name) => {
                        let (private, name) = (private(ours), Ident::new(name, ours));
                        quote_spanned!(ours=> #private::#name(#(#operands),*))
                    }
                }
            }
            Self::ConstGeneric(name) => name.to_token_stream(),
            Self::WidthOf(ty) => quote!(#ty::WIDTH),
            Self::Other(expr, _) if cast => quote_spanned!(ours=> (#expr as usize)),
            Self::Other(expr, _) => quote_spanned!(ours=> (#expr)),
        }
    }

    /// A type that implements `Formula`. It must not be a run-time one.
    pub fn to_type(&self, cast: bool) -> TokenStream {
        let ours = generated(proc_macro2::Span::call_site());
        let private = private(ours);
        match self {
            Self::Operator(Operator(name, _), operands) if self.moment() == Moment::Generic => {
                let (name, operands) = (Ident::new(name, ours), operands.iter().map(|operand| operand.to_type(cast)));
                quote_spanned!(ours=> #private::#name<#(#operands),*>)
            }
            Self::ConstGeneric(name) => quote_spanned!(ours=> #private::Width<#name>),
            Self::WidthOf(ty) => quote_spanned!(ours=> #private::WidthOf<#ty>),
            _ => {
                let value = self.to_constant(cast);
                quote_spanned!(ours=> #private::Width<{ #value }>)
            }
        }
    }

    /// An expression that gives a `usize`, or reports at `source` why there is none.
    pub fn to_run_time(&self, source: &Expr) -> TokenStream {
        let source = match bare(source) {
            Expr::Block(block) if !block.block.stmts.is_empty() => Extent::of(&block.block.stmts[0]),
            _ => Extent::of(source),
        };
        source.call(quote!(::Size::get), self.to_size())
    }

    fn to_size(&self) -> TokenStream {
        let ours = generated(proc_macro2::Span::call_site());
        let private = private(ours);
        match self {
            Self::Operator(Operator(_, spelling), operands) => {
                let operands = Vec::from_iter(operands.iter().map(Self::to_size));
                match *spelling {
                    Spelling::Infix(op) => {
                        let (left, right) = (&operands[0], &operands[1]);
                        quote_spanned!(ours=> (#left #op #right))
                    }
                    Spelling::Function(name) => {
                        let name = Ident::new(name, ours);
                        quote_spanned!(ours=> #private::Size::#name(#(#operands),*))
                    }
                }
            }
            Self::WidthOf(ty) => quote_spanned!(ours=> #private::Size::width_of::<#ty>()),
            Self::ConstGeneric(name) => quote_spanned!(ours=> #private::Size::of(&#name)),
            Self::Other(source, _) => {
                let (value, source) = (self.to_constant(false), Extent::of(source));
                source.call(quote!(::Size::of), source.call(quote!(::itself), quote_spanned!(ours=> &#value)))
            }
        }
    }

    /// Whether it calls `min` or `max`, which Rust does not have as constants.
    pub fn has_extremum(&self) -> bool {
        match self {
            Self::Operator(Operator(name, _), operands) => {
                matches!(*name, "Min" | "Max") || operands.iter().any(Self::has_extremum)
            }
            _ => false,
        }
    }
}
