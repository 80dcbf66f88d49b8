//! What the answers to a planner's questions mean. Each function takes an answer that fits its instance.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use multiroute_graph::{
    Answer, Bundle, Direction, Edge, EdgeId, Element, ExactSum, Instance, Limits, NodeId, PairId,
    Problem, Program, Status, WeakPoints,
};

/// With risk groups, the checker has tried every set of fewer elements than this.
const FIRST_UNTRIED: usize = 3;

/// Elements whose failure together disconnects some pairs.
pub(crate) struct WeakPoint<'a> {
    pub(crate) elements: &'a [Element],
    /// The pairs that list it.
    pub(crate) pairs: Vec<PairId>,
    pub(crate) demand: f64,
}

/// The single elements and then the larger sets, each with most demand first.
pub(crate) fn weak_points<'a>(instance: &Instance, answer: &'a Answer) -> Vec<WeakPoint<'a>> {
    let mut behind: BTreeMap<&[Element], Vec<PairId>> = BTreeMap::new();
    for points in answer.weak_points.iter().flatten() {
        for set in points.failures.iter().filter(|set| !set.is_empty()) {
            behind.entry(set).or_default().push(points.pair);
        }
    }
    let point = |(elements, pairs): (_, Vec<PairId>)| WeakPoint {
        elements,
        demand: total_demand(instance, pairs.iter().copied()),
        pairs,
    };
    let mut points: Vec<WeakPoint> = behind.into_iter().map(point).collect();
    points.sort_by(|a, b| {
        let is_set = |point: &WeakPoint| point.elements.len() > 1;
        let order = is_set(a).cmp(&is_set(b));
        (order.then(b.demand.total_cmp(&a.demand))).then(b.pairs.len().cmp(&a.pairs.len()))
    });
    points
}

/// The links and the nodes that these elements stand for.
pub(crate) fn members(instance: &Instance, elements: &[Element]) -> (Vec<EdgeId>, Vec<NodeId>) {
    let (mut links, mut nodes) = (Vec::new(), Vec::new());
    for &element in elements {
        match element {
            Element::Edge(link) => links.push(link),
            Element::Node(node) => nodes.push(node),
            Element::Risk(risk) => {
                links.extend(&instance.risks()[risk.index()].edges);
                nodes.extend(&instance.risks()[risk.index()].nodes);
            }
            _ => {}
        }
    }
    (links, nodes)
}

/// For each pair of an answer to `routes`, the least and the most that the size of its smallest
/// disconnecting set can be, as far as the witnesses prove it. Limits on a route play no part.
fn disconnecting_sizes(instance: &Instance, answer: &Answer) -> Vec<[usize; 2]> {
    let mut sizes = vec![[0, usize::MAX]; instance.pairs().len()];
    for bundle in &answer.bundles {
        sizes[bundle.pair.index()][0] = bundle.paths.len();
    }
    for over in &answer.over_limit {
        sizes[over.pair.index()][0] = over.paths.len();
    }
    for points in answer.weak_points.iter().flatten() {
        let needs = instance.pairs()[points.pair.index()].routes_or(answer.routes);
        let listed = points.failures.first().map(Vec::len);
        let [least, most] = &mut sizes[points.pair.index()];
        *least = listed.unwrap_or(needs).min(FIRST_UNTRIED).max(*least);
        *most = listed.unwrap_or(usize::MAX);
    }
    sizes
}

/// The same for the smallest set that leaves a pair no route within its limits. Only its routes show that a
/// pair with limits survives anything.
pub(crate) fn breaking_sizes(instance: &Instance, answer: &Answer) -> Vec<[usize; 2]> {
    let mut sizes = disconnecting_sizes(instance, answer);
    let is_limited = |bundle: &&Bundle| instance.limits_of(&instance[bundle.pair]).is_some();
    for bundle in answer.bundles.iter().filter(is_limited) {
        let [least, most] = &mut sizes[bundle.pair.index()];
        *least = bundle.paths.len();
        if bundle.paths.is_empty() {
            *most = 0;
        }
    }
    sizes
}

