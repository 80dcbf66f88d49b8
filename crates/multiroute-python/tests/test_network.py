"""A Network is read once, answers as its source does, and gives changed copies."""

import copy
import math
import pickle
import shutil

import networkx as nx
import pandas as pd
import pytest

import pymultiroute as mr

PAIRS = [("a", "c")]


@pytest.mark.parametrize(
    ("function", "options"),
    [
        (mr.info, {}),
        (mr.routes, {"disjoint": "nodes", "fallback": True}),
        (mr.flow, {"capped": True, "unsplit": True, "effort": 0.1}),
        (mr.upgrade, {"growth": 2, "modules": pd.DataFrame({"size": [50], "price": [1]})}),
        (mr.cut, {"routes": 3, "effort": 0.1}),
        (mr.sparsest, {"effort": 0.1}),
        (mr.worst, {"failures": 1}),
        (mr.duality, {"method": "paper"}),
    ],
)
def test_every_question_answers_as_from_the_file(demo, function, options):
    network = mr.Network(demo, top=3)
    expected = function(demo, top=3, **options).to_json()
    assert [function(network, **options).to_json() for _ in range(2)] == [expected] * 2


def test_a_question_may_bring_pairs_and_rules_and_leaves_no_trace(ring):
    network = mr.Network(ring, {("a", "c"): 3})
    ring.clear()
    assert repr(network) == "<Network Graph: 4 nodes, 4 links, 1 pair>"
    assert [own.pair for own in mr.routes(network, [("b", "d")]).bundles] == [("b", "d")]
    assert mr.info(network, all_pairs=True).pairs == 6
    assert mr.routes(network, no_transit="b").set_aside == PAIRS
    for ends, set_aside in [("ad", PAIRS), ("bc", [])]:
        risks = pd.DataFrame({"risk": "x", "source": ["a", ends[0]], "target": ["b", ends[1]]})
        assert mr.routes(network, risks=risks).set_aside == set_aside
    assert mr.routes(network).value == 12
    with pytest.raises(ValueError, match=r"capacity= says what the links are"):
        mr.flow(network, capacity="unit")


def test_files_are_needed_only_once(root, tmp_path):
    for kind in ("net", "trips"):
        shutil.copy(root / f"crates/multiroute-io/tests/samples/triangle_{kind}.tntp", tmp_path)
    network = mr.Network(tmp_path / "triangle_net.tntp", directed=True)
    expected = mr.flow(tmp_path / "triangle_net.tntp", directed=True, concurrent=True).to_json()
    shutil.rmtree(tmp_path)
    for same in (network, pickle.loads(pickle.dumps(network)), copy.deepcopy(network)):
        assert mr.flow(same, concurrent=True).to_json() == expected


def test_a_guess_is_a_warning_once_and_routes_need_no_capacities(ring):
    ring.edges["a", "b"]["capacity"] = math.inf
    with pytest.warns(mr.InputWarning, match="infinite") as caught:
        network = mr.Network(ring, PAIRS)
    assert caught[0].filename == __file__
    assert mr.routes(network).value == 4
    with pytest.raises(ValueError, match="infinite"):
        mr.flow(network)


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph])
def test_a_loss_is_as_in_the_graph(kind):
    graph = kind(nx.gnm_random_graph(8, 18, seed=1).edges)
    for capacity, edge in enumerate(graph.edges, 1):
        graph.edges[edge]["capacity"] = capacity
    network = mr.Network(graph, [(0, 7)])
    for edge in graph.edges:
        damaged = graph.copy()
        damaged.remove_edge(*edge)
        ours, theirs = (
            mr.cut(network.without([edge]), routes=1),
            mr.cut(damaged, [(0, 7)], routes=1),
        )
        assert ours.value == theirs.value
        assert sum(damaged.edges[own]["capacity"] for own in ours.cut) == ours.value


def test_changes_add_up_and_can_be_pickled(ring):
    ring.add_edge("a", "c", capacity=10)
    network = mr.Network(ring, PAIRS)
    changed = network.without([("c", "a")]).with_capacities({("b", "c"): 9})
    changed = pickle.loads(pickle.dumps(changed.with_demands({("c", "a"): 6})))
    result = mr.flow(changed, concurrent=True)
    assert result.value == pytest.approx(0.5)
    assert result.links["edge"].tolist() == [("a", "b"), ("a", "d"), ("b", "c"), ("c", "d")]
    assert "what if: took away 1 link" in result.notes
    assert mr.verify(result)
    assert mr.flow(network, routes=1).value == pytest.approx(15)
    assert mr.info(changed.with_demands([("b", "d", 2)])).total_demand == 8
    assert mr.info(changed, [("b", "d")]).total_demand == 1
    assert mr.info(network.without(nodes="b")).edges == 3
    assert mr.routes(network.without(nodes=["c"])).set_aside == PAIRS


def test_rows_and_the_links_of_a_file_are_named_as_results_name_them(tmp_path):
    links = pd.DataFrame(
        {"id": ["x", "y", "z"], "source": "a", "target": "b", "capacity": [1, 2, 4]}
    )
    links.to_csv(tmp_path / "links.csv", index=False)
    frame = mr.Network(links.set_index("id"), [("a", "b")])
    assert mr.cut(frame.without("x"), routes=1).cut == ["y", "z"]
    assert mr.info(frame.with_capacities(pd.Series({"z": 7}))).total_capacity == 10
    file = mr.Network(tmp_path / "links.csv")
    assert mr.info(file.without(["y"])).total_capacity == 5
    assert mr.info(file.without([("b", "a")])).edges == 0


def test_one_arc_does_not_set_the_capacity_of_its_opposite():
    graph = nx.DiGraph([(1, 2, {"capacity": 3}), (2, 1, {"capacity": 5})])
    with pytest.raises(ValueError, match="two opposite arcs"):
        mr.Network(graph).with_capacities({(1, 2): 9})
    assert mr.info(mr.Network(graph).with_capacities({(1, 2): 9, (2, 1): 9})).total_capacity == 18
    assert mr.info(mr.Network(graph, arcs="keep").with_capacities({(1, 2): 9})).total_capacity == 14


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda network: network.without([("a", "c")]), 'no link between "a" and "c"'),
        (lambda network: network.without(("a", "b")), "no link 'a'"),
        (lambda network: network.without(nodes=["z"]), 'no node "z"'),
        (lambda network: network.with_capacities({("a", "b"): math.nan}), "finite"),
        (lambda network: network.with_capacities({("a", "b"): 1e200}), "1e100"),
        (lambda network: network.with_demands(PAIRS), "is None"),
        (lambda network: mr.info(network.with_demands({PAIRS[0]: 1}), top=1), "cannot follow"),
    ],
)
def test_a_bad_change_is_refused_at_once(ring, change, words):
    with pytest.raises(ValueError, match=words):
        change(mr.Network(ring))


def test_a_loss_that_makes_the_value_look_better_is_a_warning():
    links = [("A", "B", 10), ("B", "C", 10), ("A", "C", 10), ("C", "D", 1), ("A", "D", 1)]
    demands = {("A", "B"): 1, ("A", "D"): 4}
    network = mr.Network(links, demands)
    assert mr.flow(network, concurrent=True).value == pytest.approx(0.25)
    for damaged in (network.without([("C", "D")]), links[:3] + links[4:]):
        with pytest.warns(mr.SetAsideWarning, match=r"1 pair .* \('A', 'D'\).*strict=True"):
            assert mr.flow(damaged, demands, concurrent=True).value == pytest.approx(10)
        assert mr.flow(damaged, demands, concurrent=True, strict=True).value == 0
