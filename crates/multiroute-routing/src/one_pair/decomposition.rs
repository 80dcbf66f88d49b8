//! Splits a flow of value F, in which no edge carries more than τ, into bundles.
//!
//! **Method.** The flow divided by τ is a mix of whole flows, so some ⌈F/τ⌉ disjoint paths lie within it
//! and hold every edge that carries τ. Taking an amount off them and off τ keeps that true, up to where
//! an edge runs empty or another comes to carry τ. The paths are then mended, not found anew.
//!
//! **Guarantee.** The bundles have at least h paths, and their surpluses total F − (h − 1)·τ. Each but
//! two settles an edge for good, so there are at most two more than edges with flow.
//!
//! **Complexity.** The size of the bundles, and one search among the unsettled edges for each break.

use std::collections::{BinaryHeap, VecDeque};

use multiroute_graph::internal::ViewEdgeId;

use super::cycles::Acyclic;
use super::pair_network::PairNetwork;
use super::short_flow::Flow;

/// Yields the paths of each bundle in the view, with its amount.
pub(super) struct Decomposition<'a> {
    network: &'a PairNetwork<'a>,
    /// What is left. An unsettled edge is listed at its head while it is chosen.
    flow: Acyclic,
    value: i128,
    cap: i128,
    /// The number of edges with flow at the start.
    pub(super) support: usize,
    /// The number of paths that the chosen edges are to form.
    paths: i128,
    is_chosen: Vec<bool>,
    /// The edges that were chosen at some time since the last bundle, or in it, each once.
    listed: Vec<usize>,
    is_listed: Vec<bool>,
    /// All other edges with flow, and some more, each once and with its amount or an earlier one.
    waiting: BinaryHeap<(i128, usize)>,
    is_waiting: Vec<bool>,
    /// For each node, how many more paths arrive or start than leave or end, and where that may be above 0.
    excess: Vec<i128>,
    broken: Vec<usize>,
    /// For each node, the last search that met it, and over which edge.
    met: Vec<(usize, usize)>,
    searches: usize,
    /// Empty between bundles: for each node, the chosen edges that leave it.
    onward: Vec<Vec<usize>>,
}

impl<'a> Decomposition<'a> {
    pub(super) fn new(network: &'a PairNetwork, flow: Flow, cap: i128) -> Self {
        let (nodes, edges) = (network.graph.node_count(), network.graph.edge_count());
        let (value, flow) = (flow.value, Acyclic::new(network.graph, flow.amounts));
        let support: Vec<usize> = (0..edges).filter(|&edge| flow.amounts[edge] > 0).collect();
        Self {
            network,
            value,
            cap,
            paths: 0,
            is_chosen: vec![false; edges],
            listed: Vec::new(),
            is_listed: vec![false; edges],
            waiting: (support.iter().map(|&edge| (flow.amounts[edge], edge))).collect(),
            excess: vec![0; nodes],
            broken: Vec::new(),
            met: vec![(0, 0); nodes],
            searches: 0,
            onward: vec![Vec::new(); nodes],
            support: support.len(),
            is_waiting: flow.amounts.iter().map(|&amount| amount > 0).collect(),
            flow,
        }
    }

    /// Chooses an edge or drops it.
    fn flip(&mut self, edge: usize) {
        self.is_chosen[edge] ^= true;
        if !std::mem::replace(&mut self.is_listed[edge], true) {
            self.listed.push(edge);
        }
    }

    /// Where an edge leads: forwards unless it is chosen.
    fn across(&self, edge: usize) -> usize {
        self.flow.ends[edge][usize::from(!self.is_chosen[edge])]
    }

    /// Flips an edge that is settled, which may break a path.
    fn settle(&mut self, edge: usize) {
        let far = self.across(edge);
        self.flip(edge);
        let near = self.across(edge);
        self.shift([near, far], 1);
    }

    fn shift(&mut self, [from, to]: [usize; 2], paths: i128) {
        self.excess[from] -= paths;
        self.excess[to] += paths;
        self.broken.extend([from, to]);
    }