/// The pairs that are set aside and would have all their routes without their limits, ascending.
pub(crate) fn lost_to_limits(instance: &Instance, answer: &Answer) -> Vec<PairId> {
    let needs = |pair: PairId| Some(instance.pairs().get(pair.index())?.routes_or(answer.routes));
    let lost = answer
        .over_limit
        .iter()
        .filter(|over| needs(over.pair) == Some(over.paths.len()));
    lost.map(|over| over.pair).collect()
}

pub(crate) fn has_limits(instance: &Instance) -> bool {
    let mut own = instance.pairs().iter().map(|pair| pair.limits);
    instance.limits().is_some() || own.any(Limits::is_some)
}

/// The set-aside pairs that fewer failures might disconnect than are listed, or than h if none are.
pub(crate) fn unproven_sets<'a>(
    instance: &'a Instance,
    answer: &'a Answer,
) -> impl Iterator<Item = &'a WeakPoints> {
    let sizes = LazyCell::new(|| disconnecting_sizes(instance, answer));
    answer.weak_points.iter().flatten().filter(move |points| {
        let needs = || instance[points.pair].routes_or(answer.routes);
        let size = points.failures.first().map_or_else(needs, Vec::len);
        size > FIRST_UNTRIED && sizes[points.pair.index()][0] < size
    })
}

/// The kinds of pair that a single weak point may disconnect without being listed for them, each as the
/// end of "the pairs that".
pub(crate) fn uncounted(
    instance: &Instance,
    answer: &Answer,
    points: &[WeakPoint],
) -> Vec<&'static str> {
    let needs_one = |pair: PairId| instance.pairs()[pair.index()].routes_or(answer.routes) == 1;
    let singles = points.iter().filter(|point| point.elements.len() == 1);
    let failed = singles.flat_map(|point| members(instance, point.elements).1);
    let mut without_points = active(instance, answer).chain(lost_to_limits(instance, answer));
    let kinds = [
        (without_points.any(needs_one), "need only 1 route"),
        (ending_at(instance, failed) > 0, "end at a failed node"),
        (!answer.undecided.is_empty(), "are undecided"),
    ];
    kinds
        .into_iter()
        .filter_map(|(holds, kind)| holds.then_some(kind))
        .collect()
}

/// How many risk groups list an end of some pair, and how many pairs have an end in one.
pub(crate) fn groups_at_ends(instance: &Instance) -> [usize; 2] {
    let ends = instance.pairs().iter().flat_map(|pair| pair.ends());
    let is_end = flags(instance.nodes().len(), ends.map(NodeId::index));
    let groups = instance.risks().iter().map(|risk| &risk.nodes);
    let at_ends = groups
        .clone()
        .filter(|nodes| nodes.iter().any(|node| is_end[node.index()]));
    [
        at_ends.count(),
        ending_at(instance, groups.flatten().copied()),
    ]
}

/// How many pairs have an end among these nodes.
fn ending_at(instance: &Instance, nodes: impl Iterator<Item = NodeId>) -> usize {
    let is_listed = flags(instance.nodes().len(), nodes.map(NodeId::index));
    let pairs = instance.pairs().iter();
    pairs
        .filter(|pair| pair.ends().iter().any(|end| is_listed[end.index()]))
        .count()
}

/// How many bundles have a route that runs where there is no capacity in its direction.
pub(crate) fn lacking_capacity(instance: &Instance, answer: &Answer) -> usize {
    let is_empty = |edge: &Edge| match edge.direction {
        Direction::Duplex(both) => both.map(|capacity| capacity == 0.0),
        _ => [edge.capacity == 0.0; 2],
    };
    let is_empty: Vec<[bool; 2]> = instance.edges().iter().map(is_empty).collect();
    let lacks = |bundle: &&Bundle| {
        let paths = bundle.paths.iter();
        let mut steps = paths.flat_map(|path| instance.steps(instance[bundle.pair].source, path));
        steps.any(|(link, against)| is_empty[link.index()][usize::from(against)])
    };
    match is_empty.as_flattened().contains(&true) {
        true => answer.bundles.iter().filter(lacks).count(),
        false => 0,
    }
}

