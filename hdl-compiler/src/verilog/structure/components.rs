//! The strongly connected components of a graph.

#[derive(Default)]
pub struct Components {
    /// That of each vertex. No edge leads to a higher one.
    pub of: Vec<usize>,
    pub is_cyclic: Vec<bool>,
}

impl Components {
    /// `edges` are sorted.
    pub fn new(vertices: usize, edges: &[(usize, usize)]) -> Self {
        const NONE: usize = usize::MAX;
        let mut next_edge = vec![edges.len(); vertices];
        edges.iter().enumerate().rev().for_each(|(position, edge)| next_edge[edge.0] = position);
        let mut found = Self { of: vec![NONE; vertices], is_cyclic: Vec::new() };
        // `open` has the vertices without a component, and `bounds` says where in it each possible one starts.
        let (mut depth, mut open, mut bounds, mut path) = (vec![NONE; vertices], Vec::new(), Vec::new(), Vec::new());
        for root in 0..vertices {
            path.extend((depth[root] == NONE).then_some(root));
            while let Some(&vertex) = path.last() {
                if depth[vertex] == NONE {
                    depth[vertex] = open.len();
                    bounds.push(open.len());
                    open.push(vertex);
                }
                if let Some(&(_, next)) = edges.get(next_edge[vertex]).filter(|edge| edge.0 == vertex) {
                    next_edge[vertex] += 1;
                    if depth[next] == NONE {
                        path.push(next);
                    } else if found.of[next] == NONE {
                        while bounds.pop_if(|bound| *bound > depth[next]).is_some() {}
                    }
                    continue;
                }
                path.pop();
                if let Some(start) = bounds.pop_if(|bound| *bound == depth[vertex]) {
                    found.is_cyclic.push(open.len() > start + 1);
                    open.drain(start..).for_each(|member| found.of[member] = found.is_cyclic.len() - 1);
                }
            }
        }
        found
    }

    pub fn is_on_cycle(&self, vertex: usize) -> bool {
        self.is_cyclic[self.of[vertex]]
    }
}
