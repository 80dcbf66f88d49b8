"""The values of keywords as words. What they say is for the library to check."""

from __future__ import annotations

import difflib
import os
from collections.abc import Collection, Mapping, Set
from typing import Any

from ._names import Names
from ._options import SWITCHES
from ._values import is_file, plain, text

_TAKE_NODES = ("pair", "source", "no_transit")
_TAKE_TWO = ("pair", "pair_ends", "ends")
_TAKE_SEVERAL = ("source", "no_transit", "where", "sheet", "fail")


def known(function: str, keywords: Collection[str], options: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords that have a value. One that the function lacks is refused."""
    for keyword in options:
        if keyword not in keywords:
            near = difflib.get_close_matches(keyword, [*keywords, "pairs"], n=1)
            hint = f"; did you mean {near[0]!r}?" if near else ""
            raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}{hint}")
    return {keyword: value for keyword, value in options.items() if value is not None}


def words(keyword: str, given: Any, names: Names) -> list[str]:
    """The words of one keyword. A switch has one if it is on."""
    word = names if keyword in _TAKE_NODES else _word
    if keyword in SWITCHES:
        if plain(given) not in (True, False):
            raise ValueError(f"{keyword}={given!r} is neither True nor False")
        return ["on"] if given else []
    if keyword in _TAKE_TWO:
        return list(map(word, two(keyword, given)))
    return list(map(word, _each(keyword, given, names) if keyword in _TAKE_SEVERAL else [given]))


def two(keyword: str, given: Any) -> tuple[Any, Any]:
    """The two values of a keyword that takes two."""
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise ValueError(f"{keyword}={given!r} is not two values, such as (a, b)")
    return given[0], given[1]


def several(given: Any) -> list[Any]:
    """The items of a collection, or else the one value."""
    if isinstance(given, Set):
        return sorted(given, key=text)
    given = plain(given)
    is_one = isinstance(given, str | bytes) or not hasattr(given, "__iter__")
    return [given] if is_one else list(given)


def _word(value: Any) -> str:
    return os.fspath(value) if is_file(value) else text(value)


def _each(keyword: str, given: Any, names: Names) -> list[Any]:
    if keyword == "where" and isinstance(given, Mapping):
        return [f"{key}={text(one)}" for key, values in given.items() for one in several(values)]
    # A tuple may be one node.
    return [given] if given in names else several(given)
