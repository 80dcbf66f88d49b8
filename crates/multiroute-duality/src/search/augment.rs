//! Whether h edge-disjoint paths join two nodes: Ford and Fulkerson's augmenting paths, in O(h·m).

use super::adjacency::{Adjacency, Arc, Flow};

/// Breadth-first search of the residual graph, from the source (side 0) and the target (side 1).
pub(crate) struct Augmenter<'a> {
    network: &'a Adjacency,
    flow: Flow,
    side_of: Vec<Option<u8>>,
    towards: Vec<Arc>,
    reached: [Vec<usize>; 2],
    steps: usize,
}

impl<'a> Augmenter<'a> {
    pub(crate) fn new(network: &'a Adjacency) -> Self {
        Self {
            network,
            flow: Flow::new(network),
            side_of: vec![None; network.node_count()],
            towards: vec![Arc::default(); network.node_count()],
            reached: Default::default(),
            steps: 0,
        }
    }

    /// If there are fewer than `routes` paths, the side whose [`reached`](Self::reached) nodes show it: so
    /// few edges leave those of the source, or enter those of the target.
    ///
    /// The search from one of the sides may stop early, at a node that `is_goal` for it: one that is known to
    /// have enough paths to the target, or from the source. No small cut parts such a node from that end.
    pub(crate) fn small_cut(
        &mut self,
        ends: [usize; 2],
        routes: usize,
        mut is_goal: impl FnMut(usize, usize) -> bool,
    ) -> Option<usize> {
        self.flow.clear();
        (0..routes).find_map(|_| self.augment(ends, &mut is_goal).err())
    }

    /// The nodes that the last search saw from one side, the nearest first.
    pub(crate) fn reached(&self, side: usize) -> &[usize] {
        &self.reached[side]
    }

    /// The edges of the paths that the last call found, some more than once.
    pub(crate) fn used(&self) -> impl Iterator<Item = usize> {
        self.flow.edges()
    }

    /// About how many arcs it has looked at since this was last asked.
    pub(crate) fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }

    /// Sends one more unit, or returns the side that could grow no further.
    fn augment(
        &mut self,
        ends: [usize; 2],
        mut is_goal: impl FnMut(usize, usize) -> bool,
    ) -> Result<(), usize> {
        for node in self.reached.iter_mut().flat_map(|nodes| nodes.drain(..)) {
            self.side_of[node] = None;
        }
        for (side, end) in ends.into_iter().enumerate() {
            self.reach(end, side);
        }
        let mut scanned = [0, 0];
        loop {
            let side = usize::from(scanned[1] < scanned[0]);
            let &node = self.reached[side].get(scanned[side]).ok_or(side)?;
            scanned[side] += 1;
            self.steps += 1 + self.network.arcs(node).len();
            let outward = if side == 0 { 1 } else { -1 };
            for &arc in self.network.arcs(node) {
                let way = arc.way() ^ side;
                if self.flow.along(way) == i8::from(self.network.is_open(way)) {
                    continue;
                }
                let head = arc.head();
                match self.side_of[head] {
                    None => {
                        self.reach(head, side);
                        self.towards[head] = arc.back_to(node);
                        if is_goal(side, head) {
                            self.flow.send(head, ends[side], &self.towards, -outward);
                            return Ok(());
                        }
                    }
                    Some(other) if usize::from(other) != side => {
                        self.flow.send(node, ends[side], &self.towards, -outward);
                        self.towards[node] = arc;
                        self.flow.send(node, ends[1 - side], &self.towards, outward);
                        return Ok(());
                    }
                    Some(_) => {}
                }
            }
        }
    }

    fn reach(&mut self, node: usize, side: usize) {
        self.side_of[node] = Some(side as u8);
        self.reached[side].push(node);
    }
}
