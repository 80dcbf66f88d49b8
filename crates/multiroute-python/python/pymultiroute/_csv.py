"""Tables and pairs as CSV in memory, so that their columns mean what those of a file do."""

from __future__ import annotations

import csv
import io
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from . import _native
from ._arguments import two
from ._frames import Frame, frame_of, is_table
from ._names import Names
from ._rows import Row, rows
from ._texts import Places, Text
from ._values import Cells, text

Ends = tuple[str, str]
"""The headings of the columns that hold the two ends."""


def of_links(frame: Frame, ends: Sequence[Hashable] | None, names: Names) -> tuple[Text, Ends]:
    """The table of a frame with one row for each link."""
    is_square = len(frame.rows) == len(frame.labels)
    if ends is None and frame.pandas is None and frame.is_numeric and is_square:
        raise ValueError(
            "a square array may be a matrix, so its rows are not each read as one of the links\n"
            "help: give array.tolist() for rows, or networkx.from_numpy_array(array) for a matrix"
        )
    return _of_frame(frame, ends, "ends", "capacity", names)


def of_pairs(pairs: object, ends: Sequence[Hashable] | None, names: Names) -> tuple[Text, Ends]:
    """The table of a frame, a matrix, a list or a dict of pairs."""
    if not is_table(pairs):
        return _of_rows(pair_rows(pairs), names)
    frame = frame_of(pairs)
    if ends is None and _is_matrix(frame):
        demands = [
            Row((source, target), source, target, {"demand": demand})
            for source, line in zip(frame.rows, zip(*frame.columns, strict=True), strict=True)
            for target, demand in zip(frame.labels, line, strict=True)
            if demand is not None and demand != 0
        ]
        return _of_rows(demands, names)
    return _of_frame(frame, ends, "pair_ends", "demand", names)


def pair_rows(pairs: Any) -> list[Row]:
    """The pairs of a list, a dict or a Series. A Series is a matrix, which may have empty cells."""
    return list(rows(pairs.dropna() if hasattr(pairs, "dropna") else pairs, "pairs", "demand"))


def of_details(table: object, names: Names) -> Text:
    """A table of nodes, of risk groups or of modules, in which any cell may name a node."""
    frame, value = frame_of(table), Cells().value
    index = None if frame.pandas is None else frame.pandas.index
    if index is not None and (index.name is not None or index.dtype.kind != "i"):
        frame = frame.with_index()
    columns = [[names(c) if c in names else value(c) for c in cells] for cells in frame.columns]
    lines = _write([_headings(frame), *zip(*columns, strict=True)])
    return Text(lines, Places("row", frame.rows))


def _of_rows(pairs: list[Row], names: Names) -> tuple[Text, Ends]:
    keys = list(dict.fromkeys(key for pair in pairs for key in pair.attributes))
    filled, value = [{"demand": 1, **pair.attributes} for pair in pairs], Cells().value
    lines = [
        [names(pair.source), names(pair.target), *(value(data.get(key)) for key in keys)]
        for pair, data in zip(pairs, filled, strict=True)
    ]
    content = _write([["source", "target", *map(text, keys)], *lines])
    places = Places("pair", [(pair.source, pair.target) for pair in pairs])
    return Text(content, places), ("source", "target")


def _of_frame(
    frame: Frame, ends: Sequence[Hashable] | None, keyword: str, amount: str, names: Names
) -> tuple[Text, Ends]:
    if ends is not None:
        ends = two(keyword, ends)
    has_ends = _known_ends(frame) if ends is None else all(end in frame.labels for end in ends)
    if frame.pandas is not None and frame.pandas.index.nlevels > 1 and not has_ends:
        frame = frame.with_index()
    headings = _headings(frame)
    if ends is not None:
        places = _named_ends(frame, ends, keyword)
    elif _is_numbered(frame) and len(headings) in (2, 3):
        places, headings = (0, 1), ["source", "target", amount][: len(headings)]
    elif (known := _known_ends(frame)) is not None:
        places = known
    else:
        raise ValueError(
            f"cannot tell which columns hold the two ends, among {frame.labels}\n"
            f"help: name them with {keyword}=(a, b)"
        )
    # The reader would take a number for the position of a column.
    for place, side in zip(places, ("source", "target"), strict=True):
        if headings[place].isdecimal():
            headings[place] = f"{side} {headings[place]}"
    value = Cells().value
    columns = [
        [cell if cell is None else (names if place in places else value)(cell) for cell in cells]
        for place, cells in enumerate(frame.columns)
    ]
    content = _write([headings, *zip(*columns, strict=True)])
    return Text(content, Places("row", frame.rows)), (headings[places[0]], headings[places[1]])


def _known_ends(frame: Frame) -> tuple[int, int] | None:
    return _native.end_columns(_write([_headings(frame)]).decode())


def _named_ends(frame: Frame, ends: Sequence[Hashable], keyword: str) -> tuple[int, int]:
    labels = frame.labels
    match ends:
        case (source, target) if source != target and source in labels and target in labels:
            return labels.index(source), labels.index(target)
    raise ValueError(f"{keyword}={ends!r} does not name two columns\nhelp: give two of {labels}")


def _is_numbered(frame: Frame) -> bool:
    return frame.labels == list(range(len(frame.labels)))


def _is_matrix(frame: Frame) -> bool:
    """Whether rows and columns are both nodes."""
    if not _is_numbered(frame):
        return _known_ends(frame) is None and not set(frame.labels).isdisjoint(frame.rows)
    height, width = len(frame.rows), len(frame.labels)
    if height == width <= 3 and frame.is_numeric:
        rows = "give array.tolist() for" if frame.pandas is None else "name the columns of"
        raise ValueError(
            "the pairs may be a list or a matrix, since their columns have no names\n"
            f"help: {rows} a list, or give a matrix as DataFrame(matrix).stack()"
        )
    return height == width > 3


def _headings(frame: Frame) -> list[str]:
    return [text(label) for label in frame.labels]


def _write(lines: Iterable[Iterable[Any]]) -> bytes:
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows(lines)
    return file.getvalue().encode(errors="replace")
