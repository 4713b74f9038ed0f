//! Expressions. They nest to any depth, so this keeps a stack of its own.

use hdl_core::ir::Name;

use super::super::mistake::{Mistake, Offset, shortened};
use super::super::syntax::{DeclarationKind, Intrinsic, Operation, Primitive, StepKind};
use super::cursor::{Parsed, Version};
use super::format;
use super::lexer::Kind;
use super::parser::Parser;

/// A call or a subscript whose operands are being read.
#[derive(Clone, Copy)]
struct Pending {
    step: StepKind,
    at: Offset,
    operands: u32,
}

/// The innermost is kept apart, so that an expression without nesting allocates nothing.
#[derive(Default)]
struct Nest {
    innermost: Option<Pending>,
    outer: Vec<Pending>,
}

impl Nest {
    fn push(&mut self, pending: Pending) {
        self.outer.extend(self.innermost.replace(pending));
    }

    fn pop(&mut self) -> Option<Pending> {
        self.innermost.take().or_else(|| self.outer.pop())
    }
}

impl Parser<'_, '_> {
    pub fn expression(&mut self) -> Parsed<()> {
        self.nested(false)
    }

    /// Reads a reference that is driven, and gives its declaration if it is all of one.
    pub fn sink(&mut self) -> Parsed<Option<u32>> {
        let first = self.body.steps.len();
        self.nested(true)?;
        let StepKind::Write(root) = self.body.steps[first].kind else { return Ok(None) };
        let is_whole = self.body.steps.len() == first + 1;
        if let DeclarationKind::Accessor(accessor) = self.body.declarations[root as usize].kind {
            let accessor = &mut self.body.accessors[accessor as usize];
            accessor.access.writes = true;
            accessor.writes_parts |= !is_whole;
        }
        Ok(is_whole.then_some(root))
    }

    /// What stands between two operands.
    pub fn separator(&mut self) -> Parsed<()> {
        if self.cursor.eat(b',') || (self.cursor.version < Version(4) && self.cursor.continues()) {
            return Ok(());
        }
        Err(self.cursor.expected("`,` or `)`"))
    }

