"""A function says what its command says, and a result shows, saves and verifies."""

import ast
import doctest
import inspect
import json
import pickle
from html.parser import HTMLParser
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import pymultiroute as mr
from pymultiroute import _native, _options


@pytest.mark.parametrize(
    ("function", "options", "flags"),
    [
        (mr.info, {"routes": 3}, "--routes 3"),
        (mr.routes, {"disjoint": "nodes"}, "--disjoint nodes"),
        (mr.flow, {"concurrent": True, "capped": False}, "--concurrent"),
        (mr.upgrade, {"growth": 1.5}, "--growth 1.5"),
        (mr.cut, {"top": 6, "seed": 3}, "--top 6 --seed 3"),
        (mr.sparsest, {"top": 6, "effort": 0.1}, "--top 6 --effort 0.1"),
        (mr.worst, {"top": 6, "links": 1}, "--top 6 --links 1"),
        (mr.duality, {"method": "paper", "gap": None}, "--method paper"),
    ],
)
def test_a_function_returns_what_its_command_prints(
    command, demo, tmp_path, function, options, flags
):
    printed = command(function.__name__, demo, *flags.split(), "-o", tmp_path / "saved.json")
    found = function(demo, **options)
    spelled = printed.stdout.replace("--routes 3", "routes=3")
    assert repr(found).split() == spelled.replace("--all", "summary(all=True)").split()
    assert found.to_json() == (tmp_path / "saved.json").read_text(encoding="utf-8")


def test_the_keywords_are_the_flags_except_those_for_output():
    output = {"json", "output", "report", "links-csv", "pairs-csv", "routes-csv", "network"}
    output |= {"all", "verbose", "help"}
    for name, keywords in _options.KEYWORDS.items():
        flags = {flag for flag, _, _ in _native.flags(name)} - output
        assert flags == {"pairs", *(keyword.replace("_", "-") for keyword in keywords)}


def test_the_views_are_the_commands(command, demo, tmp_path):
    flags = [f"--{rows}-csv={tmp_path / rows}" for rows in ("links", "pairs", "routes")]
    flags += [f"--report={tmp_path / 'theirs'}.{kind}" for kind in ("html", "svg", "dot")]
    printed = command("flow", demo, "--all", "--seed=4", "-o", tmp_path / "theirs.json", *flags)
    result = mr.flow(demo, seed=4)
    assert result.summary(all=True) + "\n" == printed.stdout
    for kind in ("json", "html", "svg", "dot"):
        result.save(tmp_path / f"ours.{kind}")
        assert (tmp_path / f"ours.{kind}").read_bytes() == (
            tmp_path / f"theirs.{kind}"
        ).read_bytes()
    with pytest.raises(ValueError, match="pdf"):
        result.save(tmp_path / "ours.pdf")

    routes = result.routes.assign(nodes=result.routes["nodes"].map(" > ".join)).drop(
        columns="links"
    )
    for rows, ours in [("links", result.links), ("pairs", result.pairs), ("routes", routes)]:
        theirs = pd.read_csv(tmp_path / rows).drop(columns="links", errors="ignore")
        pd.testing.assert_frame_equal(ours, theirs, check_dtype=False)


def test_a_duality_has_both_sides(ring):
    both = mr.duality(ring, [("a", "c")])
    assert (both.flow, both.value, both.bound, both.status) == (4, 2, 2, "optimal")
    assert both.cut == [("b", "c")]
    assert both.holds
    assert both.checks[0] == mr.Inequality("f/h <= O2", 2, 2, True)
    assert sorted(both.routes["nodes"]) == [["a", "b", "c"], ["a", "d", "c"]]


def test_a_result_has_only_the_parts_of_its_question(ring):
    result = mr.flow(ring, [("a", "c")], routes=3, concurrent=True)
    assert (result.value, result.bound, result.set_aside) == (None, None, [("a", "c")])
    assert result.routes.empty
    with pytest.raises(AttributeError, match="a result of concurrent has no cut"):
        _ = result.cut


def test_the_nodes_of_a_file_are_its_ids(tmp_path):
    (tmp_path / "links.csv").write_text("source,target,capacity\n1,2,5\n2,x,2\n1,x,3\n")
    assert mr.cut(tmp_path / "links.csv", [("1", "x")]).cut == [(2, "x")]


def test_a_result_can_be_pickled():
    result = mr.cut(nx.grid_2d_graph(2, 2), [((0, 0), (1, 1))])
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.cut, repr(copy)) == (result.cut, repr(result))


def test_verify_takes_a_result_its_fields_or_its_file(ring, tmp_path):
    result = mr.cut(ring, [("a", "c")])
    result.save(tmp_path / "cut.json")
    for form in (result, result.to_dict(), tmp_path / "cut.json"):
        verdict = mr.verify(form, certified=True)
        assert (verdict.verified, verdict.value, verdict.proven_bound) == (True, 2, 2)
        assert repr(verdict).startswith("Verified")

    forged = mr.verify(result.to_dict() | {"cut": []})
    assert not forged
    assert repr(forged) == f"result makes a false claim: {forged.reason}"
    assert json.loads(forged.to_json())["verified"] is False
    for nothing in ({"value": 1}, 7, tmp_path / "missing.json"):
        with pytest.raises(ValueError, match="help: "):
            mr.verify(nothing)


def test_certified_refuses_a_bound_without_a_witness(root):
    branched = root / "crates/multiroute-cli/tests/weak/branched.json"
    assert mr.verify(branched)
    assert "branching" in mr.verify(branched, certified=True).reason


class Markup(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data


def test_hostile_names_stay_text_in_a_notebook():
    def shown(names):
        graph = nx.MultiGraph(name=names[0])
        graph.add_edges_from((names[0], names[1], key, {"capacity": 1}) for key in names)
        graph.add_node(names[2], label=names[3])
        return Markup(mr.cut(graph, [names[:2]])._repr_html_())

    names = ["<script>alert(1)</script>", '"><img/src=x/onerror=go()>', "</svg></pre><b>", "&lt;i>"]
    hostile, harmless = shown(names), shown(list("abcd"))
    assert {"svg", "circle", "pre"} <= hostile.tags == harmless.tags
    assert hostile.attributes == harmless.attributes
    assert all(name in hostile.text for name in names)


def test_a_large_network_shows_its_summary_without_a_picture():
    page = Markup(mr.routes(nx.cycle_graph(3001), [(0, 1)])._repr_html_())
    assert "svg" not in page.tags
    assert "3,001 links" in page.text


def test_the_packages_docstring_is_true():
    assert tuple(doctest.testmod(mr)) == (0, 3)


def test_the_stub_states_the_native_module():
    def compare(nodes, owner):
        stated = {node.name: node for node in nodes if hasattr(node, "name")}
        found = {name for name in dir(owner) if name[0] != "_" and name != "VERSION"}
        assert set(stated) - {"__new__"} == found
        for name in found:
            node, member = stated[name], getattr(owner, name)
            if isinstance(node, ast.ClassDef):
                compare(node.body, member)
            elif callable(member):
                assert [a.arg for a in node.args.args] == list(inspect.signature(member).parameters)

    compare(ast.parse(Path(mr.__file__).with_name("_native.pyi").read_text()).body, _native)
