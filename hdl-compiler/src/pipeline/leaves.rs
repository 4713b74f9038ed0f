//! A lowered signal remembers the aggregate that it was a leaf of, and is written and found as a member of that. A user's
//! pass cannot see this, so it is kept true here.

use hdl_core::ir::{Arena, Circuit, Group, GroupId, Name, Signal, Type};
use rustc_hash::FxHashSet;

/// The name of a leaf's aggregate, its position there, and its own name and type.
type Leaf = (Name, u32, Option<Name>, Type);

/// The leaves of a circuit before a pass.
pub(super) struct Leaves(FxHashSet<Leaf>);

impl Leaves {
    pub fn of(circuit: &Circuit) -> Self {
        let leaves = circuit
            .modules
            .values()
            .flat_map(|module| module.signals.values().filter_map(|signal| leaf(signal, &module.groups)));
        Self(leaves.collect())
    }

    /// A signal that has another name or type since then stands alone.
    pub fn detach_changed(&self, circuit: &mut Circuit) {
        for module in circuit.modules.values_mut() {
            for signal in module.signals.values_mut() {
                if !leaf(signal, &module.groups).is_some_and(|leaf| self.0.contains(&leaf)) {
                    signal.member = None;
                }
            }
        }
    }
}

fn leaf(signal: &Signal, groups: &Arena<GroupId, Group>) -> Option<Leaf> {
    let member = signal.member?;
    Some((groups.get(member.group)?.name, member.leaf, signal.name, signal.ty))
}
