//! The text of constants and bit patterns. The fuzzer includes this file, so it uses nothing else of the crate.

use num_bigint::{BigInt, Sign};

/// As `MAX_WIDTH` in `hdl-core`, which depends on this crate.
const MAX_WIDTH: usize = 1 << 24;
/// Converting from decimal takes quadratic time.
const MAX_DECIMAL_DIGITS: usize = 100_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Decimal,
    SignedDecimal,
    Hexadecimal,
    Binary,
}

#[derive(Debug, PartialEq)]
pub struct Literal {
    pub signed: bool,
    pub width: usize,
    value: BigInt,
}

impl Literal {
    /// Its bits in two's complement, the lowest first, without the high words that are 0.
    pub fn words(&self) -> Vec<u32> {
        let wrap = BigInt::from(self.value.sign() == Sign::Minus) << self.width;
        (wrap + &self.value).to_u32_digits().1
    }
}

impl Notation {
    pub fn example(self) -> &'static str {
        self.describe().2
    }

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

pub fn constant(notation: Notation, text: &str) -> Result<Literal, String> {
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
    if radix == 10 && digits.len() > MAX_DECIMAL_DIGITS {
        return Err(format!(
            "a decimal constant has at most {MAX_DECIMAL_DIGITS} digits; write a longer one with `h!`"
        ));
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

/// A `0`, a `1` or a `?` for each bit, the most significant first.
pub fn pattern(text: &str) -> Result<String, String> {
    let digits = text.replace(['_', ' '], "");
    match digits.chars().find(|digit| !matches!(digit, '0' | '1' | '?')) {
        Some(other) => Err(format!("`{}` is no bit: write `0`, `1` or `?`", other.escape_debug())),
        None => Ok(digits),
    }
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
            assert_eq!(constant(notation, text), Ok(Literal { signed, width, value: value.into() }), "{text}");
        }
    }

    #[test]
    fn malformed_and_oversized_constants_are_refused() {
        for text in ["", "_", "-", "8'", "'1", "+8'1", "8'+1", "1'1'1", "8'256", "8'-129", "0x1", "1 2", "99999999'0"] {
            assert!(constant(Decimal, text).is_err(), "{text}");
        }
        assert!(constant(SignedDecimal, "8'128").is_err());
        assert!(constant(Hexadecimal, "-1").is_err());
    }

    #[test]
    fn each_limit_holds_from_both_sides() {
        assert_eq!(constant(Hexadecimal, "16777216'1").unwrap().width, MAX_WIDTH);
        assert_eq!(constant(Hexadecimal, "16777217'1").unwrap_err(), "a constant has at most 16777216 bits");
        let zeros = |count| constant(Decimal, &"0".repeat(count));
        assert_eq!(zeros(100_000).unwrap().width, 1);
        assert!(zeros(100_001).unwrap_err().contains("at most 100000 digits"));
    }
}
