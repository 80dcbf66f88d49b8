"""One function for each command."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from . import _arguments, _native, _network, _running
from ._answers import Cut, Duality, Flow, Routes, Sparsest, Upgrade, Worst
from ._documents import Info, Verdict
from ._exceptions import SetAsideWarning, warn
from ._network import Network
from ._options import (
    KEYWORDS,
    CutOptions,
    FlowOptions,
    InfoOptions,
    RoutesOptions,
    UpgradeOptions,
    WorstOptions,
)
from ._result import Result, Setting
from ._signatures import keywords
from ._types import File, Links, Pairs
from ._values import is_file, text

if TYPE_CHECKING:
    from typing_extensions import Unpack

R = TypeVar("R", bound=Result)


@keywords(InfoOptions)
def info(
    network: Links | Network, pairs: Pairs | None = None, **options: Unpack[InfoOptions]
) -> Info:
    """Show what was read, how it was read, and how many routes the pairs have."""
    given = _arguments.known("info", KEYWORDS["info"], options)
    request, job, _ = _network.read("info", network, pairs, given)
    return _running.answer(job, request.title, bool(options.get("quiet")), Info)


@keywords(RoutesOptions)
def routes(
    network: Links | Network, pairs: Pairs | None = None, **options: Unpack[RoutesOptions]
) -> Routes:
    """Find each pair's shortest disjoint routes, and the weak points of the pairs that lack them.

    They are in `bundles` and `weak_points`. The value is the sum of demand times metric. With
    `fallback=True`, `fallbacks` has routes for the pairs that lack disjoint ones.
    """
    return _solve("routes", network, pairs, options, Routes)


@keywords(FlowOptions)
def flow(
    network: Links | Network, pairs: Pairs | None = None, **options: Unpack[FlowOptions]
) -> Flow:
    """Find the most traffic that fits when all of it rides on disjoint routes.

    With `concurrent=True`, find the factor by which all demands can grow at once. With
    `capped=True`, find how much of the demand fits when no pair gets more than it asks; with
    `unsplit=True` too, each demand rides whole on one bundle or not at all.
    """
    return _solve("flow", network, pairs, options, Flow)


@keywords(UpgradeOptions)
def upgrade(
    network: Links | Network, pairs: Pairs | None = None, **options: Unpack[UpgradeOptions]
) -> Upgrade:
    """Find the cheapest added capacity with which every demand fits on disjoint routes.

    It is in `added`. `growth` multiplies the demands first, and `module` buys whole multiples.
    With `unsplit`, `price`, `modules` or `setup`, the result has an `order`.
    """
    return _solve("upgrade", network, pairs, options, Upgrade)


@keywords(CutOptions)
def cut(network: Links | Network, pairs: Pairs | None = None, **options: Unpack[CutOptions]) -> Cut:
    """Find the cheapest links whose loss leaves every pair with too few routes.

    They are in `cut`. `method="exact"` goes on to prove the optimum.
    """
    return _solve("cut", network, pairs, options, Cut)


@keywords(CutOptions)
def sparsest(
    network: Links | Network, pairs: Pairs | None = None, **options: Unpack[CutOptions]
) -> Sparsest:
    """Find the links with the least capacity per unit of demand left with too few routes.

    They are in `cut`, and those pairs in `separated`.
    """
    return _solve("sparsest", network, pairs, options, Sparsest)


@keywords(WorstOptions)
def worst(
    network: Links | Network, pairs: Pairs | None = None, **options: Unpack[WorstOptions]
) -> Worst:
    """Find the few links whose loss leaves most demand with too few routes.

    Give their number as `links`, or their total capacity as `budget`. They are in `cut`, and those
    pairs in `separated`.

    With `failures`, so many links, nodes or risk groups fail, of the kinds that `fail` lists. They
    are in `failures`. `rank=10` also gives the ten worst sets, in `ranking`.
    """
    path = options.get("failures_csv")
    if path is not None and not _is_table_file(path, network, pairs, *options.values()):
        raise ValueError(
            f"failures_csv={path!r} cannot be written\n"
            "help: name a .csv file that is no input, in a folder that exists"
        )
    result = _solve("worst", network, pairs, options, Worst)
    if path is not None:
        Path(path).write_bytes(result._answer.csv("failures").encode())
    return result


@keywords(CutOptions)
def duality(
    network: Links | Network, pairs: Pairs | None = None, **options: Unpack[CutOptions]
) -> Duality:
    """Find the flow and the cut, and check each inequality between them."""
    return _solve("duality", network, pairs, options, Duality)


def verify(result: Result | Mapping[str, Any] | File, *, certified: bool = False) -> Verdict:
    """Check every claim of a result, of its parsed JSON or of a saved one, without a solver.

    A false claim gives a verdict that is false, and what is no result raises ValueError. With
    `certified`, a claim that has no witness fails too, as does an undecided pair.
    """
    if is_file(result):
        job = _native.verify(os.fspath(result), text(os.fspath(result)), bool(certified))
    elif isinstance(result, Result):
        job = _native.verify(result._answer, "result", bool(certified))
    elif isinstance(result, Mapping):
        job = _native.verify(json.dumps(dict(result)).encode(), "result", bool(certified))
    else:
        raise ValueError(
            f"cannot read a result from {type(result).__name__}\n"
            "help: give a result, its to_dict(), or the path of a saved one"
        )
    return Verdict(*_running.check(job))


def _solve(
    question: str, network: object, pairs: object, options: Mapping[str, Any], kind: type[R]
) -> R:
    given = _arguments.known(question, KEYWORDS[question], options)
    request, job, warnings = _network.read(question, network, pairs, given)
    seed = int(request.words.get("seed", ["0"])[0])
    build = partial(kind, setting=Setting(request.title, request.objects.origin, warnings, seed))
    result = _running.answer(job, request.title, bool(options.get("quiet")), build)
    # The other questions are there to find such pairs, or look no better for them.
    has_losses = any("without" in change for change in request.changes)
    is_about_losses = has_losses and question in ("sparsest", "worst")
    if options.get("concurrent") or question == "upgrade" or is_about_losses:
        _warn_of_set_aside(result)
    return result


def _warn_of_set_aside(result: Result) -> None:
    if result.value is not None and (pairs := result.set_aside):
        count = "1 pair" if len(pairs) == 1 else f"{len(pairs):,} pairs"
        warn(
            f"the value leaves out {count} with too few routes, such as {pairs[0]!r} "
            "(set_aside lists them, and strict=True keeps them in)",
            SetAsideWarning,
        )


def _is_table_file(path: object, *arguments: object) -> bool:
    """Whether a table may be written there. The path is itself one of the call's arguments."""
    if not is_file(path):
        return False
    file = Path(path).resolve()
    uses = sum(is_file(other) and Path(other).resolve() == file for other in arguments)
    is_place = file.parent.is_dir() and not file.is_dir()
    return uses == 1 and is_place and file.suffix.lower() in ("", ".csv")
