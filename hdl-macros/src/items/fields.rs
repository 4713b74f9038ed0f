//! The fields of a `#[module]` or a `#[bundle]` struct.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::visit::{self, Visit};
use syn::{Attribute, Fields, GenericArgument, Generics, Member, Meta, PathArguments, Type};

use crate::scope::{Nature, Scope};
use crate::tokens::{Extent, bare_type, last_word, private, text};
use crate::types::{self, Sizes};

/// The alias around a field's type.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Input,
    Output,
    Param,
    Flip,
}

pub struct Field<'a> {
    pub source: &'a syn::Field,
    pub member: Member,
    /// The whole type, before its formulas were rewritten.
    pub written: Type,
    pub role: Option<Role>,
    /// Whether an `Option` is around the alias.
    pub is_optional: bool,
    /// Whether an alias inside the type has been reported.
    pub has_nested_role: bool,
    /// The type inside the alias, rewritten.
    pub ty: Type,
    pub sizes: Sizes,
}

fn role_named(name: &str) -> Option<Role> {
    let roles = [("Input", Role::Input), ("Output", Role::Output), ("Param", Role::Param), ("Flip", Role::Flip)];
    // An `InOut` holds only `Analog`s, which run both ways in any port.
    roles.into_iter().chain([("InOut", Role::Input)]).find(|it| it.0 == name).map(|it| it.1)
}

fn split(ty: &Type) -> Option<(Role, &Type)> {
    let Type::Path(path) = bare_type(ty) else { return None };
    let PathArguments::AngleBracketed(arguments) = &path.path.segments.last()?.arguments else { return None };
    let Some(GenericArgument::Type(inner)) = arguments.args.first() else { return None };
    Some((role_named(&last_word(&path.path))?, inner))
}

/// The `T` of a `wrapper<T>`.
pub fn inside<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let Type::Path(path) = bare_type(ty) else { return None };
    let PathArguments::AngleBracketed(arguments) = &path.path.segments.last()?.arguments else { return None };
    let Some(GenericArgument::Type(inner)) = arguments.args.first() else { return None };
    (last_word(&path.path) == wrapper).then_some(inner)
}

/// The port in an `Option<Input<T>>`.
fn optional_port(ty: &Type) -> Option<(Role, &Type)> {
    split(inside(ty, "Option")?).filter(|(role, _)| !matches!(role, Role::Param | Role::Flip))
}

/// The generics, and the `Param` fields as variables.
pub fn scope<'a>(generics: &Generics, fields: impl Iterator<Item = (&'a Option<Ident>, &'a Type)>) -> Scope {
    let mut scope = Scope::default();
    scope.add_generics(generics);
    scope.generic_self = !generics.params.is_empty();
    for (name, ty) in fields {
        if let (Some(name), Some((Role::Param, _))) = (name, split(ty)) {
            scope.declare(name, Nature::Unknown, false);
        }
    }
    scope
}

pub fn parse<'a>(generics: &Generics, fields: &'a Fields, errors: &mut Vec<syn::Error>) -> (Vec<Field<'a>>, Scope) {
    let written = Vec::from_iter(fields.iter().map(|field| {
        let note = field.attrs.iter().find(|attribute| attribute.path().is_ident("hdl_written"));
        note.and_then(|note| note.parse_args().ok()).unwrap_or_else(|| field.ty.clone())
    }));
    let scope = scope(generics, fields.iter().map(|field| &field.ident).zip(&written));
    let parsed = fields.iter().zip(fields.members()).zip(written).map(|((source, member), written)| {
        let is_optional = optional_port(&written).is_some();
        let alias = split(&written).or_else(|| optional_port(&written));
        let (role, mut ty) = alias.map_or((None, written.clone()), |(role, ty)| (Some(role), ty.clone()));
        let reported = errors.len();
        NestedRoles(errors).visit_type(&ty);
        let sizes = types::rewrite_field(&mut ty, &scope);
        Field { source, member, written, role, is_optional, has_nested_role: errors.len() > reported, ty, sizes }
    });
    (parsed.collect(), scope)
}

/// The aliases mean nothing to Rust, so one that the macros did not read would be ignored in silence.
struct NestedRoles<'a>(&'a mut Vec<syn::Error>);

impl Visit<'_> for NestedRoles<'_> {
    fn visit_type(&mut self, ty: &Type) {
        match bare_type(ty) {
            Type::Path(path) if split(ty).is_some() => {
                let name = last_word(&path.path);
                let message = format!(
                    "`{name}` cannot stand inside another type: write `{name}<[T; N]>`, not `[{name}<T>; N]`, \
                     and give parts that differ a field each"
                );
                self.0.push(syn::Error::new_spanned(ty, message));
            }
            _ => visit::visit_type(self, ty),
        }
    }
}

impl Field<'_> {
    pub fn name(&self) -> String {
        match &self.member {
            Member::Named(name) => text(name),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }

    /// For an `InOut`: a statement that compiles only if it holds `Analog`s.
    pub fn undirected_check(&self) -> Option<TokenStream> {
        let (ty, extent) = (&self.ty, Extent::of(&self.ty));
        let private = private(extent.first);
        let is_inout = inside(inside(&self.written, "Option").unwrap_or(&self.written), "InOut").is_some();
        is_inout.then(|| quote_spanned!(extent.first=> #private::undirected::<#ty>();))
    }

    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.source.attrs.iter().find(|attribute| attribute.path().is_ident(name))
    }

    /// `<T as Member>`. Every use of a field's type goes through this, so a type that is not data gives one error.
    pub fn as_member(&self) -> TokenStream {
        let (ty, extent) = (&self.ty, Extent::of(&self.ty));
        let private = private(extent.first);
        quote_spanned!(extent.first=> <#ty as #private::Member>)
    }
}

/// An expression for the text of the doc comments.
pub fn doc(attributes: &[Attribute]) -> TokenStream {
    let lines = attributes.iter().filter_map(|attribute| match &attribute.meta {
        Meta::NameValue(doc) if doc.path.is_ident("doc") => Some(&doc.value),
        _ => None,
    });
    quote!(::core::concat!(#(#lines, "\n"),*))
}
