//! Swaps large synchronous memories for instances of external modules, with the ports that firtool gives its own.

use cranelift_entity::{EntityRef, SecondaryMap};
use hdl_core::ir::{
    BinaryOp, Circuit, ExprId, ExprKind, External, Instance, Locator, Memory, MemoryPort, Module, ModuleId, Name,
    ReadUnderWrite, Signal, SignalId, SignalKind, Statement, Type,
};
use hdl_core::report::Diagnostic;

use super::{build, schedule, sweep};
use crate::pipeline::{PassContext, Sram};

pub(super) fn extract(circuit: &mut Circuit, least_bits: u64, context: &mut PassContext) {
    let (first_external, mut externals) = (circuit.modules.len(), Vec::<Module>::new());
    for module in circuit.modules.values_mut() {
        let (instance_count, mut new_ids) = (module.instances.len(), SecondaryMap::new());
        for (id, memory) in std::mem::take(&mut module.memories) {
            let is_large = memory.synchronous && memory.depth.saturating_mul(memory.width().into()) >= least_bits;
            let obstacle = obstacle(&memory).filter(|_| is_large);
            if let Some(why) = obstacle {
                let message = format!("memory `{}` in `{}` is not swapped for an SRAM", memory.name, module.name);
                context.report(Diagnostic::warning(message).at(memory.locator, why));
            }
            if !is_large || obstacle.is_some() {
                new_ids[id] = Some(module.memories.push(memory));
                continue;
            }
            let sram = shape(&memory);
            let (name, ports) = (Name::new(&sram.name), connect(module, &memory, &sram));
            let position = externals.iter().position(|external| external.name == name).unwrap_or_else(|| {
                externals.push(external(name, module, &ports));
                externals.len() - 1
            });
            module.instances.push(Instance::new(
                memory.name,
                ModuleId::new(first_external + position),
                ports,
                memory.locator,
            ));
            if !context.srams.contains(&sram) {
                context.srams.push(sram);
            }
        }
        if module.instances.len() > instance_count {
            for signal in module.signals.values_mut() {
                if let SignalKind::MemoryInput(memory) | SignalKind::MemoryOutput(memory) = &mut signal.kind {
                    *memory = new_ids[*memory].expect("the ports of a swapped memory have changed their kind");
                }
            }
            schedule::schedule(module);
            sweep::sweep(module, false);
        }
    }
    externals.into_iter().for_each(|external| _ = circuit.modules.push(external));
    circuit.sort_modules();
}

/// What the memory promises, and an SRAM would not.
fn obstacle(memory: &Memory) -> Option<&'static str> {
    let count = |has: fn(&MemoryPort) -> bool| memory.ports.iter().filter(|port| has(port)).count();
    let (reading, writing) = (count(|port| port.read.is_some()), count(|port| port.write.is_some()));
    Some(match () {
        () if memory.is_pinned() => "it is don't-touch, or has an attribute or an annotation",
        () if memory
            .ports
            .iter()
            .any(|port| port.read.is_some() && port.write.is_some_and(|write| write.mode.is_none())) =>
        {
            "a port reads and writes at once"
        }
        () if memory.initial.is_some() => "it has initial contents",
        () if reading == 0 || writing == 0 => "it is never read, or never written",
        () if memory.read_under_write != ReadUnderWrite::Undefined && memory.ports.len() > 1 => {
            "it defines what a read gives during a write"
        }
        () => return None,
    })
}

fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

fn shape(memory: &Memory) -> Sram {
    let count =
        |kind| memory.ports.iter().filter(|port| (port.read.is_some(), port.write.is_some()) == kind).count() as u32;
    let [readers, writers, read_writers] = [(true, false), (false, true), (true, true)].map(count);
    let (depth, width) = (memory.depth, memory.width());
    let mask_granularity = memory.lanes.iter().copied().reduce(greatest_common_divisor).filter(|&bits| bits < width);
    let ports = [(readers, "r"), (writers, "w"), (read_writers, "rw")].into_iter().filter(|port| port.0 > 0);
    let ports = String::from_iter(ports.map(|(count, kind)| format!("{count}{kind}")));
    let mask = mask_granularity.map(|bits| format!("_m{bits}")).unwrap_or_default();
    Sram {
        name: format!("sram_{depth}x{width}_{ports}{mask}"),
        depth,
        width,
        mask_granularity,
        readers,
        writers,
        read_writers,
    }
}

