//! One pair's network with capacities in whole units, fine enough for its optimum.
//!
//! Let w be the largest power of two such that the channels of at least w hold a bundle. Every optimum
//! is at least w, and at most the total of the channels below 2w, since those are a cut. A unit is 2⁻⁸⁸
//! of that total, so it does not matter how far apart the capacities lie.

use multiroute_graph::internal::ViewEdgeId;
use multiroute_graph::{Control, EdgeId, FlowSearch, Graph, NodeId, Pair};

use crate::grid::{Whole, power_of_two_below};
use crate::network::reduction::Reduction;

/// No optimum reaches twice 2 to this power of units. That leaves room to add up 2³² capacities.
const BITS: i32 = 88;
/// The capacity of a node, and the most of any channel. It is above every cap and every optimum.
const AMPLE: i128 = 4 << BITS;

/// An edge of the view in one direction: twice its position, plus 1 from its second end.
pub(super) type Way = usize;

/// The ways out of a set of nodes, of which some count as the cap and the rest with their capacity.
#[derive(Clone, Debug)]
pub(super) struct Border {
    /// How many count as the cap.
    pub(super) capped: i128,
    /// The channels of the others, and their total capacity.
    pub(super) paid: Vec<usize>,
    pub(super) cost: i128,
}

impl Border {
    /// No flow under this cap is larger.
    pub(super) fn at(&self, cap: i128) -> i128 {
        self.cost + self.capped * cap
    }
}

pub(super) struct PairNetwork<'a> {
    pub(super) reduction: &'a Reduction,
    pub(super) graph: &'a Graph<ViewEdgeId>,
    /// The pair's ends in the reduction, and in its view.
    terminals: [NodeId; 2],
    pub(super) ends: [NodeId; 2],
    pub(super) routes: i128,
    /// For each edge of the view and each direction, rounded down. A closed way has 0.
    pub(super) capacities: Vec<[i128; 2]>,
    /// Likewise. A way through a node has none.
    channels: Vec<[Option<usize>; 2]>,
    unit: f64,
    /// A power of two that one bundle can carry, or less if no more is wanted.
    pub(super) width: i128,
    /// A cut to start from.
    pub(super) narrow: Border,
}

impl<'a> PairNetwork<'a> {
    /// The network for a pair that wants at most `most`, unless it has no bundle that can carry anything.
    pub(super) fn new(
        reduction: &'a Reduction,
        pair: &Pair,
        routes: usize,
        most: f64,
    ) -> Option<Self> {
        let (view, own) = (&reduction.view, &reduction.capacities);
        let (graph, routes) = (view.graph(), pair.routes_or(routes));
        let terminals = pair.ends().map(|end| reduction.terminal(end));
        let ends = view.ends(terminals);
        let channel = |span, against| Some(reduction.channel(span, against).index());
        let channels = view.each_way(None, channel);

        let mut widths: Vec<f64> = own.iter().copied().map(power_of_two_below).collect();
        widths.sort_by(f64::total_cmp);
        widths.dedup();
        let (mut search, wanted) = (FlowSearch::new(graph), i64::try_from(routes).ok()?);
        let fitting = widths.partition_point(|&width| {
            let open = by_way(graph, &channels, 1, |at| i64::from(own[at] >= width));
            search.send(&open, [&ends[..1], &ends[1..]], wanted, &Control::new()) == Ok(wanted)
        });
        let width = widths[fitting.checked_sub(1)?];
        let narrow: Vec<usize> = (0..own.len()).filter(|&at| own[at] < 2.0 * width).collect();
        let total: f64 = narrow.iter().map(|&at| own[at]).sum();
        let unit = power_of_two_below(total.min(most)) * 2_f64.powi(-BITS);
        let units = |capacity: f64| i128::below(capacity / unit).min(AMPLE);
        Some(Self {
            reduction,
            graph,
            terminals,
            ends,
            routes: wanted.into(),
            capacities: by_way(graph, &channels, AMPLE, |at| units(own[at])),
            channels,
            unit,
            width: units(width.min(most)),
            narrow: Border {
                capped: i128::from(wanted) - 1,
                cost: narrow.iter().map(|&at| units(own[at])).sum(),
                paid: narrow,
            },
        })
    }

    /// The whole units in a number.
    pub(super) fn units(&self, value: f64) -> i128 {
        i128::below(value / self.unit)
    }

    /// The number that so many units make, rounded down.
    pub(super) fn value(&self, units: i128) -> f64 {
        units.to_f64() * self.unit
    }

    pub(super) fn capacity(&self, way: Way) -> i128 {
        self.capacities.as_flattened()[way]
    }

    /// The capacities, each changed by `change`.
    pub(super) fn changed(&self, change: impl Fn(i128) -> i128) -> Vec<[i128; 2]> {
        let capacities = self.capacities.iter();
        capacities.map(|both| both.map(&change)).collect()
    }

    /// Where a way starts and ends.
    pub(super) fn passage(&self, way: Way) -> [NodeId; 2] {
        let ends = self.graph.ends(ViewEdgeId::new(way / 2));
        [ends[way % 2], ends[1 - way % 2]]
    }

    /// The open ways that lead out of a set of nodes.
    pub(super) fn ways_out(&self, inside: &[bool]) -> Vec<Way> {
        let way_out = |edge: usize| {
            let id = ViewEdgeId::new(edge);
            match self.graph.ends(id).map(|end| inside[end.index()]) {
                [true, false] => Some(2 * edge),
                [false, true] if !self.graph.is_one_way(id) => Some(2 * edge + 1),
                _ => None,
            }
        };
        (0..self.graph.edge_count()).filter_map(way_out).collect()
    }

    /// The border with so many capped ways, and these paid ones.
    pub(super) fn border(&self, capped: usize, paid: &[Way]) -> Border {
        let channels = self.channels.as_flattened();
        Border {
            capped: capped as i128,
            paid: paid.iter().filter_map(|&way| channels[way]).collect(),
            cost: paid.iter().map(|&way| self.capacity(way)).sum(),
        }
    }

    /// The paths of the instance that paths of the view stand for.
    pub(super) fn expand(&self, paths: &[Vec<ViewEdgeId>]) -> Vec<Vec<EdgeId>> {
        let channels = self.reduction.channels(self.ends[0], paths);
        let mut paths = self.reduction.expand(self.terminals, &channels);
        paths.iter_mut().for_each(Vec::shrink_to_fit);
        paths
    }
}

/// A number for each way: 0 if it is closed, `through` for a node, and otherwise that `of` its channel.
fn by_way<T: Copy + Default>(
    graph: &Graph<ViewEdgeId>,
    channels: &[[Option<usize>; 2]],
    through: T,
    of: impl Fn(usize) -> T,
) -> Vec<[T; 2]> {
    let both = |(edge, channels): (usize, &[Option<usize>; 2])| {
        let [along, back] = channels.map(|channel| channel.map_or(through, &of));
        match graph.is_one_way(ViewEdgeId::new(edge)) {
            true => [along, T::default()],
            false => [along, back],
        }
    };
    channels.iter().enumerate().map(both).collect()
}
