//! Decides which nets share a variable.

use cranelift_entity::{EntitySet, SecondaryMap};
use hdl_core::ir::{GroupId, Module, Name, SignalKind, Type, TypeKind};
use rustc_hash::FxHashMap;

use super::tree::{Tree, is_data, leaf_of};
use crate::text::plan::{NetId, NetKind, NodeId, Plan, for_each_read, net_of};

#[derive(Clone)]
pub struct Variable {
    /// Its name, before any mark of a direction. A single net keeps its own.
    pub stem: String,
    pub tree: Tree,
}

#[derive(Default)]
pub struct Layout {
    /// All of them, in order.
    pub ports: Vec<Variable>,
    /// The registers and wires that are structs or arrays.
    pub locals: Vec<Variable>,
    /// The leaves of outputs that have a variable of their own too, which is what the module reads.
    pub doubled: EntitySet<NetId>,
}

/// What the leaves of one variable agree on.
#[derive(Clone, Copy, Default, PartialEq)]
struct Class {
    /// The clock and asynchronous reset of a register. Lint objects to a variable that two of them write.
    edges: Option<(NodeId, Option<NodeId>)>,
    is_simulation_only: bool,
    attributes: Option<Name>,
}

impl Layout {
    /// A port for each leaf.
    pub fn flat(module: &Module) -> Self {
        let ports = module.ports.iter().map(|&port| Variable::single(net_of(port), module.signals[port].ty));
        Self { ports: ports.collect(), ..Self::default() }
    }

    pub fn new(plan: &Plan<'_>) -> Self {
        let (module, (classes, edges)) = (plan.module, classes(plan));
        let mut leaves = FxHashMap::<(GroupId, bool, Option<SignalKind>), Vec<_>>::default();
        let mut layout = Self::default();
        for (id, signal) in &module.signals {
            let (net, port) =
                (net_of(id), Some(signal.kind).filter(|it| matches!(it, SignalKind::Input | SignalKind::Output)));
            let is_declared = matches!(plan.nets[net].kind, NetKind::Wire | NetKind::Register | NetKind::Supplied);
            let may_join = is_data(signal.ty)
                && signal.parameter().is_none()
                && (port.is_some() || is_declared && plan.nets[net].given && !edges.contains(net));
            if let Some(member) = signal.member.filter(|_| may_join)
                && let Some((ty, is_flipped)) = leaf_of(module.groups[member.group].ty, member.leaf)
                && ty.width() == signal.ty.width()
            {
                leaves.entry((member.group, is_flipped, port)).or_default().push((member.leaf, net, signal.ty));
            } else if port.is_some() {
                layout.ports.push(Variable::single(net, signal.ty));
            }
        }
        for ((group, _, port), mut leaves) in leaves {
            let (group, variables) =
                (module.groups[group], if port.is_some() { &mut layout.ports } else { &mut layout.locals });
            leaves.sort_by_key(|leaf| leaf.0);
            let copies = leaves.chunk_by(|a, b| a.0 == b.0).flat_map(|same| &same[1..]);
            variables.extend(copies.map(|&(_, net, ty)| Variable::single(net, ty)));
            let whole = Variable { stem: group.name.to_string(), tree: Tree::new(group.ty, 0, &leaves) };
            whole.divide_until(variables, &|tree| {
                let leaves = tree.leaves();
                leaves.iter().all(|&leaf| classes[leaf] == classes[leaves[0]]) && tree.has_type()
            });
        }
        let mut positions = SecondaryMap::new();
        module.ports.iter().enumerate().for_each(|(position, &port)| positions[net_of(port)] = position);
        layout.ports.sort_by_key(|port| positions[port.tree.first()]);
        layout.drop_single_locals();
        layout.locals.sort_by_key(|local| local.tree.first());
        layout
    }

    /// A wire or a register of one leaf reads better under its flat name.
    pub fn drop_single_locals(&mut self) {
        self.locals.retain(|local| local.tree.leaves().len() > 1);
    }
}

/// The class of each net, and the nets that something waits on.
fn classes(plan: &Plan<'_>) -> (SecondaryMap<NetId, Class>, EntitySet<NetId>) {
    let (mut classes, mut waited_on) = (SecondaryMap::new(), EntitySet::new());
    for (id, net) in &plan.nets {
        classes[id] = Class { edges: None, is_simulation_only: net.is_simulation_only, attributes: net.attributes };
    }
    for process in plan.registers.iter().chain(&plan.monitors) {
        let (clock, reset) = (process.trigger.clock, process.trigger.reset.filter(|_| process.trigger.asynchronous));
        for_each_read(&process.body, &mut |_, _, assigned| {
            assigned.into_iter().for_each(|net| classes[net].edges = Some((clock, reset)));
        });
        for source in [clock].into_iter().chain(reset).filter_map(|edge| plan.home(plan.graph.edge_source(edge).0)) {
            waited_on.insert(source);
        }
    }
    (classes, waited_on)
}

impl Variable {
    fn single(net: NetId, ty: Type) -> Self {
        Self { stem: String::new(), tree: Tree::Leaf(net, ty) }
    }

    pub fn is_aggregate(&self) -> bool {
        matches!(self.tree, Tree::Aggregate(..))
    }

    /// Adds a variable for each member.
    pub fn divide(self, into: &mut Vec<Self>) {
        self.members().into_iter().for_each(|member| member.divide_until(into, &|_| true));
    }

    fn divide_until(self, into: &mut Vec<Self>, fits: &dyn Fn(&Tree) -> bool) {
        match &self.tree {
            Tree::Aggregate(..) if !fits(&self.tree) || self.tree.is_remnant() => {
                self.members().into_iter().for_each(|member| member.divide_until(into, fits))
            }
            _ => into.push(self),
        }
    }

    fn members(self) -> Vec<Self> {
        let Tree::Aggregate(ty, members) = self.tree else { return vec![self] };
        let stem = |position: u32| match ty.kind() {
            TypeKind::Bundle(bundle) => format!("{}_{}", self.stem, bundle.fields[position as usize].name),
            _ => format!("{}_{position}", self.stem),
        };
        members.into_iter().map(|(position, tree)| Self { stem: stem(position), tree }).collect()
    }
}
