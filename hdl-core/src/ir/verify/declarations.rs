//! Signals agree with the ports, registers, instances and memories that they belong to.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::Verifier;
use super::shapes::{has_leaf, same_shape};
use crate::ir::{
    Contents, External, InstanceId, MAX_WIDTH, MemoryId, ParameterValue, RegisterId, SignalId, SignalKind, Type,
};

impl Verifier<'_> {
    pub(super) fn is_legal_type(&self, ty: Type) -> bool {
        match ty.is_ground() {
            true => (u32::from(self.is_lowered)..=MAX_WIDTH).contains(&ty.width()),
            false => !self.is_lowered && ty.leaf_count() <= MAX_WIDTH,
        }
    }

    pub(super) fn declarations(&mut self) {
        let module = self.module;
        let mut listings = SecondaryMap::<SignalId, u32>::new();
        let instance_ports = module.instances.values().flat_map(|instance| instance.ports.iter().copied());
        let memory_ports = module.memories.values().flat_map(|memory| &memory.ports).flat_map(|port| port.signals());
        module.ports.iter().copied().chain(instance_ports).chain(memory_ports).for_each(|port| listings[port] += 1);
        let mut register_signals = SecondaryMap::<RegisterId, u32>::new();
        for (id, signal) in &module.signals {
            self.require(self.is_legal_type(signal.ty), id, "has a type that this form does not allow");
            let is_port = !matches!(signal.kind, SignalKind::Wire | SignalKind::Node(_) | SignalKind::Register(_));
            self.require(listings[id] == u32::from(is_port), id, "must be listed once if it is a port, and else never");
            match signal.kind {
                SignalKind::Input | SignalKind::Output => {
                    self.require(signal.name.is_some(), id, "is a port without a name")
                }
                SignalKind::Node(value) => {
                    self.require(!self.is_lowered, id, "is a node in the low form");
                    self.require(
                        same_shape(signal.ty, module.exprs[value].ty, false),
                        id,
                        "differs in type from its value",
                    );
                }
                SignalKind::Register(register) => {
                    register_signals[register] += 1;
                    self.register(id, register);
                }
                _ => {}
            }
        }
        module
            .registers
            .keys()
            .for_each(|id| self.require(register_signals[id] == 1, id, "must have exactly one signal"));
        for &port in &module.ports {
            let is_own = matches!(module.signals[port].kind, SignalKind::Input | SignalKind::Output);
            self.require(is_own, port, "is listed as a port of the module, but is none");
        }
        let has_only_ports = module.body.is_empty() && module.signals.len() == module.ports.len();
        self.require(module.external.is_none() || has_only_ports, "an external module", "has more than ports");
        module.external.iter().for_each(|external| self.external(external));
        module.instances.keys().for_each(|id| self.instance(id));
        module.memories.keys().for_each(|id| self.memory(id));
        if self.is_lowered {
            self.distinct_names();
        }
    }

    fn register(&mut self, id: SignalId, register: RegisterId) {
        let (signal, register) = (self.module.signals[id], self.module.registers[register]);
        self.require(!has_leaf(signal.ty, false, &|leaf, _| leaf.is_analog()), id, "is an analog register");
        self.require(self.is_bit(register.clock), id, "has a clock that is not one bit");
        if let Some(reset) = register.reset {
            self.require(self.is_bit(reset.condition), id, "has a reset that is not one bit");
            let fits = same_shape(signal.ty, self.module.exprs[reset.value].ty, false);
            self.require(fits, id, "differs in type from its reset value");
        }
    }

    fn external(&mut self, external: &External) {
        let mut seen = FxHashSet::default();
        for (name, value) in &external.parameters {
            let parameter = format_args!("the parameter `{name}`");
            self.require(seen.insert(name), parameter, "is given twice");
            let is_finite = !matches!(value, ParameterValue::Real(number) if !number.is_finite());
            self.require(is_finite, parameter, "is not a finite number");
        }
    }

    fn instance(&mut self, id: InstanceId) {
        let instance = &self.module.instances[id];
        let definition = &self.circuit.modules[instance.module];
        self.require(instance.ports.len() == definition.ports.len(), id, "has other ports than its definition");
        for (&port, &declared) in instance.ports.iter().zip(&definition.ports) {
            let (Some(declared), signal) = (definition.signals.get(declared), &self.module.signals[port]) else {
                continue;
            };
            let kind = match declared.kind {
                SignalKind::Input => SignalKind::InstanceInput(id),
                _ => SignalKind::InstanceOutput(id),
            };
            let agrees = signal.kind == kind && same_shape(signal.ty, declared.ty, true);
            let is_named_alike = !self.is_lowered || signal.name == declared.name;
            self.require(agrees && is_named_alike, port, "differs from the port of its definition");
        }
    }

    fn memory(&mut self, id: MemoryId) {
        let memory = &self.module.memories[id];
        let word: u64 = memory.lanes.iter().copied().map(u64::from).sum();
        self.require(memory.depth > 0 && !memory.lanes.contains(&0), id, "has no words, or an empty lane");
        self.require(word > 0 || !self.is_lowered, id, "has no lanes");
        self.require(word <= MAX_WIDTH.into(), id, "is too wide");
        if let Some(Contents::Words(words)) = &memory.initial {
            let fit = words.iter().all(|value| u64::from(value.significant_bits()) <= word);
            self.require(fit && words.len() as u64 <= memory.depth, id, "cannot hold its initial words");
        }
        let address = (u64::BITS - memory.depth.saturating_sub(1).leading_zeros()).max(1).into();
        let (input, output) = (SignalKind::MemoryInput(id), SignalKind::MemoryOutput(id));
        for port in &memory.ports {
            let mut expected = vec![(port.clock, input, 1), (port.address, input, address), (port.enable, input, 1)];
            expected.extend(port.read.map(|data| (data, output, word)));
            if let Some(write) = port.write {
                expected.extend([(write.data, input, word), (write.mask, input, memory.lanes.len() as u64)]);
                self.require(write.mode.is_none() || port.read.is_some(), id, "has a mode on a port that cannot read");
                expected.extend(write.mode.map(|mode| (mode, input, 1)));
            }
            for (signal, kind, width) in expected {
                let found = &self.module.signals[signal];
                let agrees = found.kind == kind && found.ty.is_ground() && u64::from(found.ty.width()) == width;
                self.require(agrees, signal, "does not suit its place in a memory port");
            }
        }
    }

    /// Lowering tells namesakes apart, so the high form need not.
    fn distinct_names(&mut self) {
        use SignalKind::*;
        let module = self.module;
        let signals =
            module.signals.values().filter(|signal| matches!(signal.kind, Input | Output | Wire | Register(_)));
        let instances = module.instances.values().map(|instance| instance.name);
        let memories = module.memories.values().map(|memory| memory.name);
        let mut seen = FxHashSet::default();
        for name in signals.filter_map(|signal| signal.name).chain(instances).chain(memories) {
            self.require(seen.insert(name), format_args!("`{name}`"), "names two things");
        }
    }
}
