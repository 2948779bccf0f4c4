"""Remove from a polytope the points z that have a witness: an integer y with W(z, y) ≥ 0.

One integer program in (z, y) either proves that a cell has no such point, or gives a pair (z₀, y₀). Any integer matrix
M then makes y₀ + M(z − z₀) a witness on a whole polyhedron around z₀. Cut that away, and go on with the disjoint
remainders. Every M is valid, so choosing one only affects the number of cuts; no polynomial bound on that is proved.
"""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from toricgf._runtime import Progress
from toricgf.polyhedra import Region
from toricgf.solvers import essential_rows, find_point
from toricgf.vectors import Matrix, Vector, value_at
from toricgf.witnesses._witnesses import Witnesses, WitnessSearch

_CLEAN_SHARE = 0.98
_FEW_LEVELS, _LONG = 6, 1000


class Partition(NamedTuple):
    free: list[Region]  # no point has a witness
    witnessed: list[Region]  # every point has
    undecided: list[Region]


def partition(cells: Sequence[tuple[Region, Sequence[Witnesses]]], budget: float | None = None) -> Partition:
    """Split bounded cells by whether a point has a witness of a kind given with its cell, within a budget of cuts."""
    waiting = [(cell, tuple(kinds)) for cell, kinds in cells]
    parts = Partition([], [], [])
    with Progress("cells", "cuts") as progress:
        while waiting:
            rough, kinds = waiting.pop()
            cell = rough.simplified()
            centre = None if cell is None else find_point(cell.rows, cell.dimension)
            if cell is None or centre is None:
                continue
            cell, kinds = _centred_on_witnessed(_centred(cell, centre), kinds)
            if not kinds:
                parts.free.append(cell)
            elif budget is not None and len(parts.witnessed) >= budget:
                parts.undecided.append(cell)
            else:
                cut, is_clean = _best_cut(cell, kinds) if cell.dimension else ((), True)
                levels = [] if is_clean else _thin_levels(cell)
                if not levels:
                    cut = _needed(cell, cut) if cut else ()
                    parts.witnessed.append(cell.cut(cut))
                waiting += [(part, kinds) for part in levels or cell.without(cut)]
            progress.advance(1, f"{len(parts.free)} found, {len(waiting)} waiting")
    return parts


def _centred(cell: Region, point: Vector) -> Region:
    return Region(cell.at(point), cell.basis, tuple((value_at(row, point), *row[1:]) for row in cell.rows))


def _centred_on_witnessed(cell: Region, kinds: tuple[Witnesses, ...]) -> tuple[Region, tuple[Witnesses, ...]]:
    """Move the origin to a point with a witness, and drop the kinds that prove to have none on the way."""
    if any(WitnessSearch(cell, kind).has_witness for kind in kinds):
        return cell, kinds
    for i, kind in enumerate(kinds if cell.dimension else ()):
        if pair := find_point(kind.pair_rows(cell), cell.dimension + len(kind.slopes[0])):
            return _centred(cell, pair[: cell.dimension]), kinds[i:]
    return cell, ()


def _best_cut(cell: Region, kinds: Sequence[Witnesses]) -> tuple[Matrix, bool]:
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
