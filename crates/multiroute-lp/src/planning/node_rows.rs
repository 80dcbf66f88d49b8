//! What is for sale, and the [rows at nodes](NodeRow) that every purchase satisfies.
//!
//! **Guarantee.** What a row asks for is rounded down. What a purchase counts towards it is off by a few last
//! places at most, which its users must allow for.
//!
//! **Complexity.** Finding violated rows takes, at each terminal, the sizes on offer times the links left out
//! times what is bought there.

use std::collections::BTreeMap;
use std::ops::Range;

use multiroute_graph::{Direction, Edge, EdgeId, ExactSum, Instance, NodeId, NodeRow, Side};

use crate::engine::task::Task;

/// At one node, rows are sought for so many sizes and without each of so many links, and so many are added in a
/// round. A judgement, which only binds at hubs and with long price lists.
const MOST_SIZES: usize = 40;
const MOST_LEFT_OUT: usize = 8;
const MOST_NEW: usize = 3;
/// A row is violated if this part of what it asks for is lacking: well above the tolerances of HiGHS.
const VIOLATION: f64 = 1e-6;

/// Something that an edge can buy.
#[derive(Clone, Copy, Debug)]
pub(super) struct Good {
    pub(super) edge: EdgeId,
    /// Whether it adds capacity along the edge, and on the way back of a duplex edge.
    pub(super) ways: [bool; 2],
    /// 1 if it is not `whole`.
    pub(super) size: f64,
    pub(super) price: f64,
    pub(super) whole: bool,
}

/// What is for sale, edge after edge.
pub(super) struct Goods {
    pub(super) all: Vec<Good>,
    starts: Vec<usize>,
}

impl Goods {
    pub(super) fn new(instance: &Instance, module: Option<f64>) -> Self {
        let (mut all, mut starts) = (Vec::new(), vec![0]);
        for (edge, listed) in (0..).map(EdgeId::new).zip(instance.edges()) {
            let is_duplex = matches!(listed.direction, Direction::Duplex(_));
            match &listed.offer().modules {
                Some(modules) => all.extend(modules.iter().map(|own| Good {
                    edge,
                    ways: [true, is_duplex],
                    size: own.size,
                    price: own.price,
                    whole: true,
                })),
                None => all.extend((0..=usize::from(is_duplex)).map(|way| Good {
                    edge,
                    ways: [way == 0, way == 1],
                    // Multiples of this module are rounded, so the checker counts each as a last place more.
                    size: module.map_or(1.0, f64::next_up),
                    price: module.unwrap_or(1.0) * listed.unit_prices()[way],
                    whole: module.is_some(),
                })),
            }
            starts.push(all.len());
        }
        Self { all, starts }
    }

    /// The positions of an edge's goods.
    pub(super) fn of(&self, edge: EdgeId) -> Range<usize> {
        self.starts[edge.index()]..self.starts[edge.index() + 1]
    }
}

/// A row with its numbers.
pub(super) struct Row {
    pub(super) name: NodeRow,
    pub(super) asked: f64,
    /// What one of a good counts, by the good's position.
    pub(super) goods: Vec<(usize, f64)>,
    /// The edges that count 1 if they are built.
    pub(super) built: Vec<EdgeId>,
}

/// One side of a terminal.
pub(super) struct Star {
    name: NodeRow,
    /// Its edges, each with the ways that can carry its demands, and their capacity.
    edges: Vec<(EdgeId, [bool; 2], ExactSum)>,
    /// Σ h·demand and Σ (h − 1)·demand, each less all those capacities.
    lacking: [ExactSum; 2],
    most_routes: usize,
}

/// The stars of all terminals. Where links have directions, there is one for each side.
pub(super) fn stars(task: &Task) -> Vec<Star> {
    let instance = task.network.instance;
    let sides = [Side::Both, Side::Leaving, Side::Arriving];
    let sides = &sides[..if instance.is_directed() { 3 } else { 1 }];
    let has = |side: Side, end: usize| side == Side::Both || (side == Side::Leaving) == (end == 0);
    let mut stars: BTreeMap<(NodeId, usize), Star> = BTreeMap::new();
    for (commodity, &demand) in task.network.commodities.iter().zip(&task.demands) {
        for (end, node) in instance[commodity.pair].ends().into_iter().enumerate() {
            for (at, &side) in sides.iter().enumerate().filter(|own| has(*own.1, end)) {
                let star = stars.entry((node, at)).or_insert_with(|| Star {
                    name: NodeRow::new(node, side),
                    edges: Vec::new(),
                    lacking: Default::default(),
                    most_routes: 0,
                });
                star.lacking[0].add_product(commodity.routes as f64, demand);
                star.lacking[1].add_product((commodity.routes - 1) as f64, demand);
                star.most_routes = star.most_routes.max(commodity.routes);
            }
        }
    }
    let edges = (0..).map(EdgeId::new).zip(instance.edges());
    for (id, edge) in edges.filter(|(_, edge)| edge.source != edge.target) {
        for (end, node) in edge.ends().into_iter().enumerate() {
            for (_, star) in stars.range_mut((node, 0)..(node, sides.len())) {
                star.add(id, edge, [end, 1 - end].map(|end| has(star.name.side, end)));
            }
        }
    }
    stars.into_values().collect()
}

