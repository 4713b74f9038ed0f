//! Cuts a netlist into *cones*: a value, or some registers, with the logic that nothing else reads.

use rustc_hash::FxHashMap;

use super::for_each_use;
use crate::netlist::graph::{Graph, NodeId};
use crate::netlist::op::Op;
use crate::netlist::parts::{Netlist, Register};

pub const UNUSED: u32 = u32::MAX;
/// Read by several cones, or by something that is no logic.
const SHARED: u32 = u32::MAX - 1;
/// Any one input wakes a whole cone, so they are kept small.
const MOST_NODES: usize = 12;
const MOST_REGISTERS: usize = 16;
/// An enable spares all of this logic, however its inputs change.
const MOST_NODES_BEHIND_ENABLE: usize = 200;

#[derive(Default)]
pub struct Cone {
    /// Operands come before their users.
    pub nodes: Vec<NodeId>,
    /// If there are any, it runs at their edge. They have one domain and one enable.
    pub registers: Vec<Register>,
}

impl Cone {
    pub fn size(&self) -> usize {
        self.nodes.len() + self.registers.len()
    }

    /// Visits what it reads, its own nodes included.
    pub fn for_each_operand(&self, graph: &Graph, mut visit: impl FnMut(NodeId)) {
        self.nodes.iter().for_each(|&node| graph.for_each_operand(node, &mut visit));
        self.registers.iter().for_each(|register| visit(register.next));
    }
}

pub struct Cones {
    /// Each comes after those that it reads.
    pub cones: Vec<Cone>,
    /// For each node, its cone. State and constants that are read have none, and are not `UNUSED` either.
    pub owners: Vec<u32>,
}

pub fn cut(graph: &Graph, netlist: &mut Netlist) -> Cones {
    let (mut cones, mut owners) = (Vec::<Cone>::new(), vec![UNUSED; graph.nodes.len()]);
    let read = |owners: &mut [u32], node: NodeId, reader: u32| {
        let owner = &mut owners[node as usize];
        *owner = if *owner == UNUSED || *owner == reader { reader } else { SHARED };
    };
    for_each_use(netlist, |node| owners[*node as usize] = SHARED);
    let mut open = FxHashMap::<_, usize>::default();
    for &register in &netlist.registers {
        let key = register.enable.map(|enable| (register.domain, enable));
        let has_room = |cone: &&usize| cones[**cone].registers.len() < MOST_REGISTERS;
        let cone = key.and_then(|key| open.get(&key).filter(has_room)).copied().unwrap_or(cones.len());
        cones.resize_with(cones.len().max(cone + 1), Cone::default);
        open.extend(key.map(|key| (key, cone)));
        cones[cone].registers.push(register);
        read(&mut owners, register.next, cone as u32);
        register.enable.into_iter().for_each(|enable| owners[enable as usize] = SHARED);
    }
    for (id, node) in graph.nodes.iter().enumerate().rev() {
        if owners[id] == UNUSED || matches!(node.op, Op::State | Op::Constant) {
            continue;
        }
        let takes = |cone: &Cone| match cone.registers.first() {
            None => cone.nodes.len() < MOST_NODES,
            // Memories are written before registers are.
            Some(_) if node.op == Op::Read => false,
            Some(first) if first.enable.is_none() => cone.nodes.len() < MOST_NODES,
            Some(_) => cone.nodes.len() < MOST_NODES_BEHIND_ENABLE,
        };
        if !cones.get(owners[id] as usize).is_some_and(takes) {
            owners[id] = cones.len() as u32;
            cones.push(Cone::default());
        }
        let owner = owners[id];
        cones[owner as usize].nodes.push(id as NodeId);
        graph.for_each_operand(id as NodeId, |operand| read(&mut owners, operand, owner));
    }
    owners.iter_mut().filter(|owner| **owner != UNUSED).for_each(|owner| *owner = SHARED);
    cones.reverse();
    for (cone, index) in cones.iter_mut().zip(0..) {
        cone.nodes.reverse();
        cone.nodes.iter().for_each(|&node| owners[node as usize] = index);
    }
    Cones { cones, owners }
}
