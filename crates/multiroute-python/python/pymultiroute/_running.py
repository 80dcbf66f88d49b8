"""Waits for a job. The first Ctrl-C asks for its best answer so far, and the second leaves it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from . import _native
from ._exceptions import Interrupted
from ._progress import Line

T = TypeVar("T")


def answer(job: _native.Job, title: str, quiet: bool, build: Callable[..., T]) -> T:
    """Run the job, and build its answer from its reply."""
    line = Line(quiet)
    try:
        job.start(title)
        try:
            return build(*_wait(job, lambda: line.show(job.progress())))
        except KeyboardInterrupt:
            job.stop()
        stopping = "stopping with the best answer so far; interrupt again to give it up"
        Interrupted.last = build(*_wait(job, lambda: line.show(stopping)))
        raise Interrupted(Interrupted.last)
    finally:
        # Whatever else a signal's handler has raised, the solver must not go on.
        job.stop()
        line.clear()


def check(job: _native.Job) -> tuple[Any, ...]:
    """Run a job that has no answer before its end, and return its document and its summary."""
    job.start("")
    return _wait(job, lambda: None)


def _wait(job: _native.Job, tick: Callable[[], None]) -> tuple[Any, ...]:
    while (reply := job.wait()) is None:
        tick()
    return reply
