"""A name for each of the caller's nodes, since the readers know nodes by text alone."""

from __future__ import annotations

import re
from collections.abc import Hashable

from ._values import text

# What a table's reader would trim, or take for a guard against formulas.
_FRAGILE = re.compile(r"^$|^[\s\ufeff\u200b]|[\s\ufeff\u200b]$|^'+[=+\-@]")


class Names:
    """Gives nodes that differ different names, even 1 and "1"."""

    def __init__(self) -> None:
        self.nodes: dict[str, Hashable] = {}
        self._names: dict[Hashable, str] = {}
        self._clashes: dict[str, int] = {}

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

    def _free(self, node: Hashable) -> str:
        wanted = text(node)
        if _FRAGILE.search(wanted):
            wanted = f'"{wanted}"'
        name = wanted
        while name in self.nodes:
            clashes = self._clashes[wanted] = self._clashes.get(wanted, 0) + 1
            name = f"{wanted} ({type(node).__name__}{f' {clashes}' if clashes > 1 else ''})"
        return name


class FileNames(Names):
    """The nodes of a file, which are text: 1 and "1" are one node."""

    def __call__(self, node: Hashable) -> str:
        """The node as the file would write it."""
        return node if isinstance(node, str) else text(node)
