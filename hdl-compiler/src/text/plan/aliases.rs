//! Finds nets that are one net, so that no assignment has to join them.

use cranelift_entity::PrimaryMap;
use hdl_core::ir::{ExprKind, Module, Statement};

use super::graph::{Graph, NetId, Op};
use super::netlist::{Net, NetKind, net_of};

type Nets = PrimaryMap<NetId, Net>;

/// Lets an instance or a memory drive the output or wire that only copies it.
pub fn drive_directly(graph: &Graph, nets: &mut Nets) {
    for kind in [NetKind::Output, NetKind::Wire] {
        for copy in nets.keys() {
            if nets[copy].kind == kind
                && !nets[copy].keep
                && let Some(Op::Net(source)) = nets[copy].driver.map(|driver| graph[driver].op)
                && nets[source].kind == NetKind::Supplied
                && !nets[source].keep
            {
                nets[source].kind = NetKind::Alias(copy);
                nets[copy].driver = None.into();
                if kind == NetKind::Wire {
                    nets[copy].kind = NetKind::Supplied;
                    // An alias of an alias would not be followed.
                    nets[copy].keep = true;
                }
            }
        }
    }
}

/// Makes attached nets one. Ports must keep their own names, so the pairs of ports to be joined are returned.
pub fn attach(module: &Module, nets: &mut Nets) -> Vec<(NetId, NetId)> {
    let mut leaders = PrimaryMap::<NetId, NetId>::new();
    for statement in &module.body {
        let &Statement::Attach { nets: attached, .. } = statement else { continue };
        if leaders.is_empty() {
            leaders.extend(nets.keys());
        }
        let attached = module.exprs[attached].iter().filter_map(|&net| match module.exprs[net].kind {
            ExprKind::Signal(signal) => Some(net_of(signal)),
            _ => None,
        });
        for (left, right) in attached.clone().zip(attached.skip(1)) {
            let mut pair = [leader(&mut leaders, left), leader(&mut leaders, right)];
            pair.sort_by_key(|&net| (nets[net].kind != NetKind::InOut, !nets[net].given, net));
            leaders[pair[1]] = pair[0];
        }
    }
    let mut shorts = Vec::new();
    for net in leaders.keys() {
        match leader(&mut leaders, net) {
            leader if leader == net => {}
            leader if nets[net].kind == NetKind::InOut => shorts.push((leader, net)),
            leader => nets[net].kind = NetKind::Alias(leader),
        }
    }
    shorts
}

fn leader(leaders: &mut PrimaryMap<NetId, NetId>, mut net: NetId) -> NetId {
    while leaders[net] != net {
        leaders[net] = leaders[leaders[net]];
        net = leaders[net];
    }
    net
}
