//! The attributes and literals of `hdl-lang`. Users depend on that package, not on this one.
//!
//! Each example is a file that `hdl-lang` runs as a test. From here, cargo would build that package again for the host.

mod bit_pattern;
mod cat;
mod effects;
mod format;
mod formula;
mod hardware;
mod items;
mod library_name;
mod literal;
mod precedence;
mod scope;
mod survey;
mod tokens;
mod types;

use proc_macro::TokenStream;

use crate::effects::Effect;
use crate::literal::Notation;

/// Declares a module: its ports and parameters. Its body is an `impl Module`.
///
/// Each field is an `Input<T>`, an `Output<T>`, an `InOut<T>` or a `Param<T>`. A width or a length in a port's type may be a formula
/// of the generics and the parameters: `UInt<{ N + 1 }>`, `[Bool; len]`. Doc comments reach the Verilog.
///
/// `#[present_if(condition)]` on an `Option<Input<T>>` or an `Option<Output<T>>` makes a port that depends on the
/// parameters. `#[rename("name")]` on a port or on the struct gives it another name in the output.
///
/// It generates two functions, which instantiate the module inside the one being built:
///
/// - `new(…)` takes the parameters that have no `#[default(value)]`, in order.
/// - `builder(…)` takes the same, has a setter for each of the others, and ends with `.instantiate()`.
///
#[doc = include_str!("../docs/module.md")]
#[proc_macro_attribute]
pub fn module(arguments: TokenStream, item: TokenStream) -> TokenStream {
    items::attribute(items::Attribute::Module, arguments.into(), item.into()).into()
}

/// Makes a struct a hardware data type, or an enum one that an `Enum<E>` can hold. Either becomes `Copy`.
///
/// The fields of a struct or of a variant are any data. In a struct, a `Flip<T>` field runs against the others.
///
#[doc = include_str!("../docs/bundle.md")]
#[proc_macro_attribute]
pub fn bundle(arguments: TokenStream, item: TokenStream) -> TokenStream {
    items::attribute(items::Attribute::Bundle, arguments.into(), item.into()).into()
}

/// On a function, an `impl` block or a trait: gives `if`, `match`, comparisons, `&&`, `||` and `as` their hardware
/// meaning where an operand is a signal, allows width formulas in types, and names signals after their `let`.
///
/// Ordinary Rust keeps its meaning. `#[rust]` on a statement, an expression, an arm or a function keeps the
/// attribute away.
///
#[doc = include_str!("../docs/hardware.md")]
#[proc_macro_attribute]
pub fn hardware(arguments: TokenStream, item: TokenStream) -> TokenStream {
    hardware::attribute(arguments.into(), item.into()).into()
}

/// The bits of any data side by side, as a `UInt`. The first is the most significant. It is a sink
/// if all its parts are.
///
#[doc = include_str!("../docs/cat.md")]
#[proc_macro]
pub fn cat(input: TokenStream) -> TokenStream {
    cat::expand(input.into()).into()
}

/// A decimal constant: `d!("255")`, or with a width, `d!("12'255")`. It is a `UInt`, or an `SInt` if it is negative.
///
/// Without a width it is as narrow as it can be. `_` and `,` are ignored. A value that does not fit is a compile error.
///
#[doc = include_str!("../docs/d.md")]
#[proc_macro]
pub fn d(input: TokenStream) -> TokenStream {
    literal::expand(Notation::Decimal, input.into()).into()
}

/// A decimal constant that is an `SInt`: `sd!("-1")`, `sd!("8'100")`. Without a width it has at least 2 bits.
///
#[doc = include_str!("../docs/sd.md")]
#[proc_macro]
pub fn sd(input: TokenStream) -> TokenStream {
    literal::expand(Notation::SignedDecimal, input.into()).into()
}

