//! The statements that open no block.

use hdl_core::ir::{Check, Locator, Name};

use super::super::mistake::{Mistake, Offset, shortened};
use super::super::syntax::{DeclarationKind, Effect, EffectKind, Part, StatementKind};
use super::cursor::{Parsed, Version};
use super::format;
use super::lexer::Kind;
use super::parser::Parser;

impl Parser<'_, '_> {
    /// Whether the first word is a name, as in `reg <= x`: the old statements have no keyword, and none is reserved.
    pub fn starts_with_reference(&self) -> bool {
        let rest = self.cursor.text[self.cursor.token.end as usize..].trim_ascii_start();
        match rest.as_bytes() {
            [b'<' | b'.' | b'[', ..] => true,
            [b'i', b's', ..] => self.cursor.next().is_word("is") && self.cursor.next().next().is_word("invalid"),
            _ => false,
        }
    }

    /// `keyword` is empty if the statement has none.
    pub fn statement(&mut self, keyword: &str) -> Parsed<()> {
        let at = self.cursor.at();
        match keyword {
            "node" => self.node(),
            "connect" => {
                self.cursor.advance();
                let (at, whole) = (self.cursor.at(), self.sink()?);
                self.cursor.comma()?;
                self.connect(at, whole, false)
            }
            "invalidate" => {
                self.cursor.advance();
                let at = self.cursor.at();
                self.sink()?;
                self.finish(StatementKind::Invalidate, at);
                Ok(())
            }
            "wire" => self.wire(),
            "reg" | "regreset" => self.register(),
            "inst" => self.instance(),
            "mem" => self.memory(),
            "cmem" | "smem" => self.accessed_memory(),
            "infer" | "read" | "write" | "rdwr" if self.cursor.next().is_word("mport") => self.accessor(),
            "printf" | "stop" | "assert" | "assume" | "cover" => self.effect(),
            "attach" => self.attach(),
            "define" => {
                self.cursor.advance();
                self.sink()?;
                self.cursor.expect(b'=')?;
                self.expression()?;
                self.finish(StatementKind::Define, at);
                Ok(())
            }
            "intrinsic" => {
                self.cursor.admit();
                self.expression().map(|()| self.finish(StatementKind::Discard, at))
            }
            "skip" => {
                self.cursor.advance();
                self.locators();
                Ok(())
            }
            "input" | "output" => Err(Mistake::new(at, "ports must come before the statements of their module")),
            "match" | "object" | "propassign" | "propassert" | "force" | "force_initial" | "release"
            | "release_initial" | "fprintf" | "fflush" | "instchoice" | "contract" | "domain_define" => {
                Err(Mistake::unsupported(at, format_args!("`{keyword}`")))
            }
            _ if keyword.is_empty() && matches!(self.cursor.token.kind, Kind::Word | Kind::Quoted) => {
                self.old_statement()
            }
            _ => Err(self.cursor.unexpected("a statement")),
        }
    }

    fn old_statement(&mut self) -> Parsed<()> {
        let at = self.cursor.at();
        self.cursor.admit();
        let whole = self.sink()?;
        let operator = self.cursor.at();
        match self.cursor.token.kind {
            Kind::Connect => self.cursor.removed(operator, 3, "`<=`", "write `connect sink, value`")?,
            Kind::PartialConnect => self.cursor.removed(operator, 2, "`<-`", "connect each field by itself")?,
            Kind::Word if self.cursor.is_word("is") => {
                self.cursor.advance();
                self.cursor.expect_word("invalid")?;
                self.cursor.removed(operator, 3, "`is invalid`", "write `invalidate sink`")?;
                self.finish(StatementKind::Invalidate, at);
                return Ok(());
            }
            _ => return Err(self.cursor.expected("`<=`, `<-` or `is invalid`")),
        }
        let is_partial = self.cursor.advance() == "<-";
        self.connect(at, whole, is_partial)
    }

    fn connect(&mut self, at: Offset, whole: Option<u32>, is_partial: bool) -> Parsed<()> {
        self.expression()?;
        if let Some(declaration) = whole.map(|number| &mut self.body.declarations[number as usize]) {
            declaration.driven_at.get_or_insert(at);
            if let DeclarationKind::Accessor(accessor) = declaration.kind {
                self.body.accessors[accessor as usize].writes_parts |= is_partial;
            }
        }
        self.finish(StatementKind::Connect { is_partial, whole }, at);
        Ok(())
    }

    fn node(&mut self) -> Parsed<()> {
        self.cursor.advance();
        let (at, name) = (self.cursor.at(), self.cursor.name()?);
        self.cursor.expect(b'=')?;
        self.expression()?;
        let node = self.declare(name, at, DeclarationKind::Node);
        self.finish(StatementKind::Declare(node), at);
        Ok(())
    }

    /// `keyword name : type`.
    fn typed_declaration(&mut self, kind: fn(u32) -> DeclarationKind) -> Parsed<(u32, Offset)> {
        self.cursor.advance();
        let (at, name) = (self.cursor.at(), self.cursor.name()?);
        self.cursor.expect(b':')?;
        let (typed, number) = (self.ty()?, self.body.types.len() as u32);
        self.body.types.push(typed);
        Ok((self.declare(name, at, kind(number)), at))
    }

