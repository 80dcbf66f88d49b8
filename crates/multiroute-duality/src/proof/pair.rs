//! The bound that a [`PairProof`] proves.
//!
//! A cut leaves the pair fewer than h routes of spans. So some set S of the split network holds the
//! source and not the target, and each way out of S is a span that is cut, but for at most h − 1 that
//! stay. Take S to hold a node's entry wherever it holds its exit, which adds no way out. Then no span
//! leaves S in both directions, and the cut costs at least the ways out that do not stay.
//!
//! A flow from S to the rest fits into the ways out. In a leaf, those known to stay carry nothing, each
//! other that stays carries at most the cap, and the remainder is paid for. A node with at most three
//! spans counts as whole, since two routes through it would share a span.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use multiroute_graph::{Direction, Disjoint, Instance, Link, NodeId, PairCase, PairProof};
use rayon::prelude::*;

use super::spans::Spans;
use crate::exact::{Dyadic, Grid};
use crate::flaw::{Flaw, ensure};
use crate::search::dijkstra::Whole;
use crate::search::flow::fits;
use crate::search::split::SplitNetwork;
use crate::shape::{check_number, check_range};
use crate::submission::Submission;
use crate::{Claim, Place, Rejection};

/// Checks the proof and returns a number that no cut's capacity is below.
pub(crate) fn bound(given: &Submission, proof: &PairProof) -> Result<Dyadic, Rejection> {
    check_range(given.instance, Claim::PairProof, &[proof.pair], Place::Pair)?;
    ensure(given.is_active(proof.pair), Flaw::NotAtStake(proof.pair))
        .map_err(|flaw| flaw.at(Claim::PairProof))?;
    check_number(Claim::Ceiling, proof.ceiling)?;
    let network = Network::new(given, proof)?;
    let tree = Tree::new(&network, &proof.cases)?;

    let caps = || tree.leaves.iter().map(|leaf| leaf.cap);
    let capacities = network.capacities.iter().copied();
    let grid = Grid::holding(capacities.chain(caps()).chain([proof.ceiling]));
    let largest = grid.units(caps().fold(0.0, f64::max));
    let most = grid.units(proof.ceiling) + largest * network.routes;
    let short = match most.bit_len() {
        ..=60 => tree.first_short::<i64>(&network, grid, proof.ceiling, &most),
        61..=124 => tree.first_short::<i128>(&network, grid, proof.ceiling, &most),
        _ => tree.first_short::<IBig>(&network, grid, proof.ceiling, &most),
    };
    match short {
        Some(position) => Err(Flaw::ShortFlow.at(Claim::Case(position))),
        None => Ok(Dyadic::of(proof.ceiling)),
    }
}

/// The split network of the proof's spans.
struct Network {
    split_network: SplitNetwork,
    ends: [usize; 2],
    routes: usize,
    /// By span.
    capacities: Vec<f64>,
    /// For each way, where it starts and ends, if it is open.
    passages: Vec<Option<[usize; 2]>>,
    /// The ways that may stay: for each span along it and against it, and for each node through it.
    by_span: Vec<[Option<usize>; 2]>,
    by_node: Vec<Option<usize>>,
}

impl Network {
    fn new(given: &Submission, proof: &PairProof) -> Result<Self, Rejection> {
        let (instance, spans) = (given.instance, Spans::new(given, &proof.links)?);
        let degree = |node| spans.network.arcs(node).len();
        let mut taken: Vec<bool> = (0..instance.nodes().len())
            .map(|node| degree(node) > 0)
            .collect();
        let mut links = Vec::with_capacity(proof.links.len());
        for (position, span) in proof.links.iter().enumerate() {
            let one_way = follow(instance, span, &mut taken);
            let one_way = one_way.map_err(|flaw| flaw.at(Claim::Link(position)))?;
            links.push((spans.ends[position], one_way));
        }
        let split_network = SplitNetwork::new(instance, links);
        let mut passages = split_network.by_way(|_, _| None);
        let mut by_span = vec![[None; 2]; proof.links.len()];
        let mut by_node = vec![None; instance.nodes().len()];
        let adjacency = &split_network.adjacency;
        let leaving = |tail| adjacency.arcs(tail).iter().map(move |arc| (tail, arc));
        let arcs = (0..adjacency.node_count()).flat_map(leaving);
        for (tail, arc) in arcs.filter(|(_, arc)| adjacency.is_open(arc.way())) {
            passages[arc.way()] = Some([tail, arc.head()]);
            match split_network.link(arc.way()) {
                Some((span, against)) => by_span[span][usize::from(against)] = Some(arc.way()),
                None => by_node[tail] = (degree(tail) > 3).then_some(arc.way()),
            }
        }
        Ok(Self {
            ends: split_network.ends(given.pair(proof.pair)),
            routes: given.routes(proof.pair),
            capacities: spans.capacities,
            split_network,
            passages,
            by_span,
            by_node,
        })
    }

