//! Programs as text. Each line is a whole number of words in hexadecimal, the last byte first.

use crate::system::MEMORY_WORDS;

/// The words, from address 0. An error starts with its line's number.
pub fn parse(text: &str) -> Result<Vec<u32>, String> {
    let mut words = Vec::new();
    let lines = text.trim_start_matches('\u{feff}').lines().flat_map(|line| line.split('\r'));
    for (line, number) in lines.zip(1..) {
        let digit = |it: char| it.to_digit(16).ok_or(format!("{number}: {it:?} is not a hexadecimal digit"));
        let digits = line.trim().chars().map(digit).collect::<Result<Vec<_>, _>>()?;
        if digits.len() % 8 != 0 {
            return Err(format!("{number}: a word has 8 digits, and this line has {}", digits.len()));
        }
        words.extend(digits.rchunks(8).map(|word| word.iter().fold(0, |high, digit| high << 4 | digit)));
        if words.len() > MEMORY_WORDS {
            return Err(format!("{number}: the memory ends after {} bytes", 4 * MEMORY_WORDS));
        }
    }
    Ok(words)
}
