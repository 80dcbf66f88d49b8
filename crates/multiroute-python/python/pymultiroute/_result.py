"""The answer to a question, in the caller's own nodes and edges."""

from __future__ import annotations

import html
import json
import os
import sys
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple

from . import _native, _tables
from ._origin import Objects, Origin
from ._parts import Bundle
from ._types import DataFrame, File

# A larger picture would make a notebook slow to open.
_MOST_LINKS_SHOWN = 3000

# Which results have the attributes that not all have.
_OWNERS = {
    "cut": "cut, sparsest, worst and duality",
    "separated": "sparsest and worst",
    "added": "upgrade",
    "order": "upgrade with prices or unsplit demands",
    "weak_points": "routes",
    "fallbacks": "routes",
    "failures": "worst with failures=",
    "failure_table": "worst with failures=",
    "ranking": "worst with rank=",
}


class Setting(NamedTuple):
    """What a result's views need besides its answer."""

    title: str
    origin: Origin
    warnings: list[str]
    seed: int


class Result:
    """An answer that has passed the exact checker, with its bound.

    An edge is `(u, v)` of a graph, `(u, v, key)` of a multigraph, the index label of a DataFrame's
    row, the very item of a list, or the two ends of a link in a file.
    """

    _kinds: ClassVar[dict[str, type[Result]]] = {}

    def __init_subclass__(cls, problems: Iterable[str] = ()) -> None:
        Result._kinds.update(dict.fromkeys(problems, cls))

    def __init__(self, answer: _native.Answer, setting: Setting) -> None:
        self._answer = answer
        self._setting = setting
        self._objects = Objects(answer, setting.origin)

    def __repr__(self) -> str:
        return self.summary()

    def __getstate__(self) -> dict[str, Any]:
        origin = replace(self._setting.origin, links=self._answer.all_rows())
        return {"_document": self.to_json(), "_setting": self._setting._replace(origin=origin)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        answer = _native.Answer(state["_document"], state["_setting"].origin.links)
        # The first release pickled the results of all questions as this class.
        self.__class__ = self._kinds[answer.field("problem")]
        Result.__init__(self, answer, state["_setting"])

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            raise self._lacks(name)

    @property
    def value(self) -> float | None:
        """What the answer achieves. A ratio or factor is None if no pair with demand takes part."""
        value: float | None = self._answer.field("value")
        return value

    @property
    def bound(self) -> float | None:
        """The other side: no cut is cheaper, no flow is larger."""
        bound: float | None = self._answer.field("bound")
        return bound

    @property
    def status(self) -> Literal["optimal", "bounded", "time-limit", "interrupted"]:
        """How the run ended. It is optimal if value and bound agree to 1e-6."""
        status: Literal["optimal", "bounded", "time-limit", "interrupted"] = self._field("status")
        return status

    @property
    def notes(self) -> list[str]:
        """What the reader decided."""
        return list(self._field("notes"))

    @property
    def set_aside(self) -> list[tuple[Any, Any]]:
        """The pairs that had too few routes to begin with."""
        return self._pairs(self._field("set_aside"))

    @property
    def undecided(self) -> list[tuple[Any, Any]]:
        """The pairs of which the run did not find that out. It claims nothing about them."""
        return self._pairs(self._field("undecided"))

    @cached_property
    def bundles(self) -> list[Bundle]:
        """The routes or the flow. Those of a cut are the ones that prove its bound."""
        return [
            Bundle(self._objects.pair(own["pair"]), own["amount"], *self._objects.walks(own))
            for own in self._field("bundles")
        ]

    @cached_property
    def links(self) -> DataFrame:
        """The table with one row for each link."""
        return _tables.links(self._answer, self._objects, self._setting.origin)

    @cached_property
    def pairs(self) -> DataFrame:
        """The table with one row for each pair."""
        return _tables.pairs(self._answer, self._objects)

    @cached_property
    def routes(self) -> DataFrame:
        """The table with one row for each route."""
        return _tables.routes(self._answer, self._objects, self._all_routes())

    def summary(self, *, all: bool = False) -> str:
        """The command's summary. With `all`, it lists every link and pair."""
        return self._answer.summary(self._setting.title, self._setting.warnings, all).rstrip("\n")

    def to_json(self) -> str:
        """The document that the command prints with `--json`."""
        return self._answer.to_json()

    def to_dict(self) -> dict[str, Any]:
        """The same, parsed. It names nodes by text, and links and pairs by position."""
        return dict(json.loads(self.to_json()))

    def save(self, path: File) -> None:
        """Write the result as `.json`, or draw it as `.html`, `.svg` or `.dot`."""
        is_json = Path(path).suffix.lower() == ".json"
        content = self.to_json() if is_json else self._render(os.fspath(path))
        Path(path).write_bytes(content.encode())

    def _repr_html_(self) -> str:
        summary = f"<pre>{html.escape(self.summary())}</pre>"
        if self._answer.size[1] > _MOST_LINKS_SHOWN:
            advice = "The network is too large to show here: <code>save('x.html')</code> draws it."
            return f"<div>{summary}<p>{advice}</p></div>"
        fitted = '<svg style="max-width: 100%; height: auto" '
        picture = self._render("picture.svg").replace("<svg ", fitted, 1)
        details = f"<details><summary>Summary</summary>{summary}</details>"
        # The classes keep a notebook from reading a name between dollar signs as a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{picture}{details}</div>'

    def _render(self, name: str) -> str:
        return self._answer.render(self._setting.title, name, self._setting.seed)

    def _all_routes(self) -> list[Any]:
        return self.bundles

    def _field(self, name: str) -> Any:
        if (found := self._answer.field(name)) is None:
            raise self._lacks(name)
        return found

    def _lacks(self, name: str) -> AttributeError:
        if name not in _OWNERS:
            return AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        problem = self._answer.field("problem")
        return AttributeError(f"a result of {problem} has no {name}; that is for {_OWNERS[name]}")

    def _pairs(self, positions: list[int]) -> list[tuple[Any, Any]]:
        return [self._objects.pair(position) for position in positions]


def __getattr__(name: str) -> Any:
    """The classes that the pickles of the first release look for here."""
    if name in ("Duality", "Inequality", "WeakPoint"):
        return getattr(sys.modules["pymultiroute"], name)
    raise AttributeError(name)
