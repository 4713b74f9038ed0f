//! The files that Verilog's `$readmemh` and `$readmemb` read.

use std::path::Path;

use num_bigint::BigUint;

use super::memory::{Contents, Memory};

/// What a memory holds at the start: each word with its address. Of two for one address, the later holds.
/// The error is that of [`read_memory_file`].
pub fn first_contents(memory: &Memory) -> Result<Vec<(u64, BigUint)>, String> {
    match &memory.initial {
        None => Ok(Vec::new()),
        Some(Contents::Words(words)) => Ok((0..).zip(words.iter().map(|word| word.to_biguint())).collect()),
        Some(Contents::File { path, binary }) => {
            read_memory_file(path.as_str().as_ref(), *binary, memory.depth, memory.width())
        }
    }
}

/// The words of a file for a memory of this size, each with its address. The error says what is wrong, and where.
///
/// Words are parted by white space, and may hold `_`. `@` and a hexadecimal number moves to that address.
/// `//` and `/*` start comments.
pub fn read_memory_file(path: &Path, binary: bool, depth: u64, width: u32) -> Result<Vec<(u64, BigUint)>, String> {
    let file = path.display();
    let bytes = std::fs::read(path).map_err(|error| format!("cannot read `{file}`: {error}"))?;
    let text = match bytes.as_chunks::<2>().0 {
        [[0xFF, 0xFE], units @ ..] => {
            String::from_utf16_lossy(&Vec::from_iter(units.iter().map(|&it| u16::from_le_bytes(it))))
        }
        [[0xFE, 0xFF], units @ ..] => {
            String::from_utf16_lossy(&Vec::from_iter(units.iter().map(|&it| u16::from_be_bytes(it))))
        }
        _ => String::from_utf8_lossy(&bytes).into_owned(),
    };
    let words = parse(&text, binary).map_err(|(line, why)| format!("{file}:{line}: {why}"))?;
    for (address, word) in &words {
        if *address >= depth {
            return Err(format!("`{file}` gives word {address}, but the memory has {depth} words"));
        } else if word.bits() > width.into() {
            let unit = if width == 1 { "bit" } else { "bits" };
            return Err(format!("word {address} of `{file}`, {word:#x}, does not fit in {width} {unit}"));
        }
    }
    Ok(words)
}

fn parse(text: &str, binary: bool) -> Result<Vec<(u64, BigUint)>, (usize, String)> {
    let (mut words, mut address, mut rest) = (Vec::new(), 0u64, text.trim_start_matches('\u{FEFF}').trim_start());
    while !rest.is_empty() {
        let error = |why: String| (text[..text.len() - rest.len()].matches('\n').count() + 1, why);
        let length = if rest.starts_with("//") {
            rest.find(['\n', '\r']).unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.find("*/").ok_or_else(|| error("this comment has no end".into()))? + 4
        } else {
            let mut ends = rest.char_indices().skip(1).filter(|&(_, it)| it.is_whitespace() || it == '/');
            let token = &rest[..ends.next().map_or(rest.len(), |(end, _)| end)];
            let (digits, radix) = token.strip_prefix('@').map_or((token, if binary { 2 } else { 16 }), |it| (it, 16));
            let number = BigUint::parse_bytes(digits.as_bytes(), radix).filter(|_| !digits.starts_with('+'));
            let shown = || token.chars().take(40).flat_map(char::escape_debug).collect::<String>();
            let number = number.ok_or_else(|| error(format!("`{}` is not a number in base {radix}", shown())))?;
            if token.starts_with('@') {
                address = number.try_into().map_err(|_| error(format!("the address `{}` is too large", shown())))?;
            } else {
                words.push((address, number));
                address = address.saturating_add(1);
            }
            token.len()
        };
        rest = rest[length..].trim_start();
    }
    Ok(words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_follow_one_another_from_each_address() {
        let words = parse("\u{FEFF}0a B_0// two\r\n@10 /* x\n */ ff\t1", false).unwrap();
        assert_eq!(words, [(0, 10u8), (1, 0xB0), (16, 255), (17, 1)].map(|(address, word)| (address, word.into())));
        assert_eq!(parse("@a 101", true).unwrap(), [(10, 5u8.into())]);
    }

    #[test]
    fn a_mistake_is_reported_with_its_line() {
        assert_eq!(parse("1\n2\n0x3", false), Err((3, "`0x3` is not a number in base 16".into())));
        assert_eq!(parse("1\n/* 2", false), Err((2, "this comment has no end".into())));
        assert!(["/", "2", "@", "+1", "@1_0000_0000_0000_0000"].iter().all(|text| parse(text, true).is_err()));
    }
}
