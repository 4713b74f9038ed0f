//! `macro_rules` puts invisible parentheses around an `$argument`, and rustc ignores them in a procedural macro's
//! output: `2 * $sum` would become `2 * a + b`.

use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprParen, token};

use crate::tokens::{Extent, generated};

/// Makes those parentheses real wherever they can matter.
pub struct KeepPrecedence;

impl VisitMut for KeepPrecedence {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        if let Expr::Group(group) = expr
            && has_operator(&group.expr)
        {
            let paren_token = token::Paren(generated(Extent::of(&group.expr).first));
            *expr = Expr::Paren(ExprParen { attrs: group.attrs.clone(), paren_token, expr: group.expr.clone() });
        }
    }

    /// A pattern's bounds are expressions to the parser, but take no parentheses.
    fn visit_pat_mut(&mut self, pattern: &mut syn::Pat) {
        if let syn::Pat::Type(typed) = pattern {
            self.visit_type_mut(&mut typed.ty);
        }
    }

    /// Nor does a const argument.
    fn visit_generic_argument_mut(&mut self, argument: &mut syn::GenericArgument) {
        match argument {
            syn::GenericArgument::Const(value) => visit_mut::visit_expr_mut(self, value),
            _ => visit_mut::visit_generic_argument_mut(self, argument),
        }
    }
}

fn has_operator(expr: &Expr) -> bool {
    matches!(expr, Expr::Binary(_) | Expr::Unary(_) | Expr::Cast(_) | Expr::Reference(_) | Expr::Range(_))
        || matches!(expr, Expr::Assign(_) | Expr::Closure(_) | Expr::Struct(_) | Expr::If(_) | Expr::Match(_))
}
