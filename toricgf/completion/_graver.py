"""Graver bases by project-and-lift (Hemmecke): the vectors that are no sum of two others of the same signs.

Given the Graver basis on some coordinates, each new element for one more is a sum of two elements that agree in sign
on the earlier coordinates and differ on the new one. Taking the sums by increasing norm on the earlier coordinates,
a sum that anything reduces can be dropped at once, and no normal form is needed.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from toricgf._kernels import native
from toricgf._runtime import Progress
from toricgf.completion._effort import Effort
from toricgf.lattice import hermite_basis
from toricgf.vectors import Row, Rows, Vector, lex_positive, negate, scale, subtract, transpose


class Lift(NamedTuple):
    length: int
    elements: Rows  # the Graver basis on the earlier coordinates, one of each pair ±v
    earlier: Sequence[int]
    column: int


def graver_basis(basis: Rows, budget: float | None = None) -> list[Vector]:
    """One of each pair ±v. Raises BudgetSpent."""
    if not basis:
        return []
    length = len(basis[0])
    elements: list[Vector] = []
    done: list[int] = []
    with Progress("Graver basis", "coordinates", length) as progress:
        effort = Effort(progress, budget)
        for generator in hermite_basis(basis):
            # The generator is zero on the earlier pivots, so it only shifts entries from this one on.
            k = next(k for k, entry in enumerate(generator) if entry)
            elements = [subtract(v, scale(v[k] // generator[k], generator)) for v in elements]
            elements += [subtract(v, generator) for v in elements if v[k]]
            elements += [*_lift(length, elements, done, k, effort), generator]
            done.append(k)
        while waiting := [k for k in range(length) if k not in done]:
            columns = transpose(elements, length)
            k = max(waiting, key=lambda k: columns[k].count(0))
            elements += _lift(length, elements, done, k, effort)
            done.append(k)
    return list(map(lex_positive, elements))


def _lift(length: int, elements: Rows, earlier: Sequence[int], column: int, effort: Effort) -> list[Vector]:
    effort.next_step()
    lift = Lift(length, elements, earlier, column)
    return effort.in_kernel(lift, [elements], native.graver_lift, native.wide_graver_lift, exact_lift)


def exact_lift(lift: Lift, effort: Effort) -> list[Vector]:
    """The elements that the column adds."""
    _, elements, earlier, column = lift
    known: list[Vector] = []
    sums: list[tuple[int, Vector]] = []
    seen = (*earlier, column)

    def admit(vector: Row) -> None:
        effort.report(len(known) // 2)
        for other in known:
            if vector[column] * other[column] > 0 and all(vector[k] * other[k] <= 0 for k in earlier):
                difference = subtract(vector, other)
                heappush(sums, (sum(abs(difference[k]) for k in earlier), difference))
        known.extend((tuple(vector), negate(vector)))

    for element in elements:
        admit(element)
    added = []
    while sums:
        vector = heappop(sums)[1]
        effort.report(len(known) // 2)
        if not any(all(0 <= g[k] <= vector[k] or vector[k] <= g[k] <= 0 for k in seen) for g in known):
            added.append(vector)
            admit(vector)
    return added
