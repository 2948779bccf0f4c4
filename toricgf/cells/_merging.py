"""Join neighbouring cells of a basis where that shortens its generating function."""

from collections.abc import Sequence
from functools import cached_property

from toricgf.cones import region_count, region_terms
from toricgf.lattice import coordinates_if_any
from toricgf.polyhedra import Region
from toricgf.solvers import minimizer
from toricgf.vectors import Matrix, subtract, value_at


class _Cell:
    def __init__(self, region: Region) -> None:
        self.region = region
        self.points = region_count(region)

    @cached_property
    def terms(self) -> int:
        return len(region_terms(self.region))


def merged_cells(regions: Sequence[Region]) -> list[Region]:
    """The regions are disjoint, simplified and not empty."""
    waiting = sorted(map(_Cell, regions), key=lambda cell: cell.region.dimension)
    done = []
    while waiting:
        cell = waiting.pop()
        for i, other in enumerate(waiting if cell.region.dimension else ()):
            if union := _union(cell, other):
                waiting = [*waiting[:i], *waiting[i + 1 :], union]
                break
        else:
            done.append(cell.region)
    return done


def _union(large: _Cell, small: _Cell) -> _Cell | None:
    """Move both cells' facets out until they hold both, and see by counting whether anything else came in."""
    host = large.region
    embedding = coordinates_if_any(host.basis, [subtract(small.region.origin, host.origin), *small.region.basis])
    if embedding is None:
        return None
    guest = Region(embedding[0], embedding[1:], small.region.rows)
    local = Region.of(host.rows, host.dimension)
    rows = _relaxed(host.rows, guest)
    if outer := guest.outer_rows():  # not for a guest of lower dimension, or in a sublattice
        rows += _relaxed(outer, local)
    hull = Region(host.origin, host.basis, rows).simplified()
    union = hull and _Cell(hull)
    if union and union.points == large.points + small.points and union.terms <= large.terms + small.terms:
        return union
    return None


def _relaxed(rows: Matrix, region: Region) -> Matrix:
    result = []
    for row, form in zip(rows, region.pull(rows)):
        lowest = value_at(form, minimizer(region.rows, region.dimension, form))
        result.append((row[0] - min(lowest, 0), *row[1:]))
    return tuple(result)
