//! The checker's own adjacency, and a flow of whole paths over it.

use multiroute_graph::Instance;

/// An edge in one direction.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Arc {
    head: u32,
    edge: u32,
}

impl Arc {
    pub(crate) fn head(self) -> usize {
        self.head as usize
    }

    pub(crate) fn edge(self) -> usize {
        self.edge as usize
    }

    /// The same edge, leading back to `tail`.
    pub(crate) fn back_to(self, tail: usize) -> Self {
        Self {
            head: tail as u32,
            ..self
        }
    }
}

/// The arcs that leave each node. Loops are left out.
pub(crate) struct Network {
    starts: Vec<usize>,
    arcs: Vec<Arc>,
    edge_count: usize,
}

impl Network {
    /// The instance with only the edges that are `present`.
    pub(crate) fn new(instance: &Instance, present: impl Fn(usize) -> bool) -> Self {
        let all = instance.edges().iter().enumerate();
        let present = &present;
        let kept = all.filter(|&(index, edge)| edge.source != edge.target && present(index));
        let ends = kept.map(|(index, edge)| (index, [edge.source.index(), edge.target.index()]));
        Self::of(instance.nodes().len(), instance.edges().len(), ends)
    }

    /// A network from the positions and ends of its edges, none of them a loop.
    pub(crate) fn of(
        node_count: usize,
        edge_count: usize,
        edges: impl Iterator<Item = (usize, [usize; 2])> + Clone,
    ) -> Self {
        let directed = edges.flat_map(|(index, [u, v])| [(u, v, index), (v, u, index)]);
        let mut starts = vec![0; node_count + 1];
        for (tail, ..) in directed.clone() {
            starts[tail] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut arcs = vec![Arc::default(); total];
        for (tail, head, edge) in directed {
            starts[tail] -= 1;
            arcs[starts[tail]] = Arc {
                head: head as u32,
                edge: edge as u32,
            };
        }
        Self {
            starts,
            arcs,
            edge_count,
        }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn arcs(&self, node: usize) -> &[Arc] {
        &self.arcs[self.starts[node]..self.starts[node + 1]]
    }
}

/// At most one unit on each edge.
pub(crate) struct Flow {
    /// Positive from the lower-numbered end to the higher.
    units: Vec<i8>,
    used: Vec<usize>,
}

impl Flow {
    pub(crate) fn new(network: &Network) -> Self {
        Self {
            units: vec![0; network.edge_count],
            used: Vec::new(),
        }
    }

    pub(crate) fn clear(&mut self) {
        for edge in self.used.drain(..) {
            self.units[edge] = 0;
        }
    }

    /// 1 if a unit runs from `tail` along the arc, −1 if one runs against it, and otherwise 0.
    #[inline]
    pub(crate) fn along(&self, tail: usize, arc: Arc) -> i8 {
        let units = self.units[arc.edge()];
        if tail < arc.head() { units } else { -units }
    }

    /// Follows `towards` from `node` to `root`, and adds `units` in that direction.
    pub(crate) fn send(&mut self, mut node: usize, root: usize, towards: &[Arc], units: i8) {
        while node != root {
            let arc = towards[node];
            self.units[arc.edge()] += if node < arc.head() { units } else { -units };
            self.used.push(arc.edge());
            node = arc.head();
        }
    }
}
