"""Gives a function each of its keywords in its signature, its type hints and its docstring."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

from ._options import NetworkOptions

F = TypeVar("F", bound=Callable[..., Any])

_SHARED = """\
Bad input raises ValueError, and a guess about it gives an InputWarning. Ctrl-C raises
Interrupted, which holds the best answer so far.

Parameters
----------
network
    A graph of networkx, a frame of pandas or polars, an array, a list of tuples or a path.
    Every question also takes a Network.
pairs
    A list of (a, b) or (a, b, demand), a dict of demands, a frame, an array or a path.
"""


def keywords(options: Any) -> Callable[[F], F]:
    """Put the keywords of one of the classes in `_options` in the place of `**options`."""

    def describe(function: F) -> F:
        signature = inspect.signature(function)
        *parameters, rest = signature.parameters.values()
        hints = {name: hint for name, hint in function.__annotations__.items() if name != rest.name}
        lines = [inspect.cleandoc(function.__doc__ or ""), "", _SHARED.rstrip()]
        # A question's own keywords come first.
        for name, hint in sorted(options.__annotations__.items(), key=_is_about_reading):
            (doc,), hints[name] = hint.__metadata__, hint.__origin__
            kind = inspect.Parameter.KEYWORD_ONLY
            parameters += [
                inspect.Parameter(name, kind, default=doc.default, annotation=hints[name])
            ]
            lines += [name, textwrap.indent(doc.text, "    ")]
        vars(function)["__signature__"] = signature.replace(parameters=parameters)
        function.__annotations__ = hints
        function.__doc__ = "\n".join(lines)
        return function

    return describe


def _is_about_reading(item: tuple[str, object]) -> bool:
    return item[0] in NetworkOptions.__annotations__
