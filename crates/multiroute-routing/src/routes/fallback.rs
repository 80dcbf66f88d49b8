//! Routes that are as disjoint as possible, for the pairs that lack disjoint ones.
//!
//! **Problem.** Find h routes with the fewest repeated uses of what they should not share, and among those
//! the least metric.
//!
//! **Method.** Every edge of the view gets copies that are dearer than any routes are long, and the oracle
//! finds h disjoint paths there. That ignores risk groups and limits. Under those, each route is then laid
//! again in turn, at a price for what the others touch, for as long as that helps.
//!
//! **Guarantee.** Without groups and limits the routes are the best, and come with a bound. With them they
//! keep the limits, and nothing more is claimed.
//!
//! **Complexity.** One search of the oracle in a graph h times the size, and a few paths for each route.

use multiroute_graph::internal::{Lengths, Shared, each_pair};
use multiroute_graph::{
    Answer, Control, Disjoint, EdgeId, Element, Fallback, Instance, Pair, PairId,
};
use rayon::prelude::*;

use crate::grid::Grid;
use crate::network::Network;
use crate::network::elements::{Elements, binds};
use crate::network::spans::Capacities;
use crate::search::pass::Pass;

/// The copies are not made if h times the links and nodes are more than this, which would take gigabytes.
/// The checker has the same limit.
const LARGEST: usize = 1 << 23;

type Paths = Vec<Vec<EdgeId>>;

/// The fallbacks of an answer's set-aside pairs that have a route, and those of them that `control` stopped it
/// short of. Both ascend.
pub(super) fn fallbacks(
    instance: &Instance,
    answer: &Answer,
    control: &Control,
) -> (Vec<Fallback>, Vec<PairId>) {
    let is_aside = |pair: &PairId| answer.set_aside.binary_search(pair).is_ok();
    let bundles = answer
        .bundles
        .iter()
        .filter(|own| is_aside(&own.pair) && !own.paths.is_empty());
    let (pairs, known): (Vec<PairId>, Vec<&Paths>) =
        bundles.map(|own| (own.pair, &own.paths)).unzip();
    let own = instance
        .with_pairs(&pairs)
        .expect("the pairs are the instance's own");
    let (elements, by_copies) = (Elements::new(&own), by_copies(&own, answer.routes, control));
    let network = Network::new(&own, answer.routes, Capacities::ForSale, |_| true);
    // A link may be twice as dear as all links together: for itself, its ends and each group, up to three times.
    let dearest = 6 * (own.risks().len() + 2);
    let metrics = &network.reduction.metrics;
    let grid = Grid::<i128>::new(metrics, dearest.saturating_mul(metrics.len() + 1));
    let find = |commodity: usize| {
        let at = network.commodities[commodity].pair.index();
        let (pair, best) = (&own.pairs()[at], by_copies[at].clone());
        let is_exact = own.risks().is_empty() && !own.limits_of(pair).is_some();
        let (paths, bound) = match best {
            Some((paths, bound)) if is_exact => (paths, Some(bound)),
            _ => {
                let relaying = Relaying {
                    network: &network,
                    elements: &elements,
                    metrics: &grid.lengths,
                    commodity,
                    control,
                };
                let starts = best
                    .map(|(paths, _)| paths)
                    .into_iter()
                    .chain([known[at].clone()]);
                let found = starts.filter_map(|start| relaying.improve(start));
                (found.min_by_key(|paths| relaying.score(paths))?, None)
            }
        };
        let (shared, repeated_uses) = shared(&elements, pair, &paths);
        let mut fallback = Fallback::new(pairs[at], paths, shared, repeated_uses);
        fallback.bound = bound;
        Some(fallback)
    };
    let mut found: Vec<Fallback> = (0..pairs.len()).into_par_iter().filter_map(find).collect();
    found.sort_by_key(|fallback| fallback.pair);
    let is_open = |pair: &PairId| found.binary_search_by_key(pair, |own| own.pair).is_err();
    let open = pairs.iter().copied().filter(is_open).collect();
    (found, open)
}

/// For each pair, its best routes where groups and limits play no part, with a bound on their metric.
fn by_copies(instance: &Instance, routes: usize, control: &Control) -> Vec<Option<(Paths, f64)>> {
    let (pairs, mut best) = (instance.pairs(), vec![None; instance.pairs().len()]);
    let most = pairs
        .iter()
        .map(|pair| pair.routes_or(routes))
        .max()
        .unwrap_or(1);
    if most * (instance.edges().len() + instance.nodes().len()) > LARGEST {
        return best;
    }
    let view = instance.view_splitting(0);
    let edges = view.graph().edge_count();
    let metrics = view.each_way(0.0, |link, against| {
        instance[link].metrics()[usize::from(against)]
    });
    let grid = Grid::<i128>::new(metrics.as_flattened(), 2 * most * most * (edges + 1));
    let penalty = most as i128 * grid.lengths.iter().sum::<i128>() + 1;
    let own = grid.lengths.chunks(2).map(|both| [both[0], both[1]]);
    let copies = own
        .clone()
        .map(|both| both.map(|metric| metric + penalty))
        .cycle();
    let lengths: Vec<[i128; 2]> = own.chain(copies).take(most * edges).collect();

    let mut order: Vec<usize> = (0..pairs.len()).collect();
    order.sort_by_key(|&at| pairs[at].target);
    let (graph, ends) = (view.graph().repeated(most), |&at: &usize| {
        view.ends(pairs[at].ends())
    });
    let found = each_pair(
        &graph,
        Lengths::each_way(&lengths),
        &order,
        ends,
        Shared::FirstPaths,
        control,
        |place, search| {
            while search.count() < pairs[order[place]].routes_or(routes) {
                search.add_path()?;
            }
            let link = |copy: EdgeId| view.link(EdgeId::new(copy.index() % edges));
            let paths = search
                .paths()
                .into_iter()
                .map(|path| path.into_iter().filter_map(link).collect());
            Some((
                order[place],
                (paths.collect(), grid.value(search.cost() % penalty)),
            ))
        },
    );
    for (at, routes) in found.found {
        best[at] = Some(routes);
    }
    best
}

