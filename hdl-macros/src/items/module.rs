//! `#[module]`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{DeriveInput, Expr, Fields, GenericParam, Generics, Type};

use super::fields::{self, Field, Role};
use super::generator::{self, Parameter};
use super::port::{self, Port};
use crate::scope::{Scope, is_integer, is_named};
use crate::tokens::{Extent, generated, private, text};

pub fn expand(input: &DeriveInput, fields: &Fields, errors: &mut Vec<syn::Error>) -> TokenStream {
    if let Fields::Unnamed(fields) = fields {
        errors.push(syn::Error::new_spanned(fields, "a module's ports need names: write `{ name: Input<T>, … }`"));
        return TokenStream::new();
    }
    let (fields, scope) = fields::parse(&input.generics, fields, errors);
    let (ports, parameters) = sort(input, &fields, errors);
    let builder = format_ident!("{}Builder", input.ident, span = generated(input.ident.span()));
    let constructors = constructors(input, &builder, &parameters, &scope);
    let misplaced = input.attrs.iter().filter(|attribute| attribute.path().is_ident("present_if"));
    errors.extend(misplaced.map(|attribute| syn::Error::new_spanned(attribute, "`#[present_if]` goes on a port")));
    let name = port::new_name(&input.attrs, errors).map_or_else(|| text(&input.ident), |name| name.value());
    let generator = errors.is_empty().then(|| generator::expand(input, &parameters, &has_body(input)));
    let instantiate = instantiate(input, &name, &ports, &parameters, &scope);
    let setters = parameters.iter().filter(|parameter| parameter.default.is_some()).map(|parameter| {
        let (name, ty, ours) = (&parameter.field.member, &parameter.field.ty, generated(input.ident.span()));
        let (visibility, doc) = (&input.vis, format!("Sets the parameter `{}`.", parameter.field.name()));
        quote_spanned! {ours=>
            #[doc = #doc]
            #[must_use]
            #visibility fn #name(mut self, value: #ty) -> Self {
                self.#name = value;
                self
            }
        }
    });
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let reflection = reflection(input, &ports);
    quote! {
        #constructors
        #reflection
        #generator

        #[allow(dead_code, clippy::should_implement_trait, clippy::wrong_self_convention)]
        impl #generics #builder #arguments #bounds {
            #(#setters)*
            #instantiate
        }
    }
}

/// The ports and the parameters. A faulty field counts as a parameter, so that it gives no further error.
fn sort<'a>(
    input: &DeriveInput,
    fields: &'a [Field],
    errors: &mut Vec<syn::Error>,
) -> (Vec<Port<'a>>, Vec<Parameter<'a>>) {
    let (mut ports, mut parameters) = (Vec::new(), Vec::new());
    for field in fields {
        let default = field.attribute("default");
        match field.role {
            Some(Role::Input | Role::Output) if is_unbounded(&field.ty, &input.generics) => {
                let name = field.ty.to_token_stream();
                let message = format!("a port holds hardware data, so `{name}` needs a bound: write `{name}: Data`");
                errors.push(syn::Error::new_spanned(&field.ty, message));
                parameters.push(Parameter { field, default: Some(placeholder()) });
            }
            Some(Role::Input | Role::Output) => {
                let message = "only a `Param` has a default; `set` gives a port its value";
                errors.extend(default.map(|attribute| syn::Error::new_spanned(attribute, message)));
                ports.push(Port::parse(field, errors));
            }
            Some(Role::Param) => {
                port::refuse_attributes(field, errors);
                parameters.push(Parameter { field, default: default.map(|it| parse_default(it, errors)) });
            }
            Some(Role::Flip) | None => {
                let message = "every field of a module is an `Input<T>`, an `Output<T>`, an `InOut<T>` or a `Param<T>`; \
                               registers, wires and instances are made in `build`, as in `let count: UInt<8> = reg(0);`";
                errors.extend((!field.has_nested_role).then(|| syn::Error::new_spanned(&field.written, message)));
                parameters.push(Parameter { field, default: Some(placeholder()) });
            }
        }
    }
    (ports, parameters)
}

/// Whether it is a type parameter without any bound. rustc would suggest one of the private traits.
fn is_unbounded(ty: &Type, generics: &Generics) -> bool {
    generics.where_clause.is_none()
        && generics.type_params().any(|it| it.bounds.is_empty() && is_named(ty, &it.ident.to_string()))
}

