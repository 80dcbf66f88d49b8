"""The answers beside those of networkx, on seeded random graphs of each class."""

import itertools
import random

import networkx as nx
import pytest

import pymultiroute as mr

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
each_graph = pytest.mark.parametrize(("kind", "seed"), list(itertools.product(KINDS, range(3))))


def random_graph(kind, seed):
    """Tuples as nodes, an isolated one, loops, and any parallel or opposite edges."""
    dice = random.Random(seed)
    graph = kind()
    nodes = list(itertools.product(range(3), "abc"))
    graph.add_nodes_from([*nodes, "alone"])
    for _ in range(50 if graph.is_directed() else 28):
        graph.add_edge(dice.choice(nodes), dice.choice(nodes), capacity=dice.randint(1, 9))
    return graph, dice.sample(list(itertools.combinations(nodes, 2)), 4)


def most_flow(graph, pair, capacity):
    simple = nx.DiGraph()
    simple.add_nodes_from(graph)
    for u, v, data in graph.to_directed().edges(data=True):
        has = simple.get_edge_data(u, v, {"capacity": 0})["capacity"]
        simple.add_edge(u, v, capacity=has + capacity(data))
    return nx.maximum_flow_value(simple, *pair)


def connectivity(graph, pair):
    if not graph.is_multigraph():
        return nx.edge_connectivity(graph, *pair)
    return most_flow(graph, pair, lambda _: 1)


@each_graph
def test_the_flow_on_one_route_is_the_maximum_flow(kind, seed):
    graph, pairs = random_graph(kind, seed)
    for pair in pairs:
        expected = most_flow(graph, pair, lambda data: data["capacity"])
        assert mr.flow(graph, [pair], routes=1).value == pytest.approx(expected, rel=1e-6)


@each_graph
def test_the_cut_of_one_route_is_the_minimum_cut(kind, seed):
    graph, pairs = random_graph(kind, seed)
    # Merged with its opposite, an arc would cost both capacities.
    arcs = "keep" if graph.is_directed() else None
    for pair in pairs:
        expected = most_flow(graph, pair, lambda data: data["capacity"])
        assert mr.cut(graph, [pair], routes=1, arcs=arcs).value == expected


@each_graph
def test_routes_are_counted_as_edge_connectivity(kind, seed):
    graph, pairs = random_graph(kind, seed)
    for pair in [*pairs, (pairs[0][0], "alone")]:
        assert mr.info(graph, [pair]).pairs_by_routes == [0] * connectivity(graph, pair) + [1]


@pytest.mark.parametrize("directed", [False, True])
def test_node_disjoint_routes_are_counted_as_node_connectivity(directed):
    graph = nx.gnp_random_graph(12, 0.3, seed=5, directed=directed)
    found = mr.routes(graph, all_pairs=True, disjoint="nodes", routes=11)
    counts = {bundle.pair: len(bundle.paths) for bundle in found.bundles}
    assert len(counts) == 12 * 11 // (1 if directed else 2)
    assert counts == {pair: nx.node_connectivity(graph, *pair) for pair in counts}


@each_graph
@pytest.mark.parametrize("routes", [2, 3])
def test_removing_the_cut_leaves_every_pair_short(kind, seed, routes):
    graph, pairs = random_graph(kind, seed)
    result = mr.cut(graph, pairs, routes=routes, effort=0.1)
    assert result.set_aside == [pair for pair in pairs if connectivity(graph, pair) < routes]
    before = graph.size("capacity")
    graph.remove_edges_from(result.cut)
    assert before - graph.size("capacity") == result.value >= result.bound
    assert all(connectivity(graph, pair) < routes for pair in pairs)


@each_graph
def test_the_worst_loss_separates_the_pairs_that_it_names(kind, seed):
    graph, pairs = random_graph(kind, seed)
    result = mr.worst(graph, pairs, links=2, effort=0.1)
    graph.remove_edges_from(result.cut)
    short = {pair for pair in pairs if connectivity(graph, pair) < 2}
    assert short == {*result.separated, *result.set_aside}


@each_graph
def test_routes_follow_the_graphs_own_edges(kind, seed):
    graph, pairs = random_graph(kind, seed)
    bundles = mr.routes(graph, pairs).bundles
    assert [bundle.pair for bundle in bundles] == pairs
    for bundle in bundles:
        assert len(bundle.paths) == min(2, connectivity(graph, bundle.pair))
        for nodes, edges in zip(bundle.paths, bundle.edges, strict=True):
            assert (nodes[0], nodes[-1]) == bundle.pair
            for step, edge in zip(itertools.pairwise(nodes), edges, strict=True):
                assert graph.has_edge(*edge)
                assert edge[:2] == step or (not graph.is_directed() and edge[:2] == step[::-1])


@each_graph
def test_an_upgrade_makes_the_demands_fit(kind, seed):
    graph, pairs = random_graph(kind, seed)
    demands = dict.fromkeys(pairs, 20)
    result = mr.upgrade(graph, demands, module=1)
    assert sum(amount for _, amount in result.added) == result.value > 0
    for edge, amount in result.added:
        graph.edges[edge]["capacity"] += amount
    assert mr.flow(graph, demands, concurrent=True).value >= 1 - 1e-6


def test_ranked_nodes_disconnect_what_networkx_says():
    graph = nx.barbell_graph(3, 1)
    result = mr.worst(graph, all_pairs=True, routes=1, failures=1, fail=["nodes"], rank=3)
    assert result.exhaustive
    assert result.failures == mr.Failures(edges=[], nodes=[3], risks=[], value=15)
    assert len(result.ranking) == len(graph)
    for failures in result.ranking:
        parts = nx.connected_components(nx.restricted_view(graph, failures.nodes, []))
        assert failures.value == 21 - sum(len(part) * (len(part) - 1) / 2 for part in parts)
