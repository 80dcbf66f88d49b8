"""The way back from a result's names and positions to the caller's own objects."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Origin:
    """What a network was made from. That of a file is empty."""

    nodes: Mapping[str, Hashable] = field(default_factory=dict)
    """The caller's node for each name."""
    edges: Sequence[Any] | None = None
    """The caller's edges, in the order in which they were listed."""
    index: pd.Index[Any] | None = None
    """The same, if they are the rows of a DataFrame."""
    links: Sequence[Sequence[int]] = ()
    """For each link, the position of its edge, and then that of an opposite arc merged into it."""

    def linked(self, listed: Sequence[int | None]) -> Origin:
        """The origin, once the reader has said which link each edge became."""
        if self.edges is None:
            return self
        if len(listed) != len(self.edges):
            raise ValueError(
                f"only {len(listed)} of the {len(self.edges)} rows name a link\n"
                "help: drop the rows that lack an end or repeat the headings"
            )
        links: dict[int, list[int]] = {}
        for position, link in enumerate(listed):
            if link is not None:
                links.setdefault(link, []).append(position)
        return replace(self, links=[links[link] for link in range(len(links))])


class Objects:
    """The nodes, links and pairs of an instance, as the caller knows them."""

    def __init__(self, instance: Mapping[str, Any], origin: Origin) -> None:
        self._instance = instance
        self._origin = origin
        ids = (node["id"] for node in instance["nodes"])
        self._nodes = {str(name): origin.nodes.get(str(name), name) for name in ids}

    def node(self, name: str | int) -> Any:
        """The node with this id."""
        return self._nodes[str(name)]

    def node_at(self, position: int) -> Any:
        """The node at this position."""
        return self.node(self._instance["nodes"][position]["id"])

    def risk(self, position: int) -> str:
        """The name of a risk group."""
        return str(self._instance["risks"][position]["name"])

    def pair(self, position: int) -> tuple[Any, Any]:
        """The ends of a pair."""
        return self._ends(self._instance["pairs"][position])

    def edges(self, link: int) -> list[Any]:
        """The edge of a link, or the two opposite arcs that it is made of."""
        if self._origin.edges is None:
            return [self._ends(self._instance["edges"][link])]
        return [self._origin.edges[position] for position in self._origin.links[link]]

    def elements(self, parts: Sequence[Any]) -> tuple[list[Any], list[Any], list[str]]:
        """The edges, the nodes and the risk groups among these elements."""
        return (
            [edge for part in parts if "edge" in part for edge in self.edges(part["edge"])],
            [self.node_at(part["node"]) for part in parts if "node" in part],
            [self.risk(part["risk"]) for part in parts if "risk" in part],
        )

    def walks(self, bundle: Mapping[str, Any]) -> tuple[list[list[Any]], list[list[Any]]]:
        """The nodes along each of a bundle's paths, and the edges along each."""
        walks = [self._walk(bundle["pair"], path) for path in bundle["paths"]]
        return [nodes for nodes, _ in walks], [edges for _, edges in walks]

    def _walk(self, pair: int, path: Sequence[int]) -> tuple[list[Any], list[Any]]:
        """The nodes along a path of this pair, and its edges, each arc in its own direction."""
        name = self._instance["pairs"][pair]["source"]
        nodes, edges = [self.node(name)], []
        for link in path:
            ends = self._instance["edges"][link]
            is_along = ends["source"] == name
            name = ends["target" if is_along else "source"]
            nodes.append(self.node(name))
            edges.append(self.edges(link)[0 if is_along else -1])
        return nodes, edges

    def _ends(self, item: Mapping[str, Any]) -> tuple[Any, Any]:
        return self.node(item["source"]), self.node(item["target"])