fn external(name: Name, parent: &Module, ports: &[SignalId]) -> Module {
    let mut module = Module::new(name, Locator::UNKNOWN);
    module.external = Some(External::new(name, Vec::new()));
    for port in ports.iter().map(|&port| &parent.signals[port]) {
        let kind = if port.kind.is_sink() { SignalKind::Input } else { SignalKind::Output };
        module.ports.push(module.signals.push(Signal::new(port.name, port.ty, kind, Locator::UNKNOWN)));
    }
    module
}

/// Makes the ports of the module's next instance. The memory's own become wires to and from them.
fn connect(module: &mut Module, memory: &Memory, sram: &Sram) -> Vec<SignalId> {
    let mut wiring = Wiring { module, locator: memory.locator, prefix: String::new(), ports: Vec::new() };
    for signal in memory.ports.iter().flat_map(|port| port.signals()) {
        let signal = &mut wiring.module.signals[signal];
        (signal.kind, signal.name, signal.member) = (SignalKind::Wire, None, None);
    }
    for (letters, kind) in [("R", (true, false)), ("W", (false, true)), ("RW", (true, true))] {
        for (number, port) in
            memory.ports.iter().filter(|it| (it.read.is_some(), it.write.is_some()) == kind).enumerate()
        {
            wiring.prefix = format!("{letters}{number}_");
            wiring.port(port, &memory.lanes, sram.mask_granularity);
        }
    }
    wiring.ports
}

struct Wiring<'a> {
    module: &'a mut Module,
    locator: Locator,
    prefix: String,
    ports: Vec<SignalId>,
}

impl Wiring<'_> {
    fn read(&mut self, signal: SignalId) -> ExprId {
        self.module.exprs.push(ExprKind::Signal(signal), self.module.signals[signal].ty)
    }

    fn add(&mut self, name: &str, ty: Type, kind: SignalKind) -> ExprId {
        let name = Name::new(&format!("{}{name}", self.prefix));
        let port = self.module.signals.push(Signal::new(Some(name), ty, kind, self.locator));
        self.ports.push(port);
        self.read(port)
    }

    fn input(&mut self, name: &str, value: ExprId) {
        let ty = if name == "clk" { Type::CLOCK } else { Type::uint(self.module.exprs.width(value)) };
        let sink = self.add(name, ty, SignalKind::InstanceInput(self.module.instances.next_key()));
        self.module.body.push(Statement::Connect { sink, value, locator: self.locator });
    }

    fn port(&mut self, port: &MemoryPort, lanes: &[u32], granularity: Option<u32>) {
        let [address, mut enable, clock] = [port.address, port.enable, port.clock].map(|signal| self.read(signal));
        let write = port
            .write
            .map(|write| (self.read(write.data), self.read(write.mask), write.mode.map(|mode| self.read(mode))));
        if let (Some((_, mask, mode)), None) = (write, granularity) {
            // With one lane, a write whose mask is low is no access at all.
            let exprs = &mut self.module.exprs;
            let reads = mode.map(|mode| build::not(exprs, mode));
            let accesses =
                reads.map_or(mask, |reads| exprs.push(ExprKind::Binary(BinaryOp::Or, reads, mask), Type::BOOL));
            enable = build::and(exprs, enable, accesses);
        }
        [("addr", address), ("en", enable), ("clk", clock)]
            .into_iter()
            .for_each(|(name, value)| self.input(name, value));
        let [data_in, data_out, mask_name] =
            if write.is_some() && port.read.is_some() { ["wdata", "rdata", "wmask"] } else { ["data", "data", "mask"] };
        if let Some((data, _, mode)) = write {
            mode.into_iter().for_each(|mode| self.input("wmode", mode));
            self.input(data_in, data);
        }
        if let Some(data) = port.read {
            let ty = Type::uint(self.module.signals[data].ty.width());
            let (sink, value) =
                (self.read(data), self.add(data_out, ty, SignalKind::InstanceOutput(self.module.instances.next_key())));
            self.module.body.push(Statement::Connect { sink, value, locator: self.locator });
        }
        if let (Some((_, mask, _)), Some(bits)) = (write, granularity) {
            let exprs = &mut self.module.exprs;
            let lanes = lanes.iter().enumerate().rev();
            let parts = lanes.flat_map(|(lane, width)| {
                std::iter::repeat_n(build::slice(exprs, mask, lane as u32, 1), (width / bits) as usize)
            });
            let parts = Vec::from_iter(parts);
            let mask = build::concat(exprs, &parts);
            self.input(mask_name, mask);
        }
    }
}
