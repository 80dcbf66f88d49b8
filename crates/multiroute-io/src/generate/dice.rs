//! Random choices that depend on nothing but the seed and ChaCha8.

use std::collections::BTreeSet;

use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub(super) struct Dice(ChaCha8Rng);

impl Dice {
    pub(super) fn new(seed: u64, stream: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(stream);
        Self(generator)
    }

    /// A number below `bound`. The bias is under `bound` parts in 2⁶⁴.
    pub(super) fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.0.next_u64()) * u128::from(bound)) >> 64) as u64
    }

    pub(super) fn index(&mut self, length: usize) -> usize {
        self.below(length as u64) as usize
    }

    /// A whole number from 1 to `max`.
    pub(super) fn amount(&mut self, max: u32) -> f64 {
        (self.below(max.into()) + 1) as f64
    }

    /// `count` different pairs of nodes, in order, by Floyd's sampling of their ranks.
    pub(super) fn distinct_pairs(&mut self, nodes: u64, count: u64) -> Vec<[usize; 2]> {
        let possible = nodes * (nodes - 1) / 2;
        let mut ranks = BTreeSet::new();
        for last in possible - count..possible {
            if !ranks.insert(self.below(last + 1)) {
                ranks.insert(last);
            }
        }
        let unrank = |rank: u64| {
            let larger = (8 * rank + 1).isqrt().div_ceil(2);
            [(rank - larger * (larger - 1) / 2) as usize, larger as usize]
        };
        let mut pairs: Vec<_> = ranks.into_iter().map(unrank).collect();
        pairs.sort_unstable();
        pairs
    }
}