impl Star {
    /// Adds an edge, of which these ways are on the star's side if it has directions.
    fn add(&mut self, id: EdgeId, edge: &Edge, ways: [bool; 2]) {
        let (ways, capacities) = match edge.direction {
            Direction::Duplex(each) => (ways, each),
            Direction::OneWay => ([ways[0], false], [edge.capacity, 0.0]),
            _ => ([true, false], [edge.capacity, 0.0]),
        };
        let own = (0..2).filter(|&way| ways[way]).map(|way| capacities[way]);
        for capacity in own.clone() {
            self.lacking.iter_mut().for_each(|sum| sum.add(-capacity));
        }
        if ways != [false; 2] {
            self.edges.push((id, ways, own.collect()));
        }
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = EdgeId> {
        self.edges.iter().map(|own| own.0)
    }

    /// The row that asks for as many links as routes, if some must be built for that.
    pub(super) fn links_row(&self, instance: &Instance) -> Option<Row> {
        let (built, there): (Vec<_>, Vec<_>) =
            (self.edges()).partition(|&edge| instance[edge].capacity == 0.0);
        (there.len() < self.most_routes).then(|| Row {
            name: self.name,
            asked: (self.most_routes - there.len()) as f64,
            goods: Vec::new(),
            built,
        })
    }

    /// The rows about capacity that these amounts of the goods violate most.
    pub(super) fn violated(&self, goods: &Goods, amounts: &[f64]) -> Vec<Row> {
        let bought = |edge: EdgeId| -> f64 {
            (goods.of(edge).map(|at| amounts[at] * goods.all[at].size)).sum()
        };
        let mut largest: Vec<_> = self.edges.iter().collect();
        let size = |own: &(EdgeId, _, ExactSum)| bought(own.0) + own.2.round_up();
        largest.sort_by_cached_key(|own| std::cmp::Reverse(size(own).to_bits()));
        largest.truncate(if self.most_routes > 1 {
            MOST_LEFT_OUT
        } else {
            0
        });
        let all = self.edges().flat_map(|edge| &goods.all[goods.of(edge)]);
        let mut sizes: Vec<f64> = all.filter(|own| own.whole).map(|own| own.size).collect();
        sizes.sort_by(f64::total_cmp);
        sizes.dedup();
        let mut found = Vec::new();
        for without in [None].into_iter().chain(largest.into_iter().map(Some)) {
            let mut lacking = self.lacking[usize::from(without.is_some())].clone();
            without.inspect(|own| lacking.add_sum(&own.2));
            if lacking.round_up() <= 0.0 {
                continue;
            }
            for &divisor in sizes
                .iter()
                .step_by(sizes.len().div_ceil(MOST_SIZES).max(1))
            {
                let mut name = self.name;
                (name.divisor, name.without) = (Some(divisor), without.map(|own| own.0));
                let Some(row) =
                    self.rounded(name, divisor, &lacking, goods, |at| amounts[at] > 0.0)
                else {
                    continue;
                };
                let counted: f64 = row.goods.iter().map(|&(at, each)| amounts[at] * each).sum();
                if counted < (1.0 - VIOLATION) * row.asked {
                    found.push((counted / row.asked, name, divisor, lacking.clone()));
                }
            }
        }
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        let whole =
            |(_, name, divisor, lacking)| self.rounded(name, divisor, &lacking, goods, |_| true);
        found.into_iter().take(MOST_NEW).filter_map(whole).collect()
    }

    /// The mixed-integer rounding of "the purchases make up what is `lacking`", for the goods that are `wanted`.
    /// Nothing where it would gain less than float error.
    fn rounded(
        &self,
        name: NodeRow,
        divisor: f64,
        lacking: &ExactSum,
        goods: &Goods,
        wanted: impl Fn(usize) -> bool,
    ) -> Option<Row> {
        let times = lacking.divide_up(&divisor.into()).ceil();
        (times < 1.0 / VIOLATION).then_some(())?;
        let mut rest = lacking.clone();
        rest.add_product(1.0 - times, divisor);
        let (asked, rest) = (rest.times(times).round_down(), rest.round_up());
        let counts = |good: &Good| match good.whole {
            true => {
                let part = good.size % divisor;
                let whole = ((good.size - part) / divisor).round();
                (rest * whole + part.min(rest)).min(rest * times)
            }
            false => 1.0,
        };
        let mut counted = Vec::new();
        for (edge, ways, _) in self.edges.iter().filter(|own| Some(own.0) != name.without) {
            for at in goods.of(*edge).filter(|&at| wanted(at)) {
                let shared = (0..2).filter(|&way| ways[way] && goods.all[at].ways[way]);
                counted.push((at, shared.count() as f64 * counts(&goods.all[at])));
            }
        }
        counted.retain(|own| own.1 > 0.0);
        // A unit would count for so much of a crumb that HiGHS refuses the row.
        let is_crumb =
            asked < VIOLATION * divisor && counted.iter().any(|own| !goods.all[own.0].whole);
        (asked > 0.0 && !is_crumb).then_some(Row {
            name,
            asked,
            goods: counted,
            built: Vec::new(),
        })
    }
}
