//! A terse way to write high-form modules. Each declaration and statement stands on the next line of `design.rs`.

#[path = "../../support/expressions.rs"]
mod expressions;

use cranelift_entity::EntityRef;
use hdl_core::ir::*;

type Builder = Sketch;

pub struct Sketch {
    pub module: Module,
    pub file: Name,
    pub line: u32,
}

pub fn uint(width: u32) -> Type {
    Type::uint(width)
}

/// A field whose name starts with `!` is flipped.
pub fn bundle(fields: &[(&str, Type)]) -> Type {
    let field = |&(name, ty): &(&str, Type)| Field::new(name.trim_start_matches('!').into(), ty, name.starts_with('!'));
    Type::bundle(BundleType::new(fields.iter().map(field).collect()))
}

/// The last module is the top.
pub fn circuit(modules: impl IntoIterator<Item = Sketch>) -> Circuit {
    let modules: hdl_core::ir::Arena<_, _> = modules.into_iter().map(|sketch| sketch.module).collect();
    let top = ModuleId::new(modules.len() - 1);
    let mut circuit = Circuit::new(modules, top, Form::High);
    circuit.modules[circuit.top].public = true;
    circuit
}

impl Sketch {
    pub fn new(name: &str) -> Self {
        Self { module: Module::new(name.into(), Locator::UNKNOWN), file: "design.rs".into(), line: 0 }
    }

    pub fn finish(self) -> Circuit {
        circuit([self])
    }

    pub fn next_line(&mut self) -> Locator {
        self.line += 1;
        Locator::new(self.file, self.line, 1)
    }

    pub fn signal_of(&self, read: ExprId) -> SignalId {
        let ExprKind::Signal(signal) = self.module.exprs[read].kind else { panic!("{read} is no signal") };
        signal
    }

    /// An empty name is none.
    fn signal(&mut self, name: &str, ty: Type, kind: SignalKind, locator: Locator) -> ExprId {
        let id = self.module.signals.push(Signal::new((!name.is_empty()).then(|| name.into()), ty, kind, locator));
        match kind {
            SignalKind::Input | SignalKind::Output => self.module.ports.push(id),
            _ => self.module.body.push(Statement::Declare(id)),
        }
        self.expr(ExprKind::Signal(id), ty)
    }

    pub fn declare(&mut self, name: &str, ty: Type, kind: SignalKind) -> ExprId {
        let locator = self.next_line();
        self.signal(name, ty, kind, locator)
    }

    pub fn input(&mut self, name: &str, ty: Type) -> ExprId {
        self.declare(name, ty, SignalKind::Input)
    }

    pub fn output(&mut self, name: &str, ty: Type) -> ExprId {
        self.declare(name, ty, SignalKind::Output)
    }

    /// An output that `value` drives.
    pub fn show(&mut self, name: &str, value: ExprId) {
        let output = self.output(name, self.ty(value).passive());
        self.set(output, value);
    }

    pub fn wire(&mut self, name: &str, ty: Type) -> ExprId {
        self.declare(name, ty, SignalKind::Wire)
    }

    pub fn node(&mut self, name: &str, value: ExprId) -> ExprId {
        self.declare(name, self.ty(value), SignalKind::Node(value))
    }

    pub fn register(&mut self, name: &str, ty: Type, clock: ExprId) -> ExprId {
        let register = self.module.registers.push(Register::new(clock, None));
        self.declare(name, ty, SignalKind::Register(register))
    }

    pub fn reset(&mut self, register: ExprId, reset: Reset) {
        let SignalKind::Register(id) = self.module.signals[self.signal_of(register)].kind else {
            panic!("no register")
        };
        self.module.registers[id].reset = Some(reset);
    }

    pub fn keep(&mut self, read: ExprId) {
        let signal = self.signal_of(read);
        self.module.signals[signal].keep = true;
    }

    /// Returns its ports. `position` is the child's place in the circuit.
    pub fn instance(&mut self, name: &str, child: &Self, position: usize) -> Vec<ExprId> {
        let (id, locator) = (self.module.instances.next_key(), self.next_line());
        let port = |&port: &SignalId| {
            let Signal { name, ty, kind, .. } = child.module.signals[port];
            let kind =
                if kind == SignalKind::Input { SignalKind::InstanceInput(id) } else { SignalKind::InstanceOutput(id) };
            self.signal(name.unwrap().as_str(), ty, kind, locator)
        };
        let reads: Vec<_> = child.module.ports.iter().map(port).collect();
        let ports = reads.iter().map(|&read| self.signal_of(read)).collect();
        self.module.instances.push(Instance::new(name.into(), ModuleId::new(position), ports, locator));
        reads
    }

