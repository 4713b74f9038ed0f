//! Sums up the graph of a module as the [`Paths`] that its parents need.
//!
//! A list of inputs for each output is quadratic in the ports of an arbiter or a prefix sum. A graph is not, but it
//! would grow with all the logic under the module. So the smaller of the two is kept.

use cranelift_entity::EntityRef;
use hdl_core::ir::{Module, SignalKind};

use super::graph::{Components, Graph, Paths};

/// A graph with no more edges for each port than this is kept without a look at the lists.
const SMALL_ENOUGH: usize = 2;

impl Paths {
    pub(super) fn of(module: &Module, graph: &Graph, components: &Components) -> Self {
        let paths = Self::with_junctions(module, graph, components).without_unused_junctions();
        let edges = paths.ports.iter().chain(&paths.junctions).map(Vec::len).sum();
        if edges <= SMALL_ENOUGH * paths.ports.len() { paths } else { paths.as_lists(edges).unwrap_or(paths) }
    }

    /// One junction wherever different points meet.
    fn with_junctions(module: &Module, graph: &Graph, components: &Components) -> Self {
        let component = |vertex: usize| components.start_of[vertex] as usize;
        let ports = |kind| (0u32..).zip(&module.ports).filter(move |&(_, &port)| module.signals[port].kind == kind);
        let mut paths = Self { ports: vec![Vec::new(); module.ports.len()], junctions: Vec::new() };
        let (mut points, mut meeting) = (vec![None; components.order.len()], Vec::new());
        ports(SignalKind::Input).for_each(|(position, port)| points[component(port.index())] = Some(position));
        for vertices in components.order.chunk_by(|&a, &b| component(a as usize) == component(b as usize)) {
            meeting.clear();
            let sources = vertices.iter().flat_map(|&vertex| graph.sources(vertex));
            meeting.extend(sources.filter_map(|&source| points[component(source as usize)]));
            meeting.sort_unstable();
            meeting.dedup();
            let point = match meeting[..] {
                [] => continue,
                [only] => only,
                _ => {
                    paths.junctions.push(meeting.clone());
                    (paths.ports.len() + paths.junctions.len() - 1) as u32
                }
            };
            points[component(vertices[0] as usize)] = Some(point);
        }
        for (position, port) in ports(SignalKind::Output) {
            paths.ports[position as usize].extend(points[component(port.index())]);
        }
        paths
    }

    /// Most logic ends in a register.
    fn without_unused_junctions(mut self) -> Self {
        let first = self.ports.len();
        let mut is_used = vec![false; first + self.junctions.len()];
        self.ports.iter().flatten().for_each(|&point| is_used[point as usize] = true);
        for (junction, sources) in self.junctions.iter().enumerate().rev() {
            if is_used[first + junction] {
                sources.iter().for_each(|&point| is_used[point as usize] = true);
            }
        }
        let mut renumbered = Vec::from_iter(0..first as u32);
        for (sources, &is_used) in std::mem::take(&mut self.junctions).into_iter().zip(&is_used[first..]) {
            renumbered.push((first + self.junctions.len()) as u32);
            self.junctions.extend(is_used.then_some(sources));
        }
        self.ports
            .iter_mut()
            .chain(&mut self.junctions)
            .flatten()
            .for_each(|point| *point = renumbered[*point as usize]);
        self
    }

    /// Follows 64 inputs at a time. `None` if that takes more than `room` edges.
    fn as_lists(&self, mut room: usize) -> Option<Self> {
        let first = self.ports.len();
        let mut ports = vec![Vec::new(); first];
        let mut masks = vec![0u64; first + self.junctions.len()];
        let arriving = |masks: &[u64], sources: &[u32]| sources.iter().fold(0, |mask, &it| mask | masks[it as usize]);
        for start in (0..first).step_by(64) {
            masks[..first].fill(0);
            masks[start..first].iter_mut().zip(0..64).for_each(|(mask, bit)| *mask = 1 << bit);
            for (junction, sources) in self.junctions.iter().enumerate() {
                masks[first + junction] = arriving(&masks, sources);
            }
            for (inputs, sources) in ports.iter_mut().zip(&self.ports) {
                let mut mask = arriving(&masks, sources);
                room = room.checked_sub(mask.count_ones() as usize)?;
                while mask != 0 {
                    inputs.push(start as u32 + mask.trailing_zeros());
                    mask &= mask - 1;
                }
            }
        }
        Some(Self { ports, junctions: Vec::new() })
    }
}
