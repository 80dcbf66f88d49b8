//! An instance as the searches see it: a reduced network, and its pairs as commodities.

pub(crate) mod blocks;
pub(crate) mod column;
pub(crate) mod elements;
pub(crate) mod reduction;
pub(crate) mod risks;
pub(crate) mod spans;
pub(crate) mod usage;

use multiroute_graph::internal::ViewEdgeId;
use multiroute_graph::{Bundle, Instance, NodeId, Pair, PairId};

use self::column::Column;
use self::reduction::Reduction;
use self::risks::RiskGroups;
use self::spans::Capacities;
use self::usage::{Allowance, Usages};

/// A pair, turned where the network allows so that many share their second end.
#[derive(Clone, Copy, Debug)]
pub struct Commodity {
    /// The pair in the instance.
    pub pair: PairId,
    /// Its ends in the reduced network.
    pub ends: [NodeId; 2],
    /// Whether it was turned.
    pub reversed: bool,
    /// How many routes it needs.
    pub routes: usize,
}

/// What routes can use of an instance, and the pairs that want them.
#[derive(Debug)]
pub struct Network<'a> {
    /// The instance.
    pub instance: &'a Instance,
    /// Its reduced network.
    pub reduction: Reduction,
    /// The pairs that take part, sorted by their second end.
    pub commodities: Vec<Commodity>,
    /// The largest h of any pair.
    pub most_routes: usize,
    pub(crate) risks: Option<RiskGroups>,
    usages: Option<Usages>,
}

impl<'a> Network<'a> {
    /// The network of the pairs that take part. Routes are not counted here: the first pass of the
    /// oracle shows which pairs lack them.
    pub fn new(
        instance: &'a Instance,
        routes: usize,
        capacities: Capacities,
        takes_part: impl Fn(&Pair) -> bool,
    ) -> Self {
        let all = (0..instance.pairs().len()).map(PairId::new);
        let pairs: Vec<PairId> = all.filter(|&pair| takes_part(&instance[pair])).collect();
        let terminals: Vec<NodeId> = pairs.iter().flat_map(|&id| instance[id].ends()).collect();
        let reduction = Reduction::new(instance, capacities, &terminals);
        let needs = instance.pairs().iter().map(|pair| pair.routes_or(routes));
        Self {
            instance,
            commodities: commodities(instance, &reduction, routes, &pairs),
            most_routes: needs.max().unwrap_or(routes),
            risks: RiskGroups::new(instance, &reduction),
            usages: Usages::new(instance, &reduction),
            reduction,
        }
    }

    /// Whether some rule is beyond the view, so that a shortest bundle may need a search of cases.
    pub fn needs_cases(&self) -> bool {
        self.risks.is_some() || self.usages.is_some()
    }

    /// How many times over a search may add up the lengths of all channels. In a case, the routes may
    /// still share them, and one more is being sought.
    pub fn overlap(&self) -> usize {
        match self.needs_cases() {
            true => self.most_routes + 1,
            false => 1,
        }
    }

    /// The commodity's limits, if it has any.
    pub(crate) fn allowance(&self, commodity: usize) -> Option<Allowance<'_>> {
        let pair = &self.instance[self.commodities[commodity].pair];
        self.usages
            .as_ref()?
            .allowance(self.instance.limits_of(pair))
    }

    /// Whether a path of the view keeps its commodity's limits, exactly.
    pub(crate) fn keeps_limits(&self, commodity: usize, path: &[ViewEdgeId]) -> bool {
        let Some(allowance) = self.allowance(commodity) else {
            return true;
        };
        let (mut node, mut used) = (self.view_ends(commodity)[0], Default::default());
        for &edge in path {
            let ends = self.reduction.view.graph().ends(edge);
            let side = usize::from(ends[0] != node);
            (node, used) = (ends[1 - side], allowance.usage(edge, side) + used);
        }
        let exactly = || {
            let bundle = self.bundle(&self.column(commodity, &[path.to_vec()]), 0.0);
            self.instance
                .keeps_limits(&self.instance[bundle.pair], &bundle.paths[0])
        };
        used.is_within(allowance.most)
            && (self.usages.as_ref().is_some_and(|all| all.is_exact) || exactly())
    }

    /// Where a commodity's routes start and end in the view.
    pub fn view_ends(&self, commodity: usize) -> [NodeId; 2] {
        self.reduction.view.ends(self.commodities[commodity].ends)
    }

    /// The bundle of these paths of the view.
    pub fn column(&self, commodity: usize, paths: &[Vec<ViewEdgeId>]) -> Column {
        let [start, _] = self.view_ends(commodity);
        Column::new(
            commodity,
            paths.len(),
            self.reduction.channels(start, paths),
        )
    }

    /// A bundle of the instance, from the pair's source to its target.
    pub fn bundle(&self, column: &Column, amount: f64) -> Bundle {
        let commodity = &self.commodities[column.commodity];
        let mut paths = self.reduction.expand(commodity.ends, &column.channels);
        if commodity.reversed {
            paths.iter_mut().for_each(|path| path.reverse());
        }
        Bundle::new(commodity.pair, amount, paths)
    }
}

/// Turns each pair so that its busier terminal comes second, and sorts them by that terminal.
fn commodities(
    instance: &Instance,
    reduction: &Reduction,
    routes: usize,
    pairs: &[PairId],
) -> Vec<Commodity> {
    let ends = |pair: PairId| instance[pair].ends().map(|end| reduction.terminal(end));
    let mut busyness = vec![0_usize; reduction.graph.node_count()];
    for end in pairs.iter().flat_map(|&pair| ends(pair)) {
        busyness[end.index()] += 1;
    }
    let turned = pairs.iter().map(|&pair| {
        let [source, target] = ends(pair);
        // Of equals it is the source, by which lists of all pairs are sorted.
        let reversed = reduction.reversible && busyness[source.index()] >= busyness[target.index()];
        Commodity {
            pair,
            ends: if reversed {
                [target, source]
            } else {
                [source, target]
            },
            reversed,
            routes: instance[pair].routes_or(routes),
        }
    });
    let mut commodities: Vec<Commodity> = turned.collect();
    commodities.sort_unstable_by_key(|own| (own.ends[1], own.ends[0], own.pair));
    commodities
}
