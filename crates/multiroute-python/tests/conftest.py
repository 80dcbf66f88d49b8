import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest


@pytest.fixture(scope="session")
def root():
    """The top of the checkout."""
    return Path(__file__).parents[3]


@pytest.fixture(scope="session")
def demo(root):
    return root / "fixtures" / "demo.json"


@pytest.fixture(scope="session")
def command():
    """Runs the command that the package installs."""

    def run(*arguments):
        line = [sys.executable, "-m", "pymultiroute", *map(str, arguments)]
        return subprocess.run(line, capture_output=True, encoding="utf-8", check=False)

    return run


@pytest.fixture(scope="session")
def endless(command, tmp_path_factory):
    """A network whose exact cut takes far longer than any test."""
    path = tmp_path_factory.mktemp("endless") / "grid.json"
    made = command("generate", "grid", "-n", 20, "--pairs", 150, "--max-capacity", 99, "-o", path)
    assert made.returncode == 0, made.stderr
    return path


@pytest.fixture
def ring():
    """Two routes from a to c: by b with capacity 2, and by d with capacity 3."""
    graph = nx.Graph()
    links = [("a", "b", 5), ("b", "c", 2), ("c", "d", 4), ("d", "a", 3)]
    graph.add_weighted_edges_from(links, weight="capacity")
    return graph


@pytest.fixture(scope="session", autouse=True)
def _ctrl_c():
    """A shell starts a background job with Ctrl-C ignored, and Python then leaves it so."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
