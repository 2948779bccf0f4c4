"""Circuits: the lattice vectors of minimal support, each the shortest on its line."""

from collections.abc import Iterator
from contextlib import suppress
from math import comb
from typing import Any

from toricgf._runtime import Progress, flattened
from toricgf.completion._divisors import DivisorTable
from toricgf.completion._effort import BudgetSpent
from toricgf.completion._graver import graver_basis
from toricgf.vectors import Rows, Vector, identity, lex_positive, primitive

_FEW_SUBSETS = 20_000
_SECONDS_FOR_A_SUBSET = 2e-5


def circuits(basis: Rows) -> list[Vector]:
    """One of each pair ±v."""
    if not basis:
        return []
    length, rank = len(basis[0]), len(basis)
    subsets = comb(length, rank - 1)
    if subsets > _FEW_SUBSETS:
        with suppress(BudgetSpent):
            return of_minimal_support(graver_basis(basis, min(subsets, 10**18) * _SECONDS_FOR_A_SUBSET))
    found = set()
    with Progress("circuits", "vectors") as progress:
        # Each vector carries its coefficients, so that it stays primitive in the lattice.
        for vector in flattened(_lines([(*row, *weights) for row, weights in zip(basis, identity(rank))], 0, length)):
            found.add(lex_positive(vector[:length]))
            progress.advance()
    return list(found)


def of_minimal_support(graver: list[Vector]) -> list[Vector]:
    supports = [[int(entry != 0) for entry in vector] for vector in graver]
    table = DivisorTable(supports)
    return [vector for vector, support in zip(graver, supports) if table.dividing(support).bit_count() == 1]


def _lines(space: list[Vector], first: int, length: int) -> Iterator[Any]:
    """The lines of the space on which further coordinates, from `first` on, vanish."""
    if len(space) == 1:
        yield space[0]
        return
    for k in range(first, length - len(space) + 2):
        if pivot := next((vector for vector in space if vector[k]), None):
            rest = (vector for vector in space if vector is not pivot)
            smaller = [primitive([pivot[k] * a - v[k] * b for a, b in zip(v, pivot)]) for v in rest]
            yield _lines(smaller, k + 1, length)