    fn wire(&mut self) -> Parsed<()> {
        let (wire, at) = self.typed_declaration(DeclarationKind::Wire)?;
        self.finish(StatementKind::Declare(wire), at);
        Ok(())
    }

    fn register(&mut self) -> Parsed<()> {
        let has_reset = self.cursor.is_word("regreset");
        let (register, at) = self.typed_declaration(DeclarationKind::Register)?;
        let declaration = self.body.statements.len();
        self.push(StatementKind::Declare(register), at, Locator::UNKNOWN);
        for _ in 0..if has_reset { 3 } else { 1 } {
            self.cursor.comma()?;
            self.expression()?;
        }
        let has_old_reset = !has_reset && self.cursor.is_word("with") && self.cursor.is_inline();
        let inner = if has_old_reset { self.old_reset()? } else { Locator::UNKNOWN };
        let locator = inner.merge(self.locator_of(at));
        self.body.statements[declaration].locator = locator;
        self.push(StatementKind::Clock(register), at, locator);
        Ok(())
    }

    /// `with : (reset => (condition, value))`, where a new line may stand for the outer parentheses.
    fn old_reset(&mut self) -> Parsed<Locator> {
        self.cursor.removed(
            self.cursor.at(),
            3,
            "`reg … with`",
            "write `regreset name : type, clock, reset, value`",
        )?;
        self.cursor.advance();
        self.cursor.expect(b':')?;
        let locator = self.locators();
        let is_wrapped = self.cursor.eat(b'(');
        self.cursor.expect_word("reset")?;
        self.cursor.take(Kind::Arrow, "`=>`")?;
        self.cursor.expect(b'(')?;
        self.expression()?;
        self.cursor.comma()?;
        self.expression()?;
        self.cursor.expect(b')')?;
        let locator = locator.merge(self.locators());
        if is_wrapped {
            self.cursor.expect(b')')?;
        }
        Ok(locator)
    }

    fn instance(&mut self) -> Parsed<()> {
        self.cursor.advance();
        let (at, name) = (self.cursor.at(), self.cursor.name()?);
        self.cursor.expect_word("of")?;
        let (module_at, module) = (self.cursor.at(), self.cursor.name()?);
        let number = self.context.outline.module_numbers.get(module).copied();
        if number.is_none() {
            self.mistakes.push(Mistake::new(module_at, format!("there is no module `{}`", shortened(module))));
        }
        let instance = self.declare(name, at, number.map_or(DeclarationKind::Broken, DeclarationKind::Instance));
        self.finish(StatementKind::Declare(instance), at);
        Ok(())
    }

    fn attach(&mut self) -> Parsed<()> {
        let at = self.cursor.at();
        self.cursor.advance();
        self.cursor.expect(b'(')?;
        self.expression()?;
        self.further_operands()?;
        self.finish(StatementKind::Attach, at);
        Ok(())
    }

    /// Up to and with the closing parenthesis.
    fn further_operands(&mut self) -> Parsed<()> {
        while !self.cursor.eat(b')') {
            self.separator()?;
            self.expression()?;
        }
        Ok(())
    }

    fn effect(&mut self) -> Parsed<()> {
        let (at, keyword) = (self.cursor.at(), self.cursor.advance());
        let mut kind = match keyword {
            "assert" => EffectKind::Check(Check::Assert),
            "assume" => EffectKind::Check(Check::Assume),
            "cover" => EffectKind::Check(Check::Cover),
            _ => EffectKind::Print,
        };
        self.cursor.expect(b'(')?;
        for _ in 0..if matches!(kind, EffectKind::Check(_)) { 3 } else { 2 } {
            self.expression()?;
            self.cursor.comma()?;
        }
        let mut text = Vec::new();
        if keyword == "stop" {
            let (code_at, code) = (self.cursor.at(), self.cursor.integer()?);
            let too_large = |_| Mistake::new(code_at, "an exit code must fit in 32 bits");
            kind = EffectKind::Stop(code.try_into().map_err(too_large)?);
        } else {
            text = self.message(kind)?;
        }
        self.further_operands()?;
        let name = if self.cursor.eat(b':') { Some(Name::new(self.cursor.name()?)) } else { None };
        self.body.effects.push(Effect { kind, text, name });
        self.finish(StatementKind::Effect(self.body.effects.len() as u32 - 1), at);
        Ok(())
    }

    /// The message of an assertion or an assumption is a format string from version 4.0.0, or if values follow it.
    fn message(&mut self, kind: EffectKind) -> Parsed<Vec<Part>> {
        let (at, text) = (self.cursor.at(), self.cursor.string()?);
        let is_plain = match kind {
            EffectKind::Check(Check::Cover) => true,
            EffectKind::Check(_) => self.cursor.version < Version(4) && self.cursor.is(b')'),
            _ => false,
        };
        if is_plain {
            return Ok(format::plain(text));
        }
        format::parts(text, self.cursor.version).map_err(|message| Mistake::new(at, message))
    }
}
