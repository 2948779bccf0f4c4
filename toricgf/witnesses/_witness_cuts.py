"""Remove from a polytope the points z that have a witness: an integer y with W(z, y) ≥ 0.

One integer program in (z, y) either proves that a cell has no such point, or gives a pair (z₀, y₀). Any integer matrix
M then makes y₀ + M(z − z₀) a witness on a whole polyhedron around z₀. Cut that away, and go on with the disjoint
remainders. Every M is valid, so choosing one only affects the number of cuts; no polynomial bound on that is proved.

This is the kernel's twin. The kernel has more candidates: the dark shadow of a cut along steps that the witness may
still take, and the witnesses of the cell's hardest corner. Where cuts stall, it divides the cell.
"""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from toricgf.polyhedra import Region
from toricgf.solvers import essential_rows, find_point
from toricgf.vectors import Matrix, Vector, value_at
from toricgf.witnesses._witnesses import Kind, WitnessSearch

_CLEAN_SHARE = 0.98
_FEW_LEVELS, _LONG = 6, 1000


class OpenCell(NamedTuple):
    """A bounded region, perhaps empty, and the positions of the kinds of witness that its points may still have."""

    origin: Vector
    basis: Matrix
    rows: Matrix
    kinds: Vector
    stalls: int = 0  # how many cuts in a row took hardly anything

    @property
    def region(self) -> Region:
        return Region(self.origin, self.basis, self.rows)


class Step(NamedTuple):
    """Disjoint parts of some cells. The free ones are simplified and hold their origins; the witnessed aren't empty."""

    free: list[Region]
    witnessed: list[Region]
    left: list[OpenCell]
    cuts: int


def settle_last(kinds: Sequence[Kind], cells: Sequence[OpenCell]) -> Step:
    *left, last = cells
    cell = last.region.simplified()
    centre = None if cell is None else find_point(cell.rows, cell.dimension)
    if cell is None or centre is None:
        return Step([], [], left, 0)
    cell, dropped = _centred_on_witnessed(_centred(cell, centre), [kinds[k] for k in last.kinds])
    if not (live := last.kinds[dropped:]):
        return Step([cell], [], left, 0)
    cut, is_clean = _best_cut(cell, [kinds[k] for k in live]) if cell.dimension else ((), True)
    if levels := [] if is_clean else _thin_levels(cell):
        return Step([], [], left + [OpenCell(*level, live) for level in levels], 1)
    cut = _needed(cell, cut) if cut else ()
    return Step([], [cell.cut(cut)], left + [OpenCell(*part, live) for part in cell.without(cut)], 1)


def _centred(cell: Region, point: Vector) -> Region:
    return Region(cell.at(point), cell.basis, tuple((value_at(row, point), *row[1:]) for row in cell.rows))


def _centred_on_witnessed(cell: Region, kinds: Sequence[Kind]) -> tuple[Region, int]:
    """Move the origin to a point with a witness, and say how many of the kinds proved to have none on the way."""
    if any(WitnessSearch(cell, kind).has_witness for kind in kinds):
        return cell, 0
    for i, kind in enumerate(kinds if cell.dimension else ()):
        if pair := find_point(kind.pair_rows(cell), cell.dimension + len(kind.slopes[0])):
            return _centred(cell, pair[: cell.dimension]), i
    return cell, len(kinds)


def _best_cut(cell: Region, kinds: Sequence[Kind]) -> tuple[Matrix, bool]:
    """The cut that covers most of the cell, and whether that is nearly all of it.

    Only a cut that takes the whole cell ends the search early: settling for most of it leaves ever thinner rims.
    """
    from toricgf.witnesses._coverage import Coverage

    coverage = Coverage(cell.rows, cell.dimension)
    searches = [WitnessSearch(cell, kind) for kind in kinds]
    best: tuple[int, float, Matrix] = (-1, 0, ())
    for slacks, normals in chain(*map(WitnessSearch.nearby, searches), *map(WitnessSearch.extreme, searches)):
        if (covered := coverage.covered(slacks, normals)) >= best[0]:
            cut = tuple((slack, *normal) for slack, normal in zip(slacks, normals))
            if covered == coverage.samples and coverage.is_whole(cut):
                return (), True
            best = max(best, (covered, coverage.extent(slacks, normals), cut))
    return best[2], best[0] >= _CLEAN_SHARE * coverage.samples


def _thin_levels(cell: Region) -> list[Region]:
    """A large cell's few levels, if it has few: no one witness may suit them all, though one suits each."""
    *others, (first, last) = cell.extent()
    is_thin = last - first < _FEW_LEVELS and sum(high - low > _LONG for low, high in others) > 1
    return [cell.level(value) for value in range(first, last + 1)] if is_thin else []


def _needed(cell: Region, cut: Matrix) -> Matrix:
    """The rows of the cut that the cell and the others don't imply."""
    return tuple(row for row in essential_rows(cell.rows + cut, cell.dimension) if row not in cell.rows)
