"""The answer to a question, in the caller's own nodes and edges."""

from __future__ import annotations

import html
import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _native, _tables
from ._documents import Document
from ._origin import Objects, Origin

if TYPE_CHECKING:
    import pandas as pd

    from ._options import File

# A larger picture would make a notebook slow to open.
_MOST_LINKS_SHOWN = 3000


class Bundle(NamedTuple):
    """Disjoint paths between the ends of one pair."""

    pair: tuple[Any, Any]
    amount: float
    """What each path carries."""
    paths: list[list[Any]]
    """The nodes along each path."""
    edges: list[list[Any]]
    """The edges along each path."""


class OrderLine(NamedTuple):
    """What an upgrade orders for one edge."""

    edge: Any
    modules: list[tuple[int, float, float]]
    """The count, the size and the price of one, for each kind of module on offer that it gets."""
    built: bool
    price: float


class WeakPoint(NamedTuple):
    """Edges, nodes and risk groups whose joint failure disconnects a pair."""

    pair: tuple[Any, Any]
    edges: list[Any]
    nodes: list[Any]
    risks: list[str]


class Failures(NamedTuple):
    """Edges, nodes and risk groups that fail together."""

    edges: list[Any]
    nodes: list[Any]
    risks: list[str]
    value: float
    """The demand that they leave with too few routes."""


class OverLimit(NamedTuple):
    """The routes that a pair which is set aside would have without its limits."""

    pair: tuple[Any, Any]
    paths: list[list[Any]]
    """The nodes along each path."""
    edges: list[list[Any]]
    """The edges along each path."""


class Fallback(NamedTuple):
    """Routes that are as disjoint as could be found, for a pair that is set aside."""

    pair: tuple[Any, Any]
    paths: list[list[Any]]
    """The nodes along each path."""
    edges: list[list[Any]]
    """The edges along each path."""
    shared_edges: list[Any]
    shared_nodes: list[Any]
    shared_risks: list[str]
    repeated_uses: int
    """How many routes touch each thing that is shared, less one, in total."""
    bound: float | None
    """Unless None, no routes have fewer repeated uses, and none with as few have less metric."""


class Inequality(NamedTuple):
    """One step from the flow to the cut: the claim that `left <= right`."""

    name: str
    left: float
    right: float
    holds: bool


class Setting(NamedTuple):
    """What a result's views need besides its document."""

    title: str
    origin: Origin
    warnings: list[str]
    seed: int


