//! Maximum flows between two sets of nodes, with a capacity for each direction of an edge.
//!
//! **Method.** Augmenting paths that follow each node's distance to the targets downhill. A distance is
//! corrected where the path gets stuck, and all are measured anew once that has cost as much. As in
//! push–relabel, the path then goes on from there unless the way back is as short. An arc's flow is
//! written only when the path gives it up, so a long common start costs nothing.
//!
//! **Guarantee.** Integers give the exact flow. With floats, each augmentation leaves its narrowest
//! edges exactly full, so their error cannot keep it running and no tolerance is needed.
//!
//! **Complexity.** O(n²m), and a few passes over the graph where few paths carry the flow.

use super::graph::Arc;
use crate::instance::ids::Position;
use crate::{Control, EdgeId, Graph, Length, NodeId, Stop};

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
pub struct FlowSearch<'g, L, E = EdgeId> {
    graph: &'g Graph<E>,
    /// By arc, how much more it can take.
    rooms: Vec<L>,
    flows: Vec<L>,
    /// By node, no more than the number of arcs on any path with room from it to a target.
    distances: Vec<u32>,
    /// By node, how many of its arcs are known not to lead a step nearer.
    tried: Vec<u32>,
    /// From a source, with no node twice. Its first step only leads to that source.
    path: Vec<Step<L>>,
    is_on_path: Vec<bool>,
    work: u64,
}

/// An arc of the path, with what the path up to there could take when it was added.
#[derive(Clone, Copy, Debug)]
struct Step<L> {
    arc: Arc,
    granted: L,
    /// How much of that has reached a target, and the rest. Floats would lose one in the other.
    sent: L,
    left: L,
}

impl<'g, L: Length, E: Position> FlowSearch<'g, L, E> {
    /// No flow and no capacity yet.
    pub fn new(graph: &'g Graph<E>) -> Self {
        Self {
            graph,
            rooms: vec![L::ZERO; 2 * graph.edge_count()],
            flows: vec![L::ZERO; graph.edge_count()],
            distances: vec![FAR; graph.node_count()],
            tried: vec![0; graph.node_count()],
            path: Vec::new(),
            is_on_path: vec![false; graph.node_count()],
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
        self.rooms
            .copy_from_slice(capacities[..self.flows.len()].as_flattened());
        self.flows.fill(L::ZERO);
        self.measure(targets);
        let mut sent = L::ZERO;
        for &source in sources {
            self.advance(Arc::NONE.leading_to(source), limit - sent);
            let ending = self.drain(targets, control);
            self.retreat_to(source);
            let start = self.path.swap_remove(0);
            self.is_on_path[source.index()] = false;
            ending?;
            if !start.has_room() {
                return Ok(limit);
            }
            sent = sent + start.sent;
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
    pub fn work(&self) -> u64 {
        self.work
    }

    fn measure(&mut self, targets: &[NodeId]) {
        self.distances.fill(FAR);
        self.tried.fill(0);
        self.work += self.rooms.len() as u64;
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

    /// Sends what fits from the path's source, up to what its first step grants.
    fn drain(&mut self, targets: &[NodeId], control: &Control) -> Result<(), Stop> {
        let go_on = || control.stop().map_or(Ok(()), Err);
        let mut due = self.work + 2 * self.rooms.len() as u64;
        loop {
            let last = self.path.len() - 1;
            let (step, node) = (self.path[last], self.path[last].arc.head);
            if !step.has_room() || self.distances[node.index()] == FAR {
                if last == 0 {
                    return Ok(());
                }
                self.retreat();
            } else if self.distances[node.index()] == 0 {
                go_on()?;
                self.path[last].left = L::ZERO;
            } else if let Some(arc) = self.step_nearer(node) {
                let room = self.rooms[arc.index()];
                match self.is_on_path[arc.head.index()] {
                    true => self.retreat_to(arc.head),
                    false => self.advance(arc, if room < step.left { room } else { step.left }),
                }
            } else if self.work < due {
                self.correct(node);
            } else {
                go_on()?;
                self.retreat_to(self.path[0].arc.head);
                self.measure(targets);
                due = self.work + 2 * self.rooms.len() as u64;
            }
        }
    }

    /// Puts the path's last node one step beyond the nearest that it has room to. The path stays only
    /// if that is nearer than the node before.
    fn correct(&mut self, node: NodeId) {
        let arcs = self.graph.arcs(node);
        let open = arcs.iter().filter(|arc| self.rooms[arc.index()] > L::ZERO);
        let mut nearest = open.fold(FAR, |least, arc| {
            least.min(self.distances[arc.head.index()])
        });
        if let [.., before, last] = self.path[..] {
            let back = self.distances[before.arc.head.index()];
            if back <= nearest {
                self.retreat();
                nearest = if last.sent > L::ZERO { back } else { nearest };
            }
        }
        self.distances[node.index()] = match (nearest as usize) < self.distances.len() {
            true => nearest + 1,
            false => FAR,
        };
        self.tried[node.index()] = 0;
        self.work += 2 * arcs.len() as u64;
    }

    fn advance(&mut self, arc: Arc, granted: L) {
        self.is_on_path[arc.head.index()] = true;
        self.work += 1;
        self.path.push(Step {
            arc,
            granted,
            sent: L::ZERO,
            left: granted,
        });
    }

    /// Gives up the last arc of the path, and writes what has passed over it.
    fn retreat(&mut self) {
        let [.., before, last] = &mut self.path[..] else {
            return;
        };
        let (arc, amount) = match last.has_room() {
            true => (last.arc, last.sent),
            false => (last.arc, last.granted),
        };
        if amount > L::ZERO {
            (before.sent, before.left) = (before.sent + amount, before.left - amount);
            self.rooms[arc.index()] = self.rooms[arc.index()] - amount;
            self.rooms[arc.index() ^ 1] = self.rooms[arc.index() ^ 1] + amount;
            let flow = &mut self.flows[arc.edge_index()];
            *flow = match arc.direction() {
                1 => *flow + amount,
                _ => *flow - amount,
            };
        }
        self.is_on_path[arc.head.index()] = false;
        self.path.pop();
    }

    fn retreat_to(&mut self, node: NodeId) {
        while self.path.last().is_some_and(|step| step.arc.head != node) {
            self.retreat();
        }
    }
}

impl<L: Length> Step<L> {
    /// False too if infinity was sent, which leaves no number.
    fn has_room(&self) -> bool {
        self.left > L::ZERO
    }
}
