//! Keeps derived clocks from racing with data.
//!
//! Each assignment takes a delta cycle, so a clock that has passed one would sample what its source's edge has just
//! stored. In a design with such a clock, registers therefore change well after their edge, and logic that makes a
//! clock takes a little time. A gated clock then sees the old values, and a divided one the new ones, all settled.
//! A divider takes longer than several gates, so that it also sees what the gated clocks have stored.

use cranelift_entity::EntitySet;
use hdl_core::ir::Type;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::identifiers::Identifier;
use crate::text::plan::{NetId, NetKind, NodeId, Op, Plan, net_of};

/// The constant of the package that follows `after`, if one does.
pub type Delay = Option<&'static str>;

pub struct Clocks {
    /// That of registers and memories.
    pub register_delay: Delay,
    /// The wires and outputs that make a clock.
    makers: FxHashSet<NetId>,
    /// The values that are computed from a clock.
    gated: EntitySet<NodeId>,
    /// The clocks that are made of a net whose assignment cannot take the delay.
    pub copies: FxHashMap<NetId, Identifier>,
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
        let gated = if is_timed { gated(plan) } else { EntitySet::new() };
        Self { register_delay, makers: makers.collect(), gated, copies: FxHashMap::default() }
    }

    /// Whether the assignment to a net makes a clock, and so takes the delay.
    pub fn is_maker(&self, net: NetId) -> bool {
        self.makers.contains(&net)
    }

    /// What it takes to make a clock of a value.
    pub fn delay_for(&self, value: NodeId) -> Delay {
        Some(if self.gated.contains(value) { "clock_delay" } else { "divider_delay" })
    }
}

fn gated(plan: &Plan<'_>) -> EntitySet<NodeId> {
    let mut gated = EntitySet::new();
    for node in plan.graph.ids() {
        let mut is_gated = is_clock(plan, node);
        plan.graph.for_each_operand(node, |operand| is_gated |= gated.contains(operand));
        if let Op::Net(net) = plan.graph[node].op
            && plan.nets[net].kind != NetKind::Register
        {
            is_gated |= plan.nets[net].driver.expand().is_some_and(|driver| gated.contains(driver));
        }
        gated.extend(is_gated.then_some(node));
    }
    gated
}
