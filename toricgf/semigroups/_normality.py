"""Cheap proofs that generators span a normal semigroup. Where they fail, nothing is concluded."""

from toricgf.lattice import kernel_basis, scaled_inverse
from toricgf.polyhedra import Region
from toricgf.solvers import root_basis, rooted_cone, visit
from toricgf.vectors import Matrix, Vector, apply, dot, subtract, transpose

_MOST_SIMPLICES = 500
_MOST_POINTS = 20_000


def shown_normal(generators: Matrix, facets: Matrix) -> bool:
    """The generators span the lattice Z^n and a pointed cone with these primitive facet normals."""
    return _is_compressed(generators, facets) or _fills_parallelepipeds(generators, facets)


def _is_compressed(generators: Matrix, facets: Matrix) -> bool:
    """A lattice polytope of width 1 for each facet has a unimodular triangulation (Sullivant)."""
    size = len(generators[0])
    level = kernel_basis([subtract(g, generators[0]) for g in generators], size)
    return bool(level) and all(dot(facet, g) <= 1 for facet in facets for g in generators)


def _fills_parallelepipeds(generators: Matrix, facets: Matrix) -> bool:
    """Whether, in a small triangulation, every point of a fundamental parallelepiped is a sum of generators."""
    size = len(generators[0])
    rows = rooted_cone(generators, size)
    waiting, points, left = [root_basis(rows, size)], set(), _MOST_POINTS
    for _ in range(_MOST_SIMPLICES):
        basis = waiting.pop()
        _, index, _, children = visit(rows, size, basis)
        waiting += children
        left -= index
        if left < 0:
            return False
        points |= _parallelepiped(tuple(rows[i][1:] for i in basis))
        if not waiting:
            # A least point of the cone outside the semigroup would be here, and lose no generator inside the cone.
            heights = [apply(facets, g) for g in generators]
            return all(any(min(subtract(apply(facets, p), h)) >= 0 for h in heights) for p in points if any(p))
    return False


def _parallelepiped(rays: Matrix) -> set[Vector]:
    adjugate, index = scaled_inverse(rays)
    columns = transpose(adjugate, len(rays))
    rows = [(0, *column) for column in columns] + [(index - 1, *(-entry for entry in column)) for column in columns]
    return set(Region.of(rows, len(rays)).points()) if index > 1 else set()
