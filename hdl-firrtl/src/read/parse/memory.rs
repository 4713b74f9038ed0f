//! `mem`, and Chisel's `cmem`, `smem` and `mport`.

use hdl_core::ir::{Name, ReadUnderWrite};
use rustc_hash::FxHashSet;

use super::super::limits;
use super::super::mistake::{Mistake, shortened};
use super::super::syntax::{Access, Accessor, DeclarationKind, Memory, MemoryPorts, StatementKind, StepKind};
use super::cursor::Parsed;
use super::lexer::Kind;
use super::parser::Parser;

impl Parser<'_, '_> {
    pub fn memory(&mut self) -> Parsed<()> {
        self.cursor.advance();
        let (at, name) = (self.cursor.at(), self.cursor.name()?);
        self.cursor.expect(b':')?;
        let locator = self.locator_of(at);
        let (mut data, mut depth, mut read_latency, mut write_latency) = (None, None, None, None);
        let (mut read_under_write, mut ports) = (ReadUnderWrite::Undefined, Vec::new());
        let (mut keys, mut port_names) = (FxHashSet::default(), FxHashSet::default());
        while self.cursor.continues() {
            let key = self.cursor;
            self.cursor.advance();
            self.cursor.take(Kind::Arrow, "`=>`")?;
            match key.spelling() {
                kind @ ("reader" | "writer" | "readwriter") => loop {
                    let (at, name) = (self.cursor.at(), Name::new(self.cursor.name()?));
                    if !port_names.insert(name) {
                        return Err(Mistake::new(at, format!("this memory has two ports called `{name}`")));
                    }
                    ports.push((name, Access { reads: kind != "writer", writes: kind != "reader" }));
                    if !self.cursor.is_inline() || self.cursor.token.kind == Kind::Locator {
                        break;
                    }
                },
                other if !keys.insert(other) => {
                    return Err(Mistake::new(key.at(), format!("`{other}` is given twice")));
                }
                "data-type" => data = Some(self.ty()?),
                "depth" => depth = Some(self.positive("the depth of a memory", limits::MEMORY_DEPTH)?),
                "read-latency" => read_latency = Some(self.cursor.natural("a latency", limits::DELAY)? as u32),
                "write-latency" => write_latency = Some(self.positive("the latency of a write", limits::DELAY)? as u32),
                "read-under-write" => read_under_write = self.read_under_write()?,
                _ => return Err(key.unexpected("a property of a memory")),
            }
            self.locators();
        }
        let missing = |key| Mistake::new(at, format!("the memory `{}` has no `{key}`", shortened(name)));
        self.body.memories.push(Memory {
            data: data.ok_or_else(|| missing("data-type"))?,
            depth: depth.ok_or_else(|| missing("depth"))?,
            read_latency: read_latency.ok_or_else(|| missing("read-latency"))?,
            write_latency: write_latency.ok_or_else(|| missing("write-latency"))?,
            read_under_write,
            ports: MemoryPorts::Declared(ports),
        });
        let memory = self.declare(name, at, DeclarationKind::Memory(self.body.memories.len() as u32 - 1));
        self.push(StatementKind::Declare(memory), at, locator);
        Ok(())
    }

    fn positive(&mut self, what: &str, limit: u64) -> Parsed<u64> {
        let (at, number) = (self.cursor.at(), self.cursor.natural(what, limit)?);
        if number == 0 { Err(Mistake::new(at, format!("{what} must be at least 1"))) } else { Ok(number) }
    }

    fn read_under_write(&mut self) -> Parsed<ReadUnderWrite> {
        let behaviour = match self.cursor.spelling() {
            "old" => ReadUnderWrite::Old,
            "new" => ReadUnderWrite::New,
            "undefined" => ReadUnderWrite::Undefined,
            _ => return Err(self.cursor.expected("`old`, `new` or `undefined`")),
        };
        self.cursor.advance();
        Ok(behaviour)
    }

    pub fn accessed_memory(&mut self) -> Parsed<()> {
        let read_latency = (self.cursor.advance() == "smem").into();
        let (at, name) = (self.cursor.at(), self.cursor.name()?);
        self.cursor.expect(b':')?;
        let data = self.caches.types.parse_element(&mut self.cursor, &self.context.outline.aliases)?;
        let data = self.give_slots(data);
        self.cursor.expect(b'[')?;
        let depth = self.positive("the depth of a memory", limits::MEMORY_DEPTH)?;
        self.cursor.expect(b']')?;
        let has_behaviour = self.cursor.eat(b',') || (self.cursor.is_inline() && self.cursor.token.kind == Kind::Word);
        let read_under_write = if has_behaviour { self.read_under_write()? } else { ReadUnderWrite::Undefined };
        let ports = MemoryPorts::Accessors(Vec::new());
        self.body.memories.push(Memory { data, depth, read_latency, write_latency: 1, read_under_write, ports });
        let memory = self.declare(name, at, DeclarationKind::Memory(self.body.memories.len() as u32 - 1));
        self.finish(StatementKind::Declare(memory), at);
        Ok(())
    }

    pub fn accessor(&mut self) -> Parsed<()> {
        let direction = self.cursor.advance();
        let access =
            Access { reads: matches!(direction, "read" | "rdwr"), writes: matches!(direction, "write" | "rdwr") };
        self.cursor.advance();
        let (at, name) = (self.cursor.at(), self.cursor.name()?);
        self.cursor.expect(b'=')?;
        let (memory_at, memory_name) = (self.cursor.at(), self.cursor.name()?);
        let memory = self.resolve(memory_name, memory_at).map(|number| self.body.declarations[number as usize].kind);
        self.cursor.expect(b'[')?;
        let first_step = self.body.steps.len();
        self.expression()?;
        let address = match self.body.steps[first_step..] {
            [only] if let StepKind::Read(declaration) = only.kind => Some(declaration),
            _ => None,
        };
        self.cursor.expect(b']')?;
        self.cursor.comma()?;
        self.expression()?;

        let (number, mut kind) = (self.body.accessors.len() as u32, DeclarationKind::Broken);
        if let Some(DeclarationKind::Memory(memory)) = memory
            && let MemoryPorts::Accessors(accessors) = &mut self.body.memories[memory as usize].ports
        {
            accessors.push(number);
            self.body.accessors.push(Accessor { name: Name::new(name), memory, access, writes_parts: false, address });
            kind = DeclarationKind::Accessor(number);
        } else if memory.is_some() {
            let message = format!("`{}` is neither a `cmem` nor an `smem`", shortened(memory_name));
            self.mistakes.push(Mistake::new(memory_at, message));
        }
        let accessor = self.declare(name, at, kind);
        self.finish(StatementKind::Declare(accessor), at);
        Ok(())
    }
}
