"""Times two disjoint routes between two nodes of a grid, here and in networkx.

Run it with an installed wheel and networkx. Each time is the median of several runs, and
includes getting the paths as lists of nodes. A Network is read before the clock starts.
"""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable
from typing import Any

import networkx as nx

import pymultiroute as mr

# The side of each grid, and its number of runs. The grids have 180 and 100,800 edges.
GRIDS = [(10, 300), (225, 3)]


def measure(side: int, runs: int) -> str:
    """One row of the table."""
    graph = nx.grid_2d_graph(side, side)
    pair = ((1, 1), (side - 2, side - 2))
    network = mr.Network(graph)
    calls: list[Callable[[], list[Any]]] = [
        lambda: list(nx.edge_disjoint_paths(graph, *pair, cutoff=2)),
        lambda: mr.routes(graph, [pair]).bundles[0].paths,
        lambda: mr.routes(network, [pair]).bundles[0].paths,
    ]
    times: list[list[float]] = [[] for _ in calls]
    for call, own in zip(calls, times, strict=True):
        for _ in range(runs):
            started = time.perf_counter()
            paths = call()
            own.append(1000 * (time.perf_counter() - started))
            if len(paths) != 2 or not all(nx.is_path(graph, path) for path in paths):
                raise RuntimeError(f"these are not two routes: {paths}")
    theirs, *ours = map(statistics.median, times)
    cells = [f"{own:,.2f} ms, {theirs / own:.1f} times as fast" for own in ours]
    return f"| {graph.number_of_edges():,} | {theirs:,.2f} ms | {' | '.join(cells)} |"


if __name__ == "__main__":
    print(f"| Edges | networkx {nx.__version__} | Given the graph | Given a `Network` |")
    print("|---:|---:|---:|---:|")
    for grid in GRIDS:
        print(measure(*grid), flush=True)
