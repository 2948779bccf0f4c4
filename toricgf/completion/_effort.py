"""What a completion may spend before it gives way to another method, and how it shows its progress."""

import time
from collections.abc import Callable, Sequence
from itertools import chain

from toricgf._kernels import kernel_or_twin, native
from toricgf._runtime._progress import Progress
from toricgf._runtime._settings import settings
from toricgf.lattice._vectors import Rows, Vector

_KERNEL_LIMIT = 2**62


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
        self, name: str, numbers: Sequence[Rows], *arguments: object, twin: Callable[[], list[Vector]]
    ) -> list[Vector]:
        """Run a kernel in machine integers if the numbers allow, then in wide ones, and then its twin."""

        def kernel(width: str) -> Callable[[], list[Vector]]:
            return lambda: list(map(tuple, getattr(native, width + name)(*arguments, settings().threads, self.report)))

        return kernel_or_twin(name, *map(kernel, ("", "wide_") if fit_words(*numbers) else ("wide_",)), twin=twin)


def fit_words(*matrices: Rows) -> bool:
    """Whether every entry fits a machine word, with room to spare."""
    entries = set(chain.from_iterable(chain.from_iterable(matrices)))
    return not entries or max(max(entries), -min(entries)) < _KERNEL_LIMIT
