//! Keeps derived clocks from racing with data.
//!
//! Each assignment takes a delta cycle, so a clock that has passed one would sample what its source's edge has just
//! stored. In a design with such a clock, registers therefore change well after their edge, and logic that makes a
//! clock takes a little time. A gated clock then sees the old values, and a divided one the new ones, all settled.

use hdl_core::ir::{Locator, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::kind::Kind;
use super::printer::{Delay, Printer};
use crate::identifiers::Identifier;
use crate::text::plan::{NetId, NetKind, NodeId, Op, Plan, net_of};

pub const CLOCK_DELAY: Delay = Some("clock_delay");

pub struct Clocks {
    /// That of registers and memories.
    pub register_delay: Delay,
    /// The wires and outputs that make a clock.
    makers: FxHashSet<NetId>,
    /// The clocks that are made of a net whose assignment cannot take the delay.
    copies: FxHashMap<NetId, Identifier>,
}

/// Whether a clock of this module is anything but one of its inputs.
pub fn derives_a_clock(plan: &Plan<'_>) -> bool {
    let is_input =
        |node| is_clock(plan, node) && plan.home(node).is_some_and(|it| plan.nets[it].kind == NetKind::Input);
    let pins = plan.module.instances.values().flat_map(|instance| &instance.ports).map(|&pin| &plan.nets[net_of(pin)]);
    let mut passed = pins.filter(|pin| pin.ty == Type::CLOCK).filter_map(|pin| pin.driver.expand());
    let mut assigned = plan.nets.values().filter(|net| net.driver.is_some() && net.kind != NetKind::Dissolved);
    !sources(plan).all(is_input) || !passed.all(is_input) || assigned.any(|net| net.ty == Type::CLOCK)
}

/// Whether it reads a net that is a clock already.
pub fn is_clock(plan: &Plan<'_>, node: NodeId) -> bool {
    let Op::Net(net) = plan.graph[node].op else { return false };
    plan.nets[net].ty == Type::CLOCK && plan.nets[net].kind != NetKind::Register
}

/// What the processes wait on.
fn sources(plan: &Plan<'_>) -> impl Iterator<Item = NodeId> {
    let memories = plan.memories.values().flat_map(|memory| &memory.processes);
    let others = [&plan.registers, &plan.monitors, &plan.effects.actions, &plan.effects.covers];
    memories.chain(others.into_iter().flatten()).map(|process| plan.graph.edge_source(process.trigger.clock).0)
}

impl Clocks {
    /// `is_timed` is whether any module of the design derives a clock.
    pub fn new(plan: &Plan<'_>, is_timed: bool) -> Self {
        let typed = plan.nets.keys().filter(|&net| plan.nets[net].ty == Type::CLOCK);
        let makers = typed.chain(sources(plan).filter_map(|source| plan.home(source))).filter(|&id| {
            let net = &plan.nets[id];
            matches!(net.kind, NetKind::Wire | NetKind::Output)
                && plan.procedure(id).is_none()
                && net.driver.expand().is_some_and(|driver| !is_clock(plan, driver))
        });
        let register_delay = is_timed.then_some("register_delay");
        Self { register_delay, makers: makers.collect(), copies: FxHashMap::default() }
    }

    pub fn delay_of(&self, net: NetId) -> Delay {
        CLOCK_DELAY.filter(|_| self.makers.contains(&net))
    }
}

impl Printer<'_> {
    /// The signal that a process waits on for `clock` to rise, and whether it waits for that to fall.
    /// This may write an assignment.
    pub fn clock(&mut self, clock: NodeId) -> (Identifier, bool) {
        let plan = self.plan;
        let (source, falls) = plan.graph.edge_source(clock);
        let net = plan.home(source).expect("what is waited on has a net");
        if is_clock(plan, source) || self.clocks.makers.contains(&net) {
            return (plan.name(net).to_owned().into(), falls);
        }
        if !self.clocks.copies.contains_key(&net) {
            let stem = format!("{}_clock", plan.name(net));
            let copy = self.extra(&stem, source, Kind::Bit, CLOCK_DELAY, Locator::UNKNOWN);
            self.clocks.copies.insert(net, copy);
        }
        (self.clocks.copies[&net].clone(), falls)
    }
}
