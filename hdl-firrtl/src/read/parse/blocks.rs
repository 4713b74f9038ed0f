//! `when`, `else` and layer blocks, by indentation. They nest to any depth, so this keeps a stack of its own.

use hdl_core::ir::Locator;

use super::super::mistake::{Mistake, Offset};
use super::super::syntax::StatementKind;
use super::cursor::{Parsed, Version};
use super::lexer::Kind;
use super::parser::Parser;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Then,
    Else,
    Layer,
}

#[derive(Clone, Copy)]
struct Block {
    role: Role,
    /// That of the line that opens it.
    indent: u32,
    /// Whether its one statement is on that line.
    is_inline: bool,
    outer_declarations: usize,
}

impl Parser<'_, '_> {
    pub fn statements(&mut self) -> Parsed<()> {
        let (mut blocks, mut has_just_opened) = (Vec::<Block>::new(), false);
        while self.cursor.token.kind != Kind::End {
            let is_keyword = self.cursor.token.kind == Kind::Word && !self.starts_with_reference();
            let keyword = if is_keyword { self.cursor.spelling() } else { "" };
            if !self.cursor.is_inline() || !(has_just_opened || keyword == "else") {
                self.cursor.start_line()?;
                self.close_outdented(&mut blocks, keyword == "else")?;
            }
            let at = self.cursor.at();
            let role = match keyword {
                "when" => Some(self.when()?),
                "else" => Some(self.otherwise(&mut blocks)?),
                "layerblock" | "group" => Some(self.layer_block()?),
                _ => self.statement(keyword).map(|()| None)?,
            };
            let (indent, is_inline) = (self.cursor.margin, self.cursor.is_inline());
            if matches!(role, Some(Role::Then | Role::Else)) {
                self.require_body(at)?;
            }
            blocks.extend(role.map(|role| Block { role, indent, is_inline, outer_declarations: self.scoped.len() }));
            has_just_opened = role.is_some();
        }
        blocks.into_iter().rev().for_each(|block| self.close(block));
        Ok(())
    }

    fn close_outdented(&mut self, blocks: &mut Vec<Block>, is_else: bool) -> Parsed<()> {
        let indent = self.cursor.margin;
        let takes_else = |block: &Block| is_else && block.role == Role::Then && block.indent == indent;
        while let Some(block) = blocks.pop_if(|block| block.indent >= indent && !takes_else(block)) {
            self.close(block);
        }
        if blocks.last().is_some_and(|block| block.is_inline && !takes_else(block)) {
            return Err(Mistake::new(self.cursor.at(), "this is indented under a block that ended on its own line"));
        }
        Ok(())
    }

    /// An empty block is more likely one whose lines lost their indentation. Only the Scala compiler allowed it.
    fn require_body(&self, at: Offset) -> Parsed<()> {
        if self.cursor.continues() || self.cursor.version < Version(3) {
            return Ok(());
        }
        Err(Mistake::new(at, "this block is empty").help("indent its statements, or write `skip`"))
    }

    fn close(&mut self, block: Block) {
        self.end_scope(block.outer_declarations);
        if block.role != Role::Layer {
            self.push(StatementKind::End, self.cursor.at(), Locator::UNKNOWN);
        }
    }

    fn when(&mut self) -> Parsed<Role> {
        self.cursor.advance();
        let at = self.cursor.at();
        self.expression()?;
        self.cursor.expect(b':')?;
        self.finish(StatementKind::When, at);
        Ok(Role::Then)
    }

    fn otherwise(&mut self, blocks: &mut Vec<Block>) -> Parsed<Role> {
        let (at, indent, is_inline) = (self.cursor.at(), self.cursor.margin, self.cursor.is_inline());
        while let Some(block) = blocks.pop_if(|block| is_inline && block.is_inline && block.role != Role::Then) {
            self.close(block);
        }
        let then = blocks.pop().filter(|block| block.role == Role::Then && block.indent == indent);
        let then = then.ok_or_else(|| Mistake::new(at, "this `else` lines up with no `when`"))?;
        self.end_scope(then.outer_declarations);
        self.push(StatementKind::Else, at, Locator::UNKNOWN);
        self.cursor.advance();
        if !(self.cursor.is_word("when") && self.cursor.is_inline()) {
            self.cursor.expect(b':')?;
            self.locators();
        }
        Ok(Role::Else)
    }

    fn layer_block(&mut self) -> Parsed<Role> {
        self.cursor.advance();
        self.cursor.name()?;
        self.cursor.expect(b':')?;
        self.locators();
        Ok(Role::Layer)
    }
}
