//! `#[bundle] struct`.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::visit::{self, Visit};
use syn::{DeriveInput, Fields, GenericParam, Generics, Type, parse_quote};

use super::fields::{self, Field, Role};
use crate::scope::{Scope, is_named};
use crate::tokens::{balanced, generated, hash, private, text};

pub fn expand(input: &DeriveInput, fields: &Fields, errors: &mut Vec<syn::Error>) -> TokenStream {
    let (fields, scope) = fields::parse(&input.generics, fields, errors);
    for field in fields.iter().filter(|field| field.role.is_some_and(|role| role != Role::Flip)) {
        let message = "a bundle's field has no direction of its own: write `T`, or `Flip<T>` to run against the others";
        errors.push(syn::Error::new_spanned(&field.written, message));
    }
    let attributes = fields.iter().flat_map(|field| &field.source.attrs);
    for default in attributes.filter(|attribute| attribute.path().is_ident("default")) {
        let message = "a bundle's field has no default: give one to `wire_with` or `reg`";
        errors.push(syn::Error::new_spanned(default, message));
    }
    if let Some(lifetime) = input.generics.lifetimes().next() {
        errors.push(syn::Error::new_spanned(lifetime, "a bundle holds signals by value, so it takes no lifetime"));
        return TokenStream::new();
    }
    let data = data_parameters(&input.generics, &fields, &scope);
    let generics = with_bounds(&input.generics, &data);
    let (own, mixed) = (own_traits(input, &generics, &fields, &data), mixed_traits(&input.ident, &generics, &data));
    quote!(#own #mixed)
}

/// The type parameters that stand for data, as against those that only carry constants.
pub fn data_parameters(generics: &Generics, fields: &[Field], scope: &Scope) -> Vec<Ident> {
    struct Uses(String, bool);
    impl Visit<'_> for Uses {
        fn visit_type(&mut self, ty: &Type) {
            self.1 |= is_named(ty, &self.0);
            visit::visit_type(self, ty);
        }

        fn visit_qself(&mut self, _: &syn::QSelf) {}
    }
    let is_data = |parameter: &&syn::TypeParam| {
        let mut uses = Uses(parameter.ident.to_string(), false);
        fields.iter().for_each(|field| uses.visit_type(&field.written));
        let unbounded = parameter.bounds.is_empty() && generics.where_clause.is_none();
        scope.is_data_parameter(&parameter.ident) || (uses.1 && unbounded)
    };
    generics.type_params().filter(is_data).map(|parameter| parameter.ident.clone()).collect()
}

