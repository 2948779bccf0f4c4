"""Run a job that is cut into short, independent pieces, each of which may leave further pieces."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeVar

from toricgf._runtime._progress import Progress
from toricgf._runtime._settings import settings

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_SAVE_SECONDS = 2.0


def run_pieces(
    work: Callable[[Piece], tuple[Result, list[Piece]]],
    pieces: Iterable[Piece],
    absorb: Callable[[Result], None],
    title: str,
    save: Callable[[list[Piece]], None] | None = None,
) -> None:
    """Pass every piece's result to `absorb`, in no fixed order.

    `save` is told, every few seconds and at the end, which pieces are not yet absorbed.
    """
    waiting = list(pieces)
    threads, executor, _ = settings()
    if save:
        save(waiting)
    elif executor is None and len(waiting) == 1:  # most jobs end with their first piece
        result, waiting = work(waiting[0])
        absorb(result)
    if waiting and executor:
        _run_on(executor, 2 * threads, work, waiting, absorb, title, save)
    elif waiting:
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(threads) as pool:
            _run_on(pool, threads + 1, work, waiting, absorb, title, save)


def _run_on(
    executor: Executor,
    capacity: int,
    work: Callable[[Piece], tuple[Result, list[Piece]]],
    waiting: list[Piece],
    absorb: Callable[[Result], None],
    title: str,
    save: Callable[[list[Piece]], None] | None,
) -> None:
    from concurrent.futures import FIRST_COMPLETED, wait

    active: dict[Future[tuple[Result, list[Piece]]], Piece] = {}
    saved_at = time.monotonic()
    try:
        with Progress(title, "pieces") as progress:
            while waiting or active:
                while waiting and len(active) < capacity:
                    piece = waiting.pop()
                    active[executor.submit(work, piece)] = piece
                finished = wait(active, timeout=0.2, return_when=FIRST_COMPLETED).done
                for future in finished:
                    result, more = future.result()
                    absorb(result)
                    del active[future]
                    waiting += more
                progress.advance(len(finished), f"{len(waiting) + len(active)} waiting")
                if save and (time.monotonic() - saved_at > _SAVE_SECONDS or not (waiting or active)):
                    save([*waiting, *active.values()])
                    saved_at = time.monotonic()
    finally:
        for future in active:
            future.cancel()


def halves(items: list[Piece]) -> list[list[Piece]]:
    """Deal the items into at most two non-empty hands, so that left-over work spreads to idle workers."""
    return [hand for hand in (items[::2], items[1::2]) if hand]
