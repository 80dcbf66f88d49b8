"""The result of each question, with the attributes that are its own."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from . import _tables
from ._parts import Failures, Fallback, Inequality, OrderLine, OverLimit, WeakPoint
from ._result import Result
from ._types import DataFrame


class _Routed(Result):
    """The result of a question whose routes may have limits."""

    @cached_property
    def over_limit(self) -> list[OverLimit]:
        """The pairs set aside that have more routes without their limits, and those routes."""
        return [
            OverLimit(self._objects.pair(own["pair"]), *self._objects.walks(own))
            for own in self._answer.field("over_limit")
        ]


class Routes(_Routed, problems=["routes"]):
    """Each pair's disjoint routes, in `bundles`, and why some pairs lack them."""

    @property
    def weak_points(self) -> list[WeakPoint]:
        """What disconnects each pair that is set aside."""
        return [
            WeakPoint(self._objects.pair(weak["pair"]), *self._objects.elements(parts))
            for weak in self._answer.field("weak_points")
            for parts in weak["failures"]
        ]

    @cached_property
    def fallbacks(self) -> list[Fallback]:
        """What `fallback=True` gives each pair that is set aside and has a route."""
        return [
            Fallback(
                self._objects.pair(own["pair"]),
                *self._objects.walks(own),
                *self._objects.elements(own["shared"]),
                own["repeated_uses"],
                own.get("bound"),
            )
            for own in self._answer.field("fallbacks")
        ]

    def _all_routes(self) -> list[Any]:
        return [*self.bundles, *self.over_limit, *self.fallbacks]


class Flow(_Routed, problems=["flow", "concurrent", "capped"]):
    """Traffic on disjoint routes, in `bundles`."""


class Upgrade(_Routed, problems=["upgrade"]):
    """The capacity to buy, and in `bundles` the traffic that then fits."""

    @property
    def added(self) -> list[tuple[Any, float]]:
        """Each edge that is widened, with what it gains.

        A duplex edge is listed once for each direction that gains; `links` tells these apart.
        """
        upgrade = self._field("upgrade")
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
        lines = self._field("upgrade").get("order")
        if lines is None:
            raise self._lacks("order")
        return [
            OrderLine(
                self._objects.edges(line["edge"])[0],
                [(lot["count"], lot["size"], lot["price"]) for lot in line.get("modules", [])],
                line["built"],
                line["price"],
            )
            for line in lines
        ]


class Cut(Result, problems=["cut"]):
    """Links whose loss leaves pairs with too few routes."""

    @property
    def cut(self) -> list[Any]:
        """The edges to remove. A link made of two opposite arcs gives both."""
        return [edge for link in self._field("cut") for edge in self._objects.edges(link)]


class _Partial(Cut):
    """A cut that need not hit every pair."""

    @property
    def separated(self) -> list[tuple[Any, Any]]:
        """The pairs that the cut leaves with too few routes."""
        return self._pairs(self._field("separated"))


class Sparsest(_Partial, problems=["sparsest"]):
    """The cut with the least capacity for each unit of demand that it hits."""


class Worst(_Partial, problems=["worst"]):
    """The loss within a budget that hits most demand."""

    @property
    def failures(self) -> Failures:
        """With `failures=`: what fails. `cut` has every edge that goes with it."""
        return Failures(*self._objects.elements(self._field("failures")), self._field("value"))

    @property
    def ranking(self) -> list[Failures]:
        """With `rank=`: the worst sets in which every member adds to the damage, worst first."""
        self._field("rank")
        return [
            Failures(*self._objects.elements(own["failures"]), own["value"])
            for own in self._answer.field("ranking")
        ]

    @property
    def exhaustive(self) -> bool:
        """Whether every set that can matter was tried. If not, a ranking may be incomplete."""
        return bool(self._answer.field("exhaustive"))

    @cached_property
    def failure_table(self) -> DataFrame:
        """With `failures=`: the table with one row for each ranked set."""
        self._field("failures")
        return _tables.failures(self._answer)


class Duality(Cut, problems=["duality"]):
    """A flow and a cut. `value`, `bound` and `cut` are the cut's, and the routes the flow's."""

    @property
    def flow(self) -> float:
        """The value of the flow."""
        return float(self._answer.field("flow"))

    @property
    def checks(self) -> list[Inequality]:
        """Each inequality of the chain from the flow to the cut."""
        checks = self._answer.field("checks")
        return [Inequality(*(check[name] for name in Inequality._fields)) for check in checks]

    @property
    def holds(self) -> bool:
        """Whether all of them hold."""
        return bool(self._answer.field("holds"))
