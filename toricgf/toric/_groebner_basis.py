"""`GroebnerBasis`: a basis that knows its term order, and so divides."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from toricgf.completion._divisors import DivisorTable
from toricgf.completion._truncation import Truncation
from toricgf.genfun._point_set import PointSet
from toricgf.genfun._polynomial_sums import polynomial_symbols, polynomial_terms
from toricgf.genfun._printing import sympy_monomial
from toricgf.lattice._convert import exponent_vector
from toricgf.lattice._vectors import Matrix, Rational, Vector, negate, positive_part, scale, subtract, unit
from toricgf.toric._basis import Basis
from toricgf.toric._lattice import Lattice

_MOST_DIVISIONS = 500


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
        super().__init__(lattice, "groebner", method, elements, truncation)
        self._order = order

    @property
    def order(self) -> Matrix:
        """Monomials compare by these rows in turn: the costs, then the term order's matrix."""
        return self._order

    @cached_property
    def _divisors(self) -> DivisorTable:
        return DivisorTable([positive_part(vector) for vector in self._listed])

    def _reducer(self, monomial: Vector) -> Vector | None:
        """An element whose leading term divides the monomial."""
        if self._pairs is None:
            found = self._divisors.dividing(monomial)
            return self._listed[(found & -found).bit_length() - 1] if found else None
        size = 2 * self.variables
        pair = self._pairs.where([(e, *negate(unit(size, j))) for j, e in enumerate(monomial)]).any_point()
        return pair and self._vector(pair)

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
        for _ in range(_MOST_DIVISIONS if self._pairs is None else 0):
            reducer = self._reducer(monomial)
            if reducer is None:
                if self._truncation is None:
                    return monomial
                break
            monomial = subtract(monomial, scale(min(m // e for m, e in zip(monomial, reducer) if e > 0), reducer))
        return self._lattice.least_in_fibre(self._order, monomial)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"order": self._order}


def apply_to_monomials(least: Callable[[Vector], Vector], subject: Any, size: int, symbols: Any) -> Any:
    """Map an exponent vector, or each monomial of a SymPy polynomial."""
    if not hasattr(subject, "as_expr") or getattr(subject, "is_Matrix", False):
        return least(exponent_vector(subject, size))
    import sympy

    variables = polynomial_symbols(subject, size, symbols)
    terms: dict[Vector, Rational] = polynomial_terms(subject, size, variables)
    return sympy.Add(*(sympy.Rational(c) * sympy_monomial(least(e), variables) for e, c in terms.items()))
