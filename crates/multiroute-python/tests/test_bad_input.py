"""What is wrong is said in the command's words, and nothing is left behind."""

import math
import re
import tempfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pymultiroute as mr

PAIRS = [("a", "c")]


@pytest.mark.parametrize(
    ("function", "options", "flags"),
    [
        (mr.cut, {"routes": 0}, "--routes 0"),
        (mr.cut, {"routes": 2.5}, "--routes 2.5"),
        (mr.cut, {"time_limit": math.nan}, "--time-limit nan"),
        (mr.cut, {"threads": -1}, "--threads -1"),
        (mr.cut, {"method": "fast"}, "--method fast"),
        (mr.cut, {"capacity": "speed"}, "--capacity speed"),
        (mr.cut, {"pair": ("ALD", "Nowhere")}, "--pair ALD Nowhere"),
        (mr.flow, {"concurrent": True, "capped": True}, "--concurrent --capped"),
        (mr.worst, {}, ""),
        (mr.duality, {"disjoint": "nodes"}, "--disjoint nodes"),
        (mr.info, {"pairs": "missing.csv"}, "--pairs missing.csv"),
    ],
)
def test_the_message_is_the_commands(command, demo, function, options, flags):
    printed = command(function.__name__, demo, *flags.split(), "--quiet")
    assert printed.returncode == 2
    with pytest.raises(ValueError, match=r"\w") as caught:
        function(demo, **options)
    theirs = printed.stderr.split("\n\n")[0].rstrip()
    if "--" in theirs:
        keywords = [f"{flag.replace('-', '_')}=" for flag in re.findall(r"--([a-z-]+)", theirs)]
        assert all(keyword in str(caught.value) for keyword in keywords)
    else:
        assert f"error: {caught.value}" == theirs


@pytest.mark.parametrize(
    ("capacity", "words"),
    [
        (None, '"capacity" is missing on 1 of 4 edges, such as the one from "a" to "b"'),
        (math.nan, "NaN"),
        (math.inf, "Infinity"),
        (-1, "-1"),
        (10**400, "capacity"),
        ("fast", '"fast" is not a number'),
        (object(), '"<object>" is not a number'),
    ],
)
def test_a_bad_capacity_is_refused_with_its_edge(ring, capacity, words):
    ring.edges["a", "b"]["capacity"] = capacity
    with pytest.raises(ValueError, match=words) as caught:
        mr.flow(ring, PAIRS)
    assert str(caught.value).startswith("network:")
    assert "\nhelp: " in str(caught.value)


def frame(rows, columns="source target capacity"):
    return pd.DataFrame(rows, columns=columns.split())


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (None, "cannot read links from NoneType"),
        (b"links.csv", "cannot read links from bytes"),
        (np.ones((3, 3)), "as one of the links"),
        (["ab", "bc"], "as one of the links"),
        ([("a", "b", 1, 2)], "as one of the links"),
        ([(["a"], "c")], "not hashable"),
        ({"a": ["b", "c"]}, "cannot read the key 'a'"),
        ([], 'no node "a"'),
        (nx.Graph(), 'no node "a"'),
        ("missing.csv", "missing.csv: there is no such file"),
        ("--help", "--help: there is no such file"),
        ("nul\0.csv", "cannot be read"),
        (pd.DataFrame(), "which columns hold the two ends"),
        (frame([("a", "c", 1)], "p q r"), r"name them with ends=\(a, b\)"),
        (frame([("a", "c", 1), ("a", None, 1)]), "network:3: this row does not name two nodes"),
        (frame([("a", "c", 1), ("a", "b", math.nan)]), '"capacity" is missing on 1 of 2'),
        (frame([("source", "target", "capacity"), ("a", "c", 1)]), "only 1 of the 2 rows"),
    ],
)
def test_a_bad_network_is_refused(network, words):
    with pytest.raises(ValueError, match=words):
        mr.cut(network, PAIRS)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "no pairs of nodes"),
        ({"pairs": []}, "lists no pairs"),
        ({"pairs": ("a", "c")}, "cannot read 'a' as one of the pairs"),
        ({"pairs": [("a", "cc")]}, 'pairs:2: there is no node "cc"'),
        ({"pairs": [("a", "c", -1)]}, "demand"),
        ({"pairs": {("a", "c"): math.nan}}, "demand"),
        ({"pairs": pd.DataFrame(np.eye(3))}, "a list or a matrix"),
        ({"pairs": frame(PAIRS, "p q"), "pair_ends": ("p", "z")}, "does not name two columns"),
        ({"pair": "ac"}, "not two values"),
        ({"all_pairs": "no"}, "neither True nor False"),
    ],
)
def test_bad_pairs_are_refused(ring, options, words):
    with pytest.raises(ValueError, match=words):
        mr.cut(ring, **options)


def test_text_is_not_taken_for_the_number_that_it_spells():
    with pytest.raises(ValueError, match=r'no node "1 \(str\)"'):
        mr.cut(nx.cycle_graph(3), [(0, "1")])


def test_an_unknown_keyword_is_a_type_error(ring):
    with pytest.raises(TypeError, match="'timelimit'; did you mean 'time_limit'"):
        mr.cut(ring, PAIRS, timelimit=1)
    with pytest.raises(TypeError, match="'concurrent'"):
        mr.cut(ring, PAIRS, concurrent=True)


def test_no_temporary_file_stays_or_is_named(ring, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    result = mr.cut(ring, PAIRS)
    verdict = mr.verify(result.to_dict() | {"value": 1})
    with pytest.raises(ValueError, match="no node") as caught:
        mr.cut(ring, [("a", "z")])
    assert str(tmp_path) not in f"{caught.value}{verdict}{result}{result.to_json()}"
    assert list(tmp_path.iterdir()) == []
