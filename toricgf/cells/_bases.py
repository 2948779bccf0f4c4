"""Whole bases by cells, as disjoint polytopes of pairs (z⁺, z⁻)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import comb
from typing import TYPE_CHECKING

from toricgf._runtime import rule_out_others
from toricgf.cells._cells import SignCell, binomial_forms, graver_problems, groebner_problems, norm_bound
from toricgf.cells._merging import merged_cells
from toricgf.completion import Truncation
from toricgf.genfun import PointSet
from toricgf.polyhedra import Region, inhabited
from toricgf.vectors import Rows, identity, negate, transpose
from toricgf.witnesses import Question, Witnesses, partitions, unwitnessed

if TYPE_CHECKING:
    from toricgf._runtime import StateFile

_UNLISTABLE = 1_000_000
_SECONDS_FOR_A_PATTERN = 0.002


def least_seconds(rank: int, length: int) -> float:
    """An estimate from below, by the number of regions that so many hyperplanes can make."""
    return _SECONDS_FOR_A_PATTERN * min(sum(comb(length - 1, k) for k in range(min(rank, 30))), 10**12)


def groebner_cells(
    basis: Rows, order: Rows, unbounded: bool, truncation: Truncation | None, checkpoint: StateFile | None = None
) -> list[Region]:
    """`unbounded` says that fibres are infinite."""
    # A truncated basis may be small however large the whole one is.
    cells = _free(
        lambda: groebner_problems(basis, order, unbounded),
        checkpoint,
        _notice_size if truncation is None else lambda _: None,
    )
    return _truncated(cells, basis, truncation) if truncation else cells


def graver_cells(basis: Rows, checkpoint: StateFile | None = None) -> list[Region]:
    return _free(lambda: graver_problems(basis), checkpoint, _notice_size)


def point_set(cells: Sequence[Region], length: int) -> PointSet:
    return PointSet(2 * length, [(1, cell) for cell in merged_cells(cells)])


def _free(
    problems: Callable[[], list[SignCell]], checkpoint: StateFile | None, notice: Callable[[Region], None]
) -> list[Region]:
    def questions() -> list[Question]:
        return [Question.of(region, kinds).mapped(binomial_forms(signs)) for region, signs, kinds in problems()]

    return unwitnessed(questions, notice, checkpoint)


def _notice_size(cell: Region) -> None:
    """One long line through a cell's origin shows that no method can list the basis."""
    if cell.dimension and min(row[0] // -row[1] for row in cell.rows if row[1] < 0) > _UNLISTABLE:
        rule_out_others()


def _truncated(cells: Sequence[Region], basis: Rows, truncation: Truncation) -> list[Region]:
    length = len(basis[0])
    rest = (0,) * length
    bounds = [(bound, *negate(weights), *rest) for bound, *weights in truncation.degrees]
    kept = inhabited(cell.where(bounds) for cell in cells)
    if truncation.fibre is None:
        return kept
    room = tuple((entry, *negate(row), *rest) for entry, row in zip(truncation.fibre, identity(length)))
    # The bound only matters where fibres are infinite. Each Graver summand of a least move mends a negative entry.
    reach = (norm_bound(basis) + sum(map(abs, truncation.fibre))) * norm_bound(basis)
    sums = tuple(-sum(vector) for vector in basis)
    moves = Witnesses((*room, (reach, *rest, *rest)), (*transpose(basis, length), sums))
    answers = partitions([Question.of(cell, [moves]) for cell in kept], keeps_witnessed=True)
    return inhabited(part for answer in answers for part in answer.witnessed)
