"""The way back from a result's names and positions to the caller's own objects."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._values import is_hashable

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
    """In a pickled result, the positions of the edges that each link is made of."""

    def positions(self, edge: Any) -> list[int]:
        """Where the caller has listed this edge."""
        if is_hashable(edge):
            return self._positions.get(edge, [])
        edges = list(enumerate(self.edges or []))
        same = [position for position, own in edges if own is edge]
        return same or [position for position, own in edges if own == edge]

    @cached_property
    def _positions(self) -> dict[Hashable, list[int]]:
        positions: dict[Hashable, list[int]] = {}
        for position, edge in enumerate(self.edges or []):
            if is_hashable(edge):
                positions.setdefault(edge, []).append(position)
        return positions


class Objects:
    """The nodes, links and pairs of an answer, as the caller knows them."""

    def __init__(self, answer: _native.Answer, origin: Origin) -> None:
        self._answer = answer
        self._origin = origin

    def node(self, name: str | int) -> Any:
        """The node with this id."""
        return self._origin.nodes.get(str(name), name)

    def by_text(self, text: str) -> Any:
        """The same, for an id that a table has written out."""
        return self.node(text) if self._origin.nodes else self._file_ids[text]

    def pair(self, position: int) -> tuple[Any, Any]:
        """The ends of a pair."""
        source, target = self._answer.pair(position)
        return self.node(source), self.node(target)

    def edges(self, link: int) -> list[Any]:
        """The edge of a link, or the two opposite arcs that it is made of."""
        if self._origin.edges is None:
            return [self._answer.link(link)]
        return [self._origin.edges[position] for position in self._answer.rows(link)]

    def elements(self, parts: Sequence[Any]) -> tuple[list[Any], list[Any], list[str]]:
        """The edges, the nodes and the risk groups among these elements."""
        return (
            [edge for part in parts if "edge" in part for edge in self.edges(part["edge"])],
            [self.node(self._answer.node(part["node"])) for part in parts if "node" in part],
            [self._answer.risk(part["risk"]) for part in parts if "risk" in part],
        )

    def walks(self, bundle: Mapping[str, Any]) -> tuple[list[list[Any]], list[list[Any]]]:
        """The nodes along each of a bundle's paths, and the edges along each."""
        walks = [self._walk(bundle["pair"], path) for path in bundle["paths"]]
        return [nodes for nodes, _ in walks], [edges for _, edges in walks]

    def _walk(self, pair: int, path: Sequence[int]) -> tuple[list[Any], list[Any]]:
        """The nodes along a path of this pair, and its edges, each arc in its own direction."""
        ids, positions = self._answer.walk(pair, path)
        nodes, edges = self._origin.nodes, self._origin.edges
        if edges is None:
            return ids, [self._answer.link(link) for link in path]
        return [nodes[str(own)] for own in ids], [edges[position] for position in positions]

    @cached_property
    def _file_ids(self) -> dict[str, str | int]:
        return {str(own): own for own in map(self._answer.node, range(self._answer.size[0]))}
