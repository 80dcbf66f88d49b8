"""DataFrames and pairs as CSV, so that their columns mean what those of a file do."""

from __future__ import annotations

import csv
import io
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._names import Names
from ._rows import Row, rows
from ._values import attribute, is_frame, text

if TYPE_CHECKING:
    import pandas as pd


class Table(NamedTuple):
    """A list of links or of pairs."""

    text: str
    ends: tuple[str, str]
    """The headings of the columns that hold the ends."""


def of_links(frame: pd.DataFrame, ends: Sequence[Hashable] | None, names: Names) -> Table:
    """The table of a frame with one row for each link."""
    return _of_frame(frame, ends, "ends", "capacity", names)


def of_pairs(pairs: object, ends: Sequence[Hashable] | None, names: Names) -> Table:
    """The table of a frame, a matrix, a list or a dict of pairs."""
    if not is_frame(pairs):
        return _of_rows(list(rows(pairs, "pairs", "demand")), names)
    if ends is None and _is_matrix(pairs):
        demands = [
            Row(None, source, target, {"demand": demand})
            for source, line in zip(pairs.index, zip(*_columns(pairs), strict=True), strict=True)
            for target, demand in zip(pairs.columns, line, strict=True)
            if demand is not None and demand != 0
        ]
        return _of_rows(demands, names)
    return _of_frame(pairs, ends, "pair_ends", "demand", names)


def of_details(frame: pd.DataFrame, names: Names) -> str:
    """The text of a table of nodes or of risk groups, in which any cell may name a node."""
    if frame.index.name is not None or frame.index.dtype.kind != "i":
        frame = frame.reset_index(allow_duplicates=True)
    columns = [[names(c) if c in names else attribute(c) for c in cs] for cs in _columns(frame)]
    return _write([_headings(frame), *zip(*columns, strict=True)])


def _of_rows(pairs: list[Row], names: Names) -> Table:
    keys = list(dict.fromkeys(key for pair in pairs for key in pair.attributes))
    filled = [{"demand": 1, **pair.attributes} for pair in pairs]
    lines = [
        [names(pair.source), names(pair.target), *(attribute(data.get(key)) for key in keys)]
        for pair, data in zip(pairs, filled, strict=True)
    ]
    return Table(_write([["source", "target", *map(text, keys)], *lines]), ("source", "target"))


def _of_frame(
    frame: pd.DataFrame, ends: Sequence[Hashable] | None, keyword: str, amount: str, names: Names
) -> Table:
    if ends is not None and not (isinstance(ends, tuple | list) and len(ends) == 2):
        raise ValueError(f"{keyword}={ends!r} is not two values, such as (a, b)")
    has_ends = _known_ends(frame) if ends is None else all(end in frame for end in ends)
    if frame.index.nlevels > 1 and not has_ends:
        frame = frame.reset_index(allow_duplicates=True)
    headings = _headings(frame)
    if ends is not None:
        places = _named_ends(frame, ends, keyword)
    elif _is_numbered(frame) and len(headings) in (2, 3):
        places, headings = (0, 1), ["source", "target", amount][: len(headings)]
    elif (known := _known_ends(frame)) is not None:
        places = known
    else:
        raise ValueError(
            f"cannot tell which columns hold the two ends, among {list(frame.columns)}\n"
            f"help: name them with {keyword}=(a, b)"
        )
    # The reader would take a number for the position of a column.
    for place, side in zip(places, ("source", "target"), strict=True):
        if headings[place].isdecimal():
            headings[place] = f"{side} {headings[place]}"
    columns = [
        [
            cell if cell is None else (names if place in places else attribute)(cell)
            for cell in cells
        ]
        for place, cells in enumerate(_columns(frame))
    ]
    lines = [headings, *zip(*columns, strict=True)]
    return Table(_write(lines), (headings[places[0]], headings[places[1]]))


def _known_ends(frame: pd.DataFrame) -> tuple[int, int] | None:
    return _native.end_columns(_write([_headings(frame)]))


def _named_ends(frame: pd.DataFrame, ends: Sequence[Hashable], keyword: str) -> tuple[int, int]:
    labels = list(frame.columns)
    match ends:
        case (source, target) if source != target and source in labels and target in labels:
            return labels.index(source), labels.index(target)
    raise ValueError(f"{keyword}={ends!r} does not name two columns\nhelp: give two of {labels}")


def _is_numbered(frame: pd.DataFrame) -> bool:
    labels: list[Hashable] = list(frame.columns)
    return labels == list(range(len(labels)))


def _is_matrix(frame: pd.DataFrame) -> bool:
    """Whether rows and columns are both nodes."""
    if not _is_numbered(frame):
        return _known_ends(frame) is None and not set(frame.columns).isdisjoint(frame.index)
    height, width = frame.shape
    if height == width <= 3 and all(kind.kind in "iuf" for kind in frame.dtypes):
        raise ValueError(
            "the pairs may be a list or a matrix, since their columns have no names\n"
            "help: name the columns of a list, or give a matrix as frame.stack()"
        )
    return height == width > 3


def _headings(frame: pd.DataFrame) -> list[str]:
    return [text(label) for label in frame.columns]


def _columns(frame: pd.DataFrame) -> list[list[Any]]:
    """The cells of each column, with None for every kind of missing value."""
    return [
        [None if is_gap else cell for cell, is_gap in zip(cells, cells.isna(), strict=True)]
        for _, cells in frame.items()
    ]


def _write(lines: Iterable[Iterable[Any]]) -> str:
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows(lines)
    return file.getvalue()
