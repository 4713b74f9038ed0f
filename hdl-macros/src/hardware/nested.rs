//! Patterns with fields, cut into levels: a field may be an `Enum<E>` where the pattern has an `E`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::visit::{self, Visit};
use syn::{Pat, parse_quote};

use super::patterns::{Pattern, is_variable, variables};
use crate::bit_pattern;
use crate::tokens::{Extent, balanced, generated, is_capitals, label, last_word, private};

/// Or-patterns with variables in several fields are multiplied out up to this, since rustc's time grows with the square.
const MOST_ALTERNATIVES: usize = 64;

/// A pattern in which no or-pattern has variables.
#[derive(Clone)]
pub struct Nested {
    variable: Option<Ident>,
    shape: Shape,
}

#[derive(Clone)]
enum Shape {
    Any,
    /// A literal, a range or a constant.
    Value(Pat),
    /// A `pat!`, and its digits.
    Bits(Extent, String),
    Either(Vec<Nested>),
    /// A variant, a struct or a tuple, and the patterns of its fields.
    Fields(Pat, Vec<Nested>),
}

/// Whether it has a part that [`Pattern`] does not take.
pub fn is_nested(pattern: &Pat) -> bool {
    struct Finder(bool);
    impl Visit<'_> for Finder {
        fn visit_pat(&mut self, pattern: &Pat) {
            self.0 |= match pattern {
                Pat::TupleStruct(_) | Pat::Struct(_) | Pat::Macro(_) => true,
                Pat::Ident(it) => it.ident == "None",
                Pat::Path(it) => last_word(&it.path) == "None",
                Pat::Or(_) => !variables(pattern).is_empty(),
                _ => false,
            };
            visit::visit_pat(self, pattern);
        }
    }
    let mut finder = Finder(false);
    finder.visit_pat(pattern);
    finder.0
}

pub fn may_match_signal(pattern: &Pat) -> bool {
    if is_nested(pattern) { Nested::parse(pattern).is_some() } else { Pattern::parse(pattern, &[]).is_some() }
}

fn fields_mut(pattern: &mut Pat) -> Vec<&mut Pat> {
    let all = match pattern {
        Pat::Tuple(it) => Vec::from_iter(&mut it.elems),
        Pat::TupleStruct(it) => Vec::from_iter(&mut it.elems),
        Pat::Struct(it) => Vec::from_iter(it.fields.iter_mut().map(|field| &mut *field.pat)),
        _ => Vec::new(),
    };
    all.into_iter().filter(|field| !matches!(field, Pat::Rest(_))).collect()
}

