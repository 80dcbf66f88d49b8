//! A witness for every pair of a cut, kept as watched literals are in a SAT solver.
//!
//! Each pair is assigned to one of the [`NodeSets`]. Only when a returning edge *breaks* that witness
//! does the pair need another, and only when no known set will do does it need a flow.

use multiroute_graph::internal::ViewEdgeId;
use multiroute_graph::{EdgeId, View};

use super::context::{Need, NeedId};
use super::node_sets::{NodeSets, Slot};

#[derive(Clone, Debug)]
pub(super) struct WitnessCache<'a> {
    pub(super) sets: NodeSets<'a>,
    /// The pairs of each slot. Set 0 has them all at first.
    assigned: Vec<Vec<NeedId>>,
    /// The slots that have broken, and may still have pairs.
    broken: Vec<Slot>,
}

impl<'a> WitnessCache<'a> {
    pub(super) fn new(view: &'a View<EdgeId, ViewEdgeId>, needs: &[Need]) -> Self {
        let sets = NodeSets::new(view, needs);
        let mut assigned = vec![Vec::new(); sets.slot_count()];
        for (pair, &need) in needs.iter().enumerate().rev() {
            assigned[sets.level(need)].push(NeedId::new(pair));
        }
        let broken = (0..assigned.len()).filter(|&slot| !assigned[slot].is_empty());
        Self {
            broken: broken.collect(),
            sets,
            assigned,
        }
    }

    /// Counts an edge of the view that has come back or has been removed. Returns the work done.
    pub(super) fn toggle(&mut self, edge: ViewEdgeId, present: bool) -> usize {
        self.sets
            .toggle(edge, present, |slot| self.broken.push(slot))
    }

    /// A pair whose witness is broken, if there is one.
    pub(super) fn unwitnessed(&mut self) -> Option<NeedId> {
        while let Some(&slot) = self.broken.last() {
            match self.assigned.get(slot).and_then(|assigned| assigned.last()) {
                Some(&pair) if !self.sets.holds(slot) => return Some(pair),
                _ => self.broken.pop(),
            };
        }
        None
    }

    /// Gives a witness to the pair that [`unwitnessed`](Self::unwitnessed) returned last.
    pub(super) fn reassign(&mut self, witness: Slot) {
        let pair = self
            .broken
            .last()
            .and_then(|&slot| self.assigned[slot].pop());
        if witness >= self.assigned.len() {
            self.assigned.resize(self.sets.slot_count(), Vec::new());
        }
        self.assigned[witness].extend(pair);
    }

    /// If room is short, forgets the sets that have no pair. Returns the work done.
    ///
    /// A move that may be undone needs the sets that it broke, so this is for between moves.
    pub(super) fn tidy(&mut self) -> usize {
        self.sets.tidy(|_, slot| {
            self.assigned
                .get(slot)
                .is_some_and(|assigned| !assigned.is_empty())
        })
    }
}
