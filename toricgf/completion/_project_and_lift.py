"""Gröbner bases of lattice ideals by project-and-lift (Hemmecke and Malkin, 2009).

Drop the sign constraints on so many coordinates that some lattice vector is positive on the rest. That vector and a
lattice basis then connect every fibre. Restore the constraints one at a time: a Gröbner basis for an order that
maximizes the next coordinate never lowers it, so it connects the fibres with that constraint too.
"""

from collections.abc import Sequence

from toricgf._runtime import Progress
from toricgf.completion._buchberger import Problem, reduced_basis
from toricgf.completion._effort import Effort
from toricgf.completion._truncation import Truncation
from toricgf.lattice import deciding_rows, independent_rows, reduced_under, reverse_lex
from toricgf.solvers import feasible_vertex, interior_ray, positive_functional
from toricgf.vectors import Matrix, Rows, Vector, apply, combine, negate, primitive, transpose, unit


def unbounded_direction(basis: Rows, coordinates: Sequence[int]) -> Vector:
    """A lattice vector that is non-negative on the coordinates, and positive on all those that can be."""
    length = len(basis[0])
    columns = transpose(basis, length)
    weights = interior_ray([columns[k] for k in coordinates], len(basis))
    return combine(primitive(weights), basis, length)


def groebner_basis(
    basis: Rows,
    order: Rows | None,
    *,
    constrained: Sequence[int] | None = None,
    truncation: Truncation | None = None,
    budget: float | None = None,
) -> list[Vector]:
    """The reduced basis of the lattice with this reduced basis; with no order, the one that lifting ends on.

    The constrained coordinates, by default all, determine a lattice vector. The order is a well-order on each fibre.
    A truncation lets the result lack elements that it excludes. Raises BudgetSpent.
    """
    if not basis:
        return []
    length = len(basis[0])
    constrained = list(range(length) if constrained is None else constrained)
    active = _unbounded_start(basis, constrained)
    vectors, reached = _start_vectors(basis, active), None
    with Progress("completion", "coordinates", len(constrained) - len(active) + 1) as progress:
        effort = Effort(progress, budget)

        def complete(rows: Rows | None, first: Rows = ()) -> tuple[list[Vector], Matrix]:
            direction = unbounded_direction(basis, active)
            bounded = [k for k in active if not direction[k]]
            degree = [] if bounded == active else [tuple(int(k in active) for k in range(length))]
            chosen = deciding_rows([*first, *(rows or (*degree, *reverse_lex(length)))], basis)
            if chosen == reached:
                return vectors, chosen
            limits = truncation.limits(basis, active, bounded) if truncation else ()
            return reduced_basis(Problem(length, vectors, active, bounded, chosen, limits), effort), chosen

        while waiting := [k for k in constrained if k not in active]:
            k = _next_coordinate(vectors, waiting)
            if rising := _rising_vector(basis, active, k):
                vectors, reached = [*vectors, rising], None
            else:
                vectors, reached = complete(None, [negate(unit(length, k))])
            active = sorted([*active, k])
            effort.next_step()
        return vectors if order is None and reached else complete(order)[0]


def _unbounded_start(basis: Rows, constrained: Sequence[int]) -> list[int]:
    """A maximal set of coordinates, of full rank, on which some lattice vector is positive."""
    columns = transpose(basis, len(basis[0]))
    chosen = [constrained[i] for i in independent_rows([columns[k] for k in constrained])]
    for k in constrained:
        if k not in chosen and positive_functional([columns[j] for j in (*chosen, k)], len(basis)):
            chosen.append(k)
    return sorted(chosen)


def _start_vectors(basis: Rows, active: Sequence[int]) -> list[Vector]:
    """A basis that is short on the active coordinates, and a short vector that is positive on them."""
    length = len(basis[0])
    columns = transpose(basis, length)
    change = reduced_under([[entry << 8 for entry in columns[k]] for k in active], len(basis))
    short = [combine(weights, basis, length) for weights in change]
    forms = [[vector[k] for vector in short] for k in active]
    exact = positive_functional(forms, len(basis))
    # Rounding moves a form by at most half its length, so a point this deep stays positive.
    deep = feasible_vertex([(-1 - sum(map(abs, form)) // 2, *form) for form in forms], len(basis))
    assert exact and deep
    rounded = tuple((2 * entry + deep.denominator) // (2 * deep.denominator) for entry in deep.point)
    return [*short, combine(min(exact, rounded, key=lambda weights: sum(apply(forms, weights))), short, length)]


def _next_coordinate(vectors: Sequence[Vector], waiting: Sequence[int]) -> int:
    """The one that fewest vectors involve. The last comes last, since grevlex then needs no further step."""
    columns = transpose(vectors, waiting[-1] + 1)
    return max(waiting[:-1] or waiting, key=lambda k: columns[k].count(0))


def _rising_vector(basis: Rows, active: Sequence[int], k: int) -> Vector | None:
    """A lattice vector that is non-negative on the active coordinates and positive on k."""
    columns = transpose(basis, len(basis[0]))
    vertex = feasible_vertex([*((0, *columns[j]) for j in active), (-1, *columns[k])], len(basis))
    return apply(columns, primitive(vertex.point)) if vertex else None
