//! `#[rust]`, which keeps the rewrite away from what it stands on.

use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Expr, ExprParen, Item, parse_quote, token};

use crate::tokens::{Extent, generated, last_word};

fn is_mark(attribute: &Attribute) -> bool {
    attribute.path().is_ident("rust")
}

pub fn has_rust(attributes: &[Attribute]) -> bool {
    attributes.iter().any(is_mark)
}

/// Removes `#[rust]`, and says whether it was there.
pub fn take_rust(attributes: &mut Vec<Attribute>) -> bool {
    attributes.extract_if(.., |attribute| is_mark(attribute)).count() > 0
}

/// Whether a function inside a `#[hardware]` item is to be rewritten. Takes off its `#[rust]`, and its own
/// `#[hardware]`, which would rewrite it a second time.
pub fn claim(attributes: &mut Vec<Attribute>) -> bool {
    attributes.retain(|attribute| last_word(attribute.path()) != "hardware");
    !take_rust(attributes)
}

macro_rules! with_attributes {
    ($expr:expr, $inner:ident => $attributes:expr) => {
        with_attributes!(@ $expr, $inner => $attributes; Array Assign Async Await Binary Block Break Call Cast Closure
            Const Continue Field ForLoop Group If Index Let Lit Loop Macro Match MethodCall Paren Path Range RawAddr
            Reference Repeat Return Struct Try Tuple Unary Unsafe While)
    };
    (@ $expr:expr, $inner:ident => $attributes:expr; $($variant:ident)*) => {
        match $expr {
            $(Expr::$variant($inner) => Some($attributes),)*
            _ => None,
        }
    };
}

pub fn attributes_mut(expr: &mut Expr) -> Option<&mut Vec<Attribute>> {
    with_attributes!(expr, inner => &mut inner.attrs)
}

/// Whether it has `#[rust]`. In a statement, the parser gives that to the leftmost operand.
pub fn is_rust(expr: &Expr) -> bool {
    with_attributes!(expr, inner => &inner.attrs).is_some_and(|attributes| has_rust(attributes))
        || match expr {
            Expr::Assign(assignment) => is_rust(&assignment.left),
            Expr::Binary(binary) => is_rust(&binary.left),
            Expr::Cast(cast) => is_rust(&cast.expr),
            _ => false,
        }
}

/// Moves the `#[rust]` of an arm or of a field to its value, so that the rewrite finds it on expressions only.
pub struct MarkValues;

fn mark(value: &mut Expr) {
    let paren_token = token::Paren(generated(Extent::of(value).first));
    *value = Expr::Paren(ExprParen { attrs: vec![parse_quote!(#[rust])], paren_token, expr: Box::new(value.clone()) });
}

impl VisitMut for MarkValues {
    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        visit_mut::visit_arm_mut(self, arm);
        if take_rust(&mut arm.attrs) {
            mark(&mut arm.body);
        }
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        visit_mut::visit_field_value_mut(self, field);
        if take_rust(&mut field.attrs) && field.colon_token.is_some() {
            mark(&mut field.expr);
        }
    }
}

/// Removes every `#[rust]`, since rustc does not know it.
pub struct StripRust;

impl VisitMut for StripRust {
    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        take_rust(attributes);
    }

    /// An item with a `#[hardware]` of its own still needs its marks.
    fn visit_item_mut(&mut self, item: &mut Item) {
        let attributes = match item {
            Item::Fn(it) => &it.attrs[..],
            Item::Impl(it) => &it.attrs,
            Item::Trait(it) => &it.attrs,
            _ => &[],
        };
        if attributes.iter().all(|attribute| last_word(attribute.path()) != "hardware") {
            visit_mut::visit_item_mut(self, item);
        }
    }
}
