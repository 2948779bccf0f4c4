"""The lattice behind an ideal, and the least point of a fibre."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from toricgf._errors import InputError, UnboundedError
from toricgf.completion import Truncation, unbounded_direction
from toricgf.lattice import (
    deciding_rows,
    determinant,
    hermite_basis,
    independent_rows,
    order_matrix,
    positive_cases,
    solve_integer,
    to_flint,
)
from toricgf.polyhedra import Region
from toricgf.solvers import feasible_vertex
from toricgf.vectors import (
    Matrix,
    Row,
    Rows,
    Vector,
    apply,
    exponent_vector,
    integer,
    integer_vector,
    negate,
    primitive,
    scale,
    subtract,
    transpose,
)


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
    def echelon(self) -> Matrix:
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
        for row in self.echelon:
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

    def order(self, order: Any, cost: Any) -> Matrix:
        rows = order_matrix(order, self.length, cost)
        if cost is not None:
            self.require_well_ordered(rows)
        return rows

    def truncation(self, fibre: Any, max_degree: int | None, weights: Any) -> Truncation | None:
        degrees: Matrix = ()
        if max_degree is not None:
            row = (1,) * self.length if weights is None else integer_vector(weights, "the weights", self.length)
            if min(row) < 0:
                raise InputError("the weights of a degree bound must not be negative")
            degrees = ((integer(max_degree, "the degree bound", least=0), *row),)
        elif weights is not None:
            raise InputError("weights need a degree bound to go with them")
        point = None if fibre is None else exponent_vector(fibre, self.length)
        return Truncation(point, degrees) if point or degrees else None

    def require_graded(self, truncation: Truncation) -> None:
        """A Markov basis can only be truncated at whole fibres."""
        if any(any(apply(self.basis, row[1:])) for row in truncation.degrees):
            raise InputError("the degree differs within a fibre: give `weights` from the row space of the matrix")

    def least_in_fibre(self, order: Rows, point: Vector) -> Vector:
        """The normal form, as a lexicographic integer program in `rank` variables."""
        return self.fibre(point).minimizer(deciding_rows(order, self.basis))


def _squared_covolume(rows: Rows) -> int:
    matrix = to_flint(rows)
    return int((matrix * matrix.transpose()).det()) if rows else 1


def fibre_over(matrix: Rows, sides: Row, length: int) -> Region | None:
    """The integer x ≥ 0 with matrix·x = sides; None if the equations have no integer solution of any sign."""
    solution = solve_integer([(-side, *row) for side, row in zip(sides, matrix)], length)
    return None if solution is None else Lattice(solution[1], length).fibre(solution[0])
