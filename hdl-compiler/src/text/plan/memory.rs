//! Memory ports as statements, in the shapes that synthesis tools map to block RAM.

use hdl_core::ir::{Memory, MemoryId, MemoryPort, MemoryWrite, SignalId, Type};

use super::graph::{NetId, NodeId, Op};
use super::netlist::{Net, NetKind, Netlist, Process, net_of};
use super::statement::{Block, Statement};

#[derive(Default)]
pub struct Accesses {
    /// One for each clock, so that the later of two writes wins.
    pub processes: Vec<Process>,
    /// The nets that are driven, all the time, with a word.
    pub reads: Vec<NetId>,
}

pub fn accesses(netlist: &mut Netlist, id: MemoryId, memory: &Memory) -> Accesses {
    let mut accesses = Accesses::default();
    for port in &memory.ports {
        let (clock, enable) = (netlist.driver(port.clock), netlist.driver(port.enable));
        let mode = port.write.and_then(|write| write.mode).map(|mode| netlist.driver(mode));
        let mut builder = PortBuilder { netlist, id, memory, port };
        let mut body = Block::new();
        if let Some(data) = port.read {
            let graph = &mut builder.netlist.graph;
            let enable = mode.map(|mode| graph.not(mode)).map_or(enable, |reading| graph.both(enable, reading));
            body.extend(builder.read(net_of(data), enable, &mut accesses.reads));
        }
        if let Some(write) = port.write {
            let enable = mode.map_or(enable, |writing| builder.netlist.graph.both(enable, writing));
            body.extend(builder.write(write, enable));
        }
        if !body.is_empty() {
            netlist.body_for(clock, &mut accesses.processes).extend(body);
        }
    }
    accesses
}

struct PortBuilder<'a> {
    netlist: &'a mut Netlist,
    id: MemoryId,
    memory: &'a Memory,
    port: &'a MemoryPort,
}

impl PortBuilder<'_> {
    /// `None` if it is fixed beyond the last word.
    fn address(&self) -> Option<NodeId> {
        let address = self.netlist.driver(self.port.address);
        let fixed = self.netlist.graph.value(address);
        fixed.is_none_or(|fixed| fixed.to_u64().is_some_and(|word| word < self.memory.depth)).then_some(address)
    }

    fn word(&mut self, address: NodeId) -> NodeId {
        self.netlist.graph.add(Op::Word { memory: self.id, address }, Type::uint(self.memory.width()))
    }

    fn read(&mut self, data: NetId, enable: NodeId, continuous: &mut Vec<NetId>) -> Block {
        let locator = self.memory.locator;
        let (mut always, mut body) = (Block::new(), Block::new());
        let word = match self.address() {
            Some(address) if !self.memory.synchronous => {
                let word = self.word(address);
                self.unless_idle(enable, word)
            }
            Some(address) if self.netlist.graph.value(enable).is_none_or(|enable| enable.bit(0)) => {
                let origin = |clock| self.netlist.origin(self.netlist.driver(clock));
                if !self.memory.read_holds_address(self.port, origin) {
                    self.netlist.nets[data].kind = NetKind::Register;
                    let load = Statement::Assign { net: data, value: self.word(address), locator };
                    return self.netlist.guarded(enable, vec![load], locator);
                }
                let held = self.hold(self.port.address, address, &mut body);
                let word = self.word(held);
                let is_always_enabled = self.netlist.graph.value(enable).is_some();
                if self.memory.idle_reads_are_unknown && !is_always_enabled {
                    let was_enabled = self.hold(self.port.enable, enable, &mut always);
                    self.unless_idle(was_enabled, word)
                } else {
                    word
                }
            }
            _ => self.netlist.graph.number(0, self.memory.width()),
        };
        self.netlist.nets[data].driver = word.into();
        continuous.push(data);
        always.extend(self.netlist.guarded(enable, body, locator));
        always
    }

    /// A register, named after `signal`, that takes `value` in `block`.
    fn hold(&mut self, signal: SignalId, value: NodeId, block: &mut Block) -> NodeId {
        let (wire, locator) = (&self.netlist.nets[net_of(signal)], self.memory.locator);
        let held = Net::invented(format!("{}_held", wire.name).into(), wire.ty, NetKind::Register, locator);
        let net = self.netlist.nets.push(held);
        block.push(Statement::Assign { net, value, locator });
        self.netlist.read(net)
    }

    fn unless_idle(&mut self, enabled: NodeId, word: NodeId) -> NodeId {
        let graph = &mut self.netlist.graph;
        if !self.memory.idle_reads_are_unknown || graph.value(enabled).is_some_and(|enabled| enabled.bit(0)) {
            return word;
        }
        let ty = graph[word].ty;
        let otherwise = graph.add(Op::Unknown, ty);
        graph.add(Op::Mux { condition: enabled, then: word, otherwise, branch: None.into() }, ty)
    }

    fn write(&mut self, write: MemoryWrite, enable: NodeId) -> Block {
        let Some(address) = self.address() else { return Block::new() };
        let (data, mask) = (self.netlist.driver(write.data), self.netlist.driver(write.mask));
        let locator = self.netlist.nets[net_of(write.data)].driven_at.or(self.memory.locator);
        let store = |bits, value| vec![Statement::Store { memory: self.id, address, bits, value, locator }];

        let graph = &mut self.netlist.graph;
        let lanes = Vec::from_iter((0..self.memory.lanes.len() as u32).map(|lane| graph.slice(mask, lane, 1)));
        if lanes.iter().all(|&lane| lane == lanes[0]) {
            let enable = graph.both(enable, lanes[0]);
            return self.netlist.guarded(enable, store(None, data), locator);
        }
        let (mut body, mut low) = (Block::new(), 0);
        for (&width, chosen) in self.memory.lanes.iter().zip(lanes) {
            let value = self.netlist.graph.slice(data, low, width);
            body.extend(self.netlist.guarded(chosen, store(Some(low..low + width), value), locator));
            low += width;
        }
        self.netlist.guarded(enable, body, locator)
    }
}
