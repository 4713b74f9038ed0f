//! What a function has anywhere in it, which bounds what its variables can be.

use syn::visit::{self, Visit};
use syn::{Block, Expr, Signature};

use crate::tokens::{mentions, text};

#[derive(Clone, Copy, Default)]
pub struct Survey {
    /// Whether it makes or takes a `&mut`.
    pub has_borrows: bool,
    pub has_move_closures: bool,
}

impl Survey {
    pub fn of(signature: &Signature, body: &Block) -> Self {
        let mut survey = Self::default();
        survey.visit_signature(signature);
        survey.visit_block(body);
        survey
    }
}

impl Visit<'_> for Survey {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Reference(it) => self.has_borrows |= it.mutability.is_some(),
            Expr::MethodCall(it) => self.has_borrows |= text(&it.method).ends_with("_mut") || it.method == "entry",
            Expr::Closure(it) => self.has_move_closures |= it.capture.is_some(),
            _ => {}
        }
        visit::visit_expr(self, expr);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.has_move_closures |= mentions(&call.tokens, &|word| word == "move");
    }

    fn visit_type_reference(&mut self, it: &syn::TypeReference) {
        self.has_borrows |= it.mutability.is_some();
        visit::visit_type_reference(self, it);
    }

    fn visit_pat_ident(&mut self, it: &syn::PatIdent) {
        self.has_borrows |= it.by_ref.is_some() && it.mutability.is_some();
        visit::visit_pat_ident(self, it);
    }
}