    /// Four words with one port. Returns its clock, address, enable, read data, write data and mask.
    pub fn memory(&mut self, name: &str, width: u32, synchronous: bool) -> [ExprId; 6] {
        let mut memory = Memory::new(name.into(), vec![width], 4, Locator::UNKNOWN);
        (memory.synchronous, memory.read_under_write) = (synchronous, ReadUnderWrite::Old);
        self.memory_with(memory, &["rw"]).try_into().unwrap()
    }

    /// Each port has `r` if it reads, `w` if it writes and `m` if it has a mode. Returns their signals.
    pub fn memory_with(&mut self, mut memory: Memory, ports: &[&str]) -> Vec<ExprId> {
        let (id, locator, mut reads) = (self.module.memories.next_key(), self.next_line(), Vec::new());
        let (width, lanes, address) =
            (memory.width(), memory.lanes.len() as u32, (memory.depth - 1).max(1).ilog2() + 1);
        for (position, letters) in ports.iter().enumerate() {
            let mut part = |name: &str, width| {
                let kind = if name == "read" { SignalKind::MemoryOutput(id) } else { SignalKind::MemoryInput(id) };
                let name = if position == 0 { name.to_owned() } else { format!("{name}{position}") };
                reads.push(self.signal(&name, uint(width), kind, locator));
                self.signal_of(reads[reads.len() - 1])
            };
            memory.ports.push(MemoryPort {
                name: format!("port{position}").as_str().into(),
                clock: part("clock", 1),
                address: part("address", address),
                enable: part("enable", 1),
                read: letters.contains('r').then(|| part("read", width)),
                write: letters.contains('w').then(|| MemoryWrite {
                    data: part("data", width),
                    mask: part("mask", lanes),
                    mode: letters.contains('m').then(|| part("mode", 1)),
                }),
            });
        }
        memory.locator = locator;
        self.module.memories.push(memory);
        reads
    }

    pub fn set(&mut self, sink: ExprId, value: ExprId) {
        let locator = self.next_line();
        self.module.body.push(Statement::Connect { sink, value, locator });
    }

    pub fn invalidate(&mut self, sink: ExprId) {
        let locator = self.next_line();
        self.module.body.push(Statement::Invalidate { sink, locator });
    }

    pub fn when(&mut self, condition: ExprId) {
        let locator = self.next_line();
        self.module.body.push(Statement::When { condition, locator });
    }

    pub fn otherwise(&mut self) {
        self.module.body.push(Statement::Else);
    }

    pub fn end(&mut self) {
        self.module.body.push(Statement::End);
    }

    pub fn set_when(&mut self, condition: ExprId, sink: ExprId, value: ExprId) {
        self.when(condition);
        self.set(sink, value);
        self.end();
    }

    pub fn effect(&mut self, kind: EffectKind, clock: ExprId, enable: ExprId, values: &[ExprId]) {
        let text = values.iter().map(|&value| Piece::Value { value, radix: Radix::Decimal, columns: None }).collect();
        let locator = self.next_line();
        let effect = self.module.effects.push(Effect::new(kind, clock, enable, text, locator));
        self.module.body.push(Statement::Effect(effect));
    }

    pub fn bit(&mut self, value: ExprId, index: u32) -> ExprId {
        self.slice(value, index, 1)
    }

    pub fn member(&mut self, aggregate: ExprId, position: u32) -> ExprId {
        self.expr(ExprKind::Member(aggregate, position), self.ty(aggregate).member(position).unwrap().0)
    }

    pub fn element(&mut self, vector: ExprId, index: ExprId) -> ExprId {
        self.expr(ExprKind::Element { vector, index }, self.ty(vector).member(0).unwrap().0)
    }

    pub fn aggregate(&mut self, ty: Type, members: &[ExprId]) -> ExprId {
        let members = self.module.exprs.list(members.iter().copied());
        self.expr(ExprKind::Aggregate(members), ty)
    }
}
