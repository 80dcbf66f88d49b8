"""The warnings and the exception that are the package's own."""

from __future__ import annotations

import atexit
import contextlib
import sys
import warnings
from types import FrameType
from typing import Any, ClassVar


class InputWarning(UserWarning):
    """The reader made a guess that changes routes or capacities. It says what overrides it."""


class SetAsideWarning(InputWarning):
    """Pairs with too few routes were set aside, so the value looks better than the network is."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a call, whose best answer so far is checked and kept."""

    result: Any
    """What the call would have returned."""

    last: ClassVar[Any] = None
    """The `result` of the latest one, for when nothing caught it, as in a notebook."""

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return "the best answer so far is in .result, and in pymultiroute.Interrupted.last"


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the line that called the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


@atexit.register
def _end_as_after_ctrl_c() -> None:
    """Have an uncaught `Interrupted` end the process by SIGINT, so that a shell's loop stops too.

    Python does so, once it has cleaned up, if the last code that it ran from source ended with a
    KeyboardInterrupt. It may not take a subclass for one.
    """
    is_interactive = hasattr(sys, "ps1") or sys.flags.inspect
    if isinstance(getattr(sys, "last_value", None), Interrupted) and not is_interactive:
        with contextlib.suppress(KeyboardInterrupt):
            exec("raise KeyboardInterrupt")
