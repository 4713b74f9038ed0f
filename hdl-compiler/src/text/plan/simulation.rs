//! Finds the logic that only effects read, which synthesis need not see.

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};

use super::graph::{Graph, NetId, NodeId, Op};
use super::netlist::{Net, NetKind, Process};
use super::registers::Register;
use super::statement::for_each_read;

#[derive(Default)]
pub struct SimulationOnly {
    nodes: EntitySet<NodeId>,
    nets: EntitySet<NetId>,
}

impl SimulationOnly {
    /// `pins` and `memories` are what else reads the graph.
    pub fn new(
        graph: &Graph,
        nets: &PrimaryMap<NetId, Net>,
        registers: &[Register],
        pins: &[NetId],
        [memories, effects]: [&[&Process]; 2],
    ) -> Self {
        if effects.is_empty() {
            return Self::default();
        }
        let mut register_of = SecondaryMap::new();
        registers.iter().for_each(|register| register_of[register.net] = Some(register));
        let reach = |processes: &[&Process], roots: Vec<NetId>| {
            let mut pending = Vec::new();
            for process in processes {
                pending.push(process.trigger.clock);
                for_each_read(&process.body, &mut |node, _, _| pending.push(node));
            }
            Self::reach(graph, nets, &register_of, pending, roots)
        };
        let mut only = reach(effects, Vec::new());
        // Without optimisation, what nothing reads is still written, and may read anything.
        let stays = |&id: &NetId| match nets[id].kind {
            NetKind::Dissolved => false,
            NetKind::Wire | NetKind::Register => nets[id].keep || !only.nets.contains(id),
            _ => true,
        };
        let needed = reach(memories, nets.keys().filter(stays).chain(pins.iter().copied()).collect());
        needed.nodes.iter().for_each(|node| _ = only.nodes.remove(node));
        needed.nets.iter().for_each(|net| _ = only.nets.remove(net));
        only
    }

    fn reach(
        graph: &Graph,
        nets: &PrimaryMap<NetId, Net>,
        register_of: &SecondaryMap<NetId, Option<&Register>>,
        mut pending: Vec<NodeId>,
        mut roots: Vec<NetId>,
    ) -> Self {
        let mut reached = Self::default();
        loop {
            for net in roots.drain(..).filter(|&net| reached.nets.insert(net)) {
                pending.extend(nets[net].driver.expand());
                if let Some(Register { trigger, reset_value, .. }) = register_of[net] {
                    pending.extend([trigger.clock].into_iter().chain(trigger.reset).chain(*reset_value));
                }
            }
            match pending.pop() {
                None => return reached,
                Some(node) if !reached.nodes.insert(node) => {}
                Some(node) if let Op::Net(net) = graph[node].op => roots.push(net),
                Some(node) => graph.for_each_operand(node, |operand| pending.push(operand)),
            }
        }
    }

    pub fn has_value(&self, node: NodeId) -> bool {
        self.nodes.contains(node)
    }

    pub fn has_register(&self, net: NetId) -> bool {
        self.nets.contains(net)
    }

    /// A wire that no expression of the design names may still be the home of a value that synthesis needs.
    pub fn has_wire(&self, id: NetId, net: &Net, is_made_up: bool) -> bool {
        (is_made_up || self.nets.contains(id)) && net.driver.expand().is_some_and(|driver| self.nodes.contains(driver))
    }
}
