//! What stands between `@[` and `]`.
//!
//! The specification has `a.scala 1:2, b.scala 3:4`. The Scala compiler leaves out the comma and a repeated file, and
//! writes `1:{2,3}` for two columns of a line. Anything else is kept as the name of a file.

use hdl_core::ir::{Locator, Name, Position};

use super::super::mistake::Offset;
use super::lexer::{self, INLINE, Kind};
use super::literal::unescape_with;

/// Reads a whole token.
pub fn parse(token: &str) -> Locator {
    let text = &token[2..token.len() - 1];
    let (mut positions, mut file, mut file_start, mut start) = (Vec::new(), None, 0, 0);
    for word in text.split(' ') {
        let (end, before) = (start + word.len(), &text[file_start..start]);
        if let Some((line, columns)) = line_and_columns(word, end == text.len())
            && !before.ends_with("\\ ") | before.ends_with("\\\\ ")
            && let Some(name) = file_name(before.strip_suffix(' ').unwrap_or(before)).or(file)
        {
            positions.extend(columns.into_iter().map(|column| Position::new(name, line, column)));
            (file, file_start) = (Some(name), text.len().min(end + 1));
        }
        start = end + 1;
    }
    positions.extend(file_name(&text[file_start..]).map(|file| Position::new(file, 0, 0)));
    positions.into_iter().collect()
}

fn file_name(text: &str) -> Option<Name> {
    let escaped = |letter| match letter {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        ']' | '\\' | ' ' | ',' => Some(letter),
        _ => None,
    };
    (!text.trim().is_empty()).then(|| Name::new(&unescape_with(text, escaped)))
}

/// A line alone counts only at the end of a file's name, which may have numbers in it.
fn line_and_columns(word: &str, is_last: bool) -> Option<(u32, Vec<u32>)> {
    let (word, is_last) = word.strip_suffix(',').map_or((word, is_last), |word| (word, true));
    // Chisel 3.1 appends the place in the FIRRTL file.
    let word = word.split_once(":@").map_or(word, |(own, _)| own);
    let (line, columns) = word.split_once(':').or(is_last.then_some((word, "0")))?;
    let columns = columns.strip_prefix('{').and_then(|list| list.strip_suffix('}')).unwrap_or(columns);
    Some((line.parse().ok()?, columns.split(',').map(|column| column.parse().ok()).collect::<Option<_>>()?))
}

/// The locator that ends the line of the token at `at`.
pub fn of_line(text: &str, at: Offset) -> Locator {
    let start = text[..at as usize].rfind('\n').unwrap_or(0);
    let mut token = lexer::token(text, start);
    loop {
        token = lexer::token(text, token.end as usize);
        match token.kind {
            _ if token.indent != INLINE => return Locator::UNKNOWN,
            Kind::Locator => return parse(&text[token.start as usize..token.end as usize]),
            _ => {}
        }
    }
}
