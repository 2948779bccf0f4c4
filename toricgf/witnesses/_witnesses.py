"""The witnesses of one point of a cell, and ways to move each along with the point."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from itertools import product
from operator import mul
from typing import NamedTuple

from toricgf._kernels import kernel_or_twin, native
from toricgf.lattice import coordinates_if_any, lll
from toricgf.polyhedra import Region
from toricgf.solvers import find_point, least_points
from toricgf.vectors import Matrix, Rows, Vector, add, apply, negate, scale, transpose, unit, value_at

# A witness's slacks, and how each changes with a step of the cell.
Candidate = tuple[Vector, Matrix]


class Witnesses(NamedTuple):
    """Row i says offsets[i](z) + slopes[i]·y ≥ 0, with z a cell's outer point. They bound y."""

    offsets: Matrix
    slopes: Matrix
    basis: Matrix = ()  # a reduced one of the witnesses' lattice, if that lies in z's space

    def over(self, region: Region) -> "Kind":
        return Kind(region.pull(self.offsets), self.slopes, _motion(self.basis, region.origin, region.basis))


class Kind(NamedTuple):
    """Witnesses, with the offsets in the local coordinates of one region."""

    offsets: Matrix
    slopes: Matrix
    motion: Matrix  # the coordinates of the witness y = z, where z always is in the witnesses' lattice

    def pair_rows(self, cell: Region) -> Matrix:
        """The inequalities on a point of a part of the region, in the part's coordinates, followed by a witness."""
        padding = (0,) * len(self.slopes[0])
        joint = tuple(offset + slope for offset, slope in zip(cell.pull(self.offsets), self.slopes))
        return tuple(row + padding for row in cell.rows) + joint


@lru_cache(maxsize=256)  # sign patterns share their few charts
def _motion(lattice: Matrix, origin: Vector, basis: Matrix) -> Matrix:
    found = coordinates_if_any(lattice, [origin, *basis]) if lattice else None
    return transpose(found, len(lattice)) if found else ()


@cache
def _small_vectors(rank: int) -> list[Vector]:
    return [vector for vector in product((-1, 0, 1), repeat=rank) if sum(map(abs, vector)) <= 2]


class WitnessSearch:
    """The witnesses of the cell's origin. Most good ones stay put, or keep their distance from z or −z."""

    def __init__(self, cell: Region, kind: Kind) -> None:
        self._cell, self._kind, self._rank = cell, kind, len(kind.slopes[0])
        self._rows = [(value_at(offset, cell.origin), *slope) for offset, slope in zip(kind.offsets, kind.slopes)]

    @cached_property
    def has_witness(self) -> bool:
        return find_point(self._rows, self._rank) is not None

    @cached_property
    def _drifts(self) -> Matrix:
        return tuple(form[1:] for form in self._cell.pull(self._kind.offsets))

    def _normals(self, motion: Rows) -> Matrix:
        return tuple(add(drift, apply(motion, slope)) for drift, slope in zip(self._drifts, self._kind.slopes))

    @cached_property
    def _plain_motions(self) -> dict[int, Matrix]:
        """The normals for y = sign·z + constant, where the witnesses' lattice allows."""
        motions = {0: ((0,) * self._rank,) * self._cell.dimension}
        if self._kind.motion:
            same = transpose(self._cell.pull(self._kind.motion), self._cell.dimension + 1)[1:]
            motions |= {1: same, -1: tuple(map(negate, same))}
        return {sign: self._normals(motion) for sign, motion in motions.items()}

    def nearby(self) -> Iterator[Candidate]:
        """Witnesses a step or two from 0, z or −z, which take no search."""
        origin = [value_at(form, self._cell.origin) for form in self._kind.motion]
        steps = [apply(self._kind.slopes, step) for step in _small_vectors(self._rank)]
        for sign, normals in self._plain_motions.items():
            start = [value_at(row, scale(sign, origin)) for row in self._rows]
            yield from ((slacks, normals) for step in steps if min(slacks := add(start, step)) >= 0)

    def extreme(self) -> Iterator[Candidate]:
        """The witnesses at which one slack is greatest or least."""
        local = Region.of(self._rows, self._rank).simplified() if self.has_witness else None
        if local is not None:
            forms = local.pull(self._rows)
            goals = [*map(negate, forms), *forms]
            for point in dict.fromkeys(least_points(local.rows, local.dimension, goals)):
                slacks = tuple(value_at(form, point) for form in forms)
                steady = self._normals(_steady_motion(self._drifts, self._kind.slopes, slacks))
                yield from ((slacks, normals) for normals in dict.fromkeys((*self._plain_motions.values(), steady)))


def _steady_motion(drifts: Rows, slopes: Rows, slacks: Sequence[int]) -> Matrix:
    """For each step of the cell, the step of the witness that changes the slacks least, relative to their sizes."""
    return kernel_or_twin(
        "steady_motion",
        lambda: tuple(map(tuple, native.steady_motion(drifts, slopes, slacks))),
        twin=lambda: _exact_steady_motion(drifts, slopes, slacks),
    )


def _exact_steady_motion(drifts: Rows, slopes: Rows, slacks: Sequence[int]) -> Matrix:
    rank, steps = len(slopes[0]), len(drifts[0])
    top = max(slacks).bit_length() + 12
    weights = [(1 << top) // (2 * slack + 1) for slack in slacks]
    own = [(*map(mul, weights, column), *unit(rank, j), *[0] * steps) for j, column in enumerate(zip(*slopes))]
    driven = [list(map(mul, weights, column)) for column in zip(*drifts)]
    # So heavy a mark on each step leaves reduction only to subtract the witness's own moves from it.
    heavy = 1 + 16 * max(max(map(abs, row)) for row in (*own, *driven))
    reduced = lll(own + [(*row, *[0] * rank, *scale(heavy, unit(steps, j))) for j, row in enumerate(driven)])
    motion = [(0,) * rank] * steps
    for row in reduced[rank:]:
        marks = row[len(slacks) + rank :]
        j = max(range(steps), key=lambda j: abs(marks[j]))
        motion[j] = scale(1 if marks[j] > 0 else -1, row[len(slacks) : len(slacks) + rank])
    return tuple(motion)
