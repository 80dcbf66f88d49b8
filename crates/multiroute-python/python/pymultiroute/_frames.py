"""Frames of pandas, Arrow frames and arrays, all as labelled columns."""

from __future__ import annotations

import sys
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, NamedTuple

from ._values import is_frame, is_instance

if TYPE_CHECKING:
    import pandas as pd


class Frame(NamedTuple):
    """A table, with None for every kind of missing value."""

    labels: list[Hashable]
    columns: list[list[Any]]
    rows: list[Any]
    """What the caller knows each row by: its index label, or else its position."""
    is_numeric: bool = False
    pandas: pd.DataFrame | None = None
    """What it was made from, if that has an index."""

    def with_index(self) -> Frame:
        """The same, with a DataFrame's index among the columns."""
        if self.pandas is None:
            return self
        return frame_of(self.pandas.reset_index(allow_duplicates=True))._replace(rows=self.rows)

    def without_empty_rows(self) -> Frame:
        """The rows that the reader does not pass over. An index of several levels may hold ends."""
        if self.pandas is not None and self.pandas.index.nlevels > 1:
            return self
        lines = enumerate(zip(*self.columns, strict=True))
        kept = [place for place, line in lines if any(cell is not None for cell in line)]
        if len(kept) == len(self.rows):
            return self
        *columns, rows = ([own[place] for place in kept] for own in [*self.columns, self.rows])
        pandas = None if self.pandas is None else self.pandas.take(kept)
        return self._replace(columns=columns, rows=rows, pandas=pandas)


def is_table(value: Any) -> bool:
    """Whether `frame_of` takes the value."""
    if is_instance(value, "numpy", "ndarray"):
        return bool(value.ndim == 2 or (value.ndim == 1 and value.dtype.names))
    if is_instance(value, "pandas", "Series") or is_instance(value, "polars", "Series"):
        return False
    is_lazy = is_instance(value, "polars", "LazyFrame")
    return is_lazy or is_frame(value) or hasattr(type(value), "__arrow_c_stream__")


def frame_of(table: Any) -> Frame:
    """The columns of a table."""
    if is_frame(table):
        columns = [
            [None if is_gap else cell for cell, is_gap in zip(cells, cells.isna(), strict=True)]
            for _, cells in table.items()
        ]
        is_numeric = all(kind.kind in "iuf" for kind in table.dtypes)
        return Frame(list(table.columns), columns, table.index.tolist(), is_numeric, table)
    is_array = is_instance(table, "numpy", "ndarray")
    named = _of_array(table) if is_array else _of_arrow(table)
    columns = [[None if _is_nan(cell) else cell for cell in cells] for cells in named.values()]
    rows = list(range(len(columns[0]) if columns else 0))
    return Frame(list(named), columns, rows, is_array and table.dtype.kind in "iuf")


def _of_array(array: Any) -> dict[Hashable, list[Any]]:
    if array.dtype.names:
        return {name: array[name].tolist() for name in array.dtype.names}
    return dict(enumerate(array.T.tolist()))


def _of_arrow(table: Any) -> dict[Hashable, list[Any]]:
    if is_instance(table, "polars", "LazyFrame"):
        table = table.collect()
    if is_instance(table, "polars", "DataFrame"):
        return dict(table.to_dict(as_series=False))
    try:
        __import__("pyarrow")
    except ImportError:
        raise ValueError(
            f"cannot read {type(table).__name__} without pyarrow\n"
            "help: install it, or give a frame of pandas or polars"
        ) from None
    return dict(sys.modules["pyarrow"].table(table).to_pydict())


def _is_nan(cell: object) -> bool:
    return isinstance(cell, float) and cell != cell
