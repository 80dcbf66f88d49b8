//! Small integer flows for the searches, which count their work and show their edges.
//!
//! Each augmenting path is sought from both ends, and the end that has seen less goes on. So a cut near
//! either end is found without a look at the rest of the graph.

use multiroute_graph::{EdgeId, Graph, NodeId};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::meter::Meter;
use super::network::Network;

/// The largest weight of an edge in [`Flow::cheap_cut`]. Few levels make for few augmenting paths.
const LEVELS: i32 = 16;

#[derive(Clone, Debug)]
pub(super) struct Flow<'a> {
    graph: &'a Graph,
    /// Positive from the end with the smaller id.
    flows: Vec<i32>,
    touched: Vec<EdgeId>,
    /// A node belongs to the end `mark − epoch` of the latest search, if that is 0 or 1.
    marks: Vec<u64>,
    epoch: u64,
    via: Vec<(EdgeId, NodeId)>,
    seen: [Vec<NodeId>; 2],
    /// The end whose search ran out last.
    stuck: usize,
}

impl<'a> Flow<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            flows: vec![0; graph.edge_count()],
            touched: Vec::new(),
            marks: vec![0; graph.node_count()],
            epoch: 0,
            via: vec![(EdgeId::new(0), NodeId::new(0)); graph.node_count()],
            seen: [Vec::new(), Vec::new()],
            stuck: 0,
        }
    }

    /// The number of edge-disjoint paths, up to `limit`. Below it, as many edges leave [`side`](Self::side).
    pub(super) fn routes(
        &mut self,
        ends: [NodeId; 2],
        limit: usize,
        removed: &[bool],
        meter: &mut Meter<'_>,
    ) -> usize {
        self.clear();
        let capacity = |edge: EdgeId| i32::from(!removed[edge.index()]);
        (0..limit)
            .take_while(|_| self.augment(ends, 1, capacity, meter))
            .count()
    }

    /// One side of the cut that ended the latest flow.
    pub(super) fn side(&self) -> &[NodeId] {
        &self.seen[self.stuck]
    }

    /// The edges that the latest flow uses, some more than once.
    pub(super) fn edges(&self) -> impl Iterator<Item = EdgeId> + '_ {
        self.touched
            .iter()
            .copied()
            .filter(|edge| self.flows[edge.index()] != 0)
    }

    /// Somewhat more than the capacity of a random edge of the latest flow, as a ceiling
    /// for [`cheap_cut`](Self::cheap_cut).
    pub(super) fn random_ceiling(&self, network: &Network, rng: &mut impl Rng) -> f64 {
        self.touched
            .choose(rng)
            .map_or(0.0, |&edge| network.capacity(edge))
            * rng.random_range(1.0..2.5)
    }

    /// Edges whose removal leaves `ends` fewer than h routes: a minimum cut under some weights, less its
    /// h − 1 dearest edges.
    ///
    /// Those edges cost nothing, however dear they are, and weights that stop at `ceiling` allow for that.
    /// `bias` scales the capacity of each edge.
    pub(super) fn cheap_cut(
        &mut self,
        network: &Network,
        ends: [NodeId; 2],
        removed: &[bool],
        ceiling: f64,
        bias: impl Fn(EdgeId) -> f64,
        meter: &mut Meter<'_>,
    ) -> Vec<EdgeId> {
        let scale = f64::from(LEVELS - 1) / ceiling.max(f64::MIN_POSITIVE * 1e3);
        let weight = |edge: EdgeId| match removed[edge.index()] {
            true => 0,
            false => 1 + (network.capacity(edge).min(ceiling) * bias(edge) * scale) as i32,
        };
        self.clear();
        for least in [LEVELS / 4, 1] {
            while self.augment(ends, least, weight, meter) && !meter.halted() {}
        }
        if meter.halted() {
            return Vec::new();
        }
        let mark = self.epoch + self.stuck as u64;
        let leaving = self
            .side()
            .iter()
            .flat_map(|&node| self.graph.neighbours(node));
        let leaving = leaving
            .filter(|&(edge, head)| self.marks[head.index()] != mark && !removed[edge.index()]);
        let mut edges: Vec<EdgeId> = leaving.map(|(edge, _)| edge).collect();
        network.sort_dearest_first(&mut edges);
        edges.split_off(edges.len().min(network.routes - 1))
    }

    fn clear(&mut self) {
        for edge in self.touched.drain(..) {
            self.flows[edge.index()] = 0;
        }
    }

    /// Fills a path on which every edge has room for at least `least`, if there is one.
    fn augment(
        &mut self,
        ends: [NodeId; 2],
        least: i32,
        capacity: impl Fn(EdgeId) -> i32,
        meter: &mut Meter<'_>,
    ) -> bool {
        self.epoch += 2;
        for (side, end) in ends.into_iter().enumerate() {
            self.marks[end.index()] = self.epoch + side as u64;
            self.seen[side].clear();
            self.seen[side].push(end);
        }
        let mut next = [0, 0];
        loop {
            let side = usize::from(self.seen[1].len() < self.seen[0].len());
            let Some(&node) = self.seen[side].get(next[side]) else {
                self.stuck = side;
                return false;
            };
            next[side] += 1;
            let (own, edges) = (self.epoch + side as u64, self.graph.neighbours(node));
            meter.add(edges.len() + 1);
            for (edge, head) in edges {
                let mark = self.marks[head.index()];
                if mark == own
                    || capacity(edge) - sign(side, node, head) * self.flows[edge.index()] < least
                {
                    continue;
                }
                if mark >= self.epoch {
                    let meeting = if side == 0 {
                        [node, head]
                    } else {
                        [head, node]
                    };
                    self.fill(ends, edge, meeting, capacity, meter);
                    return true;
                }
                self.marks[head.index()] = own;
                self.via[head.index()] = (edge, node);
                self.seen[side].push(head);
            }
        }
    }

    /// Sends what fits along the two searches' paths to the ends of `edge`.
    fn fill(
        &mut self,
        ends: [NodeId; 2],
        edge: EdgeId,
        meeting: [NodeId; 2],
        capacity: impl Fn(EdgeId) -> i32,
        meter: &mut Meter<'_>,
    ) {
        let via = &self.via;
        let back = |side: usize| {
            let nodes =
                std::iter::successors(Some(meeting[side]), |node| Some(via[node.index()].1));
            nodes
                .take_while(move |&node| node != ends[side])
                .map(move |node| {
                    let (edge, tail) = via[node.index()];
                    (edge, sign(side, tail, node))
                })
        };
        let path = || {
            back(0)
                .chain(back(1))
                .chain([(edge, sign(0, meeting[0], meeting[1]))])
        };
        let room = |(edge, sign): (EdgeId, i32)| capacity(edge) - sign * self.flows[edge.index()];
        let amount = path().map(room).fold(i32::MAX, i32::min);
        path().for_each(|(edge, sign)| {
            self.flows[edge.index()] += sign * amount;
            self.touched.push(edge);
            meter.add(2);
        });
    }
}

/// The sign of the flow where the search from `side` goes from `tail` to `head`.
fn sign(side: usize, tail: NodeId, head: NodeId) -> i32 {
    if (tail < head) == (side == 0) { 1 } else { -1 }
}

/// A random factor for each edge's capacity, which lowers it by its hint and by noise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bias {
    guidance: f64,
    noise: f64,
    salt: u64,
}

impl Bias {
    pub(super) fn random(rng: &mut impl Rng) -> Self {
        Self {
            guidance: rng.random::<f64>(),
            noise: 0.02 + rng.random::<f64>().powi(2) * 0.97,
            salt: rng.random(),
        }
    }

    pub(super) fn of(self, network: &Network, edge: EdgeId) -> f64 {
        let mixed = (edge.index() as u64 ^ self.salt).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let uniform = f64::from((mixed >> 48) as u16) / 65536.0;
        (1.0 - self.guidance * network.hints[edge.index()]) * (1.0 - self.noise * uniform)
    }
}
