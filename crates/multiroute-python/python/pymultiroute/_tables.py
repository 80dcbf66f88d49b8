"""A result's tables as DataFrames, with the caller's own nodes and edges in them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._origin import Objects, Origin

if TYPE_CHECKING:
    import pandas as pd


def links(answer: _native.Answer, objects: Objects, origin: Origin) -> pd.DataFrame:
    """One row for each link. Those that came from a DataFrame keep its index."""
    columns = _columns(answer, "links", objects)
    edges = [objects.edges(link) for link in columns["link"]]
    own: dict[str, list[Any]] = {"link": columns["link"]}
    if origin.edges is not None and origin.index is None:
        own["edge"] = [both[0] for both in edges]
    if any(len(both) == 2 for both in edges):
        own["reverse_edge"] = [both[1] if len(both) == 2 else None for both in edges]
    frame = _frame(own | columns)
    if origin.index is not None:
        frame.index = origin.index.take([positions[0] for positions in answer.all_rows()])
    return frame


def pairs(answer: _native.Answer, objects: Objects) -> pd.DataFrame:
    """One row for each pair."""
    return _frame(_columns(answer, "pairs", objects))


def routes(answer: _native.Answer, objects: Objects, bundles: Sequence[Any]) -> pd.DataFrame:
    """One row for each path of the `bundles`, with its nodes and its edges as lists."""
    columns = _columns(answer, "routes", objects)
    columns["nodes"] = [path for bundle in bundles for path in bundle.paths]
    columns["links"] = [path for bundle in bundles for path in bundle.edges]
    return _frame(columns)


def failures(answer: _native.Answer) -> pd.DataFrame:
    """One row for each ranked set of failures."""
    return _frame(dict(answer.table("failures")))


def _columns(
    answer: _native.Answer, rows: Literal["links", "pairs", "routes"], objects: Objects
) -> dict[str, list[Any]]:
    columns = dict(answer.table(rows))
    for end in ("source", "target"):
        columns[end] = [objects.by_text(name) for name in columns[end]]
    return columns


def _frame(columns: dict[str, list[Any]]) -> pd.DataFrame:
    try:
        import pandas as pd
    except ImportError as error:
        message = "a result's tables are DataFrames; install them with: pip install pandas"
        raise ImportError(message) from error

    def series(heading: str, cells: list[Any]) -> pd.Series[Any]:
        # Among other kinds, pandas would turn the caller's integers into floats.
        is_own = heading in ("source", "target", "edge", "reverse_edge")
        is_mixed = is_own and len(set(map(type, cells))) > 1
        return pd.Series(cells, dtype=object if is_mixed else None)

    return pd.DataFrame({heading: series(heading, cells) for heading, cells in columns.items()})
