"""What a completion may spend before it gives way to another method, and how it shows its progress."""

from collections.abc import Sequence
from itertools import chain

from toricgf._kernels import native
from toricgf._runtime._progress import Progress
from toricgf._runtime._settings import settings
from toricgf.lattice._vectors import Rows, Vector

_KERNEL_LIMIT = 2**62
_EXACT_STEP_COST = 1000  # a step in Python, in the kernels' units of about a nanosecond


class BudgetSpent(Exception):
    """The completion stopped early, as its caller asked."""


class Effort:
    """The budget holds for each lifting step; None is no limit."""

    def __init__(self, progress: Progress, budget: int | None = None) -> None:
        self._progress = progress
        self._budget = budget
        self._left = budget

    def report(self, size: int) -> None:
        self._progress.advance(0, f"{size} vectors")

    def next_step(self) -> None:
        self._left = self._budget
        self._progress.advance()

    def spend(self, steps: int, size: int) -> None:
        """For the exact path."""
        self.report(size)
        if self._left is not None:
            self._left -= _EXACT_STEP_COST * steps
            if self._left < 0:
                raise BudgetSpent

    def in_kernel(self, name: str, numbers: Sequence[Rows], *arguments: object) -> list[Vector]:
        """Run a kernel in machine integers if the numbers allow, or else in wide ones. Raises OverflowError."""
        arguments += (settings().threads, -1 if self._budget is None else self._budget, self.report)
        try:
            require_words(*numbers)
            found = getattr(native, name)(*arguments)
        except OverflowError:
            found = getattr(native, f"wide_{name}")(*arguments)
        if found is None:
            raise BudgetSpent
        return list(map(tuple, found))


def require_words(*matrices: Rows) -> None:
    """Raise OverflowError unless every entry fits a machine word, with room to spare."""
    entries = set(chain.from_iterable(chain.from_iterable(matrices)))
    if entries and max(max(entries), -min(entries)) >= _KERNEL_LIMIT:
        raise OverflowError
