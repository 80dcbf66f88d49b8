"""A network that is read once, for many questions."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _arguments, _native, _request
from ._changes import Change
from ._exceptions import InputWarning, warn
from ._options import NetworkOptions
from ._request import Request
from ._signatures import keywords
from ._types import Links, Nodes, Pairs, Rows, Series

if TYPE_CHECKING:
    from typing_extensions import Unpack

# These say what the links are, which the changes to a network rely on.
_FIXED = (
    *("ends", "where", "sheet", "format"),
    *("capacity", "default_capacity", "arcs", "directed", "duplex"),
)
_CHOOSE_PAIRS = ("pair", "source", "all_pairs")
_ABOUT_PAIRS = ("pairs", *_CHOOSE_PAIRS, "top", "pair_ends", "demand")


class Network:
    """A network that is read once, and that every question takes in place of a graph or a file.

    It never changes: `without`, `with_capacities` and `with_demands` give copies that share its
    data. A question may bring other pairs and rules. It can be pickled, and needs no file then.
    """

    @keywords(NetworkOptions)
    def __init__(
        self, network: Links, pairs: Pairs | None = None, **options: Unpack[NetworkOptions]
    ) -> None:
        """Read a network, with its pairs and rules."""
        if isinstance(network, Network):
            raise ValueError("this is a Network already\nhelp: give pairs and rules to a question")
        given = _arguments.known("Network", NetworkOptions.__optional_keys__, options)
        self._request, contents = _request.of("network", network, pairs, given)
        self._reader = _native.Reader(contents, True)
        job = self._request.job(self._reader, "network", None)
        self._size = job.size
        self._warned = [*job.warnings, *self._request.warnings]
        for warning in self._warned:
            warn(warning, InputWarning)

    def __repr__(self) -> str:
        sizes = zip(self._size, ("node", "link", "pair"), strict=True)
        counts = ", ".join(f"{size:,} {noun}{'s' * (size != 1)}" for size, noun in sizes)
        return f"<Network {self._request.title}: {counts}>"

    def without(self, links: Iterable[Any] = (), *, nodes: Nodes | None = None) -> Network:
        """A copy that has lost these links, and every link at these nodes.

        A link is named as a result names it, or as `(a, b)` for all between two nodes. Two opposite
        arcs are one link, and go together. A node keeps its pairs, which then have no route.
        """
        return self._changed(self._request.objects.without(links, [] if nodes is None else nodes))

    def with_capacities(
        self, capacities: Mapping[Any, float] | Series | Iterable[tuple[Any, float]]
    ) -> Network:
        """A copy in which these links have these capacities. A duplex link has it each way."""
        return self._changed(self._request.objects.capacities(capacities))

    def with_demands(self, demands: Rows) -> Network:
        """A copy with these demands, such as `{(a, b): 5}`. Other pairs stay, and new ones join."""
        return self._changed(self._request.objects.demands(demands))

    def _changed(self, change: Change) -> Network:
        other = copy.copy(self)
        other._request = self._request._replace(changes=(*self._request.changes, change))
        other._size = other._request.job(self._reader, "network", None).size
        return other

    def _ask(
        self, question: str, pairs: object, options: dict[str, Any]
    ) -> tuple[Request, _native.Job]:
        request = self._request
        for keyword in options.keys() & _FIXED:
            words = _arguments.words(keyword, options[keyword], request.objects.names)
            if words != request.words.get(keyword, []):
                raise ValueError(
                    f"{keyword}= says what the links are, and a Network has read them\n"
                    "help: give it to Network(...)"
                )
        others = tuple(change for change in request.changes if "demands" not in change)
        if pairs is not None or any(options.get(key, False) is not False for key in _CHOOSE_PAIRS):
            kept = {key: own for key, own in request.words.items() if key not in _ABOUT_PAIRS}
            request = request._replace(words=kept, changes=others)
        elif others != request.changes and (options.get("top") or options.get("fold_spurs")):
            raise ValueError(
                "top= and fold_spurs=True cannot follow with_demands\n"
                "help: give them to Network(...)"
            )
        anew = not options.keys().isdisjoint(_request.DETAILS)
        request, more = request.given(pairs, options)
        return request, request.job(self._reader, question, more, anew)


def read(
    question: str, network: object, pairs: object, options: dict[str, Any]
) -> tuple[Request, _native.Job, list[str]]:
    """The request, its job and its warnings. Those that are news are given too."""
    if isinstance(network, Network):
        (request, job), warned = network._ask(question, pairs, options), network._warned
    else:
        (request, contents), warned = _request.of(question, network, pairs, options), []
        job = request.job(_native.Reader(contents, False), question, None)
    warnings = [*job.warnings, *request.warnings]
    for warning in warnings:
        if warning not in warned:
            warn(warning, InputWarning)
    return request, job, warnings
