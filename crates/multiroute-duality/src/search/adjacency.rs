//! The checker's own adjacency, and a flow of whole paths over it.

/// An edge in one direction.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Arc {
    head: u32,
    way: u32,
}

impl Arc {
    pub(crate) fn head(self) -> usize {
        self.head as usize
    }

    pub(crate) fn edge(self) -> usize {
        self.way() / 2
    }

    /// Twice the edge's position, plus 1 if it leads from the edge's second end. So `way ^ 1` is the
    /// other direction.
    pub(crate) fn way(self) -> usize {
        self.way as usize
    }

    /// The same edge, leading back to `tail`.
    pub(crate) fn back_to(self, tail: usize) -> Self {
        Self {
            head: tail as u32,
            way: self.way ^ 1,
        }
    }
}

/// The arcs at each node, whether or not they may be used. Loops are left out.
#[derive(Clone)]
pub(crate) struct Adjacency {
    starts: Vec<usize>,
    arcs: Vec<Arc>,
    /// By [`Arc::way`].
    open: Vec<bool>,
    is_symmetric: bool,
}

impl Adjacency {
    /// From the ends of each edge, and whether it leads from the first to the second only.
    pub(crate) fn of(
        node_count: usize,
        edges: impl Iterator<Item = ([usize; 2], bool)> + Clone,
    ) -> Self {
        let open: Vec<bool> = edges
            .clone()
            .flat_map(|(_, one_way)| [true, !one_way])
            .collect();
        let proper = edges.enumerate().filter(|(_, ([u, v], _))| u != v);
        let directed = proper.flat_map(|(at, ([u, v], _))| [(u, v, 2 * at), (v, u, 2 * at + 1)]);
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
        for (tail, head, way) in directed {
            starts[tail] -= 1;
            arcs[starts[tail]] = Arc {
                head: head as u32,
                way: way as u32,
            };
        }
        Self {
            starts,
            arcs,
            is_symmetric: !open.contains(&false),
            open,
        }
    }

    /// The same with so many of each edge. All edges come before their first copies, and so on.
    pub(crate) fn repeated(&self, times: usize) -> Self {
        let edges = self.edges();
        Self::of(self.node_count(), edges.repeat(times).into_iter())
    }

    /// The ends of each edge, and whether it is one-way. Those of a loop are both 0.
    pub(crate) fn edges(&self) -> Vec<([usize; 2], bool)> {
        let mut edges = vec![([0, 0], true); self.open.len() / 2];
        for tail in 0..self.node_count() {
            for arc in self.arcs(tail).iter().filter(|arc| arc.way() % 2 == 0) {
                edges[arc.edge()] = ([tail, arc.head()], !self.is_open(arc.way() ^ 1));
            }
        }
        edges
    }

    pub(crate) fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn arcs(&self, node: usize) -> &[Arc] {
        &self.arcs[self.starts[node]..self.starts[node + 1]]
    }

    /// Whether a path may go this way.
    #[inline]
    pub(crate) fn is_open(&self, way: usize) -> bool {
        self.open[way]
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.open.len() / 2
    }

    /// Opens or closes the two ways of an edge. Whether the network counts as symmetric stays as it was built.
    pub(crate) fn set_open(&mut self, edge: usize, open: [bool; 2]) {
        self.open[2 * edge..][..2].copy_from_slice(&open);
    }

    /// How many ways are open out of a node (side 0), or into it (side 1).
    pub(crate) fn degree(&self, node: usize, side: usize) -> usize {
        let ways = self.arcs(node).iter().map(|arc| arc.way() ^ side);
        ways.filter(|&way| self.is_open(way)).count()
    }

    /// Whether all edges are two-way.
    pub(crate) fn is_symmetric(&self) -> bool {
        self.is_symmetric
    }
}

/// At most one unit on each edge.
pub(crate) struct Flow {
    /// Positive from the first end to the second.
    units: Vec<i8>,
    used: Vec<usize>,
}

impl Flow {
    pub(crate) fn new(network: &Adjacency) -> Self {
        Self {
            units: vec![0; network.open.len() / 2],
            used: Vec::new(),
        }
    }

    /// The edges that carry a unit, some more than once.
    pub(crate) fn edges(&self) -> impl Iterator<Item = usize> {
        let used = self.used.iter().copied();
        used.filter(|&edge| self.units[edge] != 0)
    }

    pub(crate) fn clear(&mut self) {
        for edge in self.used.drain(..) {
            self.units[edge] = 0;
        }
    }

    /// 1 if a unit runs this way, −1 if one runs against it, and otherwise 0.
    #[inline]
    pub(crate) fn along(&self, way: usize) -> i8 {
        let units = self.units[way / 2];
        if way & 1 == 0 { units } else { -units }
    }

    /// Follows `towards` from `node` to `root`, and adds `units` in that direction.
    pub(crate) fn send(&mut self, mut node: usize, root: usize, towards: &[Arc], units: i8) {
        while node != root {
            let arc = towards[node];
            self.units[arc.edge()] += if arc.way() & 1 == 0 { units } else { -units };
            self.used.push(arc.edge());
            node = arc.head();
        }
    }
}