pub fn with_bounds(generics: &Generics, data: &[Ident]) -> Generics {
    let private = private(generated(Span::call_site()));
    let mut bounded = generics.clone();
    for name in generics.type_params().map(|parameter| &parameter.ident) {
        let bound = if data.contains(name) { quote!(#private::Data) } else { quote!('static) };
        bounded.make_where_clause().predicates.push(parse_quote!(#name: #bound));
    }
    bounded
}

fn own_traits(input: &DeriveInput, generics: &Generics, fields: &[Field], data: &[Ident]) -> TokenStream {
    let ours = generated(input.ident.span());
    let private = private(ours);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let (ident, name) = (&input.ident, text(&input.ident));
    let this = quote!(#ident #arguments #bounds);
    let (members, types) =
        (Vec::from_iter(fields.iter().map(|it| &it.member)), Vec::from_iter(fields.iter().map(Field::as_member)));
    let indices = Vec::from_iter(0..fields.len());
    let descriptions = fields.iter().map(|field| {
        let (name, flipped, doc) = (field.name(), field.role == Some(Role::Flip), fields::doc(&field.source.attrs));
        quote_spanned!(ours=> #private::FieldInfo { name: #name, flipped: #flipped, doc: #doc })
    });
    let sizes = fields.iter().map(|Field { sizes, .. }| match sizes.is_empty() {
        true => quote_spanned!(ours=> sizes),
        false => quote_spanned!(ours=> &#sizes.over(sizes)),
    });
    let spelling = generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(syn::TypeParam { ident, .. }) if data.contains(ident) => {
            Some(quote_spanned!(ours=> .data::<#ident>(sizes)))
        }
        GenericParam::Const(syn::ConstParam { ident, .. }) => Some(quote_spanned!(ours=> .constant(#ident))),
        _ => None,
    });
    let (family, packed) = (hash(&name) | 4, packed(input, fields));
    quote_spanned! {ours=>
        const __FIELDS: &[#private::FieldInfo] = &[#(#descriptions),*];

        impl #parameters ::core::marker::Copy for #this {}

        impl #parameters ::core::clone::Clone for #this {
            fn clone(&self) -> Self {
                *self
            }
        }

        #[diagnostic::do_not_recommend]
        impl #parameters #private::Value for #this {
            type Lifted = Self;
            const FACTS: #private::Facts = #private::Facts::of_bundle(#family, &[#(#types::FACTS),*]);

            fn to_tree(&self) -> #private::Tree {
                #private::Tree::Bundle(__FIELDS, ::std::vec![#(#types::to_tree(&self.#members)),*])
            }
        }

        impl #parameters #private::Handle for #this {
            fn from_tree(tree: &#private::Tree, fitting: &mut #private::Fitting) -> Self {
                Self { #(#members: #types::from_tree(tree.member(#indices), fitting)),* }
            }
        }

        impl #parameters #private::Shaped for #this {
            fn shape(sizes: &#private::Sizes, like: &#private::Tree) -> #private::Shape {
                #private::Spelling::of(#name) #(#spelling)*
                    .bundle(__FIELDS, &[#(#types::shape(#sizes, like.member(#indices))),*])
            }
        }

        impl #parameters #private::Data for #this {
            type Packed = #packed;
        }

        #[diagnostic::do_not_recommend]
        impl #parameters #private::Initial<Self> for #this {}
        impl #parameters #private::Wiring for #this {}
    }
}

fn packed(input: &DeriveInput, fields: &[Field]) -> TokenStream {
    let (ours, ident) = (generated(input.ident.span()), &input.ident);
    let private = private(ours);
    if input.generics.params.is_empty() {
        let facts = quote_spanned!(ours=> <#ident as #private::Value>::FACTS);
        let pick = quote_spanned!(ours=> #private::Pick<{ #facts.width.is_some() }, { #facts.width_or_zero() }>);
        return quote_spanned!(ours=> <#pick as #private::Picked>::Width);
    }
    // An associated type may not name a type that is less visible than the struct.
    let visibility = |visibility: &syn::Visibility| visibility.to_token_stream().to_string();
    if fields.iter().any(|field| visibility(&field.source.vis) != visibility(&input.vis)) {
        return quote_spanned!(ours=> #private::Calc<#private::WidthOf<Self>>);
    }
    let widths = Vec::from_iter(fields.iter().map(Field::as_member).map(|member| quote!(#member::Packed)));
    let sum = balanced(&widths, &|left, right| quote_spanned!(ours=> #private::Plus<#left, #right>));
    sum.map_or(quote_spanned!(ours=> #private::Width<0>), |sum| quote_spanned!(ours=> #private::Calc<#sum>))
}

/// The traits between two uses of the struct whose data arguments may spell their widths differently.
fn mixed_traits(ident: &Ident, generics: &Generics, data: &[Ident]) -> TokenStream {
    let ours = generated(ident.span());
    let private = private(ours);
    let others = Vec::from_iter(data.iter().map(other));
    let mut both = generics.clone();
    for parameter in generics.type_params().filter(|parameter| data.contains(&parameter.ident)) {
        let (name, bounds) = (other(&parameter.ident), rename(parameter.bounds.to_token_stream(), data));
        both.params.push(parse_quote!(#name: #bounds));
    }
    let predicates = Vec::from_iter(generics.where_clause.iter().flat_map(|clause| &clause.predicates));
    let renamed = predicates.iter().map(|predicate| rename(predicate.to_token_stream(), data));
    let bounds = quote!(#(#predicates,)* #(#renamed,)* #(#others: #private::Drives<#data>,)*);
    let (parameters, arguments) = (both.split_for_impl().0, generics.split_for_impl().1);
    let other_arguments = rename(arguments.to_token_stream(), data);
    // For a generic bundle the cause lies in an argument, and rustc should name that.
    let quiet = data.is_empty().then(|| quote!(#[diagnostic::do_not_recommend]));
    quote_spanned! {ours=>
        #quiet
        impl #parameters #private::Drives<#ident #arguments> for #ident #other_arguments where #bounds {}

        #quiet
        impl #parameters #private::Join<#ident #other_arguments> for #ident #arguments where #bounds {
            type Joined = Self;
        }
    }
}

fn other(parameter: &Ident) -> Ident {
    format_ident!("Other{parameter}", span = generated(parameter.span()))
}

fn rename(tokens: TokenStream, data: &[Ident]) -> TokenStream {
    let rename = |token| match token {
        TokenTree::Ident(name) if data.contains(&name) => other(&name).into(),
        TokenTree::Group(group) => Group::new(group.delimiter(), rename(group.stream(), data)).into(),
        other => other,
    };
    tokens.into_iter().map(rename).collect()
}
