//! An `if` or a `match` that only Rust can decide stays as it is, and becomes a compile error on a signal.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Expr;

use super::escapes::{Escape, EscapeKind};
use super::evidence::{has_let, is_primitive};
use super::rewriter::{Rewriter, Usage, wrapped};
use crate::tokens::{Extent, generated, private};

impl Rewriter {
    pub fn rust_condition(&mut self, condition: &mut Expr, escape: Option<&Escape>, construct: &str) {
        let Some(escape) = escape.filter(|_| !has_let(condition) && !is_primitive(condition, &self.scope)) else {
            return self.expr(condition, &Usage::default());
        };
        let source = Extent::of(condition);
        let ours = generated(source.first);
        let (test, variable) = (self.test(condition), self.fresh("test", source.first));
        let [kind, value] = [quote_spanned!(ours=> #variable.kind()), quote_spanned!(ours=> #variable.plain())];
        let demand = demand_rust(kind, value, escape, construct, source);
        *condition = wrapped(ours, quote_spanned!(ours=> { let #variable = #test; #demand }));
    }
}

/// The text of a compile error.
pub struct Complaint {
    pub message: String,
    pub label: String,
    pub note: String,
}

fn describe(escape: &EscapeKind, construct: &str) -> Complaint {
    let (message, label, note) = match escape {
        EscapeKind::Repeats => (
            format!("a signal cannot decide how often a {construct} runs"),
            "a loop runs while the circuit is built, and makes copies of its body".into(),
            "to repeat something over clock cycles, keep the state in a register and write an `if`".into(),
        ),
        EscapeKind::Leaves(keyword) => (
            format!("`{keyword}` cannot leave a hardware {construct}"),
            "this would happen whatever the signal's value".into(),
            "every branch of hardware is built: put what should be skipped in the other branch".into(),
        ),
        EscapeKind::Assigns(name) => (
            format!("cannot assign to `{name}` inside a hardware {construct}"),
            "this would happen whatever the signal's value".into(),
            format!(
                "`=` is Rust's assignment: `set` drives a wire or a register, and the {construct} can give a value"
            ),
        ),
        EscapeKind::Moves(name) => (
            format!("`{name}` is moved in two branches of a hardware {construct}"),
            format!("`{name}` is moved again here"),
            "every branch of hardware is built: borrow or clone it".into(),
        ),
        EscapeKind::Gives => (
            format!("a hardware {construct} gives a signal, but the declared type is Rust's"),
            String::from("a signal chooses this value"),
            String::from("declare a hardware type, such as `UInt<8>` or `Bool`"),
        ),
        EscapeKind::Chooses => (
            format!("a hardware {construct} cannot choose this value"),
            String::from("this is not hardware data"),
            String::from("a signal chooses among signals, integers, `bool`s and the variants of a `#[bundle]` enum"),
        ),
    };
    Complaint { message, label, note }
}

/// A block that gives `value`, and does not compile if `kind` is `Wired`.
pub fn demand_rust(
    kind: TokenStream,
    value: TokenStream,
    escape: &Escape,
    construct: &str,
    condition: Extent,
) -> TokenStream {
    refuse(kind, value, &describe(&escape.kind, construct), escape.at, condition)
}

/// As [`demand_rust`], with any text. Only a trait of its own can have a message that names a variable.
pub fn refuse(
    kind: TokenStream,
    value: TokenStream,
    complaint: &Complaint,
    offence: Extent,
    signal: Extent,
) -> TokenStream {
    // rustc reads the text as a format string.
    let [message, label, note] =
        [&complaint.message, &complaint.label, &complaint.note].map(|text| text.replace('{', "{{").replace('}', "}}"));
    let ours = generated(signal.first);
    let private = private(ours);
    let name = quote_spanned!(signal.first=> DecidedByRust);
    let bound = quote_spanned!(signal.last=> <()>);
    let argument = offence.call(quote!(::itself), kind);
    let call = quote_spanned!(offence.first=> this_signal);
    let call = quote_spanned!(offence.last=> #call(#argument, #value));
    quote_spanned! {ours=> {
        #[diagnostic::on_unimplemented(message = #message, label = #label, note = #note)]
        trait DecidedByRust<T> {
            type Same<V>;
            fn pass<V>(value: V) -> Self::Same<V>;
        }
        #[diagnostic::do_not_recommend]
        impl DecidedByRust<()> for #private::Plain {
            type Same<V> = V;
            fn pass<V>(value: V) -> V { value }
        }
        fn this_signal<K: #name #bound, V>(_: #private::Kind<K>, value: V) -> K::Same<V> { K::pass(value) }
        #call
    }}
}
