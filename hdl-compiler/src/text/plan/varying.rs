//! Finds the values that can wake a combinational block.

use cranelift_entity::{EntitySet, PrimaryMap};
use hdl_core::ir::{BinaryOp, Constant};

use super::graph::{Graph, NetId, NodeId, Op};
use super::netlist::Net;

/// The nodes that read a net however a simulator folds them. A block that is left with nothing to read never runs.
pub fn varying(graph: &Graph, nets: &PrimaryMap<NetId, Net>) -> EntitySet<NodeId> {
    let is_parameter = |node: NodeId| matches!(graph[node].op, Op::Net(net) if nets[net].parameter.is_some());
    let mut varying = EntitySet::with_capacity(graph.len());
    for node in graph.ids() {
        let varies = match graph[node].op {
            Op::Constant(_) | Op::Unknown => false,
            Op::Net(net) => nets[net].parameter.is_none(),
            Op::Slice { value, .. } => !is_parameter(value),
            Op::Bit { value, index } => !is_parameter(value) || varying.contains(index),
            Op::Word { .. } => true,
            Op::Unary(_, value) | Op::Repeat(value) | Op::Mux { condition: value, .. } => varying.contains(value),
            Op::Concat(parts) => graph[parts].iter().any(|&part| varying.contains(part)),
            Op::Binary(op, left, right) => [left, right].into_iter().all(|operand| match graph.value(operand) {
                Some(_) if op.is_comparison() || matches!(op, BinaryOp::Add | BinaryOp::Sub | BinaryOp::Xor) => true,
                Some(value) => value != Constant::ZERO && value != Constant::ones(graph.width(operand)),
                None => varying.contains(operand),
            }),
        };
        if varies {
            varying.insert(node);
        }
    }
    varying
}
