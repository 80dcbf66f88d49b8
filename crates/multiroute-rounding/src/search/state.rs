//! A cut that changes edge by edge, and knows at each step which pairs have their routes back.

use multiroute_graph::internal::{ViewEdgeId, WorkBudget};
use multiroute_graph::{EdgeId, RouteCounter};
use rand::Rng;

use super::cheap_cut::cheap_cut;
use super::context::{Context, Need, NeedId};
use super::node_sets::Slot;
use super::witness_cache::WitnessCache;

/// Why an edge is in the cut: with it, this pair has its routes on these links.
#[derive(Clone, Debug, Default)]
struct Reason {
    pair: Option<NeedId>,
    edges: Vec<EdgeId>,
}

#[derive(Clone, Debug)]
pub(super) struct State<'a> {
    pub(super) context: &'a Context,
    pairs: &'a [Need],
    pub(super) work: WorkBudget<'a>,
    /// By edge of the view, and so also by link: a link has the position of its first edge.
    removed: Vec<bool>,
    cut: Vec<EdgeId>,
    /// Where each removed edge is in `cut`.
    places: Vec<u32>,
    reasons: Vec<Reason>,
    /// The edges that have changed since the last commit.
    journal: Vec<EdgeId>,
    /// The reasons that have been replaced since then.
    old_reasons: Vec<(EdgeId, Reason)>,
    witnesses: WitnessCache<'a>,
    counter: RouteCounter<'a, ViewEdgeId>,
}

impl<'a> State<'a> {
    /// Starts from a valid cut, or returns `None` if the work budget ends before every pair has a witness.
    pub(super) fn new(
        context: &'a Context,
        pairs: &'a [Need],
        cut: &[EdgeId],
        work: WorkBudget<'a>,
    ) -> Option<Self> {
        let (view, edges) = (&context.view, context.graph.edge_count());
        let mut state = Self {
            context,
            pairs,
            work,
            removed: vec![false; view.graph().edge_count()],
            cut: Vec::new(),
            places: vec![0; edges],
            reasons: vec![Reason::default(); edges],
            journal: Vec::new(),
            old_reasons: Vec::new(),
            witnesses: WitnessCache::new(view, pairs),
            counter: RouteCounter::new(view.graph()),
        };
        cut.iter().for_each(|&edge| state.set_removed(edge, true));
        state
            .connected_pair()
            .is_none()
            .then(|| state.commit_or_undo(true))?;
        Some(state)
    }

    /// The removed edges, in no particular order.
    pub(super) fn cut(&self) -> &[EdgeId] {
        &self.cut
    }

    pub(super) fn cost(&self) -> f64 {
        self.context.total(&self.cut)
    }

    /// Removes or restores an edge, whatever that does to the pairs.
    pub(super) fn set_removed(&mut self, edge: EdgeId, removed: bool) {
        if self.removed[edge.index()] != removed {
            self.journal.push(edge);
            self.toggle(edge);
        }
    }

    /// Makes these the removed edges, whatever that does to the pairs.
    pub(super) fn replace(&mut self, cut: impl Iterator<Item = EdgeId>) {
        while let Some(&edge) = self.cut.last() {
            self.set_removed(edge, false);
        }
        cut.for_each(|edge| self.set_removed(edge, true));
    }

    /// Keeps the changes since the last commit, which must then have left a valid cut, or undoes them.
    pub(super) fn commit_or_undo(&mut self, keep: bool) {
        if !keep {
            self.undo();
        }
        self.journal.clear();
        self.old_reasons.clear();
        let work = self.witnesses.tidy();
        self.work.add(work);
    }

    /// The witnesses of the last commit are all still known, so this takes no flow.
    fn undo(&mut self) {
        while let Some(edge) = self.journal.pop() {
            self.toggle(edge);
        }
        while let Some((edge, reason)) = self.old_reasons.pop() {
            self.reasons[edge.index()] = reason;
        }
        assert_eq!(
            self.connected_pair(),
            None,
            "a committed cut keeps its witnesses"
        );
    }