/// A hexadecimal `UInt` constant: `h!("12'fff")`. Without a width it has 4 bits for each digit.
///
#[doc = include_str!("../docs/h.md")]
#[proc_macro]
pub fn h(input: TokenStream) -> TokenStream {
    literal::expand(Notation::Hexadecimal, input.into()).into()
}

/// A binary `UInt` constant: `b!("1010")`. Without a width it has a bit for each digit.
///
#[doc = include_str!("../docs/b.md")]
#[proc_macro]
pub fn b(input: TokenStream) -> TokenStream {
    literal::expand(Notation::Binary, input.into()).into()
}

/// A pattern for a `UInt`, with a `0`, a `1` or a `?` for each bit, the most significant first. `?` matches both.
/// `_` and spaces are ignored.
///
/// It stands in a `match`, an `if let` or a `matches!` under `#[hardware]`, as in `matches!(word, pat!("1??0_??01"))`.
/// A width other than the signal's is an error.
///
#[doc = include_str!("../docs/pat.md")]
#[proc_macro]
pub fn pat(input: TokenStream) -> TokenStream {
    bit_pattern::expand(input.into()).into()
}

/// Prints in simulation, at each clock edge outside a reset where the hardware `if`s around it hold.
///
/// The format string is Rust's: `{}`, `{name}`, `{:8}`, `{:x}`, `{:#010x}`, `{:b}`. A signal is printed with the value
/// that it has then, a bundle whole and an enum by name. A Rust value is printed as it is now.
///
#[doc = include_str!("../docs/hw_print.md")]
#[proc_macro]
pub fn hw_print(input: TokenStream) -> TokenStream {
    effects::expand(Effect::Print, input.into()).into()
}

/// As [`hw_print!`], and ends the line.
///
#[doc = include_str!("../docs/hw_println.md")]
#[proc_macro]
pub fn hw_println(input: TokenStream) -> TokenStream {
    effects::expand(Effect::PrintLine, input.into()).into()
}

/// States that the design keeps a `Bool` high: `hw_assert!(count <= 4, "count is {count}")`. The message is optional.
///
/// It is checked when [`hw_print!`] would print. If it is low, the simulation fails.
///
#[doc = include_str!("../docs/hw_assert.md")]
#[proc_macro]
pub fn hw_assert(input: TokenStream) -> TokenStream {
    effects::expand(Effect::Check("Assert"), input.into()).into()
}

/// As [`hw_assert!`], for what the design's surroundings must keep to.
///
#[doc = include_str!("../docs/hw_assume.md")]
#[proc_macro]
pub fn hw_assume(input: TokenStream) -> TokenStream {
    effects::expand(Effect::Check("Assume"), input.into()).into()
}

/// Counts the cycles in which a `Bool` is high: `hw_cover!(full && push, "overflow")`. The text is optional.
///
#[doc = include_str!("../docs/hw_cover.md")]
#[proc_macro]
pub fn hw_cover(input: TokenStream) -> TokenStream {
    effects::expand(Effect::Check("Cover"), input.into()).into()
}

/// Ends the simulation, when [`hw_print!`] would print. It takes an exit code, which is 0 if left out.
/// Any other fails the test.
///
#[doc = include_str!("../docs/hw_stop.md")]
#[proc_macro]
pub fn hw_stop(input: TokenStream) -> TokenStream {
    effects::expand(Effect::Stop, input.into()).into()
}

/// The second half of `#[module]`.
#[doc(hidden)]
#[proc_macro_derive(DeriveModule, attributes(hdl_written, default, present_if, rename))]
pub fn derive_module(item: TokenStream) -> TokenStream {
    items::derive(items::Attribute::Module, item.into()).into()
}

/// The second half of `#[bundle]`.
#[doc(hidden)]
#[proc_macro_derive(DeriveBundle, attributes(hdl_written, default))]
pub fn derive_bundle(item: TokenStream) -> TokenStream {
    items::derive(items::Attribute::Bundle, item.into()).into()
}
