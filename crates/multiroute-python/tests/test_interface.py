"""Signatures, type hints, the types of results, and keywords in messages."""

import inspect
import pickle
import signal
import subprocess
import sys
import typing

import networkx as nx
import pytest

import pymultiroute as mr
from pymultiroute import _options

PAIRS = [("a", "c")]


@pytest.mark.parametrize("name", _options.KEYWORDS)
def test_each_keyword_is_in_the_signature_the_hints_and_the_docstring(ring, name):
    function = getattr(mr, name)
    signature, hints = inspect.signature(function), typing.get_type_hints(function)
    assert set(signature.parameters) == {"network", "pairs", *_options.KEYWORDS[name]}
    assert set(hints) == {*signature.parameters, "return"}
    assert all(f"\n{keyword}\n    " in function.__doc__ for keyword in signature.parameters)

    needed = {"links": 1} if name == "worst" else {}
    call = signature.bind(ring, PAIRS, **needed)
    call.apply_defaults()
    found = function(*call.args, **call.kwargs)
    assert type(found) is hints["return"]
    assert found.to_json() == function(ring, PAIRS, **needed).to_json()


def test_all_that_is_public_has_hints_that_can_be_read():
    for public in (getattr(mr, name) for name in mr.__all__):
        typing.get_type_hints(public)
        for name, member in inspect.getmembers(public):
            member = getattr(member, "fget", getattr(member, "func", member))
            if inspect.isfunction(member) and name[0] != "_":
                assert "return" in typing.get_type_hints(member)


def test_a_result_has_just_its_own_attributes(ring):
    def own(kind):
        return {name for name in dir(kind) if name[0] != "_"} - set(dir(mr.Result))

    assert own(mr.Flow) == {"over_limit"}
    assert own(mr.Cut) == {"cut"}
    assert own(mr.Upgrade) == {"added", "order", "over_limit"}
    result = pickle.loads(pickle.dumps(mr.sparsest(ring, PAIRS)))
    assert (type(result), result.separated) == (mr.Sparsest, PAIRS)
    assert isinstance(result, mr.Result)


def test_a_result_that_the_first_release_pickled_opens(root):
    saved = root / "crates/multiroute-python/tests/saved/results.pickle"
    cut, routes, both = pickle.loads(saved.read_bytes())
    assert (type(cut), cut.cut) == (mr.Cut, [((0, 1), 2, 2)])
    assert routes.weak_points == [mr.WeakPoint((1, 3), [(2, 3, 1)], [], [])]
    assert both.holds
    assert all(map(mr.verify, (cut, routes, both)))


@pytest.mark.parametrize(
    ("function", "options", "words"),
    [
        (mr.cut, {"pair": None}, "pairs=..., pair=(A, B), source=A or all_pairs=True"),
        (mr.cut, {"routes": 0}, '"0" for routes=: give a whole number from 1'),
        (mr.cut, {"method": "fast"}, 'give one of "best", "paper", "exact"'),
        (mr.cut, {"max_hops": 3}, 'leave max_hops= out; max_hops="none" lifts'),
        (mr.cut, {"where": {"kind": "x"}}, 'where= names "kind"'),
        (mr.cut, {"directed": True, "duplex": True}, "directed=True cannot be used with duplex"),
        (mr.flow, {"effort": 2}, "effort= needs unsplit=True"),
        (mr.worst, {}, "one of links=, budget= and failures="),
        (mr.worst, {"links": 1, "rank": 2}, "rank= needs failures="),
    ],
)
def test_an_error_names_keywords(ring, function, options, words):
    with pytest.raises(ValueError, match=r"\w") as caught:
        function(ring, **{"pair": PAIRS[0], **options})
    assert words in str(caught.value)
    assert "--" not in str(caught.value)


def test_notes_and_summaries_name_keywords():
    graph = nx.star_graph(30)
    nx.set_edge_attributes(graph, 2, "weight")
    with pytest.warns(mr.InputWarning, match="capacity= picks"):
        result = mr.routes(graph, all_pairs=True)
    assert "summary(all=True)" in repr(result)
    assert "fold_spurs=True" in repr(result)
    assert "--" not in f"{result!r}{result.notes}{mr.info(graph, capacity='unit')}"


def test_the_table_of_failures_is_the_commands(command, demo, tmp_path):
    command("worst", demo, "--top=4", "--failures=2", "--failures-csv", tmp_path / "theirs.csv")
    result = mr.worst(demo, top=4, failures=2, failures_csv=tmp_path / "ours.csv")
    lines = (tmp_path / "ours.csv").read_bytes().splitlines()
    assert lines == (tmp_path / "theirs.csv").read_bytes().splitlines()
    assert len(result.failure_table) == len(result.ranking) == len(lines) - 1 > 0
    with pytest.raises(ValueError, match="no input"):
        mr.worst(tmp_path / "ours.csv", failures=1, failures_csv=tmp_path / "ours.csv")


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize(("handler", "code"), [("raise", -signal.SIGINT), ("pass", 0)])
def test_an_uncaught_ctrl_c_ends_python_as_its_own_does(endless, handler, code):
    script = f"""
import atexit, signal
atexit.register(print, "cleaned up")
import pymultiroute as mr
signal.signal(signal.SIGINT, signal.default_int_handler)
def press(*_):
    mr._progress.Line.show = lambda *_: None
    signal.raise_signal(signal.SIGINT)
mr._progress.Line.show = press
try:
    mr.cut({str(endless)!r}, method="exact")
except mr.Interrupted:
    {handler}
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (done.returncode, done.stdout) == (code, b"cleaned up\n")


@pytest.mark.skipif(sys.platform != "linux", reason="counts the threads in /proc")
def test_small_routes_start_no_thread_and_work_on_any():
    script = """
import os, pymultiroute as mr
from concurrent.futures import ThreadPoolExecutor
network = mr.Network([(1, 2), (2, 3), (1, 3)], all_pairs=True)
print(mr.routes(network).value, len(os.listdir("/proc/self/task")))
with ThreadPoolExecutor(3) as pool:
    print({own.value for own in pool.map(mr.routes, [network] * 20)}, mr.cut(network).value)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert done.stdout == b"9.0 1\n{9.0} 1.0\n"
