//! Numbers and strings.

use hdl_core::ir::Constant;
use num_bigint::BigUint;

use super::kind::Kind;
use crate::numbers::is_count;

/// Up to this width, binary digits are the easiest to read.
const MAX_BINARY: u32 = 4;

/// `'1'`, or a string of bits. Counts read best in base 10, and patterns in base 16.
pub fn bits(value: Constant, kind: Kind, width: u32, is_pattern: bool) -> String {
    match value.to_u64() {
        Some(bit) if kind == Kind::Boolean => (bit == 1).to_string(),
        Some(bit) if kind == Kind::Bit => format!("'{bit}'"),
        Some(number) if width <= MAX_BINARY => format!("\"{number:0width$b}\"", width = width as usize),
        Some(number) if !is_pattern && is_count(number) => format!("{width}d\"{number}\""),
        _ => hexadecimal(&value.to_biguint(), width),
    }
}

pub fn hexadecimal(value: &BigUint, width: u32) -> String {
    let digits = width.div_ceil(4) as usize;
    match width.is_multiple_of(4) && width <= 64 {
        true => format!("x\"{value:0digits$x}\""),
        false => format!("{width}x\"{value:x}\""),
    }
}

/// The value as an `integer`, if every tool has room for it and it reads well in base 10.
pub fn integer(value: Constant, kind: Kind, width: u32) -> Option<i32> {
    let number = if kind == Kind::Signed { value.to_signed(width) } else { value.to_biguint().into() };
    i32::try_from(number).ok().filter(|&number| number != i32::MIN && is_count(number.unsigned_abs().into()))
}

/// The operands of the `&`s that make up a string. A literal holds only what can be seen, and no line break.
pub fn string_parts(text: &str) -> Vec<String> {
    const MAX_LITERAL: usize = 80;
    let is_visible = |byte: &u8| matches!(byte, b' '..=b'~');
    let runs = text.as_bytes().chunk_by(|left, right| is_visible(left) && is_visible(right));
    let part = |run: &[u8]| match run {
        [b'\n'] => "LF".into(),
        [byte] if !is_visible(byte) => format!("character'val({byte})"),
        _ => format!("\"{}\"", String::from_utf8_lossy(run).replace('"', "\"\"")),
    };
    runs.flat_map(|run| run.chunks(MAX_LITERAL)).map(part).collect()
}

/// A whole string.
pub fn string(text: &str) -> String {
    let parts = string_parts(text);
    match &parts[..] {
        [] => "\"\"".into(),
        [only] if !only.starts_with('"') => format!("\"\" & {only}"),
        _ => parts.join(" & "),
    }
}
