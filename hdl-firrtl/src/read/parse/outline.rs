//! The top of the file, and where each module lies, so that the modules can be parsed side by side.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::super::mistake::{Mistake, Offset, shortened};
use super::cursor::{Cursor, Parsed, Version};
use super::lexer::{self, Kind};
use super::types::{Aliases, Types};

const NEWEST: Version = Version(7);

pub struct Outline<'t> {
    /// A cursor at the start of each module, which sees no further than the module's end.
    pub modules: Vec<Cursor<'t>>,
    pub module_numbers: FxHashMap<&'t str, u32>,
    pub top: usize,
    pub aliases: Aliases<'t>,
    /// Where the JSON lies.
    pub annotations: Option<Range<usize>>,
}

pub fn outline(text: &str) -> Parsed<Outline<'_>> {
    let mut cursor = Cursor::new(text, lexer::token(text, 0), Version(0));
    if cursor.is_word("FIRRTL") {
        cursor.version = version(&mut cursor)?;
    }
    if cursor.token.kind == Kind::End {
        return Err(Mistake::new(0, "this file has no circuit"));
    }
    cursor.start_line()?;
    if !cursor.eat_word("circuit") {
        return Err(cursor.unexpected("`circuit`"));
    }
    let (top_at, top) = (cursor.at(), cursor.name()?);
    cursor.expect(b':')?;
    skip_locators(&mut cursor);
    let annotations = cursor.is(b'%').then(|| annotations(&mut cursor)).transpose()?;
    skip_locators(&mut cursor);

    let (modules, module_numbers, aliases) = Default::default();
    let mut outline = Outline { modules, module_numbers, top: 0, aliases, annotations };
    while cursor.token.kind != Kind::End {
        cursor.start_line()?;
        outline.declaration(&mut cursor)?;
    }
    let missing = || Mistake::new(top_at, format!("the circuit has no module `{}`", shortened(top)));
    outline.top = *outline.module_numbers.get(top).ok_or_else(missing)? as usize;
    Ok(outline)
}

impl<'t> Outline<'t> {
    fn declaration(&mut self, cursor: &mut Cursor<'t>) -> Parsed<()> {
        let start = *cursor;
        cursor.eat_word("public");
        let (at, keyword) = (cursor.at(), cursor.spelling());
        match keyword {
            "module" | "extmodule" | "intmodule" => {
                cursor.advance();
                let (at, name) = (cursor.at(), cursor.name()?);
                if let Some(first) = self.module_numbers.insert(name, self.modules.len() as u32) {
                    let message = format!("there are two modules called `{}`", shortened(name));
                    return Err(Mistake::new(at, message).related(self.modules[first as usize].at(), "the first"));
                }
                let end = block_end(&start);
                self.modules.push(Cursor::new(&cursor.text[..end], start.token, cursor.version));
                cursor.seek(end);
            }
            // Every layer is enabled, so their declarations say nothing that matters.
            "layer" | "declgroup" => {
                while cursor.token.kind != Kind::End && (cursor.at() == at || cursor.continues()) {
                    if !cursor.is_inline() && !cursor.is_word(keyword) {
                        return Err(cursor.unexpected(format_args!("`{keyword}`")));
                    }
                    cursor.advance();
                }
            }
            "type" => {
                cursor.advance();
                let (at, name) = (cursor.at(), cursor.name()?);
                cursor.expect(b'=')?;
                let ty = Types::default().parse(cursor, &self.aliases)?;
                if self.aliases.insert(name, ty).is_some() {
                    return Err(Mistake::new(at, format!("there are two types called `{}`", shortened(name))));
                }
                skip_locators(cursor);
            }
            "class" | "extclass" | "formal" | "simulation" | "option" | "domain" => {
                return Err(Mistake::unsupported(at, format_args!("`{keyword}`")));
            }
            _ => return Err(cursor.unexpected("a module")),
        }
        Ok(())
    }
}

fn version(cursor: &mut Cursor<'_>) -> Parsed<Version> {
    cursor.advance();
    cursor.expect_word("version")?;
    let (at, major) = (cursor.at(), cursor.natural("a version", u64::MAX)?);
    for _ in ["minor", "patch"] {
        cursor.expect(b'.')?;
        cursor.natural("a version", u64::MAX)?;
    }
    if Version(major) > NEWEST {
        let newest = format!("the newest major version whose rules are known is {}", NEWEST.0);
        return Err(Mistake::unsupported(at, format_args!("FIRRTL {}", cursor.since(at))).help(newest));
    }
    Ok(Version(major))
}

fn skip_locators(cursor: &mut Cursor<'_>) {
    while cursor.token.kind == Kind::Locator {
        cursor.advance();
    }
}

/// Reads `%[…]`, minding the brackets in JSON strings.
fn annotations(cursor: &mut Cursor<'_>) -> Parsed<Range<usize>> {
    let at: Offset = cursor.at();
    cursor.advance();
    if !cursor.is(b'[') {
        return Err(cursor.expected("`[`"));
    }
    let start = cursor.token.end as usize;
    let (mut depth, mut is_in_string, mut is_escaped) = (0u32, false, false);
    for (position, byte) in (start..).zip(cursor.text[start..].bytes()) {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'"' => is_in_string = !is_in_string,
            _ if is_in_string => is_escaped = byte == b'\\',
            b'[' => depth += 1,
            b']' if depth > 0 => depth -= 1,
            b']' => {
                cursor.seek(position + 1);
                return Ok(start..position);
            }
            _ => {}
        }
    }
    Err(Mistake::new(at, "these annotations are not closed"))
}

/// The line break before the first word that is indented no further than the cursor's.
fn block_end(cursor: &Cursor<'_>) -> usize {
    let (bytes, start) = (cursor.text.as_bytes(), cursor.at() as usize);
    let mut line_ends = memchr::memchr_iter(b'\n', &bytes[start..]).map(|distance| start + distance);
    let ends_block = |&end: &usize| {
        let (indent, first) = lexer::indentation(bytes, end + 1);
        indent <= cursor.margin && bytes.get(first).is_some_and(|byte| !b";\r\n})".contains(byte))
    };
    line_ends.find(ends_block).unwrap_or(bytes.len())
}
