"""Flows and cuts in networks where traffic rides on several disjoint routes at once.

There is a function for each command of `multiroute`, and its keywords are the command's flags:

>>> import pymultiroute as mr
>>> links = [("a", "b", 5), ("b", "c", 2), ("a", "c", 3)]
>>> mr.cut(links, pairs=[("a", "c")], routes=2).cut
[('b', 'c', 2)]

For many questions of one network, and for what-if questions, read it once as a `Network`.
"""

from . import _native
from ._answers import Cut, Duality, Flow, Routes, Sparsest, Upgrade, Worst
from ._commands import cut, duality, flow, info, routes, sparsest, upgrade, verify, worst
from ._documents import Info, Verdict
from ._exceptions import InputWarning, Interrupted, SetAsideWarning
from ._network import Network
from ._parts import Bundle, Failures, Fallback, Inequality, OrderLine, OverLimit, WeakPoint
from ._result import Result

__version__: str = _native.VERSION

__all__ = [
    "Bundle",
    "Cut",
    "Duality",
    "Failures",
    "Fallback",
    "Flow",
    "Inequality",
    "Info",
    "InputWarning",
    "Interrupted",
    "Network",
    "OrderLine",
    "OverLimit",
    "Result",
    "Routes",
    "SetAsideWarning",
    "Sparsest",
    "Upgrade",
    "Verdict",
    "WeakPoint",
    "Worst",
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