/// The outermost level of `pattern`, with a variable or `_` for each field.
fn level(pattern: &Pat, names: impl IntoIterator<Item = Option<Ident>>) -> Pat {
    let (mut pattern, mut names) = (pattern.clone(), names.into_iter());
    for field in fields_mut(&mut pattern) {
        *field = names.next().flatten().map_or(parse_quote!(_), |name| parse_quote!(#name));
    }
    if let Pat::Struct(it) = &mut pattern {
        for field in &mut it.fields {
            let is_short = field.member.to_token_stream().to_string() == field.pat.to_token_stream().to_string();
            field.colon_token = (!is_short).then(Default::default);
        }
    }
    pattern
}

/// The lens for the outermost level of `pattern`, on the value that `reference` points to.
fn lens(pattern: &Pat, reference: &TokenStream) -> TokenStream {
    let user = Extent::of(pattern).first;
    let (ours, outer) = (generated(user), level(pattern, []));
    let private = private(ours);
    let fits = match pattern {
        // Such a pattern does not tell its type.
        Pat::Tuple(it) if it.elems.iter().any(|it| matches!(it, Pat::Rest(_))) => {
            quote_spanned!(ours=> |_: &::core::convert::Infallible| true)
        }
        _ => quote_spanned!(ours=> |__value| match *__value { #outer => true, _ => false }),
    };
    let opening = quote_spanned!(ours=> #private::Opening(#reference, #fits));
    quote_spanned!(user=> #opening.lens())
}

impl Nested {
    /// Its alternatives, in the order that Rust tries them. `None` for a pattern that only a Rust value can have.
    pub fn parse(pattern: &Pat) -> Option<Vec<Self>> {
        let only = |shape| Some(vec![Self { variable: None, shape }]);
        let named = |last: &Ident| match is_capitals(last) {
            true => only(Shape::Value(pattern.clone())),
            false => only(Shape::Fields(pattern.clone(), Vec::new())),
        };
        match pattern {
            Pat::Wild(_) => only(Shape::Any),
            Pat::Paren(inner) => Self::parse(&inner.pat),
            Pat::Ident(it) if it.by_ref.is_some() => None,
            Pat::Ident(it) if is_variable(it) => {
                let inner = it.subpat.as_ref().map_or(only(Shape::Any), |it| Self::parse(&it.1))?;
                let bound = |inner: Self| {
                    inner.variable.is_none().then(|| Self { variable: Some(it.ident.clone()), shape: inner.shape })
                };
                inner.into_iter().map(bound).collect()
            }
            Pat::Ident(it) => named(&it.ident),
            Pat::Path(it) => named(&it.path.segments.last()?.ident),
            Pat::Lit(_) | Pat::Range(_) => Pattern::parse(pattern, &[]).and(only(Shape::Value(pattern.clone()))),
            Pat::Macro(it) if last_word(&it.mac.path) == "pat" => {
                only(Shape::Bits(Extent::of(it), bit_pattern::digits(it.mac.tokens.clone()).ok()?))
            }
            Pat::Or(it) => {
                let cases = it.cases.iter().map(Self::parse).collect::<Option<Vec<_>>>()?.concat();
                if variables(pattern).is_empty() { only(Shape::Either(cases)) } else { Some(cases) }
            }
            Pat::TupleStruct(it) if it.path.is_ident("Ok") || it.path.is_ident("Err") => None,
            Pat::Struct(it) if it.fields.iter().any(|field| !field.attrs.is_empty()) => None,
            Pat::Tuple(_) | Pat::TupleStruct(_) | Pat::Struct(_) => {
                let mut rows = vec![Vec::new()];
                for field in fields_mut(&mut pattern.clone()) {
                    let choices = Self::parse(field)?;
                    if choices.len().min(rows.len()) > 1 && choices.len() * rows.len() > MOST_ALTERNATIVES {
                        return None;
                    }
                    let longer = |row: &Vec<Self>, choice: &Self| [&row[..], std::slice::from_ref(choice)].concat();
                    rows = rows.iter().flat_map(|row| choices.iter().map(move |it| longer(row, it))).collect();
                }
                Some(
                    rows.into_iter()
                        .map(|it| Self { variable: None, shape: Shape::Fields(pattern.clone(), it) })
                        .collect(),
                )
            }
            _ => None,
        }
    }

    /// An expression of the type `Tested`, for the value that `reference` points to.
    pub fn tested(&self, reference: &TokenStream) -> TokenStream {
        let ours = generated(Span::call_site());
        let private = private(ours);
        let combined = |parts: Vec<TokenStream>, method: TokenStream| {
            let all = balanced(&parts, &|left, right| quote_spanned!(ours=> #left.#method(#right)));
            all.unwrap_or(quote_spanned!(ours=> #private::Tested::ALL))
        };
        match &self.shape {
            Shape::Any => combined(Vec::new(), quote!(and)),
            Shape::Either(parts) => combined(parts.iter().map(|part| part.tested(reference)).collect(), quote!(or)),
            Shape::Bits(source, digits) => {
                let count = digits.len();
                let value = source.call(quote!(::itself), reference.clone());
                source.call(quote!(::bit_pattern::<#count>), quote!(#value, #digits))
            }
            Shape::Value(pattern) => {
                let tester = Ident::new("__tester", generated(Extent::of(pattern).first));
                let cases = Pattern::parse(pattern, &[]).map(|it| it.cases(&|_| tester.clone()));
                quote_spanned! {ours=>
                    (match #private::Subject(#reference).subject() { #tester => #private::Tested(#cases, #tester.kind()) })
                }
            }
            Shape::Fields(pattern, fields) => {
                let name = |(index, field): (usize, &Self)| {
                    (!matches!(field.shape, Shape::Any)).then(|| format_ident!("__field{index}", span = ours))
                };
                let names = Vec::from_iter(fields.iter().enumerate().map(name));
                let tests = fields
                    .iter()
                    .zip(&names)
                    .filter_map(|(it, name)| Some(it.tested(&name.as_ref()?.to_token_stream())));
                let (tests, lens) = (combined(tests.collect(), quote!(and)), lens(pattern, reference));
                let outer = level(pattern, names);
                quote_spanned! {ours=>
                    #lens.test(#reference, |__value| match __value {
                        #outer => ::core::option::Option::Some(#tests),
                        _ => ::core::option::Option::None,
                    })
                }
            }
        }
    }

    fn binds_inside(&self) -> bool {
        matches!(&self.shape, Shape::Fields(_, fields) if fields.iter().any(|it| it.variable.is_some() || it.binds_inside()))
    }

    /// What leads from `place` to the variables, outermost first.
    pub fn steps(&self, place: &TokenStream, fresh: &mut dyn FnMut() -> Ident) -> Vec<Step> {
        let mut steps = Vec::new();
        self.add_steps(place, fresh, &mut steps);
        steps.extend(self.variable.iter().map(|it| Step {
            place: place.clone(),
            lens: None,
            pattern: parse_quote!(#it),
        }));
        steps
    }

    fn add_steps(&self, place: &TokenStream, fresh: &mut dyn FnMut() -> Ident, steps: &mut Vec<Step>) {
        let (Shape::Fields(pattern, fields), true) = (&self.shape, self.binds_inside()) else { return };
        let names =
            Vec::from_iter(fields.iter().map(|it| it.variable.clone().or_else(|| it.binds_inside().then(&mut *fresh))));
        let reference = quote_spanned!(generated(Span::call_site())=> &#place);
        steps.push(Step {
            place: place.clone(),
            lens: Some(lens(pattern, &reference)),
            pattern: level(pattern, names.clone()),
        });
        for (field, name) in fields.iter().zip(names) {
            field.add_steps(&name.to_token_stream(), fresh, steps);
        }
    }

    /// The variants that it names, without their fields. `None` if it has other parts at that level.
    pub fn outlines(&self) -> Option<Vec<Pat>> {
        match &self.shape {
            Shape::Fields(Pat::Tuple(_), _) | Shape::Any | Shape::Value(_) | Shape::Bits(..) => None,
            Shape::Fields(pattern, _) => Some(vec![level(pattern, [])]),
            Shape::Either(parts) => Some(parts.iter().map(Self::outlines).collect::<Option<Vec<_>>>()?.concat()),
        }
    }
}

/// A `match` that never runs, in which rustc checks that each variant has an arm.
pub fn exhaustiveness(outlines: &[(Pat, bool)], reference: &TokenStream, source: Extent) -> Option<TokenStream> {
    let (ours, lens) = (generated(source.first), lens(&outlines.first()?.0, reference));
    let arms = outlines.iter().map(|(pattern, is_guarded)| {
        let guard = is_guarded.then(|| quote_spanned!(ours=> if true));
        quote_spanned!(ours=> #pattern #guard => {})
    });
    let scrutinee = source.call(quote!(::any_like), quote_spanned!(ours=> &*#lens.peek(#reference)));
    Some(quote_spanned!(ours=> #[allow(unreachable_patterns)] if false { match #scrutinee { #(#arms)* } };))
}

/// One level of a pattern that is known to match.
pub struct Step {
    place: TokenStream,
    /// A variable for the whole place has none.
    lens: Option<TokenStream>,
    pattern: Pat,
}

impl Step {
    /// Evaluates `value` with the variables in scope. It does so in a guard, where they are not moved yet.
    pub fn peeking(steps: &[Self], unique: &Ident, value: &TokenStream) -> TokenStream {
        let ours = generated(Span::call_site());
        let (private, label) = (private(ours), label(unique));
        let innermost = quote_spanned!(ours=> break #label (#value));
        let nested = steps.iter().rev().fold(innermost, |inner, Self { place, lens, pattern }| {
            let scrutinee = lens.as_ref().map_or(place.clone(), |lens| quote_spanned!(ours=> *#lens.peek(&#place)));
            quote_spanned! {ours=>
                match #scrutinee { #pattern if #inner => #private::unreachable(), _ => #private::unreachable() }
            }
        });
        quote_spanned!(ours=> (#label: { #nested }))
    }

    /// Evaluates `value` with the variables moved out. What is left of each level stays in its variable of `rests`.
    pub fn moving(steps: &[Self], rests: &[Ident], value: &TokenStream) -> TokenStream {
        let ours = generated(Span::call_site());
        let private = private(ours);
        steps.iter().zip(rests).rev().fold(value.clone(), |inner, (Self { place, lens, pattern }, rest)| {
            let opened = lens.as_ref().map_or(place.clone(), |lens| quote_spanned!(ours=> #lens.open(#place)));
            quote_spanned!(ours=> { #rest = #opened; match #rest { #pattern => #inner, _ => #private::unreachable() } })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_alternatives_that_multiply_are_limited() {
        let count = |left: usize, right: usize| {
            let variants = |count| (0..count).map(|number| format_ident!("Variant{number}"));
            let (left, right) = (variants(left), variants(right));
            Nested::parse(&parse_quote!((#(#left(a))|*, #(#right(b))|*))).map(|alternatives| alternatives.len())
        };
        assert_eq!([count(8, 8), count(5, 13), count(1, 100), count(100, 1)], [Some(64), None, Some(100), Some(100)]);
    }
}