    /// Restores an edge of a valid cut if that leaves it valid.
    pub(super) fn try_restore(&mut self, edge: EdgeId) -> bool {
        self.toggle(edge);
        let suspect = self.reasons[edge.index()]
            .pair
            .filter(|&pair| self.witness_for(pair).is_none());
        let Some(pair) = suspect.or_else(|| self.connected_pair()) else {
            self.journal.push(edge);
            return true;
        };
        self.toggle(edge);
        if !self.work.halted() {
            let view = &self.context.view;
            let used = self.counter.used().filter_map(|edge| view.link(edge));
            let edges = used.filter(|&other| other != edge).collect();
            let old = std::mem::replace(
                &mut self.reasons[edge.index()],
                Reason {
                    pair: Some(pair),
                    edges,
                },
            );
            self.old_reasons.push((edge, old));
        }
        false
    }

    /// Whether a removed edge is known to be needed, because the routes that it would complete are intact.
    pub(super) fn is_needed(&mut self, edge: EdgeId) -> bool {
        let reason = &self.reasons[edge.index()];
        let gap = reason
            .edges
            .iter()
            .position(|other| self.removed[other.index()]);
        self.work.add(1 + gap.unwrap_or(reason.edges.len()) / 6);
        reason.pair.is_some() && gap.is_none()
    }

    /// Restores every edge that the cut does not need, the dearest first.
    pub(super) fn put_back(&mut self) {
        let mut edges = self.cut.clone();
        edges.sort_unstable();
        self.context.sort_dearest_first(&mut edges);
        self.put_back_in_order(edges);
    }

    /// Restores each of these removed edges in turn, unless the cut needs it.
    pub(super) fn put_back_in_order(&mut self, edges: Vec<EdgeId>) {
        for edge in edges {
            if !self.work.halted() && !self.is_needed(edge) && self.try_restore(edge) {
                self.commit_or_undo(true);
            }
        }
    }

    /// A pair that has its routes, if there is one. Once the work budget has ended, any pair that would
    /// need a flow to tell.
    pub(super) fn connected_pair(&mut self) -> Option<NeedId> {
        while let Some(pair) = self.witnesses.unwitnessed() {
            let Some(witness) = self.witness_for(pair) else {
                return Some(pair);
            };
            self.witnesses.reassign(witness);
        }
        None
    }

    /// Takes a route from the latest [`connected_pair`](Self::connected_pair) by a cheap cut.
    pub(super) fn separate(
        &mut self,
        pair: NeedId,
        bias: impl Fn(EdgeId) -> f64,
        rng: &mut impl Rng,
    ) {
        let (counter, work) = (&mut self.counter, &mut self.work);
        let need = self.pairs[pair.index()];
        for edge in cheap_cut(self.context, counter, need, &self.removed, bias, rng, work) {
            self.set_removed(edge, true);
        }
    }

    fn witness_for(&mut self, pair: NeedId) -> Option<Slot> {
        let (need, sets, work) = (
            self.pairs[pair.index()],
            &mut self.witnesses.sets,
            &mut self.work,
        );
        let known = sets.find(need, work);
        if known.is_some() || work.halted() {
            return known;
        }
        sets.search(need, &mut self.counter, &self.removed, work)
    }

    fn toggle(&mut self, edge: EdgeId) {
        let present = self.removed[edge.index()];
        if present {
            let place = self.places[edge.index()];
            self.cut.swap_remove(place as usize);
            if let Some(moved) = self.cut.get(place as usize) {
                self.places[moved.index()] = place;
            }
        } else {
            self.places[edge.index()] = self.cut.len() as u32;
            self.cut.push(edge);
        }
        for edge in self.context.view.edges(edge) {
            self.removed[edge.index()] = !present;
            self.work.add(self.witnesses.toggle(edge, present));
        }
    }
}
