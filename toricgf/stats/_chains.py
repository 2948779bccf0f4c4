"""Markov chains on a fibre (thesis, section 1.2).

A "metropolis" step picks a move and a sign, and takes it with the probability min(1, ratio of probabilities). A "line"
step picks a move and draws from the whole line through the table: exactly if the line is short or the distribution
uniform, and otherwise by a Metropolis–Hastings proposal around the line's mode. That keeps large counts mixing.

Each chain has a generator of its own, so a seed gives the same result on any number of threads.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import wait
from random import Random
from threading import Event
from typing import Any, TypeVar

import numpy as np

from toricgf._errors import require_choice
from toricgf._kernels import native
from toricgf._runtime import Progress, ThreadPool, settings
from toricgf.models import Statistic
from toricgf.stats._moves import MoveSource
from toricgf.tables import Counts

STEPS = ("line", "metropolis")
DISTRIBUTIONS = ("hypergeometric", "uniform")
_STEPS_PER_CALL = 500_000  # a few hundredths of a second, so that Ctrl-C is seen
_STEPS_PER_DRAW = 5_000  # of moves from a basis that isn't listed
_CELLS_PER_CALL = 200_000

Result = TypeVar("Result")


class Chain:
    def __init__(
        self, moves: MoveSource, statistic: Statistic, start: Counts, distribution: str, step: str, seed: int
    ) -> None:
        require_choice("distribution", distribution, DISTRIBUTIONS)
        require_choice("step", step, STEPS)
        self._moves, self._statistic, self._cells, self._random = moves, statistic, len(start), Random(seed)
        self._most_steps = _STEPS_PER_CALL if moves.is_listed else _STEPS_PER_DRAW
        self._kernel = native.Chain(
            statistic.scores, start.tolist(), distribution == "uniform", step == "line", self._random.getrandbits(64)
        )
        self.cancelled = Event()

    @property
    def has_moved(self) -> bool:
        return bool(self._kernel.accepted)

    def skip(self, steps: int) -> None:
        for done in range(0, steps, self._most_steps):
            if self.cancelled.is_set():
                return
            self._kernel.advance(self._moves.for_next_steps(self._random), 1, min(self._most_steps, steps - done), 0)

    def _calls(self, samples: int, thin: int, most_samples: int) -> Iterator[tuple[int, int]]:
        """The samples and the thinning of each short call of the kernel."""
        at_once = max(1, min(self._most_steps // thin, most_samples))
        for done in range(0, samples, at_once):
            if self.cancelled.is_set():
                return
            self.skip(thin - self._most_steps)
            yield min(at_once, samples - done), min(thin, self._most_steps)

    def tables(self, samples: int, thin: int) -> Iterator[Counts]:
        for count, steps in self._calls(samples, thin, _CELLS_PER_CALL // self._cells):
            flat = self._kernel.record(self._moves.for_next_steps(self._random), count, steps)
            yield np.array(flat, dtype=np.int64).reshape(count, self._cells)

    def summary(self, samples: int, thin: int) -> tuple[float, float, float, float]:
        """Of the statistic less its observed value: the extreme samples, the sum, the squares' sum, the last one."""
        statistic = self._statistic
        parts: list[tuple[Any, ...]]
        if statistic.custom:
            batches = (statistic.values(tables) - statistic.observed for tables in self.tables(samples, thin))
            parts = [((v >= statistic.threshold).sum(), v.sum(), v @ v, v[-1]) for v in batches]
        else:
            parts = [
                self._kernel.advance(self._moves.for_next_steps(self._random), count, steps, statistic.threshold)
                for count, steps in self._calls(samples, thin, samples)
            ]
        extreme, total, squares, last = zip(*parts or [(0, 0, 0, 0)])
        return sum(extreme), sum(total), sum(squares), last[-1]


def run_chains(chains: Sequence[Chain], job: Callable[[Chain], Result], parallel: bool) -> list[Result]:
    with (
        ThreadPool(settings().threads if parallel else 1) as pool,
        Progress("sampling", "chains", len(chains)) as progress,
    ):
        try:
            futures = [pool.submit(job, chain) for chain in chains]
            for future in futures:
                while not wait([future], timeout=0.2).done:
                    progress.advance(0)
                progress.advance()
                future.result()
        finally:
            for chain in chains:
                chain.cancelled.set()
    return [future.result() for future in futures]
