"""One function for each command."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native, _request, _running
from ._documents import Info, Verdict
from ._exceptions import InputWarning
from ._options import (
    CutOptions,
    File,
    FlowOptions,
    InfoOptions,
    Network,
    Pairs,
    RoutesOptions,
    UpgradeOptions,
    WorstOptions,
)
from ._result import Duality, Result, Setting
from ._values import is_file, text

if TYPE_CHECKING:
    from typing_extensions import Unpack

R = TypeVar("R", bound=Result)
F = TypeVar("F")

_SHARED = """
    The network is a graph of networkx, a DataFrame, a list of tuples or a path. The pairs are a
    list of (a, b) or (a, b, demand), a dict of demands, a DataFrame or a path.

    The keywords are the flags of the command, with _ for -. The usual ones are:

        routes=2            how many disjoint routes each pair needs
        disjoint="nodes"    they must share no node, not only no link
        capacity="name"     the attribute or column with the capacities, or "unit"
        metric="name"       the one with what a unit of traffic costs on a link
        max_hops=7          the most links on a route; max_metric limits its metric
        all_pairs=True      every two nodes; source=a pairs one with all others
        time_limit=seconds  return the best answer by then

    Bad input raises ValueError, and a guess about it gives an InputWarning. Ctrl-C raises
    Interrupted, which holds the best answer so far.
    """


def _documented(function: F) -> F:
    """Add to a docstring what holds for every function that reads a network."""
    own = (function.__doc__ or "").rstrip().replace("\n    ", "\n")
    function.__doc__ = own + "\n" + _SHARED.replace("\n    ", "\n")
    return function


@_documented
def info(network: Network, pairs: Pairs | None = None, **options: Unpack[InfoOptions]) -> Info:
    """Show what was read, how it was read, and how many routes the pairs have."""
    request = _read("info", network, pairs, options, depth=3)
    return _running.answer(request.job, request.title, bool(options.get("quiet")), Info)


@_documented
def routes(
    network: Network, pairs: Pairs | None = None, **options: Unpack[RoutesOptions]
) -> Result:
    """Find each pair's shortest disjoint routes, and the weak points of the pairs that lack them.

    They are in `bundles` and `weak_points`. The value is the sum of demand times metric. With
    `fallback=True`, `fallbacks` has routes for the pairs that lack disjoint ones.
    """
    return _solve("routes", network, pairs, options, Result)


@_documented
def flow(network: Network, pairs: Pairs | None = None, **options: Unpack[FlowOptions]) -> Result:
    """Find the most traffic that fits when all of it rides on disjoint routes.

    With `concurrent=True`, find the factor by which all demands can grow at once. With
    `capped=True`, find how much of the demand fits when no pair gets more than it asks; with
    `unsplit=True` too, each demand rides whole on one bundle or not at all.
    """
    return _solve("flow", network, pairs, options, Result)


@_documented
def upgrade(
    network: Network, pairs: Pairs | None = None, **options: Unpack[UpgradeOptions]
) -> Result:
    """Find the cheapest added capacity with which every demand fits on disjoint routes.

    It is in `added`. `growth` multiplies the demands first, and `module` buys whole multiples.
    With `unsplit`, `price`, `modules` or `setup`, the result has an `order`.
    """
    return _solve("upgrade", network, pairs, options, Result)


@_documented
def cut(network: Network, pairs: Pairs | None = None, **options: Unpack[CutOptions]) -> Result:
    """Find the cheapest links whose loss leaves every pair with too few routes.

    They are in `cut`. `method="exact"` goes on to prove the optimum.
    """
    return _solve("cut", network, pairs, options, Result)


@_documented
def sparsest(network: Network, pairs: Pairs | None = None, **options: Unpack[CutOptions]) -> Result:
    """Find the links with the least capacity per unit of demand left with too few routes.

    They are in `cut`, and those pairs in `separated`.
    """
    return _solve("sparsest", network, pairs, options, Result)


@_documented
def worst(network: Network, pairs: Pairs | None = None, **options: Unpack[WorstOptions]) -> Result:
    """Find the few links whose loss leaves most demand with too few routes.

    Give their number as `links`, or their total capacity as `budget`. They are in `cut`, and those
    pairs in `separated`.

    With `failures`, so many links, nodes or risk groups fail, of the kinds that `fail` lists. They
    are in `failures`. `rank=10` also gives the ten worst sets, in `ranking`.
    """
    return _solve("worst", network, pairs, options, Result)


@_documented
def duality(network: Network, pairs: Pairs | None = None, **options: Unpack[CutOptions]) -> Duality:
    """Find the flow and the cut, and check each inequality between them."""
    return _solve("duality", network, pairs, options, Duality)


def verify(result: Result | Mapping[str, Any] | File, *, certified: bool = False) -> Verdict:
    """Check every claim of a result, of its parsed JSON or of a saved one, without a solver.

    A false claim gives a verdict that is false, and what is no result raises ValueError. With
    `certified`, a claim that has no witness fails too, as does an undecided pair.
    """
    with _request.temporary() as folder:
        if is_file(result):
            path = os.fspath(result)
        elif isinstance(result, Result):
            path = folder.write("result", result.to_json())
        elif isinstance(result, Mapping):
            path = folder.write("result", json.dumps(dict(result)))
        else:
            raise ValueError(
                f"cannot read a result from {type(result).__name__}\n"
                "help: give a result, its to_dict(), or the path of a saved one"
            )
        flags = ["--certified"] if certified else []
        document, summary = _running.check(_native.Job(["verify", *flags, "--", path]))
        return Verdict(document, folder.hidden(summary))


def _read(
    command: str, network: object, pairs: object, options: Mapping[str, Any], depth: int
) -> _request.Request:
    request = _request.read(command, network, pairs, options)
    for warning in request.warnings:
        warnings.warn(warning, InputWarning, stacklevel=depth)
    return request


def _solve(
    command: str, network: object, pairs: object, options: Mapping[str, Any], kind: type[R]
) -> R:
    job, title, origin, guesses = _read(command, network, pairs, options, depth=4)
    setting = Setting(title, origin, guesses, int(text(options.get("seed") or 0)))
    quiet = bool(options.get("quiet"))
    return _running.answer(job, title, quiet, partial(kind, setting=setting))