    /// The heaviest edge that is not chosen, with its amount, if that is at least `least`.
    fn heaviest_waiting(&mut self, least: i128) -> Option<(i128, usize)> {
        loop {
            let &(known, edge) = self.waiting.peek().filter(|entry| entry.0 >= least)?;
            let amount = self.flow.amounts[edge];
            if !self.is_chosen[edge] && amount == known {
                return Some((amount, edge));
            }
            self.waiting.pop();
            self.is_waiting[edge] = false;
            self.let_wait(edge);
        }
    }

    fn let_wait(&mut self, edge: usize) {
        if !self.is_waiting[edge] && !self.is_chosen[edge] && self.flow.amounts[edge] > 0 {
            self.is_waiting[edge] = true;
            self.waiting.push((self.flow.amounts[edge], edge));
        }
    }

    /// Flips unsettled edges from a node with a path too many to a near one with a path too few. The
    /// nodes take turns to try one edge each, so that one with many edges does not hold up the search.
    fn mend(&mut self, start: usize) {
        self.searches += 1;
        self.met[start].0 = self.searches;
        let mut queue = VecDeque::from([(start, self.flow.leaving[start].len())]);
        let end = loop {
            let (node, untried) = queue.pop_front().expect("the flow is a mix of whole flows");
            let Some(at) = untried.checked_sub(1) else {
                continue;
            };
            let edge = self.flow.leaving[node][at];
            let next = self.across(edge);
            if [0, self.cap].contains(&self.flow.amounts[edge]) {
                self.flow.leaving[node].swap_remove(at);
            } else if self.met[next].0 != self.searches {
                self.met[next] = (self.searches, edge);
                if self.excess[next] < 0 {
                    break next;
                }
                queue.push_back((next, self.flow.leaving[next].len()));
            }
            queue.extend((at > 0).then_some((node, at)));
        };
        let mut node = end;
        while node != start {
            let edge = self.met[node].1;
            self.flow.leaving[node].push(edge);
            self.flip(edge);
            node = self.across(edge);
            let own = &mut self.flow.leaving[node];
            let at = own.iter().rposition(|&other| other == edge);
            own.swap_remove(at.expect("the search took it from there"));
        }
        self.shift([start, end], 1);
    }

    /// Makes the chosen edges so many paths, with every edge that carries the cap and none that is empty.
    fn choose(&mut self, paths: i128) {
        let [source, target] = self.network.ends.map(|end| end.index());
        self.shift([target, source], paths - self.paths);
        self.paths = paths;
        for at in 0..self.listed.len() {
            if self.flow.amounts[self.listed[at]] == 0 {
                self.settle(self.listed[at]);
            }
        }
        while let Some((_, edge)) = self.heaviest_waiting(self.cap) {
            self.settle(edge);
        }
        while let Some(node) = self.broken.pop() {
            if self.excess[node] > 0 {
                self.mend(node);
            }
        }
        (0..self.listed.len()).for_each(|at| self.let_wait(self.listed[at]));
        self.listed.retain(|&edge| {
            self.is_listed[edge] = self.is_chosen[edge];
            self.is_chosen[edge]
        });
    }
}

impl Iterator for Decomposition<'_> {
    type Item = (Vec<Vec<ViewEdgeId>>, i128);

    fn next(&mut self) -> Option<Self::Item> {
        if self.value <= (self.network.routes - 1) * self.cap {
            return None;
        }
        let paths = (self.value - 1) / self.cap + 1;
        self.choose(paths);
        let chosen = self.listed.iter().map(|&edge| self.flow.amounts[edge]);
        let most = chosen.fold(self.value - (paths - 1) * self.cap, i128::min);
        let heaviest = self.heaviest_waiting(self.cap - most + 1);
        let amount = heaviest.map_or(most, |(amount, _)| self.cap - amount);
        (self.value, self.cap) = (self.value - paths * amount, self.cap - amount);
        for &edge in &self.listed {
            self.flow.amounts[edge] -= amount;
            self.onward[self.flow.ends[edge][0]].push(edge);
        }
        let [source, target] = self.network.ends.map(|end| end.index());
        let follow = |_| {
            let (mut node, mut path) = (source, Vec::new());
            while node != target {
                let edge = self.onward[node].pop().expect("no path is broken");
                path.push(ViewEdgeId::new(edge));
                node = self.flow.ends[edge][1];
            }
            path
        };
        Some(((0..paths).map(follow).collect(), amount))
    }
}
