//! Format strings.

use hdl_core::ir::{Name, Radix};

use super::super::limits;
use super::super::mistake::shortened;
use super::super::syntax::Part;
use super::cursor::Version;
use super::literal::{escaped, unescape};

/// A string with no placeholders.
pub fn plain(text: &str) -> Vec<Part> {
    Vec::from_iter((!text.is_empty()).then(|| Part::Text(Name::new(&unescape(text)))))
}

/// The parts of a string that still has its escapes, or what is wrong with it.
pub fn parts(mut rest: &str, version: Version) -> Result<Vec<Part>, String> {
    let has_substitutions = version >= Version(5);
    let (mut parts, mut text) = (Vec::new(), String::new());
    while let Some(special) = rest.find(['%', '\\', '{']) {
        text.push_str(&rest[..special]);
        let (first, after) = rest[special..].split_at(1);
        let mut skip = |length, meant| {
            text.push_str(meant);
            &after[length..]
        };
        let part;
        (part, rest) = match (first, after.chars().next()) {
            ("%", Some('%')) => (None, skip(1, "%")),
            ("%", _) => placeholder(after).map(|(part, rest)| (Some(part), rest))?,
            ("{", Some('{')) if has_substitutions => match after[1..].split_once("}}") {
                Some(("SimulationTime", rest)) => (Some(Part::Time), rest),
                Some(("HierarchicalModuleName", rest)) => (Some(Part::InstancePath), rest),
                Some((name, _)) if !name.starts_with('{') => {
                    return Err(format!("`{{{{{}}}}}` is no known substitution", shortened(name)));
                }
                _ => (None, skip(0, "{")),
            },
            ("\\", _) if has_substitutions && after.starts_with("{{") => (None, skip(2, "{{")),
            ("\\", Some(letter)) if let Some(meant) = escaped(letter) => {
                text.push(meant);
                (None, &after[1..])
            }
            _ => (None, skip(0, first)),
        };
        if let Some(part) = part {
            parts.extend((!text.is_empty()).then(|| Part::Text(Name::new(&text))));
            parts.push(part);
            text.clear();
        }
    }
    text.push_str(rest);
    parts.extend((!text.is_empty()).then(|| Part::Text(Name::new(&text))));
    Ok(parts)
}

/// What follows a `%`.
fn placeholder(text: &str) -> Result<(Part, &str), String> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let radix = match rest.chars().next() {
        Some('b') => Radix::Binary,
        Some('d') => Radix::Decimal,
        Some('x') => Radix::Hexadecimal,
        Some('c') => Radix::Character,
        other => {
            let found = shortened(format_args!("%{digits}{}", String::from_iter(other).escape_debug()));
            return Err(format!("`{found}` is no placeholder: there are `%b`, `%c`, `%d`, `%x` and `%%`"));
        }
    };
    let columns = digits.parse().ok().filter(|&columns| columns <= limits::COLUMNS);
    if columns.is_none() && !digits.is_empty() {
        return Err(format!("a value may be padded to at most {} columns", limits::COLUMNS));
    }
    Ok((Part::Value(radix, columns), &rest[1..]))
}
