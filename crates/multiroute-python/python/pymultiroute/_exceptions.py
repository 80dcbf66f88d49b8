"""The warning and the exception that are the package's own."""

from __future__ import annotations

from typing import Any, ClassVar


class InputWarning(UserWarning):
    """The reader made a guess that changes routes or capacities. It says what overrides it."""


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
