//! `#[bundle] enum`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{DataEnum, DeriveInput, GenericParam, Variant};

use super::bundle::{data_parameters, with_bounds};
use super::fields::{self, Field};
use crate::tokens::{Extent, balanced, generated, private, text};

/// A variant and its fields.
type Case<'a> = (&'a Variant, Vec<Field<'a>>);

pub fn expand(input: &DeriveInput, data: &DataEnum, errors: &mut Vec<syn::Error>) -> TokenStream {
    let (mut cases, mut parameters) = (Vec::new(), Vec::new());
    for variant in &data.variants {
        let (fields, scope) = fields::parse(&input.generics, &variant.fields, errors);
        for field in fields.iter().filter(|field| field.role.is_some()) {
            let message = "a payload has no direction of its own: the variants share their wires";
            errors.push(syn::Error::new_spanned(&field.written, message));
        }
        parameters.extend(data_parameters(&input.generics, &fields, &scope));
        cases.push((variant, fields));
    }
    if let Some(lifetime) = input.generics.lifetimes().next() {
        errors.push(syn::Error::new_spanned(lifetime, "an enum holds signals by value, so it takes no lifetime"));
    } else if cases.is_empty() {
        let message = "a hardware enum needs a variant: a signal always has a value";
        errors.push(syn::Error::new_spanned(&input.ident, message));
    }
    if !errors.is_empty() {
        return TokenStream::new();
    }
    let (ours, ident) = (generated(input.ident.span()), &input.ident);
    let (private, generics) = (private(ours), with_bounds(&input.generics, &parameters));
    let (introduced, arguments, bounds) = generics.split_for_impl();
    let this = quote!(#ident #arguments #bounds);
    let has_payloads = cases.iter().any(|case| !case.1.is_empty());
    let fieldless = (!has_payloads).then(|| quote_spanned!(ours=> impl #introduced #private::Fieldless for #this {}));
    let (tags, layout, conversions) =
        (tags(input, data), layout(input, &cases, &parameters, has_payloads), conversions(ident, &cases));
    quote_spanned! {ours=>
        #tags
        #fieldless

        impl #introduced ::core::marker::Copy for #this {}

        impl #introduced ::core::clone::Clone for #this {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl #introduced #private::Variants for #this {
            #layout
            #conversions
        }

        #[diagnostic::do_not_recommend]
        impl #introduced #private::Value for #this {
            type Lifted = #private::Enum<Self>;
            const FACTS: #private::Facts = #private::Facts::PLAIN;

            fn to_tree(&self) -> #private::Tree {
                #private::Value::to_tree(&<#private::Enum<Self> as ::core::convert::From<Self>>::from(*self))
            }
        }

        #[diagnostic::do_not_recommend]
        impl #introduced #private::Drives<#private::Enum<Self>> for #this {}
        #[diagnostic::do_not_recommend]
        impl #introduced #private::Initial<#private::Enum<Self>> for #this {}
    }
}

