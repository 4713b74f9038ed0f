//! What a port's attributes say: `#[present_if]` and `#[rename]`.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Attribute, Expr, LitStr, parse_quote};

use super::fields::Field;
use crate::tokens::{Extent, mentions, private, text};

pub struct Port<'a> {
    pub field: &'a Field<'a>,
    /// There is one just if the field is an `Option`.
    condition: Option<Expr>,
    name: Option<LitStr>,
}

impl<'a> Port<'a> {
    pub fn parse(field: &'a Field<'a>, errors: &mut Vec<syn::Error>) -> Self {
        let condition = match (only(&field.source.attrs, "present_if", errors), field.is_optional) {
            (None, false) => Ok(None),
            (Some(attribute), true) => attribute.parse_args().map(Some).map_err(|_| {
                syn::Error::new_spanned(attribute, "expected one condition, as in `#[present_if(depth > 0)]`")
            }),
            (Some(_), false) => {
                let message = "a port that may be absent is an `Option`, as in `Option<Output<Bool>>`";
                Err(syn::Error::new_spanned(&field.written, message))
            }
            (None, true) => {
                let message = "say when this port is there: write `#[present_if(condition)]` above it";
                Err(syn::Error::new_spanned(&field.written, message))
            }
        };
        let condition = condition.unwrap_or_else(|error| {
            errors.push(error);
            field.is_optional.then(|| parse_quote!(true))
        });
        Self { field, condition, name: new_name(&field.source.attrs, errors) }
    }

    /// The field's value, from an expression that declares the port.
    pub fn declare(&self, mut port: TokenStream, ours: Span) -> TokenStream {
        if let Some(name) = &self.name {
            let (private, site) = (private(ours), Extent::of(name).call(quote!(::Site::here), TokenStream::new()));
            port = quote_spanned!(ours=> #private::Instantiation::renamed(#port, #name, #site));
        }
        let Some(condition) = &self.condition else { return port };
        quote_spanned! {ours=>
            {
                let __is_present: bool = #condition;
                if __is_present { ::core::option::Option::Some(#port) } else { ::core::option::Option::None }
            }
        }
    }

    /// A statement that does `work` with `__port`, if the port is there. `module` borrows the struct.
    pub fn visit(&self, module: TokenStream, work: TokenStream, ours: Span) -> TokenStream {
        let member = &self.field.member;
        match self.condition {
            Some(_) => quote_spanned!(ours=> if let ::core::option::Option::Some(__port) = #module.#member { #work; }),
            None => quote_spanned!(ours=> let __port = #module.#member; #work;),
        }
    }

    /// Whether its sizes or its condition read a parameter.
    pub fn mentions(&self, parameter: &str) -> bool {
        let (sizes, condition) = (&self.field.sizes, &self.condition);
        mentions(&quote!(#sizes #condition), &|word| text(word) == parameter)
    }
}

/// For a field that is no port.
pub fn refuse_attributes(field: &Field, errors: &mut Vec<syn::Error>) {
    for name in ["present_if", "rename"] {
        let message = format!("`#[{name}]` goes on a port, not on a `Param`");
        errors.extend(field.attribute(name).map(|attribute| syn::Error::new_spanned(attribute, message)));
    }
}

/// What `#[rename]` gives.
pub fn new_name(attributes: &[Attribute], errors: &mut Vec<syn::Error>) -> Option<LitStr> {
    let attribute = only(attributes, "rename", errors)?;
    let is_identifier = |name: &str| {
        name.starts_with(|first: char| !first.is_ascii_digit())
            && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
    };
    let name = attribute.parse_args::<LitStr>().ok().filter(|name| is_identifier(&name.value()));
    let message =
        "expected a name of ASCII letters, digits and `_` that starts with no digit, as in `#[rename(\"tx\")]`";
    errors.extend(name.is_none().then(|| syn::Error::new_spanned(attribute, message)));
    name
}

fn only<'a>(attributes: &'a [Attribute], name: &str, errors: &mut Vec<syn::Error>) -> Option<&'a Attribute> {
    let mut found = attributes.iter().filter(|attribute| attribute.path().is_ident(name));
    let first = found.next();
    errors.extend(found.map(|again| syn::Error::new_spanned(again, format!("`#[{name}]` is given twice"))));
    first
}
