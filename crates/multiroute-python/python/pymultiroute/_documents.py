"""What `info` and `verify` return."""

from __future__ import annotations

import json
from functools import cached_property
from typing import Any


class Document:
    """What a command prints: its summary as the repr, and its JSON."""

    def __init__(self, document: str, summary: str) -> None:
        self._document = document
        self._summary = summary.rstrip("\n")

    def __repr__(self) -> str:
        return self._summary

    def to_json(self) -> str:
        """The document that the command prints with `--json`."""
        return self._document

    def to_dict(self) -> dict[str, Any]:
        """The same, parsed. It names nodes by text, and links and pairs by position."""
        return dict(json.loads(self._document))

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return self.to_dict()


class Info(Document):
    """What was read, and how many routes the pairs have. `to_dict` has further counts."""

    nodes: int
    """How many nodes there are."""
    edges: int
    """How many links, after opposite arcs are merged and loops dropped."""
    pairs: int
    """How many pairs."""
    total_capacity: float
    """The sum over the links."""
    total_demand: float
    """The sum over the pairs."""
    pairs_by_routes: list[int]
    """At position j, how many pairs have j disjoint routes."""
    pairs_with_too_few_routes: int
    """How many pairs a question would set aside."""
    notes: list[str]
    """What the reader decided."""

    def __init__(self, document: str, summary: str) -> None:
        super().__init__(document, summary)
        vars(self).update({name: self._fields[name] for name in Info.__annotations__})


class Verdict(Document):
    """What the checker makes of a result. It is true if the result is verified."""

    verified: bool
    """Whether every claim follows from the witnesses."""
    reason: str | None
    """If not, the first claim that does not."""
    value: float | None
    """The value that the witnesses prove."""
    proven_bound: float | None
    """The bound that they prove."""
    bound_certified: bool
    """Whether that vouches for the result's own bound."""

    def __init__(self, document: str, summary: str) -> None:
        super().__init__(document, summary)
        vars(self).update({name: self._fields[name] for name in Verdict.__annotations__})

    def __bool__(self) -> bool:
        return self.verified
