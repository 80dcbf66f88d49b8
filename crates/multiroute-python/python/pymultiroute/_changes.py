"""What-if changes and risk groups, from the caller's edges and nodes to positions and names."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ._arguments import several
from ._csv import pair_rows
from ._names import Names
from ._origin import Origin
from ._values import plain, text

Change = dict[str, Any]
"""One change, as the library takes it in JSON."""


class Changes(NamedTuple):
    """Words the changes to one network."""

    names: Names
    origin: Origin
    has_arcs: bool
    """Whether (a, b) and (b, a) are different edges."""

    def without(self, edges: Iterable[Any], nodes: Any) -> Change:
        """The loss of these edges and nodes."""
        links = [link for edge in several(edges) for link in self._links(edge)]
        nodes = [nodes] if nodes in self.names else several(nodes)
        return {"without": [links, list(map(self.names, nodes))]}

    def capacities(self, given: Any) -> Change:
        """Other capacities, from a dict or a Series by edge, or from (edge, capacity)."""
        entries = given.items() if hasattr(given, "items") else given
        amounts = [(edge, _amount(own, "capacity", edge)) for edge, own in entries]
        return {"capacities": [(link, own) for e, own in amounts for link in self._links(e)]}

    def demands(self, given: Any) -> Change:
        """Other demands."""
        demands = [
            (self.names(a), self.names(b), _amount(data.get("demand"), "demand", (a, b)))
            for _, a, b, data in pair_rows(given)
        ]
        return {"demands": demands}

    def risks(self, groups: Mapping[Any, Any]) -> Change:
        """Risk groups, each with its edges and nodes."""
        return {"risks": [(text(name), *self._members(own)) for name, own in groups.items()]}

    def _members(self, members: Any) -> tuple[list[Any], list[str]]:
        if isinstance(members, tuple) and self.origin.positions(members):
            members = [members]
        links, nodes = [], []
        for member in several(members):
            is_file_node = self.origin.edges is None and not isinstance(member, tuple | list)
            if member in self.names and self._find(member):
                raise ValueError(
                    f"{member!r} in a risk group may be a node or a link\n"
                    "help: name a link by its two ends, or give a table with a column node"
                )
            if member in self.names or is_file_node:
                nodes.append(self.names(member))
            else:
                links += self._links(member)
        return links, nodes

    def _links(self, edge: Any) -> list[Any]:
        if links := self._find(edge):
            return links
        raise ValueError(
            f"there is no link {reprlib.repr(edge)}\n"
            "help: give a list of links, each as a result names it or as its two ends"
        )

    def _find(self, edge: Any) -> list[Any]:
        """Positions among the caller's edges, two ends, or the id of a link in a file."""
        items = tuple(edge) if isinstance(edge, tuple | list) else ()
        if self.origin.edges is None:
            return [list(map(self.names, items)) if len(items) == 2 else text(edge)]
        found = self.origin.positions(edge)
        if found or self.has_arcs:
            return found
        if len(items) == 2 and all(end in self.names for end in items):
            return [list(map(self.names, items))]
        return self.origin.positions((items[1], items[0], items[2])) if len(items) == 3 else []


def _amount(given: Any, what: str, owner: Any) -> float:
    value = plain(given)
    if isinstance(value, int | float) and 0 <= value < math.inf:
        return float(value)
    raise ValueError(
        f"the {what} of {reprlib.repr(owner)} is {given!r}\nhelp: give a finite number, 0 or more"
    )
