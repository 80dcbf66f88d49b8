//! The top of the search tree, kept to become the witness.

use std::collections::HashMap;
use std::rc::Rc;

use multiroute_graph::{BoundProof, ProofCase};

use super::dual::{CostGrid, Dual};
use super::objective::Objective;
use super::reduced::ReducedInstance;
use super::states::Split;

struct Entry {
    /// By its own multipliers or those of a case above.
    bound: i64,
    dual: Option<Rc<Dual>>,
    /// The question, and where the side that answers no is. The other side is next to it.
    split: Option<(Split, usize)>,
}

/// A tree of cases that covers all cuts at every moment. The root is at position 0.
pub(super) struct ProofTree {
    entries: Vec<Entry>,
    /// About how many numbers the witness would take.
    pub(super) size: usize,
}

impl ProofTree {
    pub(super) fn new() -> Self {
        Self {
            entries: vec![Entry {
                bound: 0,
                dual: None,
                split: None,
            }],
            size: 0,
        }
    }

    /// Gives a leaf its multipliers.
    pub(super) fn set(&mut self, position: usize, dual: &Rc<Dual>) {
        let entry = &mut self.entries[position];
        entry.bound = entry.bound.max(dual.bound);
        let old = entry.dual.replace(Rc::clone(dual));
        self.size -= old.map_or(0, |old| 2 * old.multipliers.len());
        for (row, _) in &dual.multipliers {
            self.size += 2 + if row.recorded.replace(true) {
                0
            } else {
                row.size()
            };
        }
    }

    /// Divides a leaf, and returns the positions of the sides that answer no and yes.
    pub(super) fn split(&mut self, position: usize, split: Split) -> [usize; 2] {
        let (first, bound) = (self.entries.len(), self.entries[position].bound);
        self.entries[position].split = Some((split, first));
        self.entries.extend([0, 1].map(|_| Entry {
            bound,
            dual: None,
            split: None,
        }));
        self.size += 4;
        [first, first + 1]
    }

    /// The tree's bound up to `ceiling` and its proof, without the cases that add nothing to it.
    pub(super) fn proof(
        &self,
        reduced: &ReducedInstance,
        grid: &CostGrid,
        ceiling: i64,
    ) -> (i64, BoundProof) {
        let leaves = self.entries.iter().filter(|entry| entry.split.is_none());
        let least = leaves.map(|leaf| leaf.bound).fold(ceiling, i64::min);
        let ceiling = grid
            .enough_for(grid.proven(least))
            .map_or(least, |enough| enough.min(least));

        let (mut rows, mut positions) = (Vec::new(), HashMap::new());
        let (mut cases, mut pending) = (Vec::new(), vec![0]);
        while let Some(position) = pending.pop() {
            let entry = &self.entries[position];
            let own = entry.dual.iter().flat_map(|dual| &dual.multipliers);
            let multipliers = own.map(|(row, multiplier)| {
                let position = *positions.entry(&row.form).or_insert_with(|| {
                    rows.push(row.form.clone());
                    rows.len() - 1
                });
                (position, grid.value(*multiplier))
            });
            let split = entry.split.filter(|_| entry.bound < ceiling);
            pending.extend(split.into_iter().flat_map(|(_, first)| [first + 1, first]));
            let question = split.map(|(split, _)| (split.span, split.state));
            cases.push(ProofCase::new(multipliers.collect(), question));
        }
        let mut proof =
            BoundProof::new(reduced.spans.clone(), rows, grid.own_value(ceiling), cases);
        proof.price = (reduced.objective == Objective::Sparsest).then_some(grid.price);
        (ceiling, proof)
    }
}
