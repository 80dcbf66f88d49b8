"""DataFrames as networks, and every form of the pairs."""

import numpy as np
import pandas as pd
import pytest

import pymultiroute as mr


@pytest.fixture
def links():
    rows = [("a", "b", 5.0), ("b", "c", 2.0), ("c", "d", 4.0), ("d", "a", 3.0)]
    index = pd.Index(["L4", "L3", "L2", "L1"], name="line")
    return pd.DataFrame(rows, columns=["Site A", "Site Z", "capacity"], index=index)


def test_results_speak_in_the_frames_index(links):
    result = mr.cut(links, [("a", "c")])
    assert result.cut == ["L3"]
    assert mr.info(links.drop(result.cut), [("a", "c")]).pairs_by_routes == [0, 1]
    pd.testing.assert_index_equal(result.links.index, links.index)
    loads = links.join(mr.flow(links, [("a", "c")]).links["load"])
    assert loads["load"].tolist() == [2, 2, 2, 2]


def test_empty_rows_loops_and_opposite_rows_do_not_shift_the_index():
    rows = [(None, None, None), (1, 1, 9), (1, 2, 3), (2, 1, 4), (2, 3, 8), (3, 2, 8)]
    frame = pd.DataFrame(rows, columns=["u", "v", "capacity"], index=range(10, 16))
    with pytest.warns(mr.InputWarning) as caught:
        result = mr.cut(frame, [(1, 3)], routes=1)
    assert "both directions" in str(caught[0].message)
    assert (result.value, result.cut) == (7, [12, 13])
    assert result.links["reverse_edge"].to_dict() == {12: 13, 14: 15}
    assert mr.flow(frame, [(3, 1)], routes=1, directed=True).value == 4


def test_a_frame_reads_as_its_file_does(tmp_path):
    frame = pd.DataFrame(
        {
            "name": ["coast", "inland", "spare", "old"],
            "from": [1, 1, 2, 1],
            "to": pd.Series([2, 3, 3, 3], dtype="Int64"),
            "capacity": ["1 Gbps", "400 Mbps", None, "1 Gbps"],
            "oneway": [True, False, False, False],
            "status": pd.Categorical(["on", "on", "on", "off"]),
        }
    )
    frame.to_csv(tmp_path / "links.csv", index=False)
    options = {"where": {"status": "on"}, "default_capacity": 70, "directed": True}
    result = mr.flow(frame, [(1, 2), (2, 1)], **options)
    assert (
        result.to_json() == mr.flow(tmp_path / "links.csv", [(1, 2), (2, 1)], **options).to_json()
    )
    assert (result.value, result.set_aside) == (140, [(2, 1)])


def test_the_ends_may_be_named_numbered_or_in_the_index(links):
    pairs = [("a", "c")]
    assert mr.cut(links.set_axis(["p", "q", "cap"], axis=1), pairs, ends=("p", "q")).value == 2
    numbered = links.set_axis([2, 1, 0], axis=1)
    assert mr.cut(numbered, pairs, ends=(2, 1), capacity="0").value == 2
    assert mr.cut(links.set_axis(range(3), axis=1), pairs).value == 2
    assert mr.cut(links.set_index(["Site A", "Site Z"]), pairs).cut == [("b", "c")]
    gap = links.replace(5, np.nan).set_index(["Site A", "Site Z"]).rename_axis(["p", "q"])
    assert mr.cut(gap, pairs, ends=("p", "q"), default_capacity=1).cut == [("a", "b")]


def test_an_index_that_repeats_is_a_warning(links):
    with pytest.warns(mr.InputWarning, match="index repeats"):
        assert mr.cut(pd.concat([links, links]), [("a", "c")]).value == 7


def test_tables_of_nodes_and_risks_may_be_frames(links):
    nodes = pd.DataFrame({"label": ["Aldermoor"], "x": [1.5], "y": [2.0]}, index=["a"])
    risks = pd.DataFrame({"risk": "river", "source": ["a", "a"], "target": ["b", "d"]})
    result = mr.routes(links, [("a", "c")], nodes=nodes, risks=risks)
    assert result.pairs["source_label"].tolist() == ["Aldermoor"]
    assert result.weak_points == [mr.WeakPoint(("a", "c"), [], [], ["river"])]


DEMANDS = pd.DataFrame({"origin": ["a", "b"], "destination": ["c", "d"], "trips": [3, 0.5]})
MATRIX = pd.DataFrame(
    [[0, 0, 3, np.nan], [0, 0, 0, 0.5]], index=list("ab"), columns=list("abcd"), dtype=float
)


@pytest.mark.parametrize(
    "pairs",
    [
        [("a", "c", 3), ["b", "d", {"demand": 0.5}]],
        [("a", "c"), ("c", "a", 2), ("b", "d", 0.5), ("a", "a")],
        [("a", "c", {"volume": 3}), ("b", "d", {"volume": 0.5})],
        {("a", "c"): 3, ("b", "d"): 0.5},
        {"a": {"c": 3}, "b": {"d": 0.5}},
        DEMANDS,
        DEMANDS.set_axis(range(3), axis=1),
        DEMANDS.set_index(["origin", "destination"]),
        DEMANDS.groupby(["origin", "destination"])["trips"].sum(),
        MATRIX,
    ],
)
def test_the_pairs_may_have_many_forms(ring, pairs):
    table = mr.routes(ring, pairs).pairs
    assert table[["source", "target", "demand"]].values.tolist() == [["a", "c", 3], ["b", "d", 0.5]]


def test_the_pairs_may_be_a_file_or_have_columns_of_their_own(ring, tmp_path):
    frame = pd.DataFrame({"p": ["a", "b"], "q": ["c", "d"], "peak": [3, 4], "h": [1, None]})
    frame.to_csv(tmp_path / "pairs.csv", index=False)
    for pairs in (frame, tmp_path / "pairs.csv", str(tmp_path / "pairs.csv")):
        table = mr.routes(ring, pairs, pair_ends=("p", "q"), demand="peak", pair_routes="h").pairs
        assert table[["demand", "needs"]].values.tolist() == [[3, 1], [4, 2]]
    own = mr.routes(ring, [("a", "c", {"h": 3}), ("b", "d")], pair_routes="h")
    assert own.set_aside == [("a", "c")]
