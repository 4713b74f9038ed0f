//! A module's parameters as text, for a command line.

use std::fmt::Display;
use std::str::FromStr;

use num_bigint::BigUint;

/// A module whose parameters can all be read from text. `#[module]` implements it.
///
/// Those are the types that implement [`FromStr`] with an error that can be displayed, and `Vec`s and `Option`s of them.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a module", label = "expected a `#[module]` struct")]
pub trait Generator: Sized {
    /// Its doc comment.
    #[doc(hidden)]
    const DOC: &'static str;
    #[doc(hidden)]
    const FLAGS: &'static [Flag];

    /// What instantiates it.
    #[doc(hidden)]
    fn configure(texts: Texts) -> Result<impl FnOnce() -> Self, BadValue>;
}

/// A parameter.
pub struct Flag {
    /// That of its field.
    pub name: &'static str,
    /// Its doc comment, or nothing.
    pub doc: &'static str,
    /// Its default, as written.
    pub default: Option<&'static str>,
    /// How it is given.
    pub arity: Arity,
}

/// How many values a parameter takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Arity {
    /// One.
    Single,
    /// A `bool`: alone it means `true`.
    Switch,
    /// An `Option`: it can be left out.
    Optional,
    /// A `Vec`: values with commas between them.
    List,
}

/// A text that its parameter's type refuses.
pub struct BadValue {
    /// The position of the parameter.
    pub flag: usize,
    /// The text, or the element of a list.
    pub text: String,
    /// What the type says of it.
    pub why: String,
}

/// Reads a `T`. As a bound on `()` it can be spelt for a `T` of any form.
#[diagnostic::on_unimplemented(
    message = "a parameter of type `{T}` cannot be read from the command line",
    label = "each `Param` of this module becomes a flag",
    note = "implement `FromStr` for `{T}`, with an error that implements `Display`"
)]
pub trait Parses<T> {
    /// The value, or what is wrong with the text.
    fn parse(text: &str) -> Result<T, String>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr<Err: Display>> Parses<T> for () {
    fn parse(text: &str) -> Result<T, String> {
        text.parse().map_err(|error: T::Err| error.to_string())
    }
}

/// What was given for each parameter, in order.
pub struct Texts(pub Vec<Option<String>>);

/// [`Parses::parse`].
type Parse<T> = fn(&str) -> Result<T, String>;

impl Texts {
    /// The value of a parameter, if it was given. Integers may be spelt as in Rust.
    pub fn single<T>(&self, flag: usize, is_integer: bool, parse: Parse<T>) -> Result<Option<T>, BadValue> {
        self.0[flag].as_deref().map(|text| read(flag, text, is_integer, parse)).transpose()
    }

    /// As [`Self::single`], for an `Option`.
    pub fn optional<T>(&self, flag: usize, is_integer: bool, parse: Parse<T>) -> Result<Option<Option<T>>, BadValue> {
        Ok(self.single(flag, is_integer, parse)?.map(Some))
    }

    /// As [`Self::single`], for a `Vec`.
    pub fn list<T>(&self, flag: usize, is_integer: bool, parse: Parse<T>) -> Result<Option<Vec<T>>, BadValue> {
        let elements =
            |text: &str| text.split_terminator(',').map(|it| read(flag, it.trim(), is_integer, parse)).collect();
        self.0[flag].as_deref().map(elements).transpose()
    }

    /// The value of a parameter that has no default.
    pub fn require<T>(flag: usize, value: Option<T>) -> Result<T, BadValue> {
        value.ok_or_else(|| BadValue { flag, text: String::new(), why: "it needs a value".into() })
    }
}

fn read<T>(flag: usize, text: &str, is_integer: bool, parse: Parse<T>) -> Result<T, BadValue> {
    let decimal = if is_integer { decimal(text) } else { None };
    parse(decimal.as_deref().unwrap_or(text)).map_err(|why| BadValue { flag, text: text.into(), why })
}

fn decimal(text: &str) -> Option<String> {
    let (sign, magnitude) = text.strip_prefix('-').map_or(("", text), |magnitude| ("-", magnitude));
    let mut prefixes = [("0x", 16), ("0o", 8), ("0b", 2), ("", 10)].into_iter();
    let (digits, radix) = prefixes.find_map(|(prefix, radix)| Some((magnitude.strip_prefix(prefix)?, radix)))?;
    Some(format!("{sign}{}", BigUint::parse_bytes(digits.as_bytes(), radix)?))
}
