//! Tokens. Each is a range of the text, so none allocates.

use super::super::mistake::Offset;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A keyword or a name: FIRRTL reserves nothing.
    Word,
    /// A keyword such as `read-latency`.
    Hyphenated,
    /// A name between backticks.
    Quoted,
    /// A sign or a digit, and any letters and digits after it.
    Number,
    String,
    /// Text between single quotes.
    RawString,
    /// `@[…]`.
    Locator,
    /// `<=`.
    Connect,
    /// `<-`.
    PartialConnect,
    /// `=>`.
    Arrow,
    /// Any other ASCII character.
    Symbol(u8),
    /// A string, a quoted name or a locator that its line does not close.
    Unclosed,
    /// A character beyond ASCII.
    Foreign,
    End,
}

/// The indentation of a token that is not the first of its line.
pub const INLINE: u32 = u32::MAX;
const TAB_STOP: u32 = 8;

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub start: Offset,
    pub end: Offset,
    pub indent: u32,
}

static IS_IN_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$';
        byte += 1;
    }
    table
};

fn word_end(bytes: &[u8], start: usize) -> usize {
    start + bytes[start..].iter().take_while(|&&byte| IS_IN_WORD[byte as usize]).count()
}

/// The indentation of the line that starts at `start`, and where it ends.
pub fn indentation(bytes: &[u8], start: usize) -> (u32, usize) {
    let (mut indent, mut position) = (0u32, start);
    loop {
        match bytes.get(position) {
            Some(b' ') => indent += 1,
            Some(b'\t') => indent += TAB_STOP - indent % TAB_STOP,
            _ => return (indent, position),
        }
        indent = indent.min(INLINE / 2);
        position += 1;
    }
}

/// The first token from `position` on.
pub fn token(text: &str, mut position: usize) -> Token {
    let bytes = text.as_bytes();
    let mut indent = INLINE;
    if position == 0 {
        (indent, position) = indentation(bytes, 0);
    }
    let first = loop {
        match bytes.get(position) {
            Some(b' ' | b'\t' | b'\r') => position += 1,
            Some(b'\n') => (indent, position) = indentation(bytes, position + 1),
            Some(b';') => position = memchr::memchr(b'\n', &bytes[position..]).map_or(bytes.len(), |n| position + n),
            Some(&byte) => break byte,
            None => return Token { kind: Kind::End, start: position as Offset, end: position as Offset, indent: 0 },
        }
    };
    let (kind, end) = match (first, bytes.get(position + 1)) {
        (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => word(bytes, position),
        (b'0'..=b'9', _) | (b'-' | b'+', Some(b'0'..=b'9')) => (Kind::Number, word_end(bytes, position + 1)),
        (b'@', Some(b'[')) => closed(bytes, position + 2, b']', Kind::Locator),
        (b'"', _) => closed(bytes, position + 1, b'"', Kind::String),
        (b'\'', _) => closed(bytes, position + 1, b'\'', Kind::RawString),
        (b'`', _) => match word_end(bytes, position + 1) {
            end if end > position + 1 && bytes.get(end) == Some(&b'`') => (Kind::Quoted, end + 1),
            end => (Kind::Unclosed, end),
        },
        (b'<', Some(b'=')) => (Kind::Connect, position + 2),
        (b'<', Some(b'-')) => (Kind::PartialConnect, position + 2),
        (b'=', Some(b'>')) => (Kind::Arrow, position + 2),
        (..0x80, _) => (Kind::Symbol(first), position + 1),
        _ => (Kind::Foreign, text.ceil_char_boundary(position + 1)),
    };
    Token { kind, start: position as Offset, end: end as Offset, indent }
}

/// The first character in a string that stands for bytes which could not be decoded.
pub fn undecoded_in_string(text: &str) -> Option<Offset> {
    let next = |last: &Token| (last.kind != Kind::End).then(|| token(text, last.end as usize));
    let tokens = std::iter::successors(Some(token(text, 0)), next);
    tokens.filter(|token| matches!(token.kind, Kind::String | Kind::RawString)).find_map(
        |Token { start, end, .. }| {
            Some(start + text[start as usize..end as usize].find(char::REPLACEMENT_CHARACTER)? as Offset)
        },
    )
}

fn word(bytes: &[u8], start: usize) -> (Kind, usize) {
    let (mut kind, mut end) = (Kind::Word, word_end(bytes, start + 1));
    while let [b'-', b'a'..=b'z', ..] = bytes[end..] {
        (kind, end) = (Kind::Hyphenated, word_end(bytes, end + 1));
    }
    (kind, end)
}

fn closed(bytes: &[u8], mut position: usize, closer: u8, kind: Kind) -> (Kind, usize) {
    while let Some(distance) = memchr::memchr3(closer, b'\\', b'\n', &bytes[position..]) {
        position += distance;
        match bytes[position..] {
            [b'\n', ..] => return (Kind::Unclosed, position),
            [b'\\', next, ..] if next == closer || next == b'\\' => position += 2,
            [b'\\', ..] => position += 1,
            _ => return (kind, position + 1),
        }
    }
    (Kind::Unclosed, bytes.len())
}
