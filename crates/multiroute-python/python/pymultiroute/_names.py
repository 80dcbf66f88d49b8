"""A name for each of the caller's nodes, since the readers know nodes by text alone."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping
from itertools import chain
from typing import Any

from ._values import text

# What a table's reader would trim, or take for a guard against formulas.
_FRAGILE = re.compile(r"^$|^[\s\ufeff\u200b]|[\s\ufeff\u200b]$|^'+[=+\-@]")


class Names:
    """Gives nodes that differ different names, even 1 and "1"."""

    def __init__(self) -> None:
        self.nodes: dict[str, Hashable] = {}
        self._names: dict[Hashable, str] = {}
        self._clashes: dict[str, int] = {}
        self._padded: list[str] = []

    def __contains__(self, node: object) -> bool:
        try:
            return node in self._names
        except TypeError:
            return False

    def __call__(self, node: Hashable) -> str:
        """The node's name. A node that the network lacks gets one too, which the reader refuses."""
        try:
            return self._names[node]
        except KeyError:
            name = self._free(node)
        except TypeError:
            message = f"{node!r} cannot be a node: it is not hashable"
            raise ValueError(f"{message}\nhelp: give a tuple in place of a list") from None
        self._names[node], self.nodes[name] = name, node
        return name

    def of_all(self, nodes: list[Any]) -> Mapping[Hashable, str]:
        """The name of each of the first nodes, which may repeat."""
        if _name_themselves(nodes):
            self._names = dict(zip(nodes, map(str, nodes), strict=True))
            self.nodes.update(zip(self._names.values(), self._names, strict=True))
        else:
            for node in nodes:
                self(node)
        return self._names

    def of_pairs(self, pairs: object) -> list[str]:
        """The names of all ends, if this is a list of tuples of two known nodes, and else none."""
        if type(pairs) is not list or any(type(own) is not tuple or len(own) != 2 for own in pairs):
            return []
        try:
            return [self._names[end] for pair in pairs for end in pair]
        except (KeyError, TypeError):
            return []

    def doubts(self) -> list[str]:
        """A warning if all nodes are text, and two of them would be one in a file."""
        if self._padded and all(isinstance(node, str) for node in self._names):
            first: dict[str, str] = {}
            for node in map(str, self._names):
                if (other := first.setdefault(node.strip(), node)) != node:
                    return [
                        f"kept nodes apart that differ only in spaces, such as {other!r} and "
                        f"{node!r} (if they are one node, strip() their names)"
                    ]
        return []

    def _free(self, node: Hashable) -> str:
        wanted = text(node)
        if _FRAGILE.search(wanted):
            self._padded.append(wanted)
            wanted = f'"{wanted}"'
        name = wanted
        while name in self.nodes:
            clashes = self._clashes[wanted] = self._clashes.get(wanted, 0) + 1
            name = f"{wanted} ({type(node).__name__}{f' {clashes}' if clashes > 1 else ''})"
        return name


def _name_themselves(nodes: list[Any]) -> bool:
    """Whether `str` gives the names that one call for each node would, as for most graphs."""
    kinds = set(map(type, nodes))
    if kinds == {tuple}:
        return min(map(len, nodes)) > 1 and set(map(type, chain.from_iterable(nodes))) == {int}
    if kinds == {str}:
        return all(n.isalnum() or (n.isprintable() and not _FRAGILE.search(n)) for n in nodes)
    return kinds == {int}


class FileNames(Names):
    """The nodes of a file, which are text: 1 and "1" are one node."""

    def __call__(self, node: Hashable) -> str:
        """The node as the file would write it."""
        return node if isinstance(node, str) else text(node)
