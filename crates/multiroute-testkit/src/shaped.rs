//! Instances with feasible lengths that are shaped to reach the deep branches of the rounding.
//!
//! Optimal lengths rarely make a super edge. These have a *skeleton* of short edges with few routes
//! (a path or a ring, with blobs and smaller rings nested in its edges), and *chords* of length 1 that
//! give the pairs their last route.

use multiroute_graph::{EdgeId, Instance};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::random::{build, multigraph};

/// An instance with a feasible solution of program (1).
#[derive(Clone, Debug)]
pub struct Shaped {
    /// The network and its pairs, of which there may be none.
    pub instance: Instance,
    /// One length for each edge.
    pub lengths: Vec<f64>,
    /// For each pair, excused lengths other than the least ones, if any were drawn.
    pub excused: Option<Vec<Vec<(EdgeId, f64)>>>,
}

/// The lengths of skeleton edges: none, below and around each threshold of the algorithms, and long.
const LENGTHS: [&[f64]; 6] = [
    &[0.0],
    &[0.0, 0.0, 0.0, 1e-6, 1e-4],
    &[0.0, 0.0, 0.0, 0.0, 1e-3, 3e-3],
    &[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1e-4, 1.0 / 64.0, 0.05],
    &[0.0, 1e-4, 4e-3, 0.01, 0.125],
    &[0.0, 0.0, 1e-3, 1.0 / 3.0, 0.5],
];

const CAPACITIES: [&[f64]; 5] = [
    &[1.0],
    &[100.0],
    &[1.0, 100.0],
    &[0.0, 0.1, 1.0, 2.0, 100.0, 100.0],
    &[1.0, 1e6, 4.5e10, 1e12],
];

/// An instance and lengths for this many routes. With `one_source`, some node ends every pair.
pub fn shaped(rng: &mut impl Rng, routes: usize, one_source: bool) -> Shaped {
    let mut draft = match rng.random_range(0..6) {
        0 => Draft::unshaped(rng),
        1 if routes == 3 => return deep_ring(rng, one_source),
        _ => Draft::skeleton(rng, routes),
    };
    let most = pick(rng, &[3, 7, 16, 32]);
    let (count, reach) = (
        rng.random_range(1..=most),
        pick(rng, &[2, 4, 8, draft.nodes]),
    );
    let candidates = draft.add_chords(rng, count, reach, one_source);
    if rng.random() {
        let choices = pick(rng, &[1, 3, usize::MAX]);
        draft.with_random_excuses(rng, routes, candidates, choices)
    } else {
        draft.stretched(rng, routes, candidates)
    }
}

/// A very short ring with many pairs of near nodes and balls of every size, so that recursion goes deep.
fn deep_ring(rng: &mut impl Rng, one_source: bool) -> Shaped {
    let nodes = rng.random_range(12..=48);
    let mut draft = Draft::new(rng, nodes);
    draft.lengths = pick(
        rng,
        &[&[0.0][..], &[0.0, 0.0, 1e-5], &[0.0, 0.0, 0.0, 1e-4, 2e-4]],
    );
    draft.join(rng, &Vec::from_iter((0..nodes).chain([0])));
    let mut candidates = Vec::new();
    for (count, reach) in [(2, nodes), (6, nodes / 3), (nodes, 3)] {
        candidates.extend(draft.add_chords(rng, count, reach, one_source));
    }
    draft.with_random_excuses(rng, 3, candidates, usize::MAX)
}

#[derive(Clone, Copy, Debug)]
struct DraftEdge {
    ends: [usize; 2],
    capacity: f64,
    length: f64,
}

#[derive(Debug)]
struct Draft {
    nodes: usize,
    edges: Vec<DraftEdge>,
    lengths: &'static [f64],
    capacities: &'static [f64],
}

fn pick<T: Copy>(rng: &mut impl Rng, choices: &[T]) -> T {
    *choices.choose(rng).expect("there is a choice")
}

impl Draft {
    fn new(rng: &mut impl Rng, nodes: usize) -> Self {
        Self {
            nodes,
            edges: Vec::new(),
            lengths: pick(rng, &LENGTHS),
            capacities: pick(rng, &CAPACITIES),
        }
    }

