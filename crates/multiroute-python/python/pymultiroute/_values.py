"""Python's values as the readers take them. Neither networkx, pandas nor numpy is imported."""

from __future__ import annotations

import re
import sys
from decimal import Decimal
from numbers import Integral, Real
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeGuard

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

    from ._options import File

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff]")
_LARGEST_WHOLE_FLOAT = 2**53


def is_file(value: object) -> TypeGuard[File]:
    """Whether the value is a path."""
    return isinstance(value, str | PathLike)


def is_graph(value: object) -> TypeGuard[nx.Graph[Any]]:
    """Whether the value is of one of networkx's graph classes."""
    return _is_instance(value, "networkx", "Graph")


def is_frame(value: object) -> TypeGuard[pd.DataFrame]:
    """Whether the value is a DataFrame of pandas."""
    return _is_instance(value, "pandas", "DataFrame")


def _is_instance(value: object, module: str, name: str) -> bool:
    # Whoever has an instance has imported its module.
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


def attribute(value: Any) -> str | float | None:
    """An attribute of an edge, or a cell. A collection is a list of risk groups."""
    value = plain(value)
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, str):
        return text(value)
    if isinstance(value, set | frozenset):
        return "; ".join(sorted(map(text, value)))
    if isinstance(value, list | tuple):
        return "; ".join(map(text, value))
    if type(value).__name__ == "NAType":
        return None
    # A geometry can be long, and no reader has a use for it.
    return f"<{type(value).__name__}>"
