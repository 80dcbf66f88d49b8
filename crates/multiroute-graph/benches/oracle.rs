//! The oracle and the route counter on square grids of about 1,700 and 20,000 edges.

use divan::Bencher;
use multiroute_graph::{Graph, NodeId, Oracle, RouteCounter};
use multiroute_testkit::random;
use rand::Rng;

const SIDES: [usize; 2] = [30, 100];
const ROUTES: usize = 3;

fn main() {
    divan::main();
}

/// A grid, and two nodes that lie half its diagonal apart.
fn grid(side: usize) -> (Graph, [NodeId; 2]) {
    let nodes = side * side;
    let across = (0..nodes)
        .filter(|node| (node + 1) % side != 0)
        .map(|node| [node, node + 1]);
    let down = (side..nodes).map(|node| [node - side, node]);
    let graph = Graph::new(nodes, across.chain(down).map(|ends| ends.map(NodeId::new)));
    (
        graph,
        [side / 4, 3 * side / 4].map(|step| NodeId::new(step * (side + 1))),
    )
}

fn even_lengths(graph: &Graph) -> Vec<i64> {
    let mut rng = random::rng(0);
    (0..graph.edge_count())
        .map(|_| rng.random_range(1..1000))
        .collect()
}

/// Times one bundle from each source to the target, on one tree.
fn bundles(bencher: Bencher, graph: &Graph, lengths: &[i64], sources: &[NodeId], target: NodeId) {
    let mut oracle = Oracle::new(graph);
    bencher.counter(sources.len()).bench_local(|| {
        let mut tree = oracle.towards(target, lengths);
        for &source in sources {
            let mut search = tree.search(source);
            while search.count() < ROUTES && search.add_path().is_some() {}
            divan::black_box(search.paths());
        }
    });
}

#[divan::bench(args = SIDES)]
fn one_pair_even_lengths(bencher: Bencher, side: usize) {
    let (graph, [source, target]) = grid(side);
    bundles(bencher, &graph, &even_lengths(&graph), &[source], target);
}

/// Near an optimum, nearly all of a bundle's length is on the edges at its terminals.
#[divan::bench(args = SIDES)]
fn one_pair_ringed_terminals(bencher: Bencher, side: usize) {
    let (graph, ends) = grid(side);
    let mut lengths = even_lengths(&graph);
    for (edge, _) in ends.into_iter().flat_map(|end| graph.neighbours(end)) {
        lengths[edge.index()] *= 10_000;
    }
    bundles(bencher, &graph, &lengths, &ends[..1], ends[1]);
}

#[divan::bench(args = SIDES)]
fn fifty_pairs_on_one_tree(bencher: Bencher, side: usize) {
    let (graph, [_, target]) = grid(side);
    let sources: Vec<NodeId> = (0..50)
        .map(|step| NodeId::new(step * side * side / 50))
        .collect();
    bundles(bencher, &graph, &even_lengths(&graph), &sources, target);
}

#[divan::bench(args = SIDES)]
fn count_routes(bencher: Bencher, side: usize) {
    let (graph, ends) = grid(side);
    let mut counter = RouteCounter::new(&graph);
    bencher.bench_local(|| counter.count(ends, ROUTES, |_| true));
}
