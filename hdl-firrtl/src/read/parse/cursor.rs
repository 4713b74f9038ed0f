//! A place among the tokens, and the small pieces of grammar that everything is made of.

use std::fmt;

use super::super::mistake::{Mistake, Offset, shortened};
use super::lexer::{self, INLINE, Kind, Token};

pub type Parsed<T> = Result<T, Mistake>;

/// The major version, since only that changes a rule. A file without a version line has 0.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Version(pub u64);

#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    pub text: &'t str,
    pub token: Token,
    pub version: Version,
    /// The indentation of the statement being read, which goes on in lines that are indented further.
    pub margin: u32,
    previous_end: Offset,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str, token: Token, version: Version) -> Self {
        Self { text, token, version, margin: token.indent, previous_end: token.start }
    }

    pub fn at(&self) -> Offset {
        self.token.start
    }

    pub fn spelling(&self) -> &'t str {
        &self.text[self.token.start as usize..self.token.end as usize]
    }

    /// What has been read from `start` on.
    pub fn since(&self, start: Offset) -> &'t str {
        &self.text[start as usize..self.previous_end as usize]
    }

    pub fn seek(&mut self, position: usize) {
        self.previous_end = position as Offset;
        self.token = lexer::token(self.text, position);
    }

    /// Moves on, and gives the text of the token that it leaves.
    pub fn advance(&mut self) -> &'t str {
        let spelling = self.spelling();
        self.seek(self.token.end as usize);
        spelling
    }

    /// A cursor one token further.
    pub fn next(&self) -> Self {
        let mut next = *self;
        next.advance();
        next
    }

    pub fn is_inline(&self) -> bool {
        self.token.indent == INLINE
    }

    /// Whether the token belongs to the statement being read.
    pub fn continues(&self) -> bool {
        self.token.indent > self.margin
    }

    /// Starts a statement, which must start a line.
    pub fn start_line(&mut self) -> Parsed<()> {
        if self.is_inline() {
            return Err(self.expected("the end of the line"));
        }
        self.margin = self.token.indent;
        Ok(())
    }

    /// Lets the first token of a statement be an operand.
    pub fn admit(&mut self) {
        self.token.indent = INLINE;
    }

    pub fn is(&self, symbol: u8) -> bool {
        self.token.kind == Kind::Symbol(symbol)
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.token.kind == Kind::Word && self.spelling() == word
    }

    fn advance_if(&mut self, holds: bool) -> bool {
        if holds {
            self.advance();
        }
        holds
    }

    pub fn eat(&mut self, symbol: u8) -> bool {
        self.advance_if(self.is(symbol))
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.advance_if(self.is_word(word))
    }

    pub fn expect(&mut self, symbol: u8) -> Parsed<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(format_args!("`{}`", symbol as char))) }
    }

    pub fn expect_word(&mut self, word: &str) -> Parsed<()> {
        if self.eat_word(word) { Ok(()) } else { Err(self.expected(format_args!("`{word}`"))) }
    }

    pub fn take(&mut self, kind: Kind, what: &str) -> Parsed<&'t str> {
        if self.token.kind == kind { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    /// Commas were white space before version 4.0.0.
    pub fn comma(&mut self) -> Parsed<()> {
        if self.eat(b',') || self.version < Version(4) { Ok(()) } else { Err(self.expected("`,`")) }
    }

    pub fn name(&mut self) -> Parsed<&'t str> {
        match self.token.kind {
            Kind::Word if self.continues() => Ok(self.advance()),
            Kind::Quoted if self.continues() => Ok(self.advance().trim_matches('`')),
            _ => Err(self.expected("a name")),
        }
    }

    /// A field may be called by a number.
    pub fn field_name(&mut self) -> Parsed<&'t str> {
        let is_number = self.token.kind == Kind::Number && !self.spelling().starts_with(['-', '+']);
        if is_number { Ok(self.advance()) } else { self.name() }
    }

    /// A number that is not negative, and no greater than `limit`.
    pub fn natural(&mut self, what: &str, limit: u64) -> Parsed<u64> {
        let digits = self.spelling();
        if self.token.kind != Kind::Number || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return Err(self.expected(what));
        }
        let number = digits.parse().ok().filter(|&number| number <= limit).ok_or_else(|| {
            Mistake::new(self.at(), format!("{} is too large for {what}: the limit is {limit}", shortened(digits)))
        })?;
        self.advance();
        Ok(number)
    }

    /// The text between the quotes, with its escapes.
    pub fn string(&mut self) -> Parsed<&'t str> {
        self.take(Kind::String, "a string").map(|quoted| &quoted[1..quoted.len() - 1])
    }

    /// Refuses, from version `removed`, what is spelt `old` and has become `new`.
    pub fn removed(&self, at: Offset, removed: u64, old: &str, new: &str) -> Parsed<()> {
        if self.version < Version(removed) {
            return Ok(());
        }
        Err(Mistake::new(at, format!("{old} was removed in FIRRTL {removed}.0.0")).help(new))
    }

    #[cold]
    pub fn expected(&self, what: impl fmt::Display) -> Mistake {
        let found = shortened(self.spelling().trim_end()).escape_debug().to_string().replace("\\\"", "\"");
        let is_cut_short = self.token.kind == Kind::End || (!self.continues() && self.at() > self.previous_end);
        match self.token.kind {
            Kind::Unclosed => Mistake::new(self.at(), format!("`{found}` is not closed")),
            _ if is_cut_short => {
                let last = self.text.floor_char_boundary(self.previous_end.saturating_sub(1) as usize);
                Mistake::new(last as Offset, format!("expected {what} after this"))
            }
            _ => self.unexpected(what),
        }
    }

    /// As `expected`, at the start of a line.
    #[cold]
    pub fn unexpected(&self, what: impl fmt::Display) -> Mistake {
        let escape = |c: char| if c.is_ascii_graphic() || c == ' ' { c.into() } else { c.escape_debug().to_string() };
        let found: String = shortened(self.spelling()).chars().map(escape).collect();
        Mistake::new(self.at(), format!("expected {what}, found `{found}`"))
    }
}
