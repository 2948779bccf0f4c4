"""Remove from a polytope the points z that have a witness: an integer y with W(z, y) ≥ 0.

One integer program in (z, y) either proves that a cell has no such point, or gives a pair (z₀, y₀). Any integer matrix
M then makes y₀ + M(z − z₀) a witness on a whole polyhedron around z₀. Cut that away, and go on with the disjoint
remainders. Every M is valid, so choosing one only affects the number of cuts; no polynomial bound on that is proved.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest
from typing import NamedTuple

from toricgf._runtime._progress import Progress
from toricgf.lattice._linear import coordinates, lll
from toricgf.lattice._vectors import Matrix, Rows, Vector, add, apply, negate, scale, unit, value_at
from toricgf.polyhedra._flat_search import find_point, least_point, tightened
from toricgf.polyhedra._linear_programs import survey
from toricgf.polyhedra._region import Region


class Witnesses(NamedTuple):
    """Row i says offsets[i](z) + slopes[i]·y ≥ 0, with z a cell's outer point. They bound y."""

    offsets: Matrix
    slopes: Matrix
    basis: Matrix = ()  # of the witnesses' lattice, if it lies in z's space: then ±z plus a constant is worth a try


class Partition(NamedTuple):
    free: list[Region]  # no point has a witness
    witnessed: list[Region]  # every point has
    undecided: list[Region]


def partition(cells: Sequence[tuple[Region, Sequence[Witnesses]]], budget: int | None = None) -> Partition:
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
                cut = _needed(cell, _best_cut(cell, kinds)) if cell.dimension else ()
                parts.witnessed.append(cell.cut(cut))
                waiting += [(part, kinds) for part in cell.without(cut)]
            progress.advance(1, f"{len(parts.free)} found, {len(waiting)} waiting")
    return parts


def _centred(cell: Region, point: Vector) -> Region:
    return Region(cell.at(point), cell.basis, tuple((value_at(row, point), *row[1:]) for row in cell.rows))


def _fibre(cell: Region, kind: Witnesses) -> Matrix:
    """The constraints on the witnesses of the cell's origin."""
    return tuple((value_at(offset, cell.origin), *slope) for offset, slope in zip(kind.offsets, kind.slopes))


def _centred_on_witnessed(cell: Region, kinds: tuple[Witnesses, ...]) -> tuple[Region, tuple[Witnesses, ...]]:
    """Move the origin to a point with a witness, and drop the kinds that prove to have none on the way."""
    if any(find_point(_fibre(cell, kind), len(kind.slopes[0])) is not None for kind in kinds):
        return cell, kinds
    for i, kind in enumerate(kinds if cell.dimension else ()):
        rank = len(kind.slopes[0])
        rows = [row + (0,) * rank for row in cell.rows]
        rows += [offset + slope for offset, slope in zip(cell.pull(kind.offsets), kind.slopes)]
        if pair := find_point(rows, cell.dimension + rank):
            return _centred(cell, pair[: cell.dimension]), kinds[i:]
    return cell, ()


def _best_cut(cell: Region, kinds: Sequence[Witnesses]) -> Matrix:
    """Only a cut that takes the whole cell ends the search early: settling for most of it leaves ever thinner rims."""
    from toricgf.polyhedra._coverage import Coverage  # NumPy is slow to import

    coverage = Coverage(cell.rows, cell.dimension)
    best: tuple[tuple[int, float], Matrix] = ((-1, 0), ())
    for cuts in filter(None, chain.from_iterable(zip_longest(*(_candidate_cuts(cell, kind) for kind in kinds)))):
        best = max(best, *((coverage.score(cut), cut) for cut in cuts))
        if best[0][0] == coverage.samples and not _needed(cell, best[1]):
            break
    return best[1]


def _candidate_cuts(cell: Region, kind: Witnesses) -> Iterator[set[Matrix]]:
    """For each extreme witness of the cell's origin, the cuts of a few ways to move it along."""
    fibre, rank = _fibre(cell, kind), len(kind.slopes[0])
    drifts = [form[1:] for form in cell.pull(kind.offsets)]
    motions: list[Matrix] = [((0,) * rank,) * cell.dimension]
    if kind.basis and (same := coordinates(kind.basis, cell.basis)):
        motions += [same, tuple(map(negate, same))]

    def moving(motion: Matrix) -> list[Vector]:
        return [add(drift, apply(motion, slope)) for drift, slope in zip(drifts, kind.slopes)]

    fixed = list(map(moving, motions))
    seen = set()
    for objective in [scale(sign, row) for sign in (-1, 1) for row in reversed(fibre)]:
        witness = least_point(fibre, rank, objective)
        if witness is None:
            return
        if witness not in seen:
            seen.add(witness)
            slacks = [value_at(row, witness) for row in fibre]
            normals = (*fixed, moving(_steady_motion(drifts, kind.slopes, slacks)))
            yield {tuple((slack, *normal) for slack, normal in zip(slacks, each)) for each in normals}


def _steady_motion(drifts: Rows, slopes: Rows, slacks: Sequence[int]) -> Matrix:
    """For each step of the cell, the step of the witness that changes the slacks least, relative to their sizes."""
    rank, steps = len(slopes[0]), len(drifts[0])
    top = max(slacks).bit_length() + 12
    weights = [(1 << top) // (2 * slack + 1) for slack in slacks]
    own = [
        (*(w * s for w, s in zip(weights, column)), *unit(rank, j), *[0] * steps)
        for j, column in enumerate(zip(*slopes))
    ]
    driven = [[w * d for w, d in zip(weights, column)] for column in zip(*drifts)]
    heavy = 1 + 16 * max(abs(entry) for row in (*own, *driven) for entry in row)
    reduced = lll(own + [(*row, *[0] * rank, *(heavy * e for e in unit(steps, j))) for j, row in enumerate(driven)])
    motion = [(0,) * rank] * steps
    for row in reduced[rank:]:
        marks = row[len(slacks) + rank :]
        j = max(range(steps), key=lambda j: abs(marks[j]))
        motion[j] = tuple(entry if marks[j] > 0 else -entry for entry in row[len(slacks) : len(slacks) + rank])
    return tuple(motion)


def _needed(cell: Region, cut: Matrix) -> Matrix:
    """The rows of the cut that the cell and the others don't imply."""
    found = survey(tightened(cell.rows + cut) or (), cell.dimension)
    assert found is not None
    return tuple(row for row in found[0] if row not in cell.rows)
