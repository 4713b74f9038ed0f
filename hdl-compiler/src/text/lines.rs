//! Lays text out: indentation, wrapping, comments and locators.

use std::fmt::{self, Write};

use hdl_core::ir::Locator;

const COLUMNS: usize = 100;
/// Lexers take a comment as one token, and limit its length.
const MAX_COMMENT: usize = 2000;
/// A comment that starts with one of these is an instruction to some tool.
const DIRECTIVES: [&str; 17] = [
    "verilator",
    "verilint",
    "verilog_lint",
    "synopsys",
    "synthesis",
    "cadence",
    "ambit",
    "pragma",
    "altera",
    "xilinx",
    "spyglass",
    "coverage",
    "exemplar",
    "psl",
    "slang",
    "rtl_synthesis",
    "vhdl_comp_",
];

/// A place where a line may be broken. Those that are least nested are the best.
#[derive(Clone, Copy)]
struct Gap {
    at: usize,
    nesting: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Separation {
    None,
    Wanted,
    Refused,
}

pub struct Lines {
    text: String,
    line: String,
    gaps: Vec<Gap>,
    opening: Option<usize>,
    indent: usize,
    separation: Separation,
    locators: bool,
    /// What starts a comment.
    marker: &'static str,
}

impl Lines {
    pub fn new(locators: bool) -> Self {
        Self {
            text: String::new(),
            line: String::new(),
            gaps: Vec::new(),
            opening: None,
            indent: 0,
            separation: Separation::None,
            locators,
            marker: "//",
        }
    }

    pub fn commented_by(self, marker: &'static str) -> Self {
        Self { marker, ..self }
    }

    pub fn finish(self) -> String {
        self.text
    }

    pub fn push(&mut self, text: &str) -> &mut Self {
        self.line.push_str(text);
        self
    }

    /// Makes `write!` work, with no error to handle.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) {
        _ = self.line.write_fmt(arguments);
    }

    pub fn number(&mut self, number: u64) -> &mut Self {
        push_number(&mut self.line, number);
        self
    }

    pub fn column(&self) -> usize {
        self.line.len()
    }

    pub fn pad_to(&mut self, column: usize) -> &mut Self {
        self.line.extend(std::iter::repeat_n(' ', column.saturating_sub(self.line.len())));
        self
    }

    /// A space, or a line break if the line is too long.
    pub fn gap(&mut self, nesting: u32) -> &mut Self {
        self.gaps.push(Gap { at: self.line.len(), nesting });
        self.push(" ")
    }

    /// The space before the right side of an assignment. The line breaks here rather than inside a term.
    pub fn opening(&mut self) -> &mut Self {
        self.opening = Some(self.line.len());
        self.push(" ")
    }

    pub fn indent(&mut self) {
        self.indent += 2;
    }

    pub fn outdent(&mut self) {
        self.indent -= 2;
    }

    pub fn end(&mut self) {
        self.end_at(Locator::UNKNOWN);
    }

    /// Ends the line with the place of its source.
    pub fn end_at(&mut self, locator: Locator) {
        self.start_line();
        let (mut start, mut indent, mut gaps) = (0, self.indent, &self.gaps[..]);
        let mut opening = self.opening.take();
        loop {
            self.text.extend(std::iter::repeat_n(' ', indent));
            let limit = start + COLUMNS.saturating_sub(indent).max(COLUMNS / 2);
            if self.line.len() <= limit || gaps.is_empty() {
                break;
            }
            let within = gaps.iter().take_while(|gap| gap.at <= limit).count();
            let best = (0..within).rev().min_by_key(|&index| gaps[index].nesting).unwrap_or(0);
            if let Some(at) = opening.take()
                && !self.line[gaps[best].at..].starts_with(" ? ")
                && gaps.iter().any(|gap| gap.at > gaps[best].at && gap.nesting < gaps[best].nesting)
            {
                self.text.push_str(&self.line[..at]);
                self.text.push('\n');
                (start, indent) = (at + 1, self.indent + 4);
                continue;
            }
            self.text.push_str(&self.line[start..gaps[best].at]);
            self.text.push('\n');
            indent = self.indent + 4 + 2 * gaps[best].nesting.min(8) as usize;
            (start, gaps) = (gaps[best].at + 1, &gaps[best + 1..]);
        }
        self.text.push_str(&self.line[start..]);
        if self.locators && locator.is_known() {
            self.locator(locator);
        }
        self.text.push('\n');
        self.line.clear();
        self.gaps.clear();
    }

    fn locator(&mut self, locator: Locator) {
        self.text.extend([" ", self.marker, " @["]);
        let start = self.text.len();
        match locator.positions() {
            // Most are like this, and there is one for each line: worth sparing the formatting machinery.
            [only] if only.line > 0 && only.column > 0 => {
                self.text.push_str(only.file.as_str());
                for number in [only.line, only.column] {
                    self.text.push(':');
                    push_number(&mut self.text, number.into());
                }
            }
            _ => _ = write!(self.text, "{locator}"),
        }
        if self.text.len() > start + MAX_COMMENT {
            self.text.truncate(self.text.floor_char_boundary(start + MAX_COMMENT));
            self.text.push_str("...");
        }
        if !self.text[start..].bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            let inside = self.text.split_off(start);
            self.text.extend(inside.chars().map(printable));
        }
        self.text.push(']');
    }

    /// Leaves an empty line before the next, unless that is the first of its section.
    pub fn separate(&mut self) {
        self.separation = self.separation.max(Separation::Wanted);
    }

    /// A line for the preprocessor, which is not indented.
    pub fn directive(&mut self, directive: &str) {
        self.start_line();
        self.text.push_str(directive);
        self.text.push('\n');
        if directive != "`endif" {
            self.join();
        }
    }

    /// Leaves no empty line before the next.
    pub fn join(&mut self) {
        self.separation = Separation::Refused;
    }

    fn start_line(&mut self) {
        if std::mem::replace(&mut self.separation, Separation::None) == Separation::Wanted {
            self.text.push('\n');
        }
    }

    pub fn comment(&mut self, comment: &str) {
        for line in comment.trim_end().lines() {
            let line = String::from_iter(line.chars().map(printable));
            let mut rest = line.trim_end();
            loop {
                let (head, tail) = rest.split_at(rest.floor_char_boundary(MAX_COMMENT));
                self.comment_line(head);
                if tail.is_empty() {
                    break;
                }
                rest = tail;
            }
        }
    }

    fn comment_line(&mut self, line: &str) {
        let words = line.trim_start();
        let starts_with = |word: &str| words.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        self.push(self.marker);
        match words.split_at(words.find(' ').unwrap_or(words.len())) {
            ("", _) => {}
            (first, rest) if DIRECTIVES.into_iter().any(starts_with) => write!(self, " '{first}'{rest}"),
            _ => write!(self, " {line}"),
        }
        // A backslash would join the next line to this one, for a tool that reads as C does.
        if line.ends_with('\\') {
            self.push(".");
        }
        self.end();
    }
}

fn printable(character: char) -> char {
    if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') { ' ' } else { character }
}

fn push_number(text: &mut String, number: u64) {
    if number >= 10 {
        push_number(text, number / 10);
    }
    text.push(char::from(b'0' + (number % 10) as u8));
}