/// How many pairs survive any `failures(pair)` failures, how many do not, and of how many that is not known.
pub(crate) fn survivors(sizes: &[[usize; 2]], failures: impl Fn(usize) -> usize) -> [usize; 3] {
    let mut tally = [0; 3];
    for (pair, &[least, most]) in sizes.iter().enumerate() {
        tally[match failures(pair) {
            failures if failures < least => 0,
            failures if failures >= most => 1,
            _ => 2,
        }] += 1;
    }
    tally
}

/// Whether a pair's traffic counts once for each of its routes, and not once in all.
pub(crate) fn sums_routes(answer: &Answer) -> bool {
    answer.problem == Problem::Flow || answer.program == Some(Program::Flow)
}

/// What each pair gets, counted as the problem counts it.
pub(crate) fn carried(instance: &Instance, answer: &Answer) -> Vec<f64> {
    let mut amounts = vec![0.0; instance.pairs().len()];
    for bundle in &answer.bundles {
        let copies = match sums_routes(answer) {
            true => bundle.paths.len(),
            false => 1,
        };
        amounts[bundle.pair.index()] += bundle.amount * copies as f64;
    }
    amounts
}

/// What each active pair of a capped flow lacks. Up to a millionth of its demand is the solver's
/// rounding, and counts as nothing.
pub(crate) fn shortfalls(instance: &Instance, answer: &Answer) -> Vec<f64> {
    let (carried, mut short) = (carried(instance, answer), vec![0.0; instance.pairs().len()]);
    for pair in active(instance, answer).map(PairId::index) {
        let demand = instance.pairs()[pair].demand;
        if demand - carried[pair] > Status::OPTIMAL_GAP * demand {
            short[pair] = demand - carried[pair];
        }
    }
    short
}

/// The pairs that are neither set aside nor undecided.
pub(crate) fn active(instance: &Instance, answer: &Answer) -> impl Iterator<Item = PairId> {
    let left_out = answer.set_aside.iter().chain(&answer.undecided);
    let left_out = flags(instance.pairs().len(), left_out.map(|pair| pair.index()));
    (0..left_out.len())
        .filter(move |&pair| !left_out[pair])
        .map(PairId::new)
}

pub(crate) fn total_demand(instance: &Instance, pairs: impl Iterator<Item = PairId>) -> f64 {
    let demands = pairs.map(|pair| instance.pairs()[pair.index()].demand);
    demands.collect::<ExactSum>().round_down()
}

/// The metric of these paths of a pair, with each link's in the direction used.
pub(crate) fn metric(instance: &Instance, pair: PairId, paths: &[impl AsRef<[EdgeId]>]) -> f64 {
    let steps = paths
        .iter()
        .flat_map(|path| instance.steps(instance[pair].source, path.as_ref()));
    steps.fold(0.0, |sum, (link, against)| {
        sum + instance[link].metrics()[usize::from(against)]
    })
}

/// For each pair of an answer to `routes`, the metric of all its routes.
pub(crate) fn metrics(instance: &Instance, answer: &Answer) -> Vec<f64> {
    let mut metrics = vec![0.0; instance.pairs().len()];
    for bundle in &answer.bundles {
        metrics[bundle.pair.index()] = metric(instance, bundle.pair, &bundle.paths);
    }
    metrics
}

/// The nodes that a path of this pair visits, from its source on.
pub(crate) fn stops(instance: &Instance, pair: PairId, path: &[EdgeId]) -> Vec<NodeId> {
    let mut nodes = vec![instance.pairs()[pair.index()].source];
    for (place, link) in path.iter().enumerate() {
        let edge = &instance.edges()[link.index()];
        let is_along = edge.source == nodes[place];
        nodes.push(if is_along { edge.target } else { edge.source });
    }
    nodes
}

/// `size` flags, of which those at `raised` are set.
pub(crate) fn flags(size: usize, raised: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut flags = vec![false; size];
    raised.into_iter().for_each(|place| flags[place] = true);
    flags
}
