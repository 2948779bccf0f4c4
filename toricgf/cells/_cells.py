"""Bases as disjoint unions of polytopes in the lattice: the `cells` method.

Within one sign pattern of z, the conditions for z to be in a basis say that no lattice vector y meets certain
inequalities that are linear in (z, y):

- a positive z is in the reduced Gröbner basis unless some positive y has y ≤ z⁻, so that the tail is reducible, or
  y ≤ z⁺ with a proper divisor of z⁺ as its lead;
- z is in the Graver basis unless some y other than 0 and z lies between them.
"""

from collections.abc import Iterator, Sequence
from math import isqrt
from typing import NamedTuple

from toricgf._runtime import Progress
from toricgf.cells._merging import merged_cells
from toricgf.completion import BudgetSpent, Truncation
from toricgf.genfun import PointSet
from toricgf.lattice import deciding_rows, determinant, kernel_basis, lll, positive_cases
from toricgf.polyhedra import Region, inhabited
from toricgf.solvers import feasible_vertex
from toricgf.vectors import Matrix, Rows, Vector, apply, combine, identity, negate, scale, transpose, unit
from toricgf.witnesses import Witnesses, partition

Signs = Sequence[int]


class SignCell(NamedTuple):
    region: Region
    signs: Signs
    kinds: list[Witnesses]

    def as_binomials(self, part: Region) -> Region:
        """Send z to (z⁺, z⁻)."""
        return part.mapped(_part(self.signs, 1) + _part(self.signs, -1))


def norm_bound(basis: Rows) -> int:
    """A bound on the 1-norm of the Graver elements, and so of the elements of every reduced basis.

    Each is a sum, with weights up to 1, of at most `rank` circuits, whose entries are minors of the basis.
    """
    rank, length = len(basis), len(basis[0])
    return rank * (length - rank + 1) * (isqrt(determinant([apply(basis, vector) for vector in basis])) + 1)


def sign_cells(basis: Rows, order: Rows) -> Iterator[tuple[Region, Signs]]:
    """Split the positive lattice vectors within the norm bound by which entries are positive (sign 1) or not (−1)."""
    length = len(basis[0])
    lattice, bound = Region((0,) * length, tuple(map(tuple, basis)), ()), norm_bound(basis)

    cases = [lattice.where([above], ties) for above, ties in positive_cases(deciding_rows(order, basis))]
    waiting: list[tuple[Region, Vector]] = [(case, ()) for case in reversed(cases) if case]
    while waiting:
        cell, signs = waiting.pop()
        if feasible_vertex(cell.rows, cell.dimension) is None:
            continue
        if len(signs) == length:
            yield cell.cut(cell.pull([(bound, *negate(signs))])), signs
        else:
            positive = cell.pull([(-1, *unit(length, len(signs)))])
            waiting += [(next(cell.without(positive)), (*signs, -1)), (cell.cut(positive), (*signs, 1))]


def positive_witnesses(basis: Rows, order: Rows, conditions: Sequence[tuple[Vector, Vector]]) -> list[Witnesses]:
    """Positive lattice vectors y with form(z) + weights·y ≥ 0 for each (form, weights), by the cases of the order."""
    length = len(order[0])
    kinds = []
    for (_, *above), ties in positive_cases(deciding_rows(order, basis)):
        tied = kernel_basis([apply(basis, tie[1:]) for tie in ties], len(basis))
        sublattice = lll([combine(weights, basis, length) for weights in tied])
        rows = [*conditions, ((-1,) + (0,) * length, tuple(above))]
        slopes = tuple(apply(sublattice, weights) for _, weights in rows)
        kinds.append(Witnesses(tuple(form for form, _ in rows), slopes, sublattice))
    return kinds


def reducer_witnesses(basis: Rows, order: Rows, length: int) -> list[Witnesses]:
    """Positive lattice vectors y ≤ z, each of which shows that x^z is not standard."""
    return positive_witnesses(basis, order, [((0, *row), negate(row)) for row in identity(length)])


def _part(signs: Signs, side: int) -> Matrix:
    """The coordinates of z⁺ (side 1) or z⁻ (side −1), as affine forms in z."""
    return tuple((0, *scale(side * (sign == side), row)) for sign, row in zip(signs, identity(len(signs))))


def groebner_problems(basis: Rows, order: Rows, unbounded: bool) -> list[SignCell]:
    """`unbounded` says that fibres are infinite; witnesses are then sought within the norm bound."""
    length = len(basis[0])
    down = [negate(row) for row in identity(length)]
    bound = norm_bound(basis)
    limit = [((2 * bound,) + (0,) * length, (1,) * length)] if unbounded else []
    problems = []
    for cell, signs in sign_cells(basis, order):
        support = tuple(int(sign > 0) for sign in signs)
        proper = ((-1, *support), negate(support))
        tail = positive_witnesses(basis, order, [*zip(_part(signs, -1), down), *limit])
        lead = positive_witnesses(basis, order, [*zip(_part(signs, 1), down), proper, *limit])
        problems.append(SignCell(cell, signs, [kind for pair in zip(tail, lead) for kind in pair]))
    return problems


def graver_problems(basis: Rows) -> list[SignCell]:
    length = len(basis[0])
    problems = []
    for cell, signs in sign_cells(basis, identity(length)):
        signed = [scale(sign, row) for sign, row in zip(signs, identity(length))]
        rows = [((0,) * (length + 1), row) for row in signed] + [((0, *row), negate(row)) for row in signed]
        rows += [((-1,) + (0,) * length, tuple(signs)), ((-1, *signs), negate(signs))]
        kind = Witnesses(
            tuple(form for form, _ in rows), tuple(apply(basis, row) for _, row in rows), tuple(map(tuple, basis))
        )
        problems.append(SignCell(cell, signs, [kind]))
    return problems


def groebner_cells(
    basis: Rows, order: Rows, unbounded: bool, truncation: Truncation | None, cuts: float | None
) -> PointSet:
    """Raises BudgetSpent."""
    cells = unwitnessed(groebner_problems(basis, order, unbounded), cuts)
    return _point_set(basis, truncated(cells, basis, truncation) if truncation else cells)


def graver_cells(basis: Rows, cuts: float | None) -> PointSet:
    """Raises BudgetSpent."""
    return _point_set(basis, unwitnessed(graver_problems(basis), cuts))


def _point_set(basis: Rows, cells: Sequence[Region]) -> PointSet:
    return PointSet(2 * len(basis[0]), [(1, cell) for cell in merged_cells(cells)])


def unwitnessed(problems: Sequence[SignCell], cuts: float | None) -> list[Region]:
    """The basis, as disjoint polytopes of pairs (z⁺, z⁻). Raises BudgetSpent."""
    found: list[Region] = []
    with Progress("sign patterns", "patterns", len(problems)) as progress:
        for problem in problems:
            free, _, undecided = partition([(problem.region, problem.kinds)], cuts)
            if undecided:
                raise BudgetSpent
            found += map(problem.as_binomials, free)
            progress.advance()
    return found


def truncated(cells: Sequence[Region], basis: Rows, truncation: Truncation) -> list[Region]:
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
    return inhabited(partition([(cell, [moves]) for cell in kept]).witnessed)
