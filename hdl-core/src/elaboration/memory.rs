//! Memories and their ports. A word is the packed bits of the data.

use std::path::Path;

use super::context::{self, Design};
use super::frame::{Frame, Implicit, Write};
use super::lanes;
use super::names::Entity;
use super::raw::{Owner, Raw};
use super::site::Site;
use super::tree::Tree;
use super::{arithmetic, coerce, ops};
use crate::ir::{
    Constant, Contents, ExprId, ExprKind, Memory, MemoryId, MemoryPort, MemoryWrite, Name, ReadUnderWrite, Signal,
    SignalId, SignalKind, Statement, Type, read_memory_file,
};
use crate::report::Diagnostic;

const DEEPEST: u64 = 1 << 32;
/// Contents are held word by word, and written out so.
const MOST_CONTENTS: u64 = 1 << 24;

/// A memory of some module.
pub struct Storage {
    owner: Owner,
    pub(super) id: MemoryId,
    depth: u64,
    /// A word of zeros.
    model: Tree,
    /// It may be 0, and then the circuit's word is one bit that nothing reads.
    width: u32,
    is_read_only: bool,
}

impl Storage {
    pub fn new(ty: Type, depth: usize, synchronous: bool, site: Site) -> Self {
        let (model, depth) = (Tree::zeros(ty), depth as u64);
        if !(1..=DEEPEST).contains(&depth) {
            let error = Diagnostic::error(format!("a memory cannot have {depth} words")).at(site.locator(), "");
            context::abort(error.help(format!("it has from 1 to {DEEPEST}")));
        }
        if model.leaves().iter().any(|leaf| leaf.ty.is_analog()) {
            context::abort(Diagnostic::error("a memory cannot hold an `Analog`").at(site.locator(), ""));
        }
        context::with(site, |design| {
            let frame = design.frame();
            let memory = Memory::new("memory".into(), vec![ty.width().max(1)], depth, site.locator());
            let id = frame.module.memories.push(Memory { synchronous, ..memory });
            frame.names.claim(Entity::Memory(id), "memory", Some("memory".into()));
            Self { owner: frame.owner, id, depth, model, width: ty.width(), is_read_only: false }
        })
    }

    pub fn read_only(self) -> Self {
        Self { is_read_only: true, ..self }
    }

    /// Runs `work` if the memory's module is the one being built. `work` gives `None` after a mistake.
    pub(super) fn with<R>(&self, site: Site, work: impl FnOnce(&mut Design) -> Option<R>) -> Option<R> {
        context::with(site, |design| {
            let result = if design.frame().owner == self.owner {
                work(design)
            } else {
                let error = Diagnostic::error("a memory is used outside its module").at(site.locator(), "");
                design.diagnostics.push(error.help("signals cross a module's boundary only through its ports"));
                None
            };
            design.incomplete |= result.is_none();
            result
        })
    }

    fn refuse(&self, message: String, help: &str, site: Site) {
        self.with(site, |design| {
            let declaration = design.frame().module.memories[self.id].locator;
            let mut error = Diagnostic::error(message).at(site.locator(), "");
            if declaration != site.locator() {
                error = error.at(declaration, "this memory");
            }
            design.diagnostics.push(error.help(help));
            None::<()>
        });
    }

    pub fn set_read_under_write(&self, choice: ReadUnderWrite, site: Site) {
        self.with(site, |design| {
            design.frame().module.memories[self.id].read_under_write = choice;
            Some(())
        });
    }

    pub fn fill(&self, values: &[Tree], site: Site) {
        if values.len() as u64 > self.depth {
            let message = format!("the contents have {} words, and the memory has {}", values.len(), self.depth);
            return self.refuse(message, "give at most one value for each word", site);
        }
        let mut words = Vec::with_capacity(values.len());
        for (address, value) in values.iter().enumerate() {
            let word = self.word(value, site);
            match word.bits() {
                Some(bits) => words.push(bits),
                None if word.is_poison() => break,
                None => {
                    let message = format!("the initial value of word {address} is not a constant");
                    return self.refuse(message, "`write` stores a signal", site);
                }
            }
        }
        self.start_from(words, site);
    }

    pub fn fill_from_file(&self, path: &Path, site: Site) {
        match self.words_of_file(path) {
            Ok(words) => self.start_from(words, site),
            Err(why) => self.refuse(why, "the file has a hexadecimal number for each word, as for `$readmemh`", site),
        }
    }

