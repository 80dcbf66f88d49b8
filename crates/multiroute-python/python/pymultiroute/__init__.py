"""Flows and cuts in networks where traffic rides on several disjoint routes at once.

There is a function for each command of `multiroute`, and its keywords are the command's flags:

>>> import pymultiroute as mr
>>> links = [("a", "b", 5), ("b", "c", 2), ("a", "c", 3)]
>>> mr.cut(links, pairs=[("a", "c")], routes=2).cut
[('b', 'c', 2)]
"""

from . import _native
from ._commands import cut, duality, flow, info, routes, sparsest, upgrade, verify, worst
from ._documents import Info, Verdict
from ._exceptions import InputWarning, Interrupted
from ._result import (
    Bundle,
    Duality,
    Failures,
    Fallback,
    Inequality,
    OrderLine,
    OverLimit,
    Result,
    WeakPoint,
)

__version__: str = _native.VERSION

__all__ = [
    "Bundle",
    "Duality",
    "Failures",
    "Fallback",
    "Inequality",
    "Info",
    "InputWarning",
    "Interrupted",
    "OrderLine",
    "OverLimit",
    "Result",
    "Verdict",
    "WeakPoint",
    "cut",
    "duality",
    "flow",
    "info",
    "routes",
    "sparsest",
    "upgrade",
    "verify",
    "worst",
]
