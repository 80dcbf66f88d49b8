"""A graph or a list of links as node-link text in memory."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from . import _native
from ._names import Names
from ._rows import Row
from ._texts import Places, Text
from ._types import Graph
from ._values import Cells


class _Edges(Sequence[Any]):
    """The edges `(u, v)` of one list of ends, each made when it is asked for."""

    def __init__(self, ends: list[Any]) -> None:
        self._sources, self._targets = ends[::2], ends[1::2]

    def __len__(self) -> int:
        return len(self._sources)

    def __getitem__(self, position: Any) -> Any:
        return self._sources[position], self._targets[position]


def of_graph(graph: Graph, names: Names) -> Text:
    """The text, with isolated nodes too. Its places are edges as `remove_edges_from` takes them."""
    by_node, nodes = names.of_all(list(graph)), graph.nodes(data=True)
    edges: Iterable[Any] = graph.edges(data=True)
    items: Sequence[Any] = []
    if graph.is_multigraph():
        multigraph: Any = graph
        items = [*iter(multigraph.edges(keys=True))]
        edges = (
            (u, v, {"id": key, **data} if isinstance(key, str) else data)
            for u, v, key, data in multigraph.edges(keys=True, data=True)
        )
    content, ends = _native.node_link_text(graph.is_directed(), nodes, edges, by_node, Cells())
    return Text(content, Places("edge", items or _Edges(ends), is_table=False))


def of_rows(links: list[Row], names: Names) -> Text:
    """The text of links that state no direction, like the rows of a file."""
    edges = [(link.source, link.target, link.attributes) for link in links]
    by_node = names.of_all([end for edge in edges for end in edge[:2]])
    content, _ = _native.node_link_text(None, [(n, {}) for n in by_node], edges, by_node, Cells())
    return Text(content, Places("link", [link.item for link in links], is_table=False))
