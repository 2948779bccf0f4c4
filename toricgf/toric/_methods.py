"""Which algorithm computes a basis.

Completion is quick wherever the basis is small, as it is for generic matrices however large their entries. Cells
don't mind the basis's size, but do mind the lattice's rank. So `auto` gives completion a budget that grows with the
rank, and takes cells when that is spent. If cells need very many cuts, completion gets a second, longer turn.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress

from toricgf.cells import graver_cells, groebner_cells, groebner_problems
from toricgf.completion import BudgetSpent, Truncation, graver_basis, groebner_basis, markov_basis, minimal_moves
from toricgf.genfun import PointSet
from toricgf.lattice import order_matrix, reverse_lex
from toricgf.toric._by_projection import reduced_basis
from toricgf.toric._lattice import Lattice
from toricgf.vectors import Matrix, Vector, apply, subtract

Elements = Sequence[Vector] | PointSet
Algorithm = Callable[[float | None], Elements]  # takes a budget

# Seconds of processor time, by rank. Above these ranks there is no limit.
_BUDGETS = {1: 0.2, 2: 0.2, 3: 0.7, 4: 3.0, 5: 30.0, 6: 300.0}
_PATIENCE = 4
_SKEW = 30
_MOST_CUTS = 1000  # for each sign pattern
_MOST_MINIMIZED = 20_000


def completion_budget(lattice: Lattice) -> float | None:
    """Huge bases come from long progressions along short vectors, so a lattice that has none gets more."""
    if lattice.rank not in _BUDGETS:
        return None
    lengths = [sum(map(abs, vector)) for vector in lattice.basis]
    return _BUDGETS[lattice.rank] * (_PATIENCE if max(lengths) < _SKEW * min(lengths) else 1)


def _chosen(lattice: Lattice, method: str, listed: Algorithm, short: Algorithm) -> tuple[str, Elements]:
    if not lattice.basis:
        return "completion" if method == "auto" else method, []
    if method != "auto":
        return method, (listed if method == "completion" else short)(None)
    if budget := completion_budget(lattice):
        turns = (
            ("completion", listed, budget),
            ("cells", short, _MOST_CUTS),
            ("completion", listed, _PATIENCE**3 * budget),
        )
        for name, algorithm, allowance in turns:
            with suppress(BudgetSpent):
                return name, algorithm(allowance)
        return "cells", short(None)
    return "completion", listed(None)


def groebner(lattice: Lattice, order: Matrix, method: str, truncation: Truncation | None) -> tuple[str, Elements]:
    def listed(budget: float | None) -> Elements:
        found = groebner_basis(lattice.basis, order, truncation=truncation, budget=budget)
        return _within(lattice, found, truncation)

    def short(cuts: float | None) -> Elements:
        if method != "projection":
            return _groebner_cells(lattice, order, truncation, cuts)
        parts = reduced_basis(groebner_problems(lattice.basis, order, not lattice.has_finite_fibres))
        return PointSet(2 * lattice.length, parts)

    return _chosen(lattice, method, listed, short)


def _within(lattice: Lattice, vectors: list[Vector], truncation: Truncation | None) -> list[Vector]:
    return [vector for vector in vectors if truncation.keeps(lattice.basis, vector)] if truncation else vectors


def _groebner_cells(lattice: Lattice, order: Matrix, truncation: Truncation | None, cuts: float | None) -> PointSet:
    return groebner_cells(lattice.basis, order, not lattice.has_finite_fibres, truncation, cuts)


def graver(lattice: Lattice, method: str) -> tuple[str, Elements]:
    def short(cuts: float | None) -> Elements:
        return graver_cells(lattice.basis, cuts)

    return _chosen(lattice, method, lambda budget: graver_basis(lattice.basis, budget), short)


def markov(lattice: Lattice, method: str, truncation: Truncation | None) -> tuple[str, Elements]:
    """The elements are listed exactly if they are minimal."""

    def listed(budget: float | None) -> Elements:
        return _within(lattice, markov_basis(lattice.basis, truncation, budget), truncation)

    def short(cuts: float | None) -> Elements:
        size = lattice.length
        usual = smallest = _groebner_cells(lattice, order_matrix("grevlex", size), truncation, cuts)
        if lattice.has_finite_fibres and usual.count > _MOST_MINIMIZED and any(apply(lattice.basis, (1,) * size)):
            # This is grevlex for the lattice's own grading.
            smallest = _groebner_cells(lattice, reverse_lex(size), truncation, cuts)
        if smallest.count > _MOST_MINIMIZED:
            return usual
        if not lattice.has_finite_fibres:
            return listed(None)
        return minimal_moves([subtract(p[:size], p[size:]) for p in smallest.points()], lattice.basis)

    return _chosen(lattice, method, listed, short)
