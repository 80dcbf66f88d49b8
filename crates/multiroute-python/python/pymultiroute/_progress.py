"""The live line, on a terminal or in a notebook."""

from __future__ import annotations

import shutil
import sys
import time
from typing import Any

# A call that ends sooner shows nothing.
_PATIENCE_SECONDS = 0.5
# Room for the ^C that a terminal echoes.
_MARGIN = 5


class Line:
    """Shows the stage, best value and bound where a person is watching, and nowhere else."""

    def __init__(self, quiet: bool) -> None:
        self._started = time.monotonic()
        self._in_notebook = not quiet and _has_kernel()
        self._on_terminal = not quiet and hasattr(sys.stderr, "isatty") and sys.stderr.isatty()
        self._shown = ""
        self._display: Any = None

    def show(self, news: str) -> None:
        """Replace what the line says."""
        seconds = time.monotonic() - self._started
        if seconds >= _PATIENCE_SECONDS:
            self._draw(f"{seconds:.0f}s {news or 'working'}")

    def clear(self) -> None:
        """Take the line away."""
        self._draw("")

    def _draw(self, line: str) -> None:
        # Ctrl-C may come at any point, so what is to be erased is noted first.
        before, self._shown = self._shown, line
        if line == before:
            return
        if self._in_notebook and self._display is not None:
            self._display.update({"text/plain": line}, raw=True)
        elif self._in_notebook:
            display = sys.modules["IPython"].display.display
            self._display = display({"text/plain": line}, raw=True, display_id=True)
        elif self._on_terminal:
            width = max(shutil.get_terminal_size().columns - _MARGIN, 1)
            erased = " " * (min(len(before), width) + _MARGIN - 1)
            print(f"\r{erased}\r{line[:width]}", end="", file=sys.stderr, flush=True)


def _has_kernel() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
