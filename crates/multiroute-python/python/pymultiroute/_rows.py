"""Links or pairs that are given as tuples, or as a dict."""

from __future__ import annotations

import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple


class Row(NamedTuple):
    """One link or pair."""

    item: Any
    """What the caller knows it by."""
    source: Hashable
    target: Hashable
    attributes: Mapping[Any, Any]


def rows(given: object, things: str, amount: str) -> Iterator[Row]:
    """Each of the `things`. A bare value after the two ends is the attribute `amount`."""
    if hasattr(given, "items"):
        yield from _entries(list(given.items()), things, amount)
        return
    if not isinstance(given, Iterable) or isinstance(given, bytes):
        raise ValueError(
            f"cannot read {things} from {type(given).__name__}\n"
            "help: give a list of tuples, a dict, a DataFrame or a path"
        )
    for item in given:
        match item if isinstance(item, tuple | list) else None:
            case (source, target):
                yield Row(item, source, target, {})
            case (source, target, Mapping() as data) | (source, target, _, Mapping() as data):
                yield Row(item, source, target, data)
            case (source, target, value):
                yield Row(item, source, target, {amount: value})
            case _:
                raise ValueError(
                    f"cannot read {reprlib.repr(item)} as one of the {things}\n"
                    f"help: give a list of tuples (a, b), (a, b, {amount}) or (a, b, dict)"
                )


def has_keys(links: list[Row]) -> bool:
    """Whether the links are as a multigraph lists them: parallel ones count up from 0."""
    seen: Counter[tuple[Hashable, Hashable]] = Counter()
    for item, source, target, data in links:
        key = data.get("capacity")
        if len(item) != 3 or type(key) is not int or item[2] is not key:
            return False
        if key != seen[source, target]:
            return False
        seen[source, target] += 1
    return bool(links)


def _entries(entries: list[tuple[Any, Any]], things: str, amount: str) -> Iterator[Row]:
    if all(_is_edge(key, value) for key, value in entries):
        for key, value in entries:
            yield Row(key, key[0], key[1], _attributes(value, amount))
        return
    for source, targets in entries:
        if not isinstance(targets, Mapping):
            raise ValueError(
                f"cannot read the key {reprlib.repr(source)} as one of the {things}\n"
                f"help: write either {{(a, b): {amount}}} or {{a: {{b: {amount}}}}}"
            )
        for target, value in targets.items():
            yield Row((source, target), source, target, _attributes(value, amount))


def _is_edge(key: object, value: object) -> bool:
    """Whether the key is two ends, as in `graph.edges`, and not a tuple that is one node."""
    if not isinstance(key, tuple):
        return False
    if isinstance(value, Mapping):
        return len(key) in (2, 3) and all(isinstance(name, str) for name in value)
    return len(key) == 2


def _attributes(value: Any, amount: str) -> Mapping[Any, Any]:
    return value if isinstance(value, Mapping) else {amount: value}
