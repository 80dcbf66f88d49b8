"""Graphs and lists as networks, and the many things that can be a node."""

import json
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pymultiroute as mr

AWKWARD = [
    *(1, "1", "1 (str)", 2.5, "2.5", 2**70, -3, "-3", "--routes", "--", "-"),
    *("", " ", '""', " a", "a", "a\n", "a\\n", "\0", "\ud800", "'=1", "=1", "#", 'q"uote', "x,y"),
    *((0, 1), "(0, 1)", (0, "1"), (), frozenset([4]), object(), "source", "NaN", "Tromsø"),
]


@pytest.mark.parametrize("form", [nx.Graph, list, pd.DataFrame])
def test_nodes_that_differ_stay_apart_and_come_back_as_they_were(form):
    links = [(u, v, 1) for u, v in zip(AWKWARD, [*AWKWARD[1:], AWKWARD[0]], strict=True)]
    network = nx.cycle_graph(AWKWARD) if form is nx.Graph else form(links)
    pairs = [(AWKWARD[0], node) for node in AWKWARD[1:]]
    result = mr.routes(network, pairs)
    assert [bundle.pair for bundle in result.bundles] == pairs
    assert max(result.bundles[0].paths, key=len) == [1, *AWKWARD[:0:-1]]
    assert result.pairs["target"].tolist() == AWKWARD[1:]
    assert mr.verify(result)


@pytest.mark.parametrize("node", ["--routes", "--", "", (0, 1), (), -3, "1"])
def test_a_keyword_can_name_any_node(node):
    graph = nx.cycle_graph(AWKWARD)
    assert mr.routes(graph, pair=(node, "a")).bundles[0].pair == (node, "a")
    assert {bundle.pair[0] for bundle in mr.routes(graph, source=node).bundles} == {node}
    for barred in (node, [node], {node}):
        assert mr.routes(graph, [(2.5, "a")], no_transit=barred).set_aside == [(2.5, "a")]


def test_a_tuple_that_is_no_node_names_several(ring):
    assert mr.info(ring, [("a", "c")], no_transit=("b", "d")).pairs_by_routes == [1]


def test_numbers_may_be_of_any_kind():
    a, b, c = np.arange(3)
    links = [(a, b, np.float32(0.5)), (b, c, Decimal("1.5")), (0, 2.0, Fraction(9, 4))]
    result = mr.flow(links, {(0, c): np.uint8(2)}, routes=np.int64(1), capped=np.True_)
    assert result.value == pytest.approx(2)
    assert [node["id"] for node in result.to_dict()["instance"]["nodes"]] == [0, 1, 2]


def test_a_multigraph_gives_its_keys():
    graph = nx.MultiGraph()
    for key, capacity in [("old", 3), (7, 1), (("x", 1), 2)]:
        graph.add_edge("a", "b", key, capacity=capacity)
    result = mr.cut(graph, [("a", "b")])
    assert result.cut == [("a", "b", 7), ("a", "b", ("x", 1))]
    assert result.links["edge"].tolist() == list(graph.edges)
    assert mr.cut(graph.edges(keys=True, data=True), [("a", "b")]).value == 3


def test_a_dict_may_be_keyed_by_edges_or_by_nodes_that_are_tuples():
    for graph in (nx.grid_2d_graph(2, 2), nx.MultiGraph(nx.grid_2d_graph(2, 2))):
        assert set(mr.cut(graph.edges, {(0, 0): {(1, 1): 2}}).cut) < set(graph.edges)
    found = mr.info({(0, 0): {(0, 1): 3, (1, 0): 4}, (5, 5): {}})
    assert (found.nodes, found.edges, found.total_capacity) == (3, 2, 7)


def test_a_digraph_keeps_its_directions_unless_told_otherwise():
    graph = nx.DiGraph([("a", "b", {"capacity": 3}), ("b", "a", {"capacity": 5})])
    graph.add_edge("b", "c", capacity=9)
    assert mr.flow(graph, [("a", "c")], routes=1).value == 3
    assert mr.flow(graph, [("c", "a")], routes=1).set_aside == [("c", "a")]
    assert mr.flow(graph, [("c", "a")], routes=1, duplex=True).value == 5
    with pytest.warns(mr.InputWarning, match="shared capacities"):
        assert mr.flow(graph, [("c", "a")], routes=1, directed=False).value == 8

    whole = mr.cut(graph, [("a", "b")], routes=1)
    assert (whole.value, whole.cut) == (8, [("a", "b"), ("b", "a")])
    assert whole.links["reverse_edge"].tolist() == [("b", "a"), None]
    assert mr.cut(graph, [("a", "b")], routes=1, arcs="keep").cut == [("a", "b")]