    fn way(&self, case: PairCase) -> Option<usize> {
        match case {
            PairCase::Along(span) => self.by_span.get(span.index())?[0],
            PairCase::Against(span) => self.by_span.get(span.index())?[1],
            PairCase::Through(node) => *self.by_node.get(node.index())?,
            _ => None,
        }
    }
}

/// Holds an unbroken span to the rules, given the nodes that spans end at or have passed. Says whether
/// it is one-way.
fn follow(instance: &Instance, span: &Link, taken: &mut [bool]) -> Result<bool, Flaw> {
    let (mut node, mut one_way): (NodeId, _) = (span.ends[0], false);
    for (step, &id) in span.edges.iter().enumerate() {
        if step > 0 {
            let transit = instance.nodes()[node.index()].transit;
            ensure(transit, Flaw::NoTransit(node))?;
            let shared = std::mem::replace(&mut taken[node.index()], true);
            let may_share = instance.disjoint() == Disjoint::Links;
            ensure(may_share || !shared, Flaw::SharedNode(node))?;
        }
        let edge = &instance.edges()[id.index()];
        let along = node == edge.source;
        if edge.direction == Direction::OneWay {
            ensure(along, Flaw::WrongWay(id))?;
            one_way = true;
        }
        node = if along { edge.target } else { edge.source };
    }
    Ok(one_way)
}

/// One side of a split: its position among the splits, and whether its way stays.
type Side = (usize, bool);

struct Leaf {
    position: usize,
    cap: f64,
    side: Option<Side>,
}

struct Tree {
    /// Each split's way, and the side of another that it is on.
    splits: Vec<(usize, Option<Side>)>,
    leaves: Vec<Leaf>,
}

impl Tree {
    fn new(network: &Network, cases: &[PairCase]) -> Result<Self, Rejection> {
        let (mut splits, mut leaves) = (Vec::new(), Vec::new());
        // For each case still to come: its side, and how many splits are above it.
        let (mut pending, mut above) = (vec![(None, 0)], Vec::new());
        let mut is_above = vec![false; network.passages.len()];
        for (position, &case) in cases.iter().enumerate() {
            let here = |flaw: Flaw| flaw.at(Claim::Case(position));
            let (side, depth) = pending.pop().ok_or_else(|| here(Flaw::SpareCase))?;
            above.drain(depth..).for_each(|way| is_above[way] = false);
            if let PairCase::Cap(cap) = case {
                check_number(Claim::Case(position), cap)?;
                leaves.push(Leaf {
                    position,
                    cap,
                    side,
                });
                continue;
            }
            let way = network.way(case).filter(|&way| !is_above[way]);
            let way = way.ok_or_else(|| here(Flaw::NoOpenWay))?;
            is_above[way] = true;
            above.push(way);
            pending.extend([true, false].map(|stays| (Some((splits.len(), stays)), depth + 1)));
            splits.push((way, side));
        }
        ensure(pending.is_empty(), Flaw::MissingCase)
            .map_err(|flaw| flaw.at(Claim::Case(cases.len())))?;
        Ok(Self { splits, leaves })
    }

    /// The position of the first leaf that falls short of the ceiling. None needs more flow than `most`,
    /// so that stands for no limit.
    fn first_short<T: Whole>(
        &self,
        network: &Network,
        grid: Grid,
        ceiling: f64,
        most: &UBig,
    ) -> Option<usize> {
        let whole = |units: UBig| T::narrowed(units.min(most.clone())).expect("the type holds it");
        let capacity = |way: usize| match (network.passages[way], network.split_network.link(way)) {
            (None, _) => T::default(),
            (_, Some((span, _))) => whole(grid.units(network.capacities[span])),
            (_, None) => whole(most.clone()),
        };
        let capacities: Vec<T> = (0..network.passages.len()).map(capacity).collect();
        let holds = |leaf: &Leaf| {
            let (mut residuals, cap) = (capacities.clone(), whole(grid.units(leaf.cap)));
            let ways = network.by_span.as_flattened().iter();
            for &way in ways.chain(&network.by_node).flatten() {
                residuals[way] = (&capacities[way]).min(&cap).clone();
            }
            let (mut ends, mut side) = (network.ends.map(|end| vec![end]), leaf.side);
            while let Some((split, stays)) = side {
                let way;
                (way, side) = self.splits[split];
                residuals[way] = capacities[way].clone();
                if let Some([start, end]) = network.passages[way].filter(|_| stays) {
                    residuals[way] = T::default();
                    ends[0].push(start);
                    ends[1].push(end);
                }
            }
            // No cut has more than h − 1 ways that stay.
            let spare = network.routes.checked_sub(ends[0].len());
            spare.is_none_or(|spare| {
                let needed = whole(grid.units(ceiling) + grid.units(leaf.cap) * spare);
                fits(&network.split_network.adjacency, residuals, &ends, needed)
            })
        };
        let short = self.leaves.par_iter().find_first(|leaf| !holds(leaf));
        short.map(|leaf| leaf.position)
    }
}
