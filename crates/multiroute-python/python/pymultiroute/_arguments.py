"""Keywords as the flags of a command line."""

from __future__ import annotations

import difflib
import functools
import os
from collections.abc import Iterator, Mapping, Set
from typing import Any

from . import _native
from ._names import Names
from ._options import KEYWORDS
from ._values import is_file, plain, text

_TAKE_NODES = ("pair", "source", "no_transit")


def known(command: str, options: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords that have a value. One that the command lacks is refused."""
    for keyword in options:
        if keyword not in KEYWORDS[command]:
            near = difflib.get_close_matches(keyword, [*KEYWORDS[command], "pairs"], n=1)
            hint = f"; did you mean {near[0]!r}?" if near else ""
            raise TypeError(f"{command}() got an unexpected keyword argument {keyword!r}{hint}")
    return {keyword: value for keyword, value in options.items() if value is not None}


def flags(command: str, options: Mapping[str, Any], names: Names) -> Iterator[str]:
    """The words of the command line. What they say is for the command to check."""
    for keyword, given in options.items():
        flag = keyword.replace("_", "-")
        count, repeats = _shapes(command)[flag]
        word = names if keyword in _TAKE_NODES else _word
        if count == 0:
            if plain(given) not in (True, False):
                raise ValueError(f"{keyword}={given!r} is neither True nor False")
            yield from [f"--{flag}"] if given else []
        elif count == 2:
            if not isinstance(given, tuple | list) or len(given) != 2:
                raise ValueError(f"{keyword}={given!r} is not two values, such as (a, b)")
            yield from (f"--{flag}", *map(word, given))
        else:
            values = _each(keyword, given, names) if repeats else [given]
            yield from (f"--{flag}={word(value)}" for value in values)


@functools.cache
def _shapes(command: str) -> dict[str, tuple[int, bool]]:
    return {flag: (count, repeats) for flag, count, repeats in _native.flags(command)}


def _word(value: Any) -> str:
    return os.fspath(value) if is_file(value) else text(value)


def _each(keyword: str, given: Any, names: Names) -> list[Any]:
    if keyword == "where" and isinstance(given, Mapping):
        return [f"{key}={text(one)}" for key, values in given.items() for one in _several(values)]
    # A tuple may be one node.
    return [given] if given in names else _several(given)


def _several(given: Any) -> list[Any]:
    if isinstance(given, Set):
        return sorted(given, key=text)
    given = plain(given)
    is_one = isinstance(given, str | bytes) or not hasattr(given, "__iter__")
    return [given] if is_one else list(given)
