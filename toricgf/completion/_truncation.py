"""Keeping only the moves that one fibre, or the fibres up to a degree, can use."""

from collections.abc import Sequence
from typing import NamedTuple

from toricgf.lattice import kernel_basis
from toricgf.solvers import find_point, maximum
from toricgf.vectors import Matrix, Row, Rows, Vector, apply, dot, negate, positive_part, subtract, transpose


class Truncation(NamedTuple):
    fibre: Vector | None = None  # one of its points
    degrees: Matrix = ()  # rows (bound, weights…), with non-negative weights

    def keeps(self, basis: Rows, vector: Row) -> bool:
        """Whether the leading term is within the degree bounds, and divides a monomial of the fibre."""
        lead = positive_part(vector)
        if any(dot(weights, lead) > bound for bound, *weights in self.degrees):
            return False
        if self.fibre is None:
            return True
        room = subtract(self.fibre, lead)
        return min(room) >= 0 or find_point(transpose((room, *basis), len(room)), len(basis)) is not None

    def limits(self, basis: Rows, active: Sequence[int], bounded: Sequence[int]) -> Matrix:
        """Affine forms that are non-negative on every kept lead, from gradings on the active coordinates alone."""
        length = len(basis[0])
        local = kernel_basis([[vector[k] for k in active] for vector in basis], len(active))
        spread = [[dict(zip(active, grading)).get(k, 0) for k in range(length)] for grading in local]
        forms = transpose(spread, length)  # each coordinate's weight, in terms of those gradings
        cone = [(0, *forms[k]) for k in active]
        total = apply(spread, [1] * length)
        found = []
        for bound, *weights in self.degrees:
            if not any(apply(basis, weights)):
                under = [(weights[k], *negate(forms[k])) for k in active]
                if best := maximum(cone + under, len(local), (0, *total)):
                    found.append((bound * best.denominator, *negate(apply(forms, best.point))))
        if self.fibre is not None:
            cheapest = (0, *negate(apply(spread, self.fibre)))
            for demands in ([(-1, *total)], [(-1, *forms[k]) for k in bounded], *([(-1, *forms[k])] for k in bounded)):
                if best := maximum(cone + demands, len(local), cheapest):
                    found.append((-best.value, *negate(apply(forms, best.point))))
        return tuple(dict.fromkeys(found))
