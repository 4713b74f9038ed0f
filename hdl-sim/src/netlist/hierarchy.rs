//! Every instance of a design, and where its state lies. The layout depends on the circuit alone, so state carries over
//! from one netlist of it to another.

use cranelift_entity::{EntityRef, SecondaryMap};
use hdl_core::ir::{
    Circuit, ExprId, ExprKind, InstanceId, MemoryId, MemoryPort, Module, ModuleId, SignalId, SignalKind, Statement,
    Type,
};
use hdl_core::report::{Diagnostic, Result};

use super::analog::{self, Nets};
use super::place::InstanceIndex;

/// The flattened design has at most this many expressions and signals.
const MOST_ITEMS: u64 = 1 << 28;
/// All memories together hold at most this many words: 16 GiB, of which only what is used takes room.
const MOST_MEMORY_WORDS: u64 = 1 << 31;

#[derive(Clone, Copy)]
pub enum Item {
    Expr(ExprId),
    Signal(SignalId),
}

pub struct Instance {
    pub module: ModuleId,
    pub parent: Option<(InstanceIndex, InstanceId)>,
    /// Its children follow one another from here.
    first_child: InstanceIndex,
    first_slot: u32,
    first_memory: u32,
    /// Its expressions, then its signals, are numbered from here.
    first_item: u32,
}

/// What all instances of a module share.
#[derive(Default)]
pub struct Outline {
    pub drivers: SecondaryMap<SignalId, Option<ExprId>>,
    /// For a port, and for a port of an instance: its position among the ports.
    pub positions: SecondaryMap<SignalId, u32>,
    /// Where a signal's state starts, within that of the instance.
    slots: SecondaryMap<SignalId, u32>,
    /// Each signal that has state, and its width.
    pub state: Vec<(SignalId, u32)>,
    words: u32,
}

/// A memory of one instance. Each entry takes `stride` words.
#[derive(Clone, Copy)]
pub struct Memory {
    pub instance: InstanceIndex,
    pub source: MemoryId,
    pub start: usize,
    pub depth: u64,
    pub stride: usize,
}

pub struct Hierarchy {
    pub circuit: Circuit,
    pub instances: Vec<Instance>,
    outlines: Vec<Outline>,
    pub memories: Vec<Memory>,
    pub memory_words: usize,
    pub state_words: u32,
    pub items: u32,
    pub nets: Nets,
    is_driver: SecondaryMap<ModuleId, bool>,
}

impl Hierarchy {
    /// `circuit` is in the low form.
    pub fn new(mut circuit: Circuit) -> Result<Self> {
        let is_driver = analog::internalise_pads(&mut circuit);
        let outlines = Vec::from_iter(circuit.modules.iter().map(|(id, module)| outline(module, id == circuit.top)));
        check_size(&circuit, &outlines)?;
        let mut queue = vec![(circuit.top, None)];
        let (mut instances, mut memories) = (Vec::new(), Vec::new());
        let (mut state_words, mut memory_words, mut items) = (0, 0, 0);
        while let Some(&(id, parent)) = queue.get(instances.len()) {
            let (module, index) = (&circuit.modules[id], instances.len() as InstanceIndex);
            instances.push(Instance {
                module: id,
                parent,
                first_child: queue.len() as InstanceIndex,
                first_slot: state_words,
                first_memory: memories.len() as u32,
                first_item: items,
            });
            queue.extend(module.instances.iter().map(|(id, child)| (child.module, Some((index, id)))));
            for (source, memory) in &module.memories {
                let (depth, stride) = (memory.depth, memory.width().div_ceil(64) as usize);
                memories.push(Memory { instance: index, source, start: memory_words, depth, stride });
                memory_words += depth as usize * stride;
            }
            state_words += outlines[id.index()].words;
            items += (module.exprs.len() + module.signals.len()) as u32;
        }
        let mut nets = Nets::default();
        for (instance, index) in instances.iter().zip(0..) {
            let module = &circuit.modules[instance.module];
            let children = module.instances.values().map(|child| &circuit.modules[child.module]);
            nets.add_instance(index, module, (instance.first_child..).zip(children));
        }
        for (instance, index) in instances.iter().zip(0..).filter(|(instance, _)| is_driver[instance.module]) {
            nets.add_driver(index, &circuit.modules[instance.module]);
        }
        Ok(Self { circuit, instances, outlines, memories, memory_words, state_words, items, nets, is_driver })
    }

    pub fn module(&self, instance: InstanceIndex) -> &Module {
        &self.circuit.modules[self.instances[instance as usize].module]
    }

    pub fn outline(&self, instance: InstanceIndex) -> &Outline {
        &self.outlines[self.instances[instance as usize].module.index()]
    }

    pub fn child(&self, instance: InstanceIndex, child: InstanceId) -> InstanceIndex {
        self.instances[instance as usize].first_child + child.as_u32()
    }

    /// A number below [`items`](Self::items) that no other item has.
    pub fn number(&self, instance: InstanceIndex, item: Item) -> usize {
        self.instances[instance as usize].first_item as usize
            + match item {
                Item::Expr(expr) => expr.index(),
                Item::Signal(signal) => self.module(instance).exprs.len() + signal.index(),
            }
    }

