//! Remembered node sets of the view, each with the number of present edges that leave it.
//!
//! A set that fewer than h edges leave is a *witness* for every pair that needs h routes and has only
//! its source in it. Without one-way edges either end will do. Each node has one bit for each set, so
//! the sets that an edge crosses are the bits in which its ends differ.

use multiroute_graph::internal::{ViewEdgeId, WorkBudget};
use multiroute_graph::{EdgeId, Graph, NodeId, RouteCounter, View};

use super::context::Need;

/// A set as the witness for one number of routes. The first slots are those of set 0, which is empty
/// and never a witness.
pub(super) type Slot = usize;

#[derive(Clone, Debug)]
pub(super) struct NodeSets<'a> {
    graph: &'a Graph<ViewEdgeId>,
    symmetric: bool,
    /// The numbers of routes that pairs need, ascending.
    levels: Vec<usize>,
    /// Words of bits for each node.
    words: usize,
    members: Vec<u64>,
    /// A bit for each set of which `members` has the outside, as that was quicker to list.
    inverted: Vec<u64>,
    /// For each word and level, a bit for each set that is a witness now.
    valid: Vec<u64>,
    leaving: Vec<usize>,
    free: Vec<usize>,
}

impl<'a> NodeSets<'a> {
    pub(super) fn new(view: &'a View<EdgeId, ViewEdgeId>, needs: &[Need]) -> Self {
        let mut levels: Vec<usize> = needs.iter().map(|need| need.routes).collect();
        levels.sort_unstable();
        levels.dedup();
        Self {
            graph: view.graph(),
            symmetric: view.is_symmetric(),
            words: 1,
            members: vec![0; view.graph().node_count()],
            inverted: vec![0],
            valid: vec![0; levels.len()],
            leaving: vec![usize::MAX; 64],
            free: (1..64).rev().collect(),
            levels,
        }
    }

    pub(super) fn slot_count(&self) -> usize {
        self.leaving.len() * self.levels.len()
    }

    /// The slot of set 0 for a pair.
    pub(super) fn level(&self, need: Need) -> Slot {
        self.levels.partition_point(|&routes| routes < need.routes)
    }

    /// Whether fewer edges leave the slot's set than its pairs need.
    pub(super) fn holds(&self, slot: Slot) -> bool {
        let levels = self.levels.len();
        self.leaving[slot / levels] < self.levels[slot % levels]
    }

    /// Counts an edge of the view that has come back or has been removed, and tells `broken` of each
    /// slot that no longer holds. Returns the work done.
    pub(super) fn toggle(
        &mut self,
        edge: ViewEdgeId,
        present: bool,
        mut broken: impl FnMut(Slot),
    ) -> usize {
        let (ends, one_way) = (self.graph.ends(edge), self.graph.is_one_way(edge));
        let mut work = 2 + self.words;
        for word in 0..self.words {
            let mut bits = self.splitting(ends, one_way, word);
            while bits != 0 {
                let set = 64 * word + bits.trailing_zeros() as usize;
                let bit = bits & bits.wrapping_neg();
                bits ^= bit;
                work += 1;
                let with_edge = self.leaving[set] + usize::from(present);
                self.leaving[set] = with_edge - usize::from(!present);
                if let Some(level) = self.levels.iter().position(|&routes| routes == with_edge) {
                    self.valid[word * self.levels.len() + level] ^= bit;
                    if present {
                        broken(set * self.levels.len() + level);
                    }
                }
            }
        }
        work
    }

    /// A witness for the pair, if one is known.
    pub(super) fn find(&self, need: Need, work: &mut WorkBudget<'_>) -> Option<Slot> {
        let (level, levels) = (self.level(need), self.levels.len());
        work.add(self.words);
        (0..self.words).find_map(|word| {
            let bits = self.splitting(need.ends, !self.symmetric, word)
                & self.valid[word * levels + level];
            (bits != 0).then(|| (64 * word + bits.trailing_zeros() as usize) * levels + level)
        })
    }

    /// A new witness for the pair, by a flow. If there is none, the counter has the pair's routes.
    pub(super) fn search(
        &mut self,
        need: Need,
        counter: &mut RouteCounter<'_, ViewEdgeId>,
        removed: &[bool],
        work: &mut WorkBudget<'_>,
    ) -> Option<Slot> {
        let found = counter.separate(need.ends, need.routes, |edge| !removed[edge.index()]);
        let set =
            found.map(|found| self.insert(found.side, found.side[0] != need.ends[0], found.routes));
        work.add(counter.take_work());
        set.map(|set| set * self.levels.len() + self.level(need))
    }

    /// If room is short, forgets the sets of which no slot is `wanted`. Returns the work done.
    pub(super) fn tidy(&mut self, wanted: impl Fn(&Self, Slot) -> bool) -> usize {
        if self.free.len() > 8 * self.words {
            return 0;
        }
        let (mut kept, levels) = (vec![0_u64; self.words], self.levels.len());
        self.free.clear();
        for set in (1..self.leaving.len()).rev() {
            if (set * levels..(set + 1) * levels).any(|slot| wanted(self, slot)) {
                kept[set / 64] |= 1 << (set % 64);
            } else {
                self.free.push(set);
                self.leaving[set] = usize::MAX;
            }
        }
        let rows = self.members.chunks_mut(self.words);
        for row in rows.chain([self.inverted.as_mut_slice()]) {
            row.iter_mut()
                .zip(&kept)
                .for_each(|(bits, kept)| *bits &= kept);
        }
        for (place, bits) in self.valid.iter_mut().enumerate() {
            *bits &= kept[place / levels];
        }
        if self.free.len() < 24 * self.words {
            self.widen();
        }
        self.members.len() / 2 + self.leaving.len()
    }

    fn insert(&mut self, nodes: &[NodeId], inverted: bool, leaving: usize) -> usize {
        if self.free.is_empty() {
            self.widen();
        }
        let set = self.free.pop().expect("there is room");
        let (word, bit) = (set / 64, 1 << (set % 64));
        for node in nodes {
            self.members[node.index() * self.words + word] |= bit;
        }
        self.inverted[word] |= bit * u64::from(inverted);
        for (level, &routes) in self.levels.iter().enumerate() {
            self.valid[word * self.levels.len() + level] |= bit * u64::from(leaving < routes);
        }
        self.leaving[set] = leaving;
        set
    }

    /// The sets that hold just one of two nodes, which must be the first if `one_way`.
    fn splitting(&self, ends: [NodeId; 2], one_way: bool, word: usize) -> u64 {
        let bits = |node: NodeId| self.members[node.index() * self.words + word];
        let (first, second) = (bits(ends[0]), bits(ends[1]));
        match one_way {
            true => (first ^ second) & (first ^ self.inverted[word]),
            false => first ^ second,
        }
    }

    /// Makes room for half as many sets again.
    fn widen(&mut self) {
        let more = self.words.div_ceil(2);
        let rows = self.members.chunks(self.words);
        self.members = rows
            .flat_map(|row| row.iter().copied().chain(std::iter::repeat_n(0, more)))
            .collect();
        self.free
            .extend((64 * self.words..64 * (self.words + more)).rev());
        self.words += more;
        self.inverted.resize(self.words, 0);
        self.valid.resize(self.words * self.levels.len(), 0);
        self.leaving.resize(64 * self.words, usize::MAX);
    }
}