    fn nested(&mut self, mut is_sink: bool) -> Parsed<()> {
        let mut nest = Nest::default();
        'operands: loop {
            let mut call = self.operand(std::mem::take(&mut is_sink))?;
            loop {
                if let Some(pending) = call {
                    if self.wants_operand(pending)? {
                        nest.push(pending);
                        continue 'operands;
                    }
                    self.close_call(pending)?;
                }
                if let Some(subscript) = self.members()? {
                    nest.push(subscript);
                    continue 'operands;
                }
                let Some(pending) = nest.pop() else { return Ok(()) };
                call = Some(Pending { operands: pending.operands + 1, ..pending });
            }
        }
    }

    /// Reads a name or a literal, or else the start of a call.
    fn operand(&mut self, is_sink: bool) -> Parsed<Option<Pending>> {
        let (at, start) = (self.cursor.at(), self.cursor);
        let name = self.cursor.name().map_err(|_| match self.cursor.is(b'{') && self.cursor.next().is(b'|') {
            true => Mistake::unsupported(at, "an enumeration"),
            false => self.cursor.expected("an expression"),
        })?;
        if start.token.kind == Kind::Word && (self.cursor.is(b'(') || self.cursor.is(b'<')) {
            if is_sink {
                return Err(start.unexpected("a reference to drive"));
            }
            if !matches!(name, "UInt" | "SInt") {
                return self.open_call(name, at).map(|step| Some(Pending { step, at, operands: 0 }));
            }
            self.cursor = start;
            let literal = self.literal()?;
            self.step(StepKind::Literal(literal), at);
            return Ok(None);
        }
        let declaration = self.resolve(name, at);
        if let Some(DeclarationKind::Accessor(accessor)) = declaration.map(|n| self.body.declarations[n as usize].kind)
        {
            self.body.accessors[accessor as usize].access.reads |= !is_sink;
        }
        self.step(declaration.map_or(StepKind::Broken, if is_sink { StepKind::Write } else { StepKind::Read }), at);
        Ok(None)
    }

    /// A module spells the same few literals again and again.
    fn literal(&mut self) -> Parsed<u32> {
        let start = self.cursor.at();
        let rest = &self.cursor.text[start as usize..];
        let end = rest.bytes().position(|byte| byte == b')');
        if let Some((text, &number)) = end.and_then(|end| self.literals.get_key_value(&rest[..=end])) {
            self.cursor.seek(start as usize + text.len());
            return Ok(number);
        }
        let number = self.body.literals.len() as u32;
        self.body.literals.push(self.cursor.literal()?);
        self.literals.insert(self.cursor.since(start), number);
        Ok(number)
    }

    fn open_call(&mut self, name: &str, at: Offset) -> Parsed<StepKind> {
        let step = match name {
            "shr" if self.cursor.version < Version(4) => StepKind::Operation(Operation::of(Primitive::OldShr)),
            _ if let Some(primitive) = Primitive::named(name) => StepKind::Operation(Operation::of(primitive)),
            "validif" => self.cursor.removed(at, 2, "`validif`", "use the value itself").map(|()| StepKind::ValidIf)?,
            "probe" | "rwprobe" => StepKind::Probe,
            "read" => StepKind::ReadProbe,
            "asReset" => {
                let slot = self.body.slots;
                (self.body.slots, self.body.leaves) = (slot.saturating_add(1), self.body.leaves + 1);
                StepKind::AsReset(slot)
            }
            "intrinsic" => return self.intrinsic(),
            _ => return Err(Mistake::unsupported(at, format_args!("the operation `{}`", shortened(name)))),
        };
        self.cursor.expect(b'(')?;
        Ok(step)
    }

    /// Whether another operand follows. If so, this reads the comma before it.
    fn wants_operand(&mut self, call: Pending) -> Parsed<bool> {
        let count = match call.step {
            StepKind::Operation(operation) => operation.primitive.operands(),
            StepKind::Intrinsic(_) => None,
            StepKind::ValidIf => Some(2),
            _ => Some(1),
        };
        let wants = count.map_or(!self.cursor.is(b')'), |count| call.operands < count);
        if wants && (call.operands > 0 || matches!(call.step, StepKind::Intrinsic(_))) {
            if count.is_some() { self.cursor.comma()? } else { self.separator()? }
        }
        Ok(wants)
    }

    fn close_call(&mut self, mut call: Pending) -> Parsed<()> {
        match &mut call.step {
            StepKind::Operation(Operation { primitive: Primitive::Cat, numbers }) => numbers[0] = call.operands,
            StepKind::Operation(Operation { primitive, numbers }) => {
                for number in &mut numbers[..primitive.numbers()] {
                    self.cursor.comma()?;
                    *number = self.cursor.natural("a number of bits", u32::MAX.into())? as u32;
                }
            }
            StepKind::Intrinsic(number) => self.body.intrinsics[*number as usize].operands = call.operands,
            _ => {}
        }
        self.cursor.expect(if matches!(call.step, StepKind::DynamicIndex) { b']' } else { b')' })?;
        self.step(call.step, call.at);
        Ok(())
    }

    /// Reads fields and fixed indices, up to an index that is an expression.
    fn members(&mut self) -> Parsed<Option<Pending>> {
        loop {
            if self.cursor.eat(b'.') {
                let (at, name) = (self.cursor.at(), self.caches.types.name(self.cursor.field_name()?));
                self.step(StepKind::Field(name), at);
            } else if self.cursor.eat(b'[') {
                let at = self.cursor.at();
                if self.cursor.token.kind != Kind::Number {
                    return Ok(Some(Pending { step: StepKind::DynamicIndex, at, operands: 0 }));
                }
                let index = self.cursor.natural("an index", u32::MAX.into())?;
                self.cursor.expect(b']')?;
                self.step(StepKind::Index(index as u32), at);
            } else {
                return Ok(None);
            }
        }
    }

    /// `(name<key = value, …> : type`.
    fn intrinsic(&mut self) -> Parsed<StepKind> {
        self.cursor.expect(b'(')?;
        let name = Name::new(self.cursor.name()?);
        let (mut parameters, mut text) = (Vec::new(), Vec::new());
        if self.cursor.eat(b'<') {
            while !self.cursor.eat(b'>') {
                let key = self.cursor.name()?;
                self.cursor.expect(b'=')?;
                if key == "format" {
                    let (at, string) = (self.cursor.at(), self.cursor.string()?);
                    text = format::parts(string, self.cursor.version).map_err(|message| Mistake::new(at, message))?;
                } else {
                    parameters.push((Name::new(key), self.cursor.parameter_value()?));
                }
                self.cursor.eat(b',');
            }
        }
        let result = if self.cursor.eat(b':') { Some(self.ty()?) } else { None };
        self.body.intrinsics.push(Intrinsic { name, parameters, text, result, operands: 0 });
        Ok(StepKind::Intrinsic(self.body.intrinsics.len() as u32 - 1))
    }
}