/// What a route touches that the other routes of its pair should not.
fn touched(elements: &Elements, pair: &Pair, path: &[EdgeId]) -> Vec<Element> {
    let instance = elements.instance;
    let mut touched: Vec<Element> = path.iter().copied().map(Element::Edge).collect();
    if instance.disjoint() == Disjoint::Nodes {
        let tails = instance
            .steps(pair.source, path)
            .map(|(link, against)| instance[link].ends()[usize::from(against)]);
        touched.extend(tails.skip(1).map(Element::Node));
    }
    let risks = elements.risks(path).into_iter();
    touched.extend(
        risks
            .filter(|&risk| binds(instance, risk, pair.ends()))
            .map(Element::Risk),
    );
    touched
}

/// What two or more routes touch, ascending, and the number of repeated uses.
fn shared(elements: &Elements, pair: &Pair, paths: &Paths) -> (Vec<Element>, usize) {
    let mut all: Vec<Element> = paths
        .iter()
        .flat_map(|path| touched(elements, pair, path))
        .collect();
    all.sort_unstable();
    let repeated = || all.chunk_by(|a, b| a == b).filter(|uses| uses.len() > 1);
    (
        repeated().map(|uses| uses[0]).collect(),
        repeated().map(|uses| uses.len() - 1).sum(),
    )
}

/// The local search for one pair.
struct Relaying<'a> {
    /// Each of its channels is one link.
    network: &'a Network<'a>,
    elements: &'a Elements<'a>,
    /// By channel.
    metrics: &'a [i128],
    commodity: usize,
    control: &'a Control,
}

impl Relaying<'_> {
    fn pair(&self) -> &Pair {
        &self.network.instance[self.network.commodities[self.commodity].pair]
    }

    /// The repeated uses, and then the metric. Floats of one sign are in the order of their bits.
    fn score(&self, paths: &Paths) -> (usize, u64) {
        let (instance, pair) = (self.network.instance, self.pair());
        let metrics = paths
            .iter()
            .map(|path| instance.path_metric(pair.source, path).round_up());
        (
            shared(self.elements, pair, paths).1,
            metrics.sum::<f64>().to_bits(),
        )
    }

    /// Completes those of the paths that keep the limits to h routes, and lays them again while that helps.
    fn improve(&self, mut paths: Paths) -> Option<Paths> {
        paths.retain(|path| self.network.instance.keeps_limits(self.pair(), path));
        while paths.len() < self.network.commodities[self.commodity].routes {
            paths.push(self.beside(&paths)?);
        }
        let (mut score, mut idle) = (self.score(&paths), 0);
        while idle < paths.len() {
            paths.rotate_left(1);
            let mut changed = paths[1..].to_vec();
            let Some(route) = self.beside(&changed) else {
                break;
            };
            changed.insert(0, route);
            idle += 1;
            if self.score(&changed) < score {
                (score, paths, idle) = (self.score(&changed), changed, 0);
            }
        }
        Some(paths)
    }

    /// The route within the limits that touches least of what these do. A group counts for each of its links.
    fn beside(&self, others: &[Vec<EdgeId>]) -> Option<Vec<EdgeId>> {
        self.control.stop().is_none().then_some(())?;
        let mut taken: Vec<Element> = others
            .iter()
            .flat_map(|path| touched(self.elements, self.pair(), path))
            .collect();
        taken.sort_unstable();
        taken.dedup();
        // In halves, since a route uses two links at a node.
        let mut halves = vec![0; self.network.instance.edges().len()];
        for element in taken {
            for link in self.elements.links(element) {
                halves[link.index()] += if let Element::Node(_) = element { 1 } else { 2 };
            }
        }
        let penalty = self.metrics.iter().sum::<i128>() + 1;
        let channels = self.network.reduction.narrowest.iter().zip(self.metrics);
        let lengths: Vec<i128> = channels
            .map(|(step, metric)| metric + penalty * halves[step.edge.index()])
            .collect();
        let column =
            Pass::new(self.network, &lengths, 0.0, self.control).shortest_route(self.commodity)?;
        self.network.bundle(&column, 0.0).paths.pop()
    }
}
