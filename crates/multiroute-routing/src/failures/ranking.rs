//! The worst sets so far.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::scenario::Weight;

/// Different sets of candidates by falling damage, and among equals the smaller first.
#[derive(Clone)]
pub(super) struct Ranking {
    entries: BTreeSet<(Reverse<Weight>, usize, Vec<usize>)>,
    places: usize,
    /// The damage with no failure at all.
    pub(super) base: Weight,
}

impl Ranking {
    pub(super) fn new(places: usize, base: Weight) -> Self {
        Self {
            entries: BTreeSet::new(),
            places,
            base,
        }
    }

    /// A set must do more damage than this to get a place.
    pub(super) fn floor(&self) -> Weight {
        let last = self.entries.last();
        last.filter(|_| self.entries.len() == self.places)
            .map_or(self.base, |entry| entry.0.0)
    }

    pub(super) fn offer(&mut self, value: Weight, set: &[usize]) {
        if value > self.floor() {
            let mut set = set.to_vec();
            set.sort_unstable();
            self.entries.insert((Reverse(value), set.len(), set));
            if self.entries.len() > self.places {
                self.entries.pop_last();
            }
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Weight, &[usize])> {
        let entries = self.entries.iter();
        entries.map(|(value, _, set)| (value.0, &set[..]))
    }

    /// The first entry, or else the empty set.
    pub(super) fn worst(&self) -> (Weight, &[usize]) {
        self.iter().next().unwrap_or((self.base, &[]))
    }
}
