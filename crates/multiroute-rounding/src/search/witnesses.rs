//! Remembered node sets that prove pairs to be separated.
//!
//! A node set that fewer than h present edges leave is a *witness* for every pair that it splits. Each
//! node has one bit for each set, so the sets that an edge leaves are the bits in which its ends differ.
//! Each pair is in the care of one witness. Only when a returning edge *breaks* that witness does the
//! pair need another, and only when no known set will do does it need a flow.

use multiroute_graph::NodeId;

#[derive(Clone, Debug)]
pub(super) struct Witnesses {
    routes: usize,
    /// Words of bits for each node.
    words: usize,
    members: Vec<u64>,
    /// A bit for each set that is a witness now.
    valid: Vec<u64>,
    /// How many present edges leave each set.
    leaving: Vec<usize>,
    /// The pairs in each set's care. Set 0 is empty, never valid, and has all pairs at first.
    wards: Vec<Vec<u32>>,
    /// The sets that have broken, and may still have pairs in their care.
    broken: Vec<usize>,
    free: Vec<usize>,
}

impl Witnesses {
    pub(super) fn new(nodes: usize, pairs: usize, routes: usize) -> Self {
        let mut witnesses = Self {
            routes,
            words: 1,
            members: vec![0; nodes],
            valid: vec![0],
            leaving: vec![routes; 64],
            wards: vec![Vec::new(); 64],
            broken: vec![0],
            free: (1..64).rev().collect(),
        };
        witnesses.wards[0] = (0..pairs as u32).rev().collect();
        witnesses
    }

    /// The work of one look at a pair or an edge.
    pub(super) fn words(&self) -> usize {
        self.words
    }

    /// Counts an edge that has come back or has been removed. Returns the number of sets that it leaves.
    pub(super) fn toggle(&mut self, ends: [NodeId; 2], present: bool) -> usize {
        let mut sets = 0;
        for word in 0..self.words {
            let mut bits = self.splitting(ends, word);
            while bits != 0 {
                let (set, bit) = (
                    64 * word + bits.trailing_zeros() as usize,
                    bits & bits.wrapping_neg(),
                );
                bits ^= bit;
                sets += 1;
                let leaving = &mut self.leaving[set];
                *leaving = if present { *leaving + 1 } else { *leaving - 1 };
                if *leaving < self.routes {
                    self.valid[word] |= bit;
                } else if self.valid[word] & bit != 0 {
                    self.valid[word] ^= bit;
                    self.broken.push(set);
                }
            }
        }
        sets
    }

    /// A witness for these two nodes, if one is known.
    pub(super) fn find(&self, ends: [NodeId; 2]) -> Option<usize> {
        (0..self.words).find_map(|word| {
            let bits = self.splitting(ends, word) & self.valid[word];
            (bits != 0).then(|| 64 * word + bits.trailing_zeros() as usize)
        })
    }

    /// A pair whose witness is broken, if there is one.
    pub(super) fn orphan(&mut self) -> Option<usize> {
        while let Some(&set) = self.broken.last() {
            match self.wards[set].last() {
                Some(&pair) if self.leaving[set] >= self.routes => return Some(pair as usize),
                _ => self.broken.pop(),
            };
        }
        None
    }

    /// Puts the latest orphan in the care of a witness.
    pub(super) fn adopt(&mut self, witness: usize) {
        let pair = self.broken.last().and_then(|&set| self.wards[set].pop());
        self.wards[witness].extend(pair);
    }

    /// Remembers a node set that this many present edges leave, which is fewer than h.
    pub(super) fn insert(&mut self, nodes: &[NodeId], leaving: usize) -> usize {
        if self.free.is_empty() {
            self.widen();
        }
        let set = self.free.pop().expect("there is room");
        let (word, bit) = (set / 64, 1 << (set % 64));
        for node in nodes {
            self.members[node.index() * self.words + word] |= bit;
        }
        self.valid[word] |= bit;
        self.leaving[set] = leaving;
        set
    }

    /// If room is short, forgets the sets that have no pair in their care. Returns the work done.
    ///
    /// A move that may be undone needs the sets that it broke, so this is for between moves.
    pub(super) fn tidy(&mut self) -> usize {
        if self.free.len() > 8 * self.words {
            return 0;
        }
        let mut kept = vec![0_u64; self.words];
        self.free.clear();
        for set in (1..self.wards.len()).rev() {
            if self.wards[set].is_empty() {
                self.free.push(set);
            } else {
                kept[set / 64] |= 1 << (set % 64);
            }
        }
        for row in self
            .members
            .chunks_mut(self.words)
            .chain([self.valid.as_mut_slice()])
        {
            row.iter_mut()
                .zip(&kept)
                .for_each(|(bits, kept)| *bits &= kept);
        }
        if self.free.len() < 24 * self.words {
            self.widen();
        }
        self.members.len() / 2 + self.wards.len()
    }

    fn splitting(&self, [u, v]: [NodeId; 2], word: usize) -> u64 {
        self.members[u.index() * self.words + word] ^ self.members[v.index() * self.words + word]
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
        self.valid.resize(self.words, 0);
        self.leaving.resize(64 * self.words, self.routes);
        self.wards.resize(64 * self.words, Vec::new());
    }
}
