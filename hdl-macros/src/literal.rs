//! `d!`, `sd!`, `h!` and `b!`.

use num_bigint::{BigInt, Sign};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use syn::LitStr;

use crate::tokens::{generated, private};

/// As `MAX_WIDTH` in `hdl-core`, which depends on this crate.
const MAX_WIDTH: usize = 1 << 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Decimal,
    SignedDecimal,
    Hexadecimal,
    Binary,
}

#[derive(Debug, PartialEq)]
struct Literal {
    signed: bool,
    width: usize,
    value: BigInt,
}

impl Notation {
    /// The radix, its name, and an example.
    fn describe(self) -> (u32, &'static str, &'static str) {
        match self {
            Self::Decimal => (10, "decimal", r#"d!("8'255")"#),
            Self::SignedDecimal => (10, "decimal", r#"sd!("8'-1")"#),
            Self::Hexadecimal => (16, "hexadecimal", r#"h!("12'fff")"#),
            Self::Binary => (2, "binary", r#"b!("1010")"#),
        }
    }
}

pub fn expand(notation: Notation, input: TokenStream) -> TokenStream {
    let Ok(text) = syn::parse2::<LitStr>(input.clone()) else {
        let message = format!("expected one string, as in `{}`", notation.describe().2);
        return syn::Error::new_spanned(input, message).into_compile_error();
    };
    let Literal { signed, width, value } = match parse(notation, &text.value()) {
        Ok(literal) => literal,
        Err(message) => return syn::Error::new(text.span(), message).into_compile_error(),
    };
    let bits = if value.sign() == Sign::Minus { value + (BigInt::from(1) << width) } else { value };
    let ours = generated(Span::call_site());
    let (private, digits) = (private(ours), bits.to_u32_digits().1);
    let ty = Ident::new(if signed { "SInt" } else { "UInt" }, ours);
    quote_spanned!(ours=> #private::#ty::<#width>::__literal(&(&[#(#digits),*] as &[u32])))
}

fn parse(notation: Notation, text: &str) -> Result<Literal, String> {
    let (radix, radix_name, example) = notation.describe();
    let text = text.replace(['_', ','], "");
    let (width, number) = match text.split_once('\'') {
        Some((width, number)) => (Some(parse_width(width, example)?), number),
        None => (None, &*text),
    };
    let (negative, digits) = number.strip_prefix('-').map_or((false, number), |digits| (true, digits));
    if let Some(stray) = digits.chars().find(|digit| !digit.is_digit(radix)) {
        return Err(format!("`{}` is not a {radix_name} digit; write it as in `{example}`", stray.escape_debug()));
    }
    if negative && radix != 10 {
        return Err(format!("a {radix_name} constant is unsigned; for a negative one use `sd!`, or `as SInt<N>`"));
    }
    let magnitude = BigInt::parse_bytes(digits.as_bytes(), radix)
        .ok_or_else(|| format!("this constant has no digits; write it as in `{example}`"))?;
    let value = if negative { -magnitude } else { magnitude };
    let signed = negative || notation == Notation::SignedDecimal;
    let needed = match value.sign() {
        Sign::NoSign => 0,
        Sign::Plus => value.bits() as usize + usize::from(signed),
        Sign::Minus => (!&value).bits() as usize + 1,
    };
    let natural = match notation {
        Notation::Hexadecimal | Notation::Binary => digits.len() * radix.ilog2() as usize,
        _ => needed.max(1 + usize::from(signed)),
    };
    match width.unwrap_or(natural) {
        width if width > MAX_WIDTH => Err(format!("a constant has at most {MAX_WIDTH} bits")),
        width if width < needed => {
            let sign = if signed { ", with its sign bit" } else { "" };
            Err(format!("{number} does not fit in {width} bits: it needs {needed}{sign}"))
        }
        width => Ok(Literal { signed, width, value }),
    }
}

fn parse_width(text: &str, example: &str) -> Result<usize, String> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("expected a width in decimal before `'`, as in `{example}`"));
    }
    Ok(text.parse().unwrap_or(usize::MAX))
}

#[cfg(test)]
mod tests {
    use super::Notation::*;
    use super::*;

    #[test]
    fn a_constant_is_as_wide_as_its_notation_says() {
        for (notation, text, signed, width, value) in [
            (Decimal, "0", false, 1, 0),
            (Decimal, "0'0", false, 0, 0),
            (Decimal, "1,024", false, 11, 1024),
            (Decimal, "-1", true, 2, -1),
            (Decimal, "1'-1", true, 1, -1),
            (Decimal, "-128", true, 8, -128),
            (Decimal, "-129", true, 9, -129),
            (SignedDecimal, "0", true, 2, 0),
            (SignedDecimal, "127", true, 8, 127),
            (Hexadecimal, "0_F", false, 8, 15),
            (Hexadecimal, "5'01f", false, 5, 31),
            (Binary, "0010", false, 4, 2),
        ] {
            assert_eq!(parse(notation, text), Ok(Literal { signed, width, value: value.into() }), "{text}");
        }
    }

    #[test]
    fn malformed_and_oversized_constants_are_refused() {
        for text in ["", "_", "-", "8'", "'1", "+8'1", "8'+1", "1'1'1", "8'256", "8'-129", "0x1", "1 2", "99999999'0"] {
            assert!(parse(Decimal, text).is_err(), "{text}");
        }
        assert!(parse(SignedDecimal, "8'128").is_err());
        assert!(parse(Hexadecimal, "-1").is_err());
    }
}
