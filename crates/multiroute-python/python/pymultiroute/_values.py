"""Python's values as the readers take them. Neither networkx, pandas nor numpy is imported."""

from __future__ import annotations

import re
import sys
from decimal import Decimal
from enum import Enum
from numbers import Integral, Real
from os import PathLike
from typing import Any, TypeGuard

from ._types import DataFrame, File, Graph

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff]")
_LARGEST_WHOLE_FLOAT = 2**53
# What the reader takes for one name wherever it stands.
_ONE_NAME = re.compile(r"[\w.:+-]{1,60}")


def is_file(value: object) -> TypeGuard[File]:
    """Whether the value is a path."""
    return isinstance(value, str | PathLike)


def is_graph(value: object) -> TypeGuard[Graph]:
    """Whether the value is of one of networkx's graph classes."""
    return is_instance(value, "networkx", "Graph")


def is_frame(value: object) -> TypeGuard[DataFrame]:
    """Whether the value is a DataFrame of pandas."""
    return is_instance(value, "pandas", "DataFrame")


def is_instance(value: object, module: str, name: str) -> bool:
    """Whether the value is of this class. Whoever has an instance has imported its module."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def plain(value: Any) -> Any:
    """The value with any kind of number as an int or a float, and an array as a list."""
    if type(value) in (str, int, float, bool, tuple, type(None)):
        return value
    if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    return float(value) if isinstance(value, Real | Decimal) else value


def text(value: Any) -> str:
    """The value on one line. Equal numbers, such as 2 and 2.0, read the same."""
    value = plain(value)
    if isinstance(value, float) and value.is_integer() and abs(value) <= _LARGEST_WHOLE_FLOAT:
        value = int(value)
    if type(value) is tuple:
        return f"({', '.join(map(text, value))})"
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], str(value))


class Cells:
    """The attributes and cells of one table or graph, as text and numbers."""

    def __init__(self) -> None:
        self._labels: dict[Any, str] = {}

    def key(self, key: Any) -> str:
        """The name of an attribute."""
        return text(key)

    def value(self, value: Any) -> str | float | None:
        """An attribute or a cell. A collection is a list of risk groups."""
        value = plain(value)
        if value is None or isinstance(value, int | float):
            return value
        if isinstance(value, set | frozenset):
            return "; ".join(sorted(map(self._name, value)))
        if isinstance(value, list | tuple):
            return "; ".join(map(self._name, value))
        return None if type(value).__name__ in ("NAType", "NaTType") else self._name(value)

    def position(self, value: Any) -> Any:
        """The attribute `pos` of a node."""
        value = plain(value)
        return (
            list(map(self.value, value)) if isinstance(value, list | tuple) else self.value(value)
        )

    def _name(self, value: Any) -> str:
        """Equal objects get one name, and others another, since they may be risk groups."""
        value, kind = plain(value), type(value).__name__
        if value is None or isinstance(value, str | int | float | tuple | Enum):
            return text(value)
        # A geometry can be long, and no reader has a use for it.
        if hasattr(type(value), "__geo_interface__"):
            return f"<{kind}>"
        key = value if is_hashable(value) else (kind, repr(value))
        if key not in self._labels:
            numbered = f"<{kind}#{len(self._labels) + 1}>" if self._labels else f"<{kind}>"
            self._labels[key] = own if _ONE_NAME.fullmatch(own := str(value)) else numbered
        return self._labels[key]


def is_hashable(value: object) -> bool:
    """Whether the value can be a key. A tuple may hold what cannot."""
    try:
        hash(value)
    except TypeError:
        return False
    return True
