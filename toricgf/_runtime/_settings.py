"""The resources that a computation may use, scoped to a `with` block."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, NamedTuple

from toricgf._errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

MOST_THREADS = 4096


class Settings(NamedTuple):
    threads: int
    executor: Executor | None
    progress: bool


_current: ContextVar[Settings | None] = ContextVar("toricgf.settings", default=None)


def settings() -> Settings:
    if current := _current.get():
        return current
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return Settings(cores or 1, None, True)


@contextmanager
def running(
    *, threads: int | None = None, executor: Executor | None = None, progress: bool | None = None
) -> Iterator[None]:
    """Set how the computations inside the `with` block run.

    `threads` defaults to all cores. Counts and series send their pieces of work to `executor`, and then
    `threads` should be its number of workers. `progress=False` hides the display on a terminal.
    """
    if threads is not None and not (isinstance(threads, int) and 1 <= threads <= MOST_THREADS):
        raise InputError(f"the number of threads must be from 1 to {MOST_THREADS}, not {threads!r}")
    outer = settings()
    shown = outer.progress if progress is None else progress
    token = _current.set(Settings(threads or outer.threads, executor or outer.executor, shown))
    try:
        yield
    finally:
        _current.reset(token)