class Result(Document):
    """An answer that has passed the exact checker, with its bound.

    An edge is `(u, v)` of a graph, `(u, v, key)` of a multigraph, the index label of a DataFrame's
    row, the very item of a list, or the two ends of a link in a file.
    """

    def __init__(self, document: str, summary: str, setting: Setting) -> None:
        super().__init__(document, summary)
        self._setting = setting

    @property
    def value(self) -> float | None:
        """What the answer achieves. A ratio or factor is None if no pair with demand takes part."""
        value: float | None = self._answer.get("value")
        return value

    @property
    def bound(self) -> float | None:
        """The other side: no cut is cheaper, no flow is larger."""
        bound: float | None = self._answer.get("bound")
        return bound

    @property
    def status(self) -> Literal["optimal", "bounded", "time-limit", "interrupted"]:
        """How the run ended. It is optimal if value and bound agree to 1e-6."""
        status: Literal["optimal", "bounded", "time-limit", "interrupted"] = self._fields["status"]
        return status

    @property
    def notes(self) -> list[str]:
        """What the reader decided."""
        return list(self._fields.get("notes", []))

    @property
    def cut(self) -> list[Any]:
        """The edges to remove. A link made of two opposite arcs gives both."""
        links = self._field("cut", "cut, sparsest, worst and duality")
        return [edge for link in links for edge in self._objects.edges(link)]

    @property
    def separated(self) -> list[tuple[Any, Any]]:
        """The pairs that a sparsest cut or a worst loss leaves with too few routes."""
        return self._pairs(self._field("separated", "sparsest and worst"))

    @property
    def set_aside(self) -> list[tuple[Any, Any]]:
        """The pairs that had too few routes to begin with."""
        return self._pairs(self._answer.get("set_aside", []))

    @property
    def undecided(self) -> list[tuple[Any, Any]]:
        """The pairs of which the run did not find that out. It claims nothing about them."""
        return self._pairs(self._answer.get("undecided", []))

    @property
    def added(self) -> list[tuple[Any, float]]:
        """Each edge that an upgrade widens, with what it gains.

        A duplex edge is listed once for each direction that gains; `links` tells these apart.
        """
        upgrade = self._field("upgrade", "upgrade")
        sides = [(0, upgrade["added"]), (-1, upgrade.get("reverse_added"))]
        return [
            (self._objects.edges(link)[side], amounts[link])
            for link in range(len(upgrade["added"]))
            for side, amounts in sides
            if amounts and amounts[link] > 0
        ]

    @property
    def order(self) -> list[OrderLine]:
        """With prices or unsplit demands: each edge that gains, with its modules and its price."""
        lines = self._field("upgrade", "upgrade").get("order")
        if lines is None:
            raise AttributeError("only an upgrade with prices or unsplit demands has an order")
        return [
            OrderLine(
                self._objects.edges(line["edge"])[0],
                [(lot["count"], lot["size"], lot["price"]) for lot in line.get("modules", [])],
                line["built"],
                line["price"],
            )
            for line in lines
        ]

    @property
    def weak_points(self) -> list[WeakPoint]:
        """What disconnects each pair that `routes` has set aside."""
        return [
            WeakPoint(self._objects.pair(weak["pair"]), *self._objects.elements(parts))
            for weak in self._field("weak_points", "routes")
            for parts in weak["failures"]
        ]

    @property
    def failures(self) -> Failures:
        """What fails in a worst loss. `cut` has every edge that goes with it."""
        parts = self._field("failures", "worst with failures=")
        return Failures(*self._objects.elements(parts), self._answer["value"])

    @property
    def ranking(self) -> list[Failures]:
        """The worst sets in which every member adds to the damage, the worst first."""
        self._field("rank", "worst with rank=")
        return [
            Failures(*self._objects.elements(own["failures"]), own["value"])
            for own in self._answer.get("ranking", [])
        ]

    @property
    def exhaustive(self) -> bool:
        """Whether `worst` tried every set that can matter. If not, a ranking may be incomplete."""
        return bool(self._answer.get("exhaustive"))

    @cached_property
    def bundles(self) -> list[Bundle]:
        """The routes or the flow. Those of a cut are the ones that prove its bound."""
        return [
            Bundle(self._objects.pair(own["pair"]), own["amount"], *self._objects.walks(own))
            for own in self._packing.get("bundles", [])
        ]

    @cached_property
    def over_limit(self) -> list[OverLimit]:
        """The pairs set aside that have more routes without their limits, and those routes."""
        return [
            OverLimit(self._objects.pair(own["pair"]), *self._objects.walks(own))
            for own in self._answer.get("over_limit", [])
        ]

    @cached_property
    def fallbacks(self) -> list[Fallback]:
        """What `routes` with `fallback=True` gives each pair that is set aside and has a route."""
        return [
            Fallback(
                self._objects.pair(own["pair"]),
                *self._objects.walks(own),
                *self._objects.elements(own["shared"]),
                own["repeated_uses"],
                own.get("bound"),
            )
            for own in self._answer.get("fallbacks", [])
        ]

    @cached_property
    def links(self) -> pd.DataFrame:
        """The table with one row for each link."""
        return _tables.links(self._document, self._objects, self._setting.origin)

    @cached_property
    def pairs(self) -> pd.DataFrame:
        """The table with one row for each pair."""
        return _tables.pairs(self._document, self._objects)

    @cached_property
    def routes(self) -> pd.DataFrame:
        """The table with one row for each route."""
        others = [*self.over_limit, *self.fallbacks] if self._fields["problem"] == "routes" else []
        return _tables.routes(self._document, self._objects, [*self.bundles, *others])

    def summary(self, *, all: bool = False) -> str:
        """The command's summary. With `all`, it lists every link and pair."""
        if not all:
            return self._summary
        title, warnings = self._setting.title, self._setting.warnings
        return _native.full_summary(self._document, title, warnings).rstrip("\n")

    def save(self, path: File) -> None:
        """Write the result as `.json`, or draw it as `.html`, `.svg` or `.dot`."""
        is_json = Path(path).suffix.lower() == ".json"
        content = self._document if is_json else self._render(os.fspath(path))
        Path(path).write_bytes(content.encode())

    def _repr_html_(self) -> str:
        summary = f"<pre>{html.escape(self._summary)}</pre>"
        if len(self._fields["instance"]["edges"]) > _MOST_LINKS_SHOWN:
            advice = "The network is too large to show here: <code>save('x.html')</code> draws it."
            return f"<div>{summary}<p>{advice}</p></div>"
        fitted = '<svg style="max-width: 100%; height: auto" '
        picture = self._render("picture.svg").replace("<svg ", fitted, 1)
        details = f"<details><summary>Summary</summary>{summary}</details>"
        # The classes keep a notebook from reading a name between dollar signs as a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{picture}{details}</div>'

    def _render(self, name: str) -> str:
        return _native.render(self._document, self._setting.title, name, self._setting.seed)

    @property
    def _answer(self) -> dict[str, Any]:
        return self._fields

    @property
    def _packing(self) -> dict[str, Any]:
        return self._fields

    @cached_property
    def _objects(self) -> Objects:
        return Objects(self._fields["instance"], self._setting.origin)

    def _field(self, name: str, owners: str) -> Any:
        if self._answer.get(name) is None:
            problem = self._fields["problem"]
            raise AttributeError(f"a result of {problem} has no {name}; that is for {owners}")
        return self._answer[name]

    def _pairs(self, positions: list[int]) -> list[tuple[Any, Any]]:
        return [self._objects.pair(position) for position in positions]


class Duality(Result):
    """A flow and a cut. `value`, `bound` and `cut` are the cut's, and the routes the flow's."""

    @property
    def flow(self) -> float:
        """The value of the flow."""
        return float(self._packing["value"])

    @property
    def checks(self) -> list[Inequality]:
        """Each inequality of the chain from the flow to the cut."""
        checks = self._fields["checks"]
        return [Inequality(*(check[name] for name in Inequality._fields)) for check in checks]

    @property
    def holds(self) -> bool:
        """Whether all of them hold."""
        return bool(self._fields["holds"])

    @property
    def _answer(self) -> dict[str, Any]:
        return dict(self._fields["cut"])

    @property
    def _packing(self) -> dict[str, Any]:
        return dict(self._fields["flow"])