/// Stands for a value after an error, so that the error stays the only one.
fn placeholder() -> Expr {
    let private = private(proc_macro2::Span::mixed_site());
    Expr::Verbatim(quote!(#private::any()))
}

fn parse_default(attribute: &syn::Attribute, errors: &mut Vec<syn::Error>) -> Expr {
    attribute.parse_args().unwrap_or_else(|_| {
        errors.push(syn::Error::new_spanned(attribute, "expected one value, as in `#[default(false)]`"));
        placeholder()
    })
}

fn constructors(input: &DeriveInput, builder: &Ident, parameters: &[Parameter], scope: &Scope) -> TokenStream {
    let (ours, ident, visibility) = (generated(input.ident.span()), &input.ident, &input.vis);
    let private = private(ours);
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let names = Vec::from_iter(parameters.iter().map(|parameter| &parameter.field.member));
    let types = parameters.iter().map(|parameter| &parameter.field.ty);
    let required = Vec::from_iter(parameters.iter().filter(|it| it.default.is_none()).map(|it| it.field));
    let required_names = required.iter().map(|field| &field.member);
    let signature = Vec::from_iter(required.iter().map(|Field { member, ty, .. }| quote!(#member: #ty)));
    let defaults = parameters.iter().filter_map(|Parameter { field: Field { member, ty, .. }, default }| {
        default.as_ref().map(|default| quote_spanned!(ours=> let #member: #ty = #default;))
    });
    // Type arguments may have run-time sizes, which are in force only while the path that spells them is evaluated.
    let sizes = if scope.type_parameters().next().is_some() { quote!(ambient) } else { quote!(none) };
    let has_body = has_body(input);
    let declared = &input.generics;
    quote_spanned! {ours=>
        /// An instance whose parameters can still be set.
        #[must_use = "`instantiate` makes the instance"]
        #visibility struct #builder #declared #bounds {
            #(#names: #types,)*
            __sizes: #private::Sizes,
            __module: ::core::marker::PhantomData<fn() -> #ident #arguments>,
        }

        #[allow(dead_code, clippy::too_many_arguments)]
        impl #generics #ident #arguments #bounds {
            /// Instantiates this module inside the one being built. The result's fields are the instance's ports.
            #[track_caller]
            #visibility fn new(#(#signature),*) -> Self where #has_body {
                Self::builder(#(#required_names),*).instantiate()
            }

            /// As `new`, with a setter for each parameter that has a default. End with `.instantiate()`.
            #visibility fn builder(#(#signature),*) -> #builder #arguments {
                #(#defaults)*
                #builder { #(#names,)* __sizes: #private::Sizes::#sizes(), __module: ::core::marker::PhantomData }
            }
        }
    }
}

/// The binder keeps rustc from checking the bound at the struct, so a missing body is reported where it is needed.
fn has_body(input: &DeriveInput) -> TokenStream {
    let (ours, ident, arguments) = (generated(input.ident.span()), &input.ident, input.generics.split_for_impl().1);
    let private = private(ours);
    quote_spanned!(ours=> for<'__hdl> #ident #arguments: #private::Module)
}

fn declaration(name: &str, attributes: &[syn::Attribute], source: Extent) -> TokenStream {
    let (doc, site) = (fields::doc(attributes), source.call(quote!(::Site::here), TokenStream::new()));
    let private = private(generated(source.first));
    quote!(#private::Declaration { name: #name, doc: #doc, site: #site })
}

fn instantiate(
    input: &DeriveInput,
    name: &str,
    ports: &[Port],
    parameters: &[Parameter],
    scope: &Scope,
) -> TokenStream {
    let (ours, ident, visibility) = (generated(input.ident.span()), &input.ident, &input.vis);
    let private = private(ours);
    let arguments = input.generics.split_for_impl().1;
    let names = Vec::from_iter(parameters.iter().map(|parameter| &parameter.field.member));
    let own = declaration(name, &input.attrs, Extent::of(ident));
    let (spelling, key) = (spelling(input, parameters, scope), key(input, parameters, scope));
    let members = ports.iter().map(|port| &port.field.member);
    let declared = ports.iter().map(|port| {
        let Port { field, .. } = port;
        let declaration = declaration(&field.name(), &field.source.attrs, Extent::of(&field.member));
        let (is_input, sizes, ty) = (field.role == Some(Role::Input), &field.sizes, field.as_member());
        port.declare(quote_spanned!(ours=> #ty::port(&mut __instance, #declaration, #is_input, #sizes)), ours)
    });
    let outside = ports.iter().map(|port| {
        let ty = port.field.as_member();
        port.visit(quote_spanned!(ours=> &mut __module), quote_spanned!(ours=> #ty::next(__port, &mut __ports)), ours)
    });
    let undirected = ports.iter().filter_map(|port| port.field.undirected_check());
    // A port's formula reads a parameter before it is a field, so rustc would call the field dead.
    let sizing = parameters
        .iter()
        .map(|parameter| &parameter.field)
        .filter_map(|field| ports.iter().any(|port| port.mentions(&field.name())).then_some(&field.member));
    let has_body = has_body(input);
    quote_spanned! {ours=>
        /// Instantiates the module inside the one being built.
        #[track_caller]
        #visibility fn instantiate(self) -> #ident #arguments where #has_body {
            let (Self { #(#names,)* __sizes, .. }, __site) = (self, #private::Site::here());
            // A closure does not track its caller, so the places in it are those in the struct.
            let __instantiate = move || {
                let __key = #key;
                let mut __instance = #private::Instantiation::begin(#own, #spelling, __sizes, __site);
                let mut __module = #ident { #(#members: #declared,)* #(#names,)* };
                #(let _ = &__module.#sizing;)*
                #(#undirected)*
                let mut __ports = __instance.build(&__module, __key);
                #(#outside)*
                __module
            };
            __instantiate()
        }
    }
}

fn reflection(input: &DeriveInput, ports: &[Port]) -> TokenStream {
    let (ours, ident) = (generated(input.ident.span()), &input.ident);
    let private = private(ours);
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let site = Extent::of(ident).call(quote!(::Site::here), TokenStream::new());
    let visits = ports.iter().map(|port| {
        let (name, is_input, ty) = (port.field.name(), port.field.role == Some(Role::Input), port.field.as_member());
        let visit = quote_spanned!(ours=> _visit(#name, #is_input, #ty::to_tree(__port)));
        port.visit(quote_spanned!(ours=> &self), visit, ours)
    });
    quote_spanned! {ours=>
        impl #generics #private::Ports for #ident #arguments #bounds {
            fn __visit_ports(&self, _visit: &mut dyn FnMut(&'static str, bool, #private::Tree)) {
                #(#visits)*
            }

            fn __declaration(&self) -> #private::Site {
                #site
            }
        }
    }
}

/// What follows the struct's name in that of the module: the arguments and parameters that are short to spell.
fn spelling(input: &DeriveInput, parameters: &[Parameter], scope: &Scope) -> TokenStream {
    let ours = generated(input.ident.span());
    let private = private(ours);
    let generics = input.generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(syn::TypeParam { ident, .. }) if scope.is_data_parameter(ident) => {
            Some(quote_spanned!(ours=> .data::<#ident>(&__sizes)))
        }
        GenericParam::Const(syn::ConstParam { ident, .. }) => Some(quote_spanned!(ours=> .constant(#ident))),
        _ => None,
    });
    let parameters = parameters.iter().filter(|parameter| is_simple(parameter)).map(|Parameter { field, default }| {
        let (member, name) = (&field.member, field.name());
        // Spelt as in `builder`, so that rustc reports a default of the wrong type once.
        let ty = &field.ty;
        let default = default.as_ref().map(|it| quote_spanned!(ours=> { let default: #ty = #it; default }));
        match (default, is_integer(&field.ty)) {
            (None, true) => quote_spanned!(ours=> .constant(#member)),
            (Some(default), true) => quote_spanned!(ours=> .number(#name, #member, #default)),
            (None, false) => quote_spanned!(ours=> .flag(#name, #member, false)),
            (Some(default), false) => quote_spanned!(ours=> .flag(#name, #member, #default)),
        }
    });
    quote_spanned!(ours=> #private::Spelling::of("") #(#generics)* #(#parameters)*)
}

fn is_simple(parameter: &Parameter) -> bool {
    is_integer(&parameter.field.ty) || is_named(&parameter.field.ty, "bool")
}

/// Something that is equal only for instances that build the same, where the types allow one.
fn key(input: &DeriveInput, parameters: &[Parameter], scope: &Scope) -> TokenStream {
    let (ours, ident, arguments) = (generated(input.ident.span()), &input.ident, input.generics.split_for_impl().1);
    let is_static =
        input.generics.lifetimes().next().is_none() && scope.type_parameters().all(|it| scope.is_data_parameter(it));
    if !is_static || !parameters.iter().all(is_simple) {
        return quote_spanned!(ours=> ::core::option::Option::None);
    }
    let (private, names) = (private(ours), parameters.iter().map(|parameter| &parameter.field.member));
    quote_spanned!(ours=> #private::key::<#ident #arguments>(&[#(&#names),*]))
}
