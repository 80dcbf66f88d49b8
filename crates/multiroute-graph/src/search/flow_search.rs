//! Maximum flows between two sets of nodes, with a capacity for each direction of an edge.
//!
//! **Method.** Shortest augmenting paths, led by each node's distance to the targets. A distance is
//! corrected where a path gets stuck, and all are measured anew once that has cost as much.
//!
//! **Guarantee.** Integers give the exact flow. With floats, each augmentation leaves its narrowest
//! edges exactly full, so their error cannot keep it running and no tolerance is needed.
//!
//! **Complexity.** O(n²m), and a few passes over the graph where few paths carry the flow.

use super::graph::Arc;
use crate::{Control, Graph, Length, NodeId, Stop};

/// The distance of a node from which no path has room.
const FAR: u32 = u32::MAX;

/// Work space for one maximum flow after another in a graph.
///
/// The capacities alone say which way an edge may be used, so a one-way edge needs 0 for its way back.
///
/// ```
/// use multiroute_graph::{Control, FlowSearch, Graph, NodeId};
///
/// let [a, b, c] = [0, 1, 2].map(NodeId::new);
/// let graph = Graph::new(3, [[a, b], [c, b]]);
/// let mut search = FlowSearch::<i64>::new(&graph);
/// let sent = search.send(&[[5, 0], [9, 3]], [&[a], &[c]], 100, &Control::new());
/// assert_eq!((sent, search.flows()), (Ok(3), &[3, -3][..]));
/// assert_eq!(search.reach(&[a]), [true, true, false]);
/// ```
#[derive(Clone, Debug)]
pub struct FlowSearch<'g, L> {
    graph: &'g Graph,
    /// By arc, how much more it can take.
    rooms: Vec<L>,
    flows: Vec<L>,
    /// By node, no more than the number of arcs on any path with room from it to a target.
    distances: Vec<u32>,
    /// By node, how many of its arcs are known not to lead a step nearer.
    tried: Vec<u32>,
    work: usize,
}

impl<'g, L: Length> FlowSearch<'g, L> {
    /// No flow and no capacity yet.
    pub fn new(graph: &'g Graph) -> Self {
        Self {
            graph,
            rooms: vec![L::ZERO; 2 * graph.edge_count()],
            flows: vec![L::ZERO; graph.edge_count()],
            distances: vec![FAR; graph.node_count()],
            tried: vec![0; graph.node_count()],
            work: 0,
        }
    }

    /// Starts from no flow, sends as much as fits from the sources to the targets up to `limit`, and
    /// returns that amount. Each edge has a capacity from its first end and one from its second. The
    /// type must hold their sum.
    ///
    /// # Errors
    ///
    /// If `control` stops it. The flow so far is then valid, and may not be the largest.
    pub fn send(
        &mut self,
        capacities: &[[L; 2]],
        [sources, targets]: [&[NodeId]; 2],
        limit: L,
        control: &Control,
    ) -> Result<L, Stop> {
        let go_on = || control.stop().map_or(Ok(()), Err);
        self.rooms
            .copy_from_slice(capacities[..self.flows.len()].as_flattened());
        self.flows.fill(L::ZERO);
        self.measure(targets);
        let (mut sent, mut corrections, mut path) = (L::ZERO, 0, Vec::<Arc>::new());
        for &source in sources {
            while self.distances[source.index()] != FAR {
                let node = path.last().map_or(source, |arc| arc.head);
                if self.distances[node.index()] == 0 {
                    go_on()?;
                    let wanted = limit - sent;
                    let amount = self.fill(&mut path, wanted);
                    sent = sent + amount;
                    if amount == wanted || sent >= limit {
                        return Ok(limit);
                    }
                } else if let Some(arc) = self.step_nearer(node) {
                    path.push(arc);
                } else if corrections < self.flows.len() {
                    corrections += self.correct(node);
                    path.pop();
                } else {
                    go_on()?;
                    self.measure(targets);
                    corrections = 0;
                    path.clear();
                }
            }
        }
        Ok(sent)
    }

    /// The flow on each edge, positive from its first end to its second. It may run in cycles.
    pub fn flows(&self) -> &[L] {
        &self.flows
    }

    /// For each node, whether more could flow to it from these. From the sources of a flow that fell
    /// short of its limit, that is the smallest side of a minimum cut.
    pub fn reach(&self, starts: &[NodeId]) -> Vec<bool> {
        let mut reached = vec![false; self.graph.node_count()];
        let mut stack = starts.to_vec();
        starts.iter().for_each(|node| reached[node.index()] = true);
        while let Some(node) = stack.pop() {
            for arc in self.graph.arcs(node) {
                if !reached[arc.head.index()] && self.rooms[arc.index()] > L::ZERO {
                    reached[arc.head.index()] = true;
                    stack.push(arc.head);
                }
            }
        }
        reached
    }

    /// About how many arcs all flows so far have looked at.
    pub fn work(&self) -> usize {
        self.work
    }

    fn measure(&mut self, targets: &[NodeId]) {
        self.distances.fill(FAR);
        self.tried.fill(0);
        self.work = self.work.saturating_add(self.rooms.len());
        let (mut queue, mut next) = (targets.to_vec(), 0);
        for target in targets {
            self.distances[target.index()] = 0;
        }
        while let Some(&node) = queue.get(next) {
            next += 1;
            for arc in self.graph.arcs(node) {
                if self.distances[arc.head.index()] == FAR && self.rooms[arc.index() ^ 1] > L::ZERO
                {
                    self.distances[arc.head.index()] = self.distances[node.index()] + 1;
                    queue.push(arc.head);
                }
            }
        }
    }

    fn step_nearer(&mut self, node: NodeId) -> Option<Arc> {
        let (arcs, nearer) = (self.graph.arcs(node), self.distances[node.index()] - 1);
        let tried = &mut self.tried[node.index()];
        while let Some(&arc) = arcs.get(*tried as usize) {
            if self.distances[arc.head.index()] == nearer && self.rooms[arc.index()] > L::ZERO {
                return Some(arc);
            }
            *tried += 1;
        }
        None
    }

    /// Puts a node one step beyond the nearest that it has room to, and returns the work of that.
    fn correct(&mut self, node: NodeId) -> usize {
        let arcs = self.graph.arcs(node);
        let open = arcs.iter().filter(|arc| self.rooms[arc.index()] > L::ZERO);
        let nearest = open.map(|arc| self.distances[arc.head.index()]).min();
        self.distances[node.index()] = nearest
            .filter(|&nearest| (nearest as usize) < self.distances.len())
            .map_or(FAR, |nearest| nearest + 1);
        self.tried[node.index()] = 0;
        self.work = self.work.saturating_add(2 * arcs.len());
        arcs.len()
    }

    /// Sends what fits up to `most`, shortens the path to before its first full arc, and returns the amount.
    fn fill(&mut self, path: &mut Vec<Arc>, most: L) -> L {
        let (mut amount, mut open) = (most, path.len());
        for (place, arc) in path.iter().enumerate() {
            if self.rooms[arc.index()] < amount {
                (amount, open) = (self.rooms[arc.index()], place);
            }
        }
        for arc in path.iter() {
            self.rooms[arc.index()] = self.rooms[arc.index()] - amount;
            self.rooms[arc.index() ^ 1] = self.rooms[arc.index() ^ 1] + amount;
            let flow = &mut self.flows[arc.edge().index()];
            *flow = match arc.direction() {
                1 => *flow + amount,
                _ => *flow - amount,
            };
        }
        self.work = self.work.saturating_add(path.len());
        path.truncate(open);
        amount
    }
}
