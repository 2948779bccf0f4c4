"""`GroebnerBasis`: a basis that knows its term order, and so divides."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

from toricgf.completion import BudgetSpent, DivisorTable, Truncation, groebner_basis
from toricgf.genfun import PointSet
from toricgf.terms import polynomial_symbols, polynomial_terms, sympy_monomial
from toricgf.toric._basis import Basis
from toricgf.toric._contents import Contents
from toricgf.toric._lattice import Lattice
from toricgf.vectors import Matrix, Rational, Vector, exponent_vector, negate, positive_part, scale, subtract, unit

_MOST_DIVISIONS = 500
_FEW_VARIABLES = 8
_SECONDS_FOR_A_BASIS = 10.0


class GroebnerBasis(Basis):
    """A reduced Gröbner basis. In each element z, x^(z⁺) is the leading term."""

    def __init__(
        self,
        lattice: Lattice,
        order: Matrix,
        method: str,
        elements: Sequence[Vector] | PointSet,
        truncation: Truncation | None = None,
    ) -> None:
        self._contents, self._method = Contents(lattice, "groebner", elements, truncation, order=order), method

    @property
    def order(self) -> Matrix:
        """Monomials compare by these rows in turn: the costs, then the term order's matrix."""
        return self._contents.order

    @cached_property
    def _divisors(self) -> DivisorTable:
        return DivisorTable([positive_part(vector) for vector in self._contents.listed])

    def _reducer(self, monomial: Vector) -> Vector | None:
        """An element whose leading term divides the monomial."""
        if self._contents.pairs is None:
            found = self._divisors.dividing(monomial)
            return self._contents.listed[(found & -found).bit_length() - 1] if found else None
        size = 2 * self.variables
        pair = self._contents.pairs.where([(e, *negate(unit(size, j))) for j, e in enumerate(monomial)]).any_point()
        return pair and self._contents.vector(pair)

    def is_standard(self, monomial: Any) -> bool:
        """Whether no leading term divides x^monomial."""
        return self._reducer(exponent_vector(monomial, self.variables)) is None

    def reduce_once(self, monomial: Any) -> Vector:
        """One step of the division algorithm. A standard monomial comes back unchanged."""
        exponents = exponent_vector(monomial, self.variables)
        reducer = self._reducer(exponents)
        return exponents if reducer is None else subtract(exponents, reducer)

    def normal_form(self, monomial: Any, symbols: Any = None) -> Any:
        """The normal form modulo the whole ideal: of an exponent vector, or of a SymPy polynomial."""
        return apply_to_monomials(self._least, monomial, self.variables, symbols)

    def _least(self, monomial: Vector) -> Vector:
        # Division is quickest when it ends soon. The integer program's time doesn't follow the size of the exponents.
        for _ in range(_MOST_DIVISIONS if self._contents.pairs is None else 0):
            reducer = self._reducer(monomial)
            if reducer is None:
                if self._contents.truncation is None:
                    return monomial
                break
            monomial = subtract(monomial, scale(min(m // e for m, e in zip(monomial, reducer) if e > 0), reducer))
        return self._contents.lattice.least_in_fibre(self._contents.order, monomial)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"order": self._contents.order}


def normalizer(lattice: Lattice, order: Matrix) -> Callable[[Vector], Vector]:
    """For any monomial. An integer program needs no basis, but in many variables a small one is quicker."""
    if lattice.rank > _FEW_VARIABLES:
        with suppress(BudgetSpent):
            elements = groebner_basis(lattice.basis, order, budget=_SECONDS_FOR_A_BASIS)
            return GroebnerBasis(lattice, order, "completion", elements)._least
    return partial(lattice.least_in_fibre, order)


def apply_to_monomials(least: Callable[[Vector], Vector], subject: Any, size: int, symbols: Any) -> Any:
    """Map an exponent vector, or each monomial of a SymPy polynomial."""
    if not hasattr(subject, "as_expr") or getattr(subject, "is_Matrix", False):
        return least(exponent_vector(subject, size))
    import sympy

    variables = polynomial_symbols(subject, size, symbols)
    terms: dict[Vector, Rational] = polynomial_terms(subject, size, variables)
    return sympy.Add(*(sympy.Rational(c) * sympy_monomial(least(e), variables) for e, c in terms.items()))
