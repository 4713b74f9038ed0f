//! Numbers, strings and the values of parameters.

use hdl_core::ir::{Constant, MAX_WIDTH, Name, ParameterValue, Type};
use num_bigint::{BigInt, BigUint, Sign};

use super::super::limits;
use super::super::mistake::{Mistake, shortened};
use super::cursor::{Cursor, Parsed};
use super::lexer::Kind;

impl Cursor<'_> {
    /// `12`, `-0hC`, or the old `"h-C"`.
    pub fn integer(&mut self) -> Parsed<BigInt> {
        let (at, spelling) = (self.at(), self.spelling());
        let (letter, signed_digits, is_negative) = match self.token.kind {
            Kind::String => {
                self.removed(at, 3, "a number in a string", "write `0h2A` for `\"h2A\"`")?;
                let (letter, digits) = spelling[1..spelling.len() - 1].split_at_checked(1).unwrap_or(("?", ""));
                (letter, digits.strip_prefix(['-', '+']).unwrap_or(digits), digits.starts_with('-'))
            }
            Kind::Number => {
                let unsigned = spelling.trim_start_matches(['-', '+']);
                let (letter, digits) = match unsigned.as_bytes() {
                    [b'0', b'a'..=b'z', ..] => unsigned[1..].split_at(1),
                    _ => ("d", unsigned),
                };
                (letter, digits, spelling.starts_with('-'))
            }
            _ => return Err(self.expected("a number")),
        };
        let radix = [("b", 2), ("o", 8), ("d", 10), ("h", 16)].into_iter().find(|&(known, _)| known == letter);
        let radix = radix.map(|(_, radix)| radix).filter(|&radix| signed_digits.chars().all(|c| c.is_digit(radix)));
        if radix == Some(10) && signed_digits.len() > limits::DECIMAL_DIGITS {
            let message = format!("a decimal number may have at most {} digits", limits::DECIMAL_DIGITS);
            return Err(Mistake::new(at, message).help("write it in hexadecimal"));
        }
        let magnitude = radix.and_then(|radix| BigUint::parse_bytes(signed_digits.as_bytes(), radix));
        let magnitude = magnitude.ok_or_else(|| Mistake::new(at, format!("`{}` is no number", shortened(spelling))))?;
        self.advance();
        Ok(BigInt::from_biguint(if is_negative { Sign::Minus } else { Sign::Plus }, magnitude))
    }

    /// `<8>`, if it is there.
    pub fn width(&mut self) -> Parsed<Option<u32>> {
        if !self.eat(b'<') {
            return Ok(None);
        }
        let width = self.natural("a width", MAX_WIDTH.into())?;
        self.expect(b'>')?;
        Ok(Some(width as u32))
    }

    /// `UInt<8>(3)` or `SInt(-1)`.
    pub fn literal(&mut self) -> Parsed<(Constant, Type)> {
        let is_signed = self.advance() == "SInt";
        let width = self.width()?;
        self.expect(b'(')?;
        let (at, value) = (self.at(), self.integer()?);
        self.expect(b')')?;
        let needed = match (value.sign(), is_signed) {
            (Sign::Minus, false) => return Err(Mistake::new(at, "a `UInt` cannot be negative")),
            (Sign::Minus, true) => (!&value).bits() + 1,
            (Sign::Plus, true) => value.bits() + 1,
            _ => value.bits(),
        };
        let room = width.unwrap_or(MAX_WIDTH);
        if needed > room.into() {
            return Err(Mistake::new(at, format!("this number needs {needed} bits, but has room for {room}")));
        }
        let width = width.unwrap_or((needed as u32).max(1));
        let bits = value.to_biguint().map_or_else(|| Constant::wrapping(&value, width), |v| Constant::from_biguint(&v));
        Ok((bits, if is_signed { Type::sint(width) } else { Type::uint(width) }))
    }

    pub fn parameter_value(&mut self) -> Parsed<ParameterValue> {
        match self.token.kind {
            Kind::String => Ok(ParameterValue::Text(Name::new(&unescape(self.string()?)))),
            Kind::RawString => {
                let quoted = self.advance();
                Ok(ParameterValue::Verbatim(Name::new(&quoted[1..quoted.len() - 1].replace("\\'", "'"))))
            }
            Kind::Number if self.text[self.token.end as usize..].starts_with('.') => {
                let rest = &self.text[self.at() as usize..];
                let length = rest.find(|c: char| !(c.is_ascii_digit() || "+-.eE".contains(c))).unwrap_or(rest.len());
                let real = rest[..length].parse().ok().filter(|real: &f64| real.is_finite());
                let real = real.ok_or_else(|| Mistake::new(self.at(), "this is no finite real number"))?;
                self.seek(self.at() as usize + length);
                Ok(ParameterValue::Real(real))
            }
            _ => self.integer().map(ParameterValue::Integer),
        }
    }
}

/// What a backslash before `letter` stands for. Before any other character it stands for itself.
pub fn escaped(letter: char) -> Option<char> {
    match letter {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        'b' => Some('\u{8}'),
        'f' => Some('\u{c}'),
        '\\' | '"' | '\'' => Some(letter),
        _ => None,
    }
}

pub fn unescape(text: &str) -> String {
    unescape_with(text, escaped)
}

pub fn unescape_with(text: &str, escaped: impl Fn(char) -> Option<char>) -> String {
    let (mut plain, mut chars) = (String::with_capacity(text.len()), text.chars());
    while let Some(c) = chars.next() {
        let meant = if c == '\\' { chars.clone().next().and_then(&escaped) } else { None };
        if meant.is_some() {
            chars.next();
        }
        plain.push(meant.unwrap_or(c));
    }
    plain
}