/// `__Tag`, an enum with the same discriminants that `as` can read.
fn tags(input: &DeriveInput, data: &DataEnum) -> TokenStream {
    let (ours, ident) = (generated(input.ident.span()), &input.ident);
    if input.generics.params.is_empty() && data.variants.iter().all(|it| matches!(it.fields, syn::Fields::Unit)) {
        return quote_spanned!(ours=> type __Tag = #ident;);
    }
    let representation = input.attrs.iter().filter(|attribute| attribute.path().is_ident("repr"));
    let variants = data.variants.iter().map(|Variant { ident, discriminant, .. }| {
        let (ident, value) = (Ident::new_raw(&text(ident), ours), discriminant.iter().map(|it| &it.1));
        quote!(#ident #(= #value)*)
    });
    quote_spanned!(ours=> #(#representation)* enum __Tag { #(#variants),* })
}

fn layout(input: &DeriveInput, cases: &[Case], data: &[Ident], has_payloads: bool) -> TokenStream {
    let (ours, name) = (generated(input.ident.span()), text(&input.ident));
    let private = private(ours);
    let variants = Vec::from_iter(cases.iter().map(|case| &case.0.ident));
    let names = variants.iter().map(|variant| text(variant));
    let discriminants = quote_spanned!(ours=> &[#(__Tag::#variants as i128),*]);
    let tag = Extent::of(&input.ident).call(quote!(::encoding_width), discriminants);
    let width = width(input, cases, &tag, has_payloads);
    let spelling = input.generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(it) if data.contains(&it.ident) => {
            let ident = &it.ident;
            Some(quote_spanned!(ours=> .data::<#ident>(&#private::Sizes::none())))
        }
        GenericParam::Const(syn::ConstParam { ident, .. }) => Some(quote_spanned!(ours=> .constant(#ident))),
        _ => None,
    });
    let payloads = cases.iter().filter(|_| has_payloads).map(|(variant, fields)| {
        let (name, names, types) = (text(&variant.ident), fields.iter().map(Field::name), members(fields));
        quote_spanned! {ours=>
            #private::Spelling::of(#name).bundle(
                &[#(#private::FieldInfo { name: #names, flipped: false, doc: "" }),*],
                &[#(#types::shape(&#private::Sizes::none(), &#private::Tree::DontCare)),*],
            )
        }
    });
    quote_spanned! {ours=>
        type Width = #width;
        const VARIANTS: &'static [(&'static str, u128)] = &[#((#names, __Tag::#variants as u128)),*];

        fn name() -> ::std::string::String {
            #private::Spelling::of(#name) #(#spelling)* .text()
        }

        fn payloads() -> ::std::vec::Vec<#private::Shape> {
            ::std::vec![#(#payloads),*]
        }
    }
}

fn members(fields: &[Field]) -> Vec<TokenStream> {
    fields.iter().map(Field::as_member).collect()
}

/// A plain `Width` unless it depends on generics.
fn width(input: &DeriveInput, cases: &[Case], tag: &TokenStream, has_payloads: bool) -> TokenStream {
    let ours = generated(input.ident.span());
    let private = private(ours);
    if !has_payloads {
        return quote_spanned!(ours=> #private::Width<{ #tag }>);
    }
    if input.generics.params.is_empty() {
        let payloads = cases.iter().map(|(_, fields)| {
            let types = members(fields);
            quote_spanned!(ours=> #private::Facts::of_bundle(0, &[#(#types::FACTS),*]))
        });
        let facts = quote_spanned!(ours=> #private::enum_facts(#tag, &[#(#payloads),*]));
        let pick = quote_spanned!(ours=> #private::Pick<{ #facts.width.is_some() }, { #facts.width_or_zero() }>);
        return quote_spanned!(ours=> <#pick as #private::Picked>::Width);
    }
    let sums = cases.iter().filter_map(|(_, fields)| {
        let widths = Vec::from_iter(members(fields).iter().map(|member| quote!(#member::Packed)));
        balanced(&widths, &|left, right| quote_spanned!(ours=> #private::Plus<#left, #right>))
    });
    let widest = balanced(&Vec::from_iter(sums), &|left, right| quote_spanned!(ours=> #private::Max<#left, #right>));
    quote_spanned!(ours=> #private::Calc<#private::Plus<#private::Width<{ #tag }>, #widest>>)
}

/// `take_apart` and `put_together`.
fn conversions(ident: &Ident, cases: &[Case]) -> TokenStream {
    let ours = generated(ident.span());
    let private = private(ours);
    let (mut apart, mut together) = (TokenStream::new(), TokenStream::new());
    for (number, (Variant { ident, .. }, fields)) in cases.iter().enumerate() {
        let (keys, types) = (Vec::from_iter(fields.iter().map(|field| &field.member)), members(fields));
        let values = Vec::from_iter((0..fields.len()).map(|index| format_ident!("__field{index}", span = ours)));
        let indices = 0..fields.len();
        apart.extend(quote_spanned! {ours=>
            Self::#ident { #(#keys: #values),* } =>
                (#number, #private::Tree::Bundle(&[], ::std::vec![#(#types::to_tree(&#values)),*])),
        });
        let pattern = if number + 1 == cases.len() { quote!(_) } else { quote!(#number) };
        together.extend(quote_spanned! {ours=>
            #pattern => Self::#ident { #(#keys: #types::from_tree(__fields.member(#indices), __fitting)),* },
        });
    }
    quote_spanned! {ours=>
        fn take_apart(self) -> (usize, #private::Tree) {
            match self { #apart }
        }

        fn put_together(__variant: usize, __fields: &#private::Tree, __fitting: &mut #private::Fitting) -> Self {
            match __variant { #together }
        }
    }
}
