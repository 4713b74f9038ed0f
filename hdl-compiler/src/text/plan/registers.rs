//! Registers, and the processes that give them their values.

use cranelift_entity::PrimaryMap;
use hdl_core::ir::{Constant, ExprKind, Module, SignalKind};
use rustc_hash::FxHashMap;

use super::branches::Trees;
use super::graph::{Graph, NetId, NodeId};
use super::netlist::{Net, Netlist, Process, Trigger, net_of};
use super::statement::{self, Block, Statement};
use super::{merge, tidy};

pub struct Register {
    pub net: NetId,
    pub held: NodeId,
    pub next: NodeId,
    pub trigger: Trigger,
    pub reset_value: Option<NodeId>,
}

pub fn registers(netlist: &mut Netlist, module: &Module) -> Vec<Register> {
    let mut registers = Vec::with_capacity(module.registers.len());
    for (id, signal) in module.signals.iter() {
        let SignalKind::Register(register) = signal.kind else { continue };
        let (register, net) = (module.registers[register], net_of(id));
        let held = netlist.read(net);
        let mut reset = register.reset.filter(|reset| {
            module.exprs[reset.value].kind != ExprKind::Signal(id)
                && netlist.graph.value(netlist.node(reset.condition)) != Some(Constant::ZERO)
        });
        // A value that only comes to be the register itself holds it during the reset.
        if let Some(hold) = reset.take_if(|reset| netlist.node(reset.value) == held) {
            let (condition, next) = (netlist.node(hold.condition), netlist.driver(id));
            netlist.nets[net].driver = netlist.graph.mux(condition, held, next, None, signal.ty).into();
        }
        let fixed = reset.take_if(|it| !it.asynchronous && netlist.graph.value(netlist.node(it.condition)).is_some());
        if let Some(fixed) = fixed {
            netlist.nets[net].driver = netlist.node(fixed.value).into();
        }
        let trigger = Trigger {
            clock: netlist.node(register.clock),
            reset: reset.map(|reset| netlist.node(reset.condition)),
            asynchronous: reset.is_some_and(|reset| reset.asynchronous),
        };
        let reset_value = reset.map(|reset| netlist.node(reset.value));
        registers.push(Register { net, held, next: netlist.driver(id), trigger, reset_value });
    }
    registers
}

/// One process for the registers of each clock and reset.
pub fn processes(
    graph: &Graph,
    nets: &PrimaryMap<NetId, Net>,
    registers: &[Register],
    trees: &mut Trees<'_>,
) -> Vec<Process> {
    let mut positions = FxHashMap::default();
    let mut processes = Vec::new();
    for &Register { net, held, next, trigger, reset_value } in registers {
        let Net { declared_at, driven_at: locator, .. } = nets[net];
        let mut body = trees.register(net, held, next, locator);
        if let Some((reset, value)) = trigger.reset.zip(reset_value) {
            let clear = Statement::Assign { net, value, locator: declared_at };
            body = vec![Statement::when(reset, vec![clear], body, Default::default())];
        } else if body.is_empty() {
            // Lint objects to a register that nothing assigns.
            body.push(Statement::Assign { net, value: held, locator });
        }
        let position = *positions.entry(trigger).or_insert_with(|| {
            processes.push(Process { trigger, body: Block::new() });
            processes.len() - 1
        });
        merge::merge(graph, &mut processes[position].body, body);
    }
    for Process { trigger, body } in &mut processes {
        statement::prune(graph, body);
        match trigger.reset {
            // The test of a reset stands alone.
            Some(_) => body.iter_mut().for_each(|test| test.for_each_block(tidy::tidy)),
            None => tidy::tidy(body),
        }
    }
    processes
}
