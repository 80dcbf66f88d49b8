"""A graph or a list of links as node-link JSON, with one edge to a line for the error messages."""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ._names import Names
from ._rows import Row
from ._values import attribute, plain, text

if TYPE_CHECKING:
    import networkx as nx

_encode = json.JSONEncoder(ensure_ascii=False).encode
_LARGEST_ID = 2**63 - 1


def graph_rows(graph: nx.Graph[Any]) -> list[Row]:
    """The edges of a graph, each as `remove_edges_from` takes it."""
    if not graph.is_multigraph():
        return [Row((u, v), u, v, data) for u, v, data in graph.edges(data=True)]
    multigraph: Any = graph
    return [
        Row((u, v, key), u, v, {"id": key, **data} if isinstance(key, str) else data)
        for u, v, key, data in multigraph.edges(keys=True, data=True)
    ]


def of_graph(graph: nx.Graph[Any], edges: list[Row], names: Names) -> str:
    """The document of a graph, with its isolated nodes, labels and coordinates."""
    nodes = [_node(node, data, names) for node, data in graph.nodes(data=True)]
    return _document(edges, nodes, graph.is_directed(), names)


def of_rows(edges: list[Row], names: Names) -> str:
    """The document of links that state no direction, like the rows of a file."""
    ends = dict.fromkeys(names(end) for edge in edges for end in (edge.source, edge.target))
    return _document(edges, [_node(names.nodes[end], {}, names) for end in ends], None, names)


def _document(edges: list[Row], nodes: list[str], directed: bool | None, names: Names) -> str:
    lines = ",\n".join(_edge(edge, names) for edge in edges)
    places = ",\n".join(nodes)
    return f'{{"directed": {_encode(directed)}, "edges": [\n{lines}\n], "nodes": [\n{places}\n]}}'


def _node(node: Hashable, data: Mapping[Any, Any], names: Names) -> str:
    name, value = names(node), plain(node)
    is_integer = type(value) is int and abs(value) <= _LARGEST_ID and name == str(value)
    members = {"id": value if is_integer else name, **_members(data, ["id"])}
    if isinstance(position := plain(data.get("pos")), list | tuple):
        members["pos"] = [attribute(coordinate) for coordinate in position]
    return _encode(members)


def _edge(edge: Row, names: Names) -> str:
    ends = {"source": names(edge.source), "target": names(edge.target)}
    return _encode({**ends, **_members(edge.attributes, ends)})


def _members(data: Mapping[Any, Any], reserved: Iterable[str]) -> dict[str, Any]:
    named = ((text(key), value) for key, value in data.items())
    return {key: attribute(value) for key, value in named if key.lower() not in reserved}
