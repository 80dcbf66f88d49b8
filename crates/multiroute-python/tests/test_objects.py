"""Arrays, Arrow frames, dicts of groups, and values that a file cannot hold."""

import enum
import math
import tempfile
from dataclasses import dataclass

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import pymultiroute as mr

ROWS = [(1, 2, 10), (2, 3, 10), (1, 4, 7), (4, 3, 4)]
EDGES = [(u, v, {"capacity": capacity}) for u, v, capacity in ROWS]
SCHEMA = ["source", "target", "capacity"]


@pytest.mark.parametrize(
    "links",
    [
        np.array(ROWS),
        np.array(ROWS, dtype=float),
        np.array(ROWS, dtype=[(name, int) for name in SCHEMA]),
        pl.DataFrame(ROWS, schema=SCHEMA, orient="row"),
        pl.LazyFrame(ROWS, schema=SCHEMA, orient="row"),
    ],
)
@pytest.mark.parametrize("pairs", [np.array([[1, 3]]), pl.DataFrame({"from": [1], "to": [3]})])
def test_arrays_and_arrow_frames_are_tables_whose_edges_are_positions(links, pairs):
    result = mr.cut(links, pairs, routes=1)
    assert result.value == 14
    assert result.cut in ([0, 3], [1, 3])


def test_no_call_needs_a_temporary_file(ring, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    nodes = pl.DataFrame({"id": ["a"], "label": ["Aldermoor"]})
    result = mr.cut(ring, [("a", "c")], nodes=nodes)
    assert mr.verify(result.to_dict())
    assert "Aldermoor" in result.to_json()


def test_a_dict_gives_risk_groups():
    graph = nx.Graph(EDGES)
    result = mr.routes(graph, [(1, 3)], risks={"duct": [(1, 2), (4, 1)], "hut": [2]})
    assert result.weak_points == [mr.WeakPoint((1, 3), [], [], ["duct"])]
    assert mr.routes(graph, [(1, 3)], risks={"town": {2, 4}}).set_aside == [(1, 3)]
    parallel = nx.MultiGraph([(1, 2)] * 3)
    assert mr.info(parallel, [(1, 2)], risks={"x": [(1, 2, 0), (2, 1, 1)]}).pairs_by_routes[2] == 1
    assert mr.routes(parallel, [(1, 2)], risks={"x": [(1, 2)]}).set_aside == [(1, 2)]
    with pytest.raises(ValueError, match="no link 9"):
        mr.routes(graph, [(1, 3)], risks={"duct": [9]})
    with pytest.raises(ValueError, match="a node or a link"):
        mr.routes(pd.DataFrame(ROWS), [(1, 3)], risks={"duct": [1, 2]})


@dataclass
class Duct:
    name: str


@pytest.mark.parametrize(
    "ducts", [list(enum.Enum("Side", "NORTH SOUTH")), [object(), object()], [Duct("n"), Duct("s")]]
)
def test_objects_are_risk_groups_that_differ_as_they_do(ducts):
    def ask(*values):
        links = [("a", "b", {"capacity": 1, "duct": value}) for value in values]
        result = mr.routes(links, [("a", "b")], risks="duct")
        return len(result.to_dict()["instance"]["risks"]), len(result.set_aside)

    assert ask(*ducts) == (2, 0)
    assert ask(ducts[1], [ducts[1]]) == (1, 1)


def test_nan_is_an_empty_cell_in_a_series_and_a_graph():
    matrix = pd.DataFrame({2: [1, math.nan], 3: [2, 3]}, index=[1, 2])
    assert mr.routes([(1, 2, 10), (1, 3, 4), (3, 2, 6)], matrix.stack()).value == 18
    graph = nx.Graph([(1, 2, {"capacity": 1}), (1, 3, {"capacity": math.nan})])
    assert mr.flow(graph, [(1, 3)], routes=1, default_capacity=5).value == 5


def test_names_that_differ_in_spaces_are_a_warning():
    links = pd.DataFrame([("A", "B ", 10), ("B", "C", 10), ("A", "C", 4)], columns=SCHEMA)
    with pytest.warns(mr.InputWarning, match="'B' and 'B '|'B ' and 'B'"):
        assert mr.flow(links, [("A", "C")], routes=1).value == 4


def test_a_multigraphs_keys_are_no_capacities():
    keyed = list(nx.MultiGraph([*EDGES, EDGES[0]]).edges)
    with pytest.raises(ValueError, match=r"multigraph's key.*\nhelp: give the graph itself"):
        mr.flow(keyed, [(1, 3)])
    with pytest.warns(mr.InputWarning, match="multigraph's key"):
        mr.upgrade(keyed, [(1, 3)])
    assert mr.flow(keyed, [(1, 3)], capacity="capacity").value == 0


def test_an_error_names_the_callers_row_pair_or_edge(ring):
    frame = pd.DataFrame([(1, 2, 5), (2, 3, "fast")], columns=SCHEMA, index=["L1", "L2"])
    with pytest.raises(ValueError, match="\n  at the row 'L2'\n"):
        mr.info(frame)
    with pytest.raises(ValueError, match=r"\n  at the pair \('b', 'z'\)\n"):
        mr.info(ring, [("a", "c"), ("b", "z")])
    ring.edges["b", "c"]["capacity"] = math.inf
    with pytest.raises(
        ValueError, match=r"^network: .*\n  at the edge \('b', 'c'\)\n.*large number"
    ):
        mr.info(ring)
