"""A lattice seen on some of its coordinates, where the others are free of sign constraints."""

from collections.abc import Sequence

from toricgf.lattice._linear import (
    coordinates,
    independent_rows,
    kernel_and_complement,
    lll,
    nearest_in_coset,
    scaled_inverse,
)
from toricgf.vectors import Row, Rows, Vector, apply, primitive, transpose


class Restriction:
    def __init__(self, basis: Rows, length: int, kept: Sequence[int]) -> None:
        self.length, self.kept = length, kept
        self._is_trivial = len(kept) == length
        columns = transpose(basis, length)
        hidden, seen = kernel_and_complement([columns[k] for k in kept], len(basis))
        self.lines = [apply(columns, weights) for weights in hidden]  # the vectors that vanish on the kept coordinates
        self._lifted = [apply(columns, weights) for weights in seen]
        self._seen = list(map(self.restrict, self._lifted))
        self.basis = tuple(map(tuple, basis)) if self._is_trivial else lll(self._seen)

    def restrict(self, vector: Row) -> Vector:
        return tuple(vector[k] for k in self.kept)

    def lift(self, vectors: Sequence[Vector]) -> list[Vector]:
        if self._is_trivial:
            return list(vectors)
        columns = transpose(self._lifted, self.length)
        return [nearest_in_coset(apply(columns, w), self.lines) for w in coordinates(self._seen, vectors)]

    def restrict_form(self, form: Row) -> Vector:
        """A positive multiple of the form that takes the same values on the lifted vectors."""
        if self._is_trivial:
            return tuple(form)
        pivots = independent_rows(transpose(self._seen, len(self.kept)))
        inverse, _ = scaled_inverse([[vector[j] for j in pivots] for vector in self._seen])
        weights = dict(zip(pivots, apply(inverse, apply(self._lifted, form))))
        return primitive([weights.get(j, 0) for j in range(len(self.kept))])