    /// A random multigraph with random lengths.
    fn unshaped(rng: &mut impl Rng) -> Self {
        let instance = multigraph(rng, 12, 30, 1);
        let mut draft = Self::new(rng, instance.nodes().len());
        for edge in instance.edges() {
            let length = if rng.random() {
                pick(rng, draft.lengths)
            } else {
                rng.random()
            };
            draft.edges.push(DraftEdge {
                ends: [edge.source.index(), edge.target.index()],
                capacity: edge.capacity,
                length,
            });
        }
        draft
    }

    /// A chain or a ring with `routes` − 1 routes, and smaller shapes nested in it.
    fn skeleton(rng: &mut impl Rng, routes: usize) -> Self {
        let nodes = rng.random_range(3..=24);
        let mut draft = Self::new(rng, nodes);
        let ring = routes >= 3 && rng.random_ratio(5, 6);
        let strands = if ring { (routes - 1) / 2 } else { routes - 1 };
        for node in (0..nodes).filter(|node| ring || node + 1 < nodes) {
            (0..strands).for_each(|_| draft.join(rng, &[node, (node + 1) % nodes]));
        }
        for _ in 0..pick(rng, &[0, 0, 1, 2, 4, 8]).min(draft.edges.len()) {
            draft.nest(rng);
        }
        draft.nodes += pick(rng, &[0, 0, 0, 2]);
        draft
    }

    /// Adds a path of short edges.
    fn join(&mut self, rng: &mut impl Rng, path: &[usize]) {
        for step in path.windows(2) {
            let (capacity, length) = (pick(rng, self.capacities), pick(rng, self.lengths));
            self.edges.push(DraftEdge {
                ends: [step[0], step[1]],
                capacity,
                length,
            });
        }
    }

    /// Replaces an edge by a ring or a blob that hangs by two edges, or hangs a ring on one of its ends.
    fn nest(&mut self, rng: &mut impl Rng) {
        let [u, v] = self
            .edges
            .swap_remove(rng.random_range(0..self.edges.len()))
            .ends;
        let fresh: Vec<usize> = (self.nodes..self.nodes + rng.random_range(2..=6)).collect();
        self.nodes += fresh.len();
        let (first, last, any) = (fresh[0], fresh[fresh.len() - 1], pick(rng, &fresh));
        self.join(rng, &fresh);
        if rng.random_ratio(1, 4) {
            self.join(rng, &[last, u, first]);
            self.join(rng, &[u, v]);
            return;
        }
        self.join(rng, &[last, first, u]);
        self.join(rng, &[any, v]);
        if rng.random_ratio(1, 3) {
            self.join(rng, &fresh);
        }
    }

    /// Draws candidate pairs whose nodes differ by less than `reach`, and gives most of them a chord.
    fn add_chords(
        &mut self,
        rng: &mut impl Rng,
        count: usize,
        reach: usize,
        one_source: bool,
    ) -> Vec<[usize; 2]> {
        let (reach, dear) = (reach.min(self.nodes), pick(rng, &[0.0, 0.3]));
        let mut pairs = Vec::new();
        for _ in 0..count {
            let source = if one_source {
                0
            } else {
                rng.random_range(0..self.nodes)
            };
            let step = rng.random_range(1..if one_source { self.nodes } else { reach });
            let mut ends = [source, (source + step) % self.nodes];
            ends.shuffle(rng);
            for _ in 0..pick(rng, &[0, 1, 1, 1, 1, 2]) {
                let capacity = if rng.random_bool(dear) {
                    pick(rng, self.capacities)
                } else {
                    1.0
                };
                self.edges.push(DraftEdge {
                    ends,
                    capacity,
                    length: 1.0,
                });
            }
            pairs.push(ends);
        }
        pairs
    }

    /// Keeps the pairs that need the lengths stretched by no more than some limit, and stretches them.
    fn stretched(
        mut self,
        rng: &mut impl Rng,
        routes: usize,
        mut pairs: Vec<[usize; 2]>,
    ) -> Shaped {
        let (limit, mut stretch) = (pick(rng, &[1.0, 4.0, 1e3]), pick(rng, &[0.0, 1.0, 1.0]));
        pairs.retain(|&pair| {
            let needed = self.needed_stretch(routes, pair);
            if needed <= limit {
                stretch = needed.max(stretch);
            }
            needed <= limit
        });
        self.edges
            .iter_mut()
            .for_each(|edge| edge.length *= stretch);
        self.finish(&pairs, None)
    }

