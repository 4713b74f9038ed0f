//! From bytes to text, and from offsets to lines.

use std::borrow::Cow;

use hdl_core::ir::{Locator, Name};

use super::mistake::Offset;

/// UTF-8, or UTF-16 of either order. What is neither can only stand in a comment or a locator.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks();
        let units = pairs.iter().copied().map(unit).chain(odd.iter().map(|_| char::REPLACEMENT_CHARACTER as u16));
        char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        // Plain validation is several times as fast as the lossy one.
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => {
            str::from_utf8(rest).map_or_else(|_| String::from_utf8_lossy(rest), Cow::Borrowed)
        }
    }
}

/// Where the lines of a text start.
pub(super) struct Lines<'t> {
    file: Name,
    text: &'t str,
    starts: Vec<Offset>,
}

impl<'t> Lines<'t> {
    pub(super) fn new(file: Name, text: &'t str) -> Self {
        let later = memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end as Offset + 1);
        Self { file, text, starts: [0].into_iter().chain(later).collect() }
    }

    pub(super) fn locator(&self, at: Offset) -> Locator {
        let line = self.starts.partition_point(|&start| start <= at);
        let column = self.text[self.starts[line - 1] as usize..at as usize].chars().count() + 1;
        Locator::new(self.file, line as u32, column as u32)
    }
}
