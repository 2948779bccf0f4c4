"""What a completion may spend before it gives way to another method, and how it shows its progress."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import TypeVar

from toricgf._kernels import kernel_or_twin
from toricgf._runtime import Progress, settings
from toricgf.vectors import Rows, Vector

_KERNEL_LIMIT = 2**62

Job = TypeVar("Job")
Kernel = Callable[[Job, int, Callable[[int], None]], list[list[int]]]


class BudgetSpent(Exception):
    """The completion stopped early, as its caller asked."""


class Effort:
    """The budget is in seconds of processor time, which a busy machine doesn't stretch; None is no limit."""

    def __init__(self, progress: Progress, budget: float | None = None) -> None:
        self._progress = progress
        self._deadline = None if budget is None else time.process_time() + budget

    def report(self, size: int) -> None:
        """The kernels call this too, many times a second."""
        self._progress.advance(0, f"{size} vectors")
        if self._deadline is not None and time.process_time() > self._deadline:
            raise BudgetSpent

    def next_step(self) -> None:
        self._progress.advance()

    def in_kernel(
        self,
        job: Job,
        numbers: Sequence[Rows],
        narrow: Kernel[Job],
        wide: Kernel[Job],
        twin: Callable[[Job, "Effort"], list[Vector]],
    ) -> list[Vector]:
        """Run the job in machine integers if its numbers allow, then in wide ones, and then in Python."""

        def run(kernel: Kernel[Job]) -> list[Vector]:
            return list(map(tuple, kernel(job, settings().threads, self.report)))

        kernels = [partial(run, kernel) for kernel in ((narrow, wide) if fit_words(*numbers) else (wide,))]
        return kernel_or_twin(narrow.__name__, *kernels, twin=partial(twin, job, self))


def fit_words(*matrices: Rows) -> bool:
    """Whether every entry fits a machine word, with room to spare."""
    entries = set(chain.from_iterable(chain.from_iterable(matrices)))
    return not entries or max(max(entries), -min(entries)) < _KERNEL_LIMIT