    fn words_of_file(&self, path: &Path) -> Result<Vec<Constant>, String> {
        let (mut words, file) = (Vec::new(), path.display());
        for (address, word) in read_memory_file(path, false, self.depth, self.width)? {
            if address >= MOST_CONTENTS {
                return Err(format!("`{file}` gives word {address}, but contents end at {MOST_CONTENTS} words"));
            }
            words.resize(words.len().max(address as usize + 1), Constant::ZERO);
            words[address as usize] = Constant::from_biguint(&word);
        }
        if words.is_empty() { Err(format!("`{file}` holds no words")) } else { Ok(words) }
    }

    fn start_from(&self, words: Vec<Constant>, site: Site) {
        let earlier = self
            .with(site, |design| Some(design.frame().module.memories[self.id].initial.replace(Contents::Words(words))));
        if earlier.flatten().is_some() {
            self.refuse("a memory is given contents twice".into(), "join them, or drop one", site);
        }
    }

    fn word(&self, value: &Tree, site: Site) -> Raw {
        let word = arithmetic::pack(&fitted(&self.model, value, site), site);
        if self.width == 0 { Raw::bool(false) } else { word }
    }

    fn address(&self, address: &Tree, site: Site) -> Raw {
        let (depth, ty) = (self.depth, Type::uint(u64::BITS - (self.depth - 1).leading_zeros()));
        let address = address.leaf().unwrap_or(Raw::constant(ty, Constant::ZERO));
        let address = match address.number() {
            _ if !address.is_unsized() && !address.is_poison() && address.width() != ty.width() => {
                let (expected, found) = (coerce::bits(ty.width()), coerce::bits(address.width()));
                let message = format!("width mismatch: an address for {depth} words has {expected}, found {found}");
                self.refuse(message, &format!("only `as` changes a width: `… as {ty}`"), site);
                Raw::poison(ty)
            }
            Some(number) if !u64::try_from(&number).is_ok_and(|number| number < depth) => {
                let message = format!("a memory of {depth} words has no address {number}");
                self.refuse(message, &format!("its addresses are 0 to {}", depth - 1), site);
                Raw::poison(ty)
            }
            _ => coerce::coerce(address, ty, None, site),
        };
        if depth == 1 { Raw::bool(false) } else { address }
    }

    /// Adds a port that works in every cycle, whatever hardware `if` is open, and returns its number.
    pub(crate) fn port(&self, address: &Tree, enable: Raw, access: Access, site: Site) -> Option<usize> {
        let (address, enable) = (self.address(address, site), coerce::coerce(enable, Type::BOOL, None, site));
        self.with(site, |design| {
            let (address, enable) = (design.operand(address, site)?, design.operand(enable, site)?);
            Some(add_port(design.frame(), self.id, [address, enable], access, site))
        })
    }

    /// What a port reads.
    pub fn data(&self, port: Option<usize>, site: Site) -> Tree {
        let word = self.with(site, |design| {
            let frame = design.frame();
            let value = frame.read(frame.module.memories[self.id].ports[port?].read?);
            // Unlike the port's own signal, an expression takes the name of its `let`.
            let ty = frame.module.exprs[value].ty;
            let word = frame.expr(ExprKind::Slice { value, low: 0 }, ty);
            Some(frame.raw(word, ty))
        });
        let ty = Type::uint(self.width);
        arithmetic::unpack(word.map_or(Raw::poison(ty), |word| ops::slice(word, 0, ty, site)), &self.model, site)
    }

    /// Makes a port write while the open hardware `if`s hold.
    pub fn write(&self, port: Option<usize>, value: &Tree, mask: &Tree, site: Site) {
        if self.is_read_only {
            return self.refuse("a ROM cannot be written".into(), "make it with `new(depth).with_contents(…)`", site);
        }
        let word = self.word(value, site);
        let parts = match lanes::parts(&self.model, mask, site) {
            Ok(parts) => parts,
            Err(why) => return self.refuse(why, "a mask has a bit for each element, field or equal part", site),
        };
        self.with(site, |design| {
            let (port, word, locator) = (port?, design.operand(word, site)?, site.locator());
            let parts = parts.into_iter().map(|(width, bit)| Some((width, design.operand(bit, site)?)));
            let (parts, frame) = (parts.collect::<Option<_>>()?, design.frame());
            let MemoryPort { enable, write, .. } = frame.module.memories[self.id].ports[port];
            let MemoryWrite { data, mode, .. } = write?;
            let connect = Statement::Connect { sink: frame.read(data), value: word, locator };
            let mut overrides = None;
            if mode.is_none() {
                frame.preamble.push(connect);
            } else {
                frame.push(connect);
                if frame.writes.contains_key(&(self.id, port)) {
                    let flag = frame.module.signals.push(Signal::new(None, Type::BOOL, SignalKind::Wire, locator));
                    tie_low(frame, flag, site);
                    raise(frame, flag, site);
                    overrides = Some(frame.read(flag));
                }
            }
            raise(frame, mode.unwrap_or(enable), site);
            frame.writes.entry((self.id, port)).or_default().push(Write { parts, overrides });
            Some(())
        });
    }
}

