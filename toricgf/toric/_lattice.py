"""The lattice behind an ideal, and the least point of a fibre."""

from __future__ import annotations

from functools import cached_property

from toricgf._errors import InputError, UnboundedError
from toricgf.completion._project_and_lift import unbounded_direction
from toricgf.completion._truncation import Truncation
from toricgf.lattice._linear import determinant, hermite_basis, independent_rows, solve_integer, to_flint
from toricgf.lattice._orders import deciding_rows, positive_cases
from toricgf.lattice._vectors import Matrix, Row, Rows, Vector, apply, negate, primitive, scale, subtract, transpose
from toricgf.polyhedra._linear_programs import feasible_vertex
from toricgf.polyhedra._region import Region


class Lattice:
    """A sublattice of Z^length with a reduced basis. It is the kernel of `matrix`, if that is known."""

    def __init__(self, basis: Matrix, length: int, matrix: Matrix | None = None) -> None:
        self.basis, self.length, self.matrix = basis, length, matrix

    @property
    def rank(self) -> int:
        return len(self.basis)

    @cached_property
    def has_finite_fibres(self) -> bool:
        return not self.basis or not any(unbounded_direction(self.basis, range(self.length)))

    @cached_property
    def _echelon(self) -> Matrix:
        return hermite_basis(self.basis)

    def is_kernel_of(self, matrix: Rows) -> bool:
        """Decided by determinants, which is far quicker than computing the kernel."""
        rows = [matrix[i] for i in independent_rows(matrix)]
        if len(rows) + self.rank != self.length:
            return False
        if not self.basis:
            return True
        if rows and not (to_flint(rows) * to_flint(self.basis).transpose()).is_zero():
            return False
        # The whole kernel has the covolume of the row space's lattice, in which the rows have this index.
        index = determinant(hermite_basis(transpose(rows, self.length))) if rows else 1
        return _squared_covolume(self.basis) * index**2 == _squared_covolume(rows)

    def coset(self, vector: Row) -> Vector:
        """A representative that is the same for all vectors that differ by a lattice vector."""
        for row in self._echelon:
            k = next(k for k, entry in enumerate(row) if entry)
            vector = subtract(vector, scale(vector[k] // row[k], row))
        return tuple(vector)

    def fibre(self, point: Vector) -> Region:
        """The non-negative points that differ from this one by a lattice vector."""
        return Region(point, self.basis, transpose((point, *self.basis), self.length))

    def require_well_ordered(self, order: Rows) -> None:
        """Costs may be negative as long as no fibre descends for ever."""
        if self.has_finite_fibres:
            return
        cone = self.fibre((0,) * self.length)
        for below, ties in positive_cases([negate(row) for row in deciding_rows(order, self.basis)]):
            rows = cone.cut(cone.pull([below, *ties, *map(negate, ties)])).rows
            if vertex := feasible_vertex(rows, self.rank):
                ray = apply(transpose(self.basis, self.length), primitive(vertex.point))
                raise UnboundedError(f"the cost is unbounded below: adding {list(ray)} to a monomial always lowers it")

    def require_graded(self, truncation: Truncation) -> None:
        """A Markov basis can only be truncated at whole fibres."""
        if any(any(apply(self.basis, row[1:])) for row in truncation.degrees):
            raise InputError("the degree differs within a fibre: give `weights` from the row space of the matrix")

    def least_in_fibre(self, order: Rows, point: Vector) -> Vector:
        """The normal form, as a lexicographic integer program in `rank` variables."""
        least = self.fibre(point).least(deciding_rows(order, self.basis))
        assert least is not None
        return least


def _squared_covolume(rows: Rows) -> int:
    matrix = to_flint(rows)
    return int((matrix * matrix.transpose()).det()) if rows else 1


def fibre_over(matrix: Rows, sides: Row, length: int) -> Region | None:
    """The integer x ≥ 0 with matrix·x = sides; None if the equations have no integer solution of any sign."""
    solution = solve_integer([(-side, *row) for side, row in zip(sides, matrix)], length)
    return None if solution is None else Lattice(solution[1], length).fibre(solution[0])