    /// For a tri-state driver: the top's main clock, if it has any.
    pub fn borrowed_clock(&self, instance: InstanceIndex) -> Option<SignalId> {
        let top = Some(self.module(0)).filter(|_| self.is_driver[self.instances[instance as usize].module])?;
        let is_clock =
            |port: &SignalId| (top.signals[*port].kind, top.signals[*port].ty) == (SignalKind::Input, Type::CLOCK);
        top.ports.iter().copied().filter(is_clock).min_by_key(|&port| top.signals[port].name != Some("clock".into()))
    }

    /// The first word of a signal's state.
    pub fn slot(&self, instance: InstanceIndex, signal: SignalId) -> u32 {
        self.instances[instance as usize].first_slot + self.outline(instance).slots[signal]
    }

    pub fn memory(&self, instance: InstanceIndex, memory: MemoryId) -> u32 {
        self.instances[instance as usize].first_memory + memory.as_u32()
    }

    pub fn read_holds_address(&self, instance: InstanceIndex, memory: MemoryId, port: &MemoryPort) -> bool {
        self.module(instance).memories[memory].read_holds_address(port, |clock| self.outline(instance).drivers[clock])
    }

    /// What a signal follows at once: its driver, or the other side of its port.
    pub fn source(&self, instance: InstanceIndex, signal: SignalId) -> Option<(InstanceIndex, Item)> {
        let outline = self.outline(instance);
        let position = outline.positions[signal] as usize;
        match self.module(instance).signals[signal].kind {
            _ if self.module(instance).signals[signal].ty.is_analog() => {
                let leader = self.nets.leader((instance, signal));
                (leader != (instance, signal)).then_some((leader.0, Item::Signal(leader.1)))
            }
            SignalKind::Register(_) => None,
            SignalKind::Input => {
                let (parent, id) = self.instances[instance as usize].parent?;
                Some((parent, Item::Signal(self.module(parent).instances[id].ports[position])))
            }
            SignalKind::InstanceOutput(id) => {
                let child = self.child(instance, id);
                Some((child, Item::Signal(self.module(child).ports[position])))
            }
            _ => Some((instance, Item::Expr(outline.drivers[signal]?))),
        }
    }

    /// `Top.fifo`.
    pub fn path(&self, mut instance: InstanceIndex) -> String {
        let mut names = Vec::new();
        while let Some((parent, id)) = self.instances[instance as usize].parent {
            names.push(self.module(parent).instances[id].name.as_str());
            instance = parent;
        }
        names.push(self.module(0).name.as_str());
        names.reverse();
        names.join(".")
    }
}

fn outline(module: &Module, is_top: bool) -> Outline {
    let mut outline = Outline::default();
    for statement in &module.body {
        if let Statement::Connect { sink, value, .. } = *statement
            && let ExprKind::Signal(signal) = module.exprs[sink].kind
        {
            outline.drivers[signal] = Some(value);
        }
    }
    for ports in module.instances.values().map(|instance| &instance.ports).chain([&module.ports]) {
        ports.iter().zip(0..).for_each(|(&port, position)| outline.positions[port] = position);
    }
    let has_state = |kind| match kind {
        SignalKind::Register(_) => true,
        SignalKind::Input => is_top,
        SignalKind::Output => module.external.is_some(),
        _ => false,
    };
    outline.state.extend(module.signals.iter().filter(|it| has_state(it.1.kind)).map(|it| (it.0, it.1.ty.width())));
    for memory in module.memories.values().filter(|memory| memory.synchronous) {
        // A read holds its address and its enable, or its data; which, the netlist decides.
        for port in &memory.ports {
            let held = port.read.into_iter().flat_map(|data| [port.address, port.enable, data]);
            outline.state.extend(held.map(|signal| (signal, module.signals[signal].ty.width())));
        }
    }
    for &(signal, width) in &outline.state {
        outline.slots[signal] = outline.words;
        outline.words = outline.words.saturating_add(width.div_ceil(64));
    }
    outline
}

/// A small circuit can stand for any number of instances, so they are counted before any is made.
fn check_size(circuit: &Circuit, outlines: &[Outline]) -> Result<()> {
    let mut sizes = Vec::<[u64; 2]>::new();
    for (module, outline) in circuit.modules.values().zip(outlines) {
        let words = module.exprs.iter().map(|(_, expr)| u64::from(expr.ty.width().div_ceil(64))).sum::<u64>();
        let logic = words + module.signals.len() as u64 + u64::from(outline.words) + 1;
        let memories = module.memories.values().map(|it| [0, it.depth.saturating_mul(it.width().div_ceil(64).into())]);
        let parts = module.instances.values().map(|instance| sizes[instance.module.index()]).chain(memories);
        let size = parts.fold([logic, 0], |sum, part| [0, 1].map(|at| sum[at].saturating_add(part[at])));
        sizes.push(size);
    }
    let (top, [logic, memory]) = (&circuit.modules[circuit.top], sizes[circuit.top.index()]);
    let cause = match (logic > MOST_ITEMS, memory > MOST_MEMORY_WORDS) {
        (true, _) => format!("it has over {MOST_ITEMS} words of logic"),
        (_, true) => format!("its memories hold over {MOST_MEMORY_WORDS} words"),
        _ => return Ok(()),
    };
    let message = format!("`{}` is too large to simulate or prove: {cause}", top.name);
    Err(Diagnostic::error(message).at(top.locator, "").note("a word is 64 bits").into())
}