def test_links_that_are_left_out_do_not_shift_the_others():
    links = [
        ("a", "a", {"capacity": 1, "layer": "ip"}),
        ("a", "b", {"capacity": 1, "layer": "ip", "in_service": False}),
        ("a", "b", {"capacity": 1, "layer": "optical"}),
        ("a", "b", {"capacity": 9, "layer": "ip"}),
        ("a", "b", {"capacity": 4, "layer": "mpls"}),
    ]
    with pytest.warns(mr.InputWarning, match="in_service"):
        result = mr.cut(links, [("a", "b")], where={"layer": ["ip", "mpls"]})
    assert len(result.cut) == 1
    assert result.cut[0] is links[4]
    assert "dropped 1 self-loop" in result.notes


def test_attributes_give_labels_places_metrics_and_risks(ring):
    ring.add_node("a", label="Aldermoor", pos=np.array([1.5, 2]), ID="other", shape=object())
    ring.add_node("far", x=3, y=4)
    nx.set_edge_attributes(ring, 2, "km")
    ring.add_edge("a", "b", ducts={"river, east", "hill"}, Source="survey", geometry=object())
    ring.add_edge("c", "d", ducts=["river, east"])
    ring.add_edge("d", "a", ducts=float("nan"))
    result = mr.routes(ring, [("a", "c"), ("a", "far")], metric="km", risks="ducts")
    nodes = result.to_dict()["instance"]["nodes"]
    assert nodes[0] == {"id": "a", "label": "Aldermoor", "x": 1.5, "y": 2}
    assert nodes[-1] == {"id": "far", "x": 3, "y": 4}
    assert result.weak_points == [
        mr.WeakPoint(("a", "c"), [], [], ["river, east"]),
        mr.WeakPoint(("a", "far"), [], [], []),
    ]
    assert result.routes["metric"].tolist() == [4]


def test_weak_points_are_the_callers_edges_and_nodes():
    found = mr.routes(nx.barbell_graph(3, 0), [(0, 5)], disjoint="nodes").weak_points
    assert [(weak.edges, weak.nodes) for weak in found] == [([(2, 3)], []), ([], [2]), ([], [3])]


def test_the_capacity_is_one_if_no_edge_has_any_and_a_guess_is_a_warning():
    graph = nx.cycle_graph(4)
    assert mr.cut(graph, [(0, 2)]).value == 1
    nx.set_edge_attributes(graph, 7, "weight")
    with pytest.warns(mr.InputWarning, match='capacity of 4 edges from "weight"') as caught:
        assert mr.cut(graph, [(0, 2)]).value == 7
    with pytest.warns(mr.InputWarning) as also:
        mr.info(graph)
    assert caught[0].filename == also[0].filename == __file__
    assert mr.cut(graph, [(0, 2)], capacity="weight").value == 7
    assert mr.cut(graph, [(0, 2)], capacity="unit").value == 1


def test_a_call_leaves_the_graph_as_it_was(ring):
    before = json.dumps(nx.to_dict_of_dicts(ring))
    result = mr.cut(ring, [("a", "c")])
    assert json.dumps(nx.to_dict_of_dicts(ring)) == before
    ring.clear()
    assert result.cut == [("b", "c")]


def test_each_arc_keeps_its_own_metric():
    graph = nx.MultiDiGraph()
    for u, v, length in [(1, 2, 100), (1, 2, 900), (2, 1, 900), (2, 1, 100)]:
        graph.add_edge(u, v, length=length, capacity=1)
    assert mr.routes(graph, [(1, 2)], routes=1, metric="length").value == 100


def test_limits_and_fallbacks_come_back_in_the_callers_objects(ring):
    ring.add_edge("c", "e", capacity=1)
    pairs = [("a", "b", {"hops": 2}), ("a", "c", {"hops": 2}), ("a", "e", {})]
    result = mr.routes(ring, pairs, max_hops="hops", fallback=True)
    assert result.set_aside == [("a", "b"), ("a", "e")]
    [over] = result.over_limit
    assert (over.pair, sorted(over.paths)) == (("a", "b"), [["a", "b"], ["a", "d", "c", "b"]])
    limited, spur = result.fallbacks
    assert (limited.paths, limited.bound) == ([["a", "b"]] * 2, None)
    assert (spur.shared_edges, spur.repeated_uses, spur.bound) == ([("c", "e")], 1, 6)
    table = result.routes
    assert list(table[table.kind == "fallback"].nodes) == [*limited.paths, *spur.paths]
    assert mr.flow(ring, [("a", "b")], max_hops=2).over_limit[0].pair == ("a", "b")
