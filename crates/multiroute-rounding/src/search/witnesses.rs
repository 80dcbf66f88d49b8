//! A witness for every pair of a cut.
//!
//! Each pair is in the care of one of the [`NodeSets`]. Only when a returning edge *breaks* that witness
//! does the pair need another, and only when no known set will do does it need a flow.

use multiroute_graph::{EdgeId, View};

use super::node_sets::{NodeSets, Slot};
use super::terrain::Need;

#[derive(Clone, Debug)]
pub(super) struct Witnesses<'a> {
    pub(super) sets: NodeSets<'a>,
    /// The pairs in each slot's care. Set 0 has them all at first.
    wards: Vec<Vec<u32>>,
    /// The slots that have broken, and may still have pairs in their care.
    broken: Vec<Slot>,
}

impl<'a> Witnesses<'a> {
    pub(super) fn new(view: &'a View, needs: &[Need]) -> Self {
        let sets = NodeSets::new(view, needs);
        let mut wards = vec![Vec::new(); sets.slot_count()];
        for (pair, &need) in needs.iter().enumerate().rev() {
            wards[sets.level(need)].push(pair as u32);
        }
        let broken = (0..wards.len()).filter(|&slot| !wards[slot].is_empty());
        Self {
            broken: broken.collect(),
            sets,
            wards,
        }
    }

    /// Counts an edge of the view that has come back or has been removed. Returns the work done.
    pub(super) fn toggle(&mut self, edge: EdgeId, present: bool) -> usize {
        self.sets
            .toggle(edge, present, |slot| self.broken.push(slot))
    }

    /// A pair whose witness is broken, if there is one.
    pub(super) fn orphan(&mut self) -> Option<usize> {
        while let Some(&slot) = self.broken.last() {
            match self.wards.get(slot).and_then(|wards| wards.last()) {
                Some(&pair) if !self.sets.holds(slot) => return Some(pair as usize),
                _ => self.broken.pop(),
            };
        }
        None
    }

    /// Puts the latest orphan in the care of a witness.
    pub(super) fn adopt(&mut self, witness: Slot) {
        let pair = self.broken.last().and_then(|&slot| self.wards[slot].pop());
        if witness >= self.wards.len() {
            self.wards.resize(self.sets.slot_count(), Vec::new());
        }
        self.wards[witness].extend(pair);
    }

    /// If room is short, forgets the sets that have no pair in their care. Returns the work done.
    ///
    /// A move that may be undone needs the sets that it broke, so this is for between moves.
    pub(super) fn tidy(&mut self) -> usize {
        self.sets
            .tidy(|_, slot| self.wards.get(slot).is_some_and(|wards| !wards.is_empty()))
    }
}
