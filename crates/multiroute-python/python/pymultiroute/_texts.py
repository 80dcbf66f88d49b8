"""The texts in memory that stand for the caller's objects, and the way back from their lines."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple


class Places(NamedTuple):
    """What the lines of a text stand for, from its second on."""

    noun: str
    items: Sequence[Any]
    is_table: bool = True


class Text(NamedTuple):
    """What the reader gets in place of a file."""

    content: bytes
    places: Places


def placed(error: ValueError, texts: Mapping[str, Places]) -> ValueError:
    """The reader's error, with the caller's own row, pair or edge in place of a line of text."""
    name, line, message, advice = vars(error).pop("_parts", [None] * 4)
    if name not in texts:
        return error
    noun, items, is_table = texts[name]
    lines = [f"{name}:{line}: {message}" if line and is_table else f"{name}: {message}"]
    if line and 2 <= line < len(items) + 2:
        lines.append(f"  at the {noun} {reprlib.repr(items[line - 2])}")
    if " is missing on " in message:
        advice += "; None and NaN count as missing"
    return ValueError("\n".join([*lines, f"help: {advice}"]))