pub(super) fn never_written(frame: &Frame) -> impl Iterator<Item = Diagnostic> {
    let is_written = |id| frame.writes.range((id, 0)..=(id, usize::MAX)).next().is_some();
    let empty = frame.module.memories.iter().filter(move |&(id, memory)| memory.initial.is_none() && !is_written(id));
    empty.map(|(id, memory)| {
        let name = frame.names.current(Entity::Memory(id)).unwrap_or_default();
        Diagnostic::error(format!("memory `{name}` is never written, and has no contents"))
            .at(memory.locator, "this memory")
            .help("call `write` or `with_contents` on it")
    })
}

/// What a port can do.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    Read,
    Write,
    Both,
}

fn add_port(frame: &mut Frame, id: MemoryId, [address, enable]: [ExprId; 2], access: Access, site: Site) -> usize {
    let (memory, locator) = (&frame.module.memories[id], site.locator());
    let (reads, writes, word) = (access != Access::Write, access != Access::Read, Type::uint(memory.width()));
    let alike = memory.ports.iter().filter(|port| (port.read.is_some(), port.write.is_some()) == (reads, writes));
    let name = format!("{}{}", ["r", "w", "rw"][access as usize], alike.count());
    // A read that takes no cycle gives its module no clock.
    let clock = if writes || memory.synchronous {
        frame.implicit(Implicit::Clock)
    } else {
        frame.expr(ExprKind::Constant(Constant::ZERO), Type::CLOCK)
    };
    let (address_type, input) = (Type::uint(frame.module.exprs.width(address)), SignalKind::MemoryInput(id));
    let mut signal = |field: &str, ty, kind| {
        frame.module.signals.push(Signal::new(Some(Name::new(&format!("{name}_{field}"))), ty, kind, locator))
    };
    let port = MemoryPort {
        name: Name::new(&name),
        clock: signal("clk", Type::CLOCK, input),
        address: signal("addr", address_type, input),
        enable: signal("en", Type::BOOL, input),
        read: reads.then(|| signal(if writes { "rdata" } else { "data" }, word, SignalKind::MemoryOutput(id))),
        write: writes.then(|| MemoryWrite {
            data: signal(if reads { "wdata" } else { "data" }, word, input),
            mask: signal(if reads { "wmask" } else { "mask" }, Type::BOOL, input),
            mode: reads.then(|| signal("wmode", Type::BOOL, input)),
        }),
    };
    for (signal, value) in [(port.clock, clock), (port.address, address), (port.enable, enable)] {
        let sink = frame.read(signal);
        frame.preamble.push(Statement::Connect { sink, value, locator });
    }
    if let Some(MemoryWrite { data, mode: Some(mode), .. }) = port.write {
        tie_low(frame, mode, site);
        let sink = frame.read(data);
        frame.preamble.push(Statement::Invalidate { sink, locator });
    }
    frame.module.memories[id].ports.push(port);
    frame.module.memories[id].ports.len() - 1
}

fn connect_bit(frame: &mut Frame, signal: SignalId, bit: bool, site: Site) -> Statement {
    let (sink, value) = (frame.read(signal), frame.expr(ExprKind::Constant(bit.into()), Type::BOOL));
    Statement::Connect { sink, value, locator: site.locator() }
}

/// Makes a bit low wherever it is not raised.
pub(super) fn tie_low(frame: &mut Frame, signal: SignalId, site: Site) {
    let statement = connect_bit(frame, signal, false, site);
    frame.preamble.push(statement);
}

/// Makes a bit high while the open hardware `if`s hold.
pub(super) fn raise(frame: &mut Frame, signal: SignalId, site: Site) {
    let statement = connect_bit(frame, signal, true, site);
    frame.push(statement);
}

/// `value` in the types of `model`, whose leaves stand in for `DontCare`.
fn fitted(model: &Tree, value: &Tree, site: Site) -> Tree {
    match (model, value) {
        (&Tree::Leaf(leaf), &Tree::Leaf(value)) => Tree::Leaf(coerce::coerce(value, leaf.ty, None, site)),
        (Tree::Leaf(_), _) | (_, Tree::DontCare) => model.clone(),
        _ if !arithmetic::same_length(&[model, value], site) => model.clone(),
        _ => {
            let members = model.members().iter().zip(value.members());
            model.with_members(members.map(|(model, value)| fitted(model, value, site)).collect())
        }
    }
}