    /// The least factor after which any j disjoint paths of the pair are j − h + 1 long, by Bellman and Ford.
    fn needed_stretch(&self, routes: usize, [source, target]: [usize; 2]) -> f64 {
        let mut flows = vec![0_i8; self.edges.len()];
        let (mut total, mut needed) = (0.0, 0.0_f64);
        for paths in 1.. {
            let mut best = vec![(f64::INFINITY, 0, 0); self.nodes];
            best[source].0 = 0.0;
            while self.relax(&flows, &mut best) {}
            if best[target].0.is_infinite() {
                break;
            }
            let mut node = target;
            while node != source {
                let (_, edge, sign) = best[node];
                flows[edge] += sign;
                node = self.edges[edge].ends[usize::from(sign < 0)];
            }
            total += best[target].0;
            if paths >= routes {
                needed = needed.max((paths - routes + 1) as f64 / total.abs());
            }
        }
        needed
    }

    /// One pass over the residual arcs. Each node has its distance, and the edge and sign that it came by.
    fn relax(&self, flows: &[i8], best: &mut [(f64, usize, i8)]) -> bool {
        let mut changed = false;
        for (index, edge) in self.edges.iter().enumerate() {
            let [u, v] = edge.ends;
            for (tail, head, sign) in [(u, v, 1), (v, u, -1)] {
                let further = best[tail].0
                    + if flows[index] == 0 {
                        edge.length
                    } else {
                        -edge.length
                    };
                if flows[index] != sign && further < best[head].0 - 1e-13 {
                    best[head] = (further, index, sign);
                    changed = true;
                }
            }
        }
        changed
    }

    /// Keeps the pairs that fewer than `routes` short edges separate, and excuses a mixture of such edge sets,
    /// each among the `choices` nearest to the target.
    fn with_random_excuses(
        self,
        rng: &mut impl Rng,
        routes: usize,
        candidates: Vec<[usize; 2]>,
        choices: usize,
    ) -> Shaped {
        let (mut pairs, mut excused) = (Vec::new(), Vec::new());
        for pair in candidates {
            let shares = pick(
                rng,
                &[
                    &[1.0][..],
                    &[1.0],
                    &[0.5, 0.5],
                    &[0.46, 0.54],
                    &[0.1, 0.2, 0.7],
                ],
            );
            let share_of = |&share: &f64| {
                let cuts = self.narrow_cuts(rng, routes, pair);
                let cut = cuts[..choices.min(cuts.len())].choose(rng)?.clone();
                Some(cut.into_iter().map(move |edge| (edge, share)))
            };
            if let Some(parts) = shares.iter().map(share_of).collect::<Option<Vec<_>>>() {
                pairs.push(pair);
                excused.push(parts.into_iter().flatten().collect());
            }
        }
        self.finish(&pairs, Some(excused))
    }

    /// Grows a node set from the target at random, and returns those of its boundaries that have fewer than
    /// `routes` short edges.
    fn narrow_cuts(
        &self,
        rng: &mut impl Rng,
        routes: usize,
        [source, target]: [usize; 2],
    ) -> Vec<Vec<EdgeId>> {
        let mut inside = vec![false; self.nodes];
        let (mut next, mut cuts) = (Some(target), Vec::new());
        while let Some(node) = next {
            inside[node] = true;
            let leaves = |&edge: &usize| {
                let DraftEdge {
                    ends: [u, v],
                    length,
                    ..
                } = self.edges[edge];
                length < 1.0 && inside[u] != inside[v]
            };
            let boundary: Vec<usize> = (0..self.edges.len()).filter(leaves).collect();
            let beyond = boundary.iter().flat_map(|&edge| self.edges[edge].ends);
            let beyond: Vec<usize> = beyond
                .filter(|&end| !inside[end] && end != source)
                .collect();
            next = beyond.choose(rng).copied();
            if boundary.len() < routes {
                cuts.push(boundary.into_iter().map(EdgeId::new).collect());
            }
        }
        cuts
    }

    fn finish(self, pairs: &[[usize; 2]], excused: Option<Vec<Vec<(EdgeId, f64)>>>) -> Shaped {
        let edges: Vec<_> = self
            .edges
            .iter()
            .map(|edge| (edge.ends[0], edge.ends[1], edge.capacity))
            .collect();
        let pairs: Vec<_> = pairs
            .iter()
            .map(|&[source, target]| (source, target, 1.0))
            .collect();
        Shaped {
            instance: build(self.nodes, &edges, &pairs),
            lengths: self.edges.iter().map(|edge| edge.length).collect(),
            excused,
        }
    }
}
