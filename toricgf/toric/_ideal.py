"""`ToricIdeal`: the ideal of a matrix, or of any lattice."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from toricgf._errors import InputError, TooLargeError, require_choice
from toricgf._runtime._display import counted
from toricgf.completion._circuits import circuits
from toricgf.completion._effort import BudgetSpent
from toricgf.completion._project_and_lift import groebner_basis
from toricgf.completion._truncation import Truncation
from toricgf.completion._universal import universal_basis
from toricgf.genfun._function import RationalGF
from toricgf.genfun._point_set import PointSet
from toricgf.genfun._polynomial_sums import polynomial_terms
from toricgf.lattice._convert import column_count, exponent_vector, integer, integer_matrix, integer_vector
from toricgf.lattice._linear import kernel_basis, reduced_basis
from toricgf.lattice._orders import order_matrix
from toricgf.lattice._vectors import Matrix, Vector
from toricgf.toric import _by_projection, _methods
from toricgf.toric._basis import LISTING_LIMIT, Basis
from toricgf.toric._cells import norm_bound
from toricgf.toric._groebner_basis import GroebnerBasis, apply_to_monomials
from toricgf.toric._lattice import Lattice

BASIS_METHODS = ("auto", "cells", "completion")
GROEBNER_METHODS = (*BASIS_METHODS, "projection")
NORMAL_FORM_METHODS = ("auto", "projection")
_FEW_VARIABLES = 8
_SECONDS_FOR_A_BASIS = 10.0


class ToricIdeal:
    """The ideal of all x^u − x^v with A·u = A·v, for an integer matrix A.

    An `order` is "lex", "grlex", "grevlex" or a matrix W, with x1 > x2 > …. The rows of a `cost` come before it.
    """

    def __init__(self, matrix: Any) -> None:
        rows = integer_matrix(matrix, "the matrix")
        columns = column_count(matrix, rows, "the matrix")
        self._hold(Lattice(kernel_basis(rows, columns), columns, rows))

    def _hold(self, lattice: Lattice) -> None:
        self._lattice = lattice
        self._normalizers: dict[Matrix, Callable[[Vector], Vector]] = {}

    @classmethod
    def _of(cls, lattice: Lattice) -> ToricIdeal:
        ideal = cls.__new__(cls)
        ideal._hold(lattice)
        return ideal

    @classmethod
    def from_lattice(cls, generators: Any) -> ToricIdeal:
        """The ideal of all x^u − x^v with u − v in the lattice that the rows generate, saturated or not."""
        rows = integer_matrix(generators, "the lattice")
        return cls._of(Lattice(reduced_basis(rows), column_count(generators, rows, "the lattice")))

    @property
    def variables(self) -> int:
        return self._lattice.length

    @property
    def matrix(self) -> Matrix | None:
        """None for an ideal that was given by its lattice."""
        return self._lattice.matrix

    @property
    def lattice_basis(self) -> Matrix:
        """An LLL-reduced basis, as rows."""
        return self._lattice.basis

    @property
    def lattice_rank(self) -> int:
        return self._lattice.rank

    def _order(self, order: Any, cost: Any) -> Matrix:
        rows = order_matrix(order, self.variables, cost)
        if cost is not None:
            self._lattice.require_well_ordered(rows)
        return rows

    def _truncation(self, fibre: Any, max_degree: int | None, weights: Any) -> Truncation | None:
        degrees: Matrix = ()
        if max_degree is not None:
            row = (1,) * self.variables if weights is None else integer_vector(weights, "the weights", self.variables)
            if min(row) < 0:
                raise InputError("the weights of a degree bound must not be negative")
            degrees = ((integer(max_degree, "the degree bound", least=0), *row),)
        elif weights is not None:
            raise InputError("weights need a degree bound to go with them")
        point = None if fibre is None else exponent_vector(fibre, self.variables)
        return Truncation(point, degrees) if point or degrees else None

    def groebner_basis(
        self,
        order: Any = "grevlex",
        cost: Any = None,
        *,
        method: str = "auto",
        fibre: Any = None,
        max_degree: int | None = None,
        weights: Any = None,
    ) -> GroebnerBasis:
        """The reduced Gröbner basis.

        With `fibre`, a point, only the elements whose leading term divides a monomial of that point's fibre. With
        `max_degree`, only those whose leading term has at most that degree under the `weights`.
        """
        require_choice("method", method, GROEBNER_METHODS)
        rows, truncation = self._order(order, cost), self._truncation(fibre, max_degree, weights)
        if truncation and method == "projection":
            raise InputError("the projection method doesn't truncate: choose another")
        return GroebnerBasis(
            self._lattice, rows, *_methods.groebner(self._lattice, rows, method, truncation), truncation
        )

    def markov_basis(
        self, *, method: str = "auto", fibre: Any = None, max_degree: int | None = None, weights: Any = None
    ) -> Basis:
        """A minimal Markov basis or, where that is too large to list, the grevlex basis with `minimal` false.

        A truncated one connects the given point's fibre, or all fibres up to the degree.
        """
        require_choice("method", method, BASIS_METHODS)
        truncation = self._truncation(fibre, max_degree, weights)
        if truncation:
            self._lattice.require_graded(truncation)
        used, elements = _methods.markov(self._lattice, method, truncation)
        return Basis(self._lattice, "markov", used, elements, truncation, not isinstance(elements, PointSet))

    def graver_basis(self, *, method: str = "auto") -> Basis:
        """The lattice vectors that are no sum of two others with the same signs."""
        require_choice("method", method, BASIS_METHODS)
        return Basis(self._lattice, "graver", *_methods.graver(self._lattice, method))

    def circuits(self) -> Basis:
        """The primitive lattice vectors of minimal support."""
        return Basis(self._lattice, "circuits", "completion", circuits(self.lattice_basis))

    def universal_groebner_basis(self, *, method: str = "auto") -> Basis:
        """The union of all reduced Gröbner bases. It is picked out of the listed Graver basis."""
        graver = self.graver_basis(method=method)
        if graver._pairs is not None and graver.size > LISTING_LIMIT:
            raise TooLargeError(
                f"the Graver basis has {counted(graver.size, 'element')}, too many to test one by one; it is a "
                "universal Gröbner basis too, and so is the bounded one"
            )
        return Basis(self._lattice, "universal", graver.method, universal_basis(self.lattice_basis, list(graver)))

    def bounded_binomials(self, bound: int | None = None) -> RationalGF:
        """The sum of x^u y^v over all u and v in one fibre with no entry above the bound, u = v included.

        The default bound is the thesis's M, which makes this a universal Gröbner basis.
        """
        if bound is None and self.matrix is None:
            bound = norm_bound(self.lattice_basis) if self.lattice_basis else 0
        elif bound is None:
            bound = _by_projection.exponent_bound(self.matrix or (), self.variables)
        pairs = _by_projection.bounded_binomials(
            self.lattice_basis, self.variables, integer(bound, "the bound", least=0)
        )
        return RationalGF._of(
            2 * self.variables, parts=[(1, pairs)], names=_by_projection.binomial_names(self.variables)
        )

    def normal_form_function(self, bound: int, order: Any = "grevlex", cost: Any = None) -> RationalGF:
        """The thesis's H: the sum of x^u y^v over all u with no entry above the bound, x^v being the normal form."""
        bound = integer(bound, "the bound", least=0)
        return _by_projection.normal_form_function(
            self.lattice_basis, self.variables, self._order(order, cost), bound, "auto"
        )

    def _normalizer(self, order: Matrix) -> Callable[[Vector], Vector]:
        """An integer program needs no basis, but in many variables a small basis is quicker."""
        if order not in self._normalizers:
            self._normalizers[order] = partial(self._lattice.least_in_fibre, order)
            if self.lattice_rank > _FEW_VARIABLES:
                with suppress(BudgetSpent):
                    elements = groebner_basis(self.lattice_basis, order, budget=_SECONDS_FOR_A_BASIS)
                    self._normalizers[order] = GroebnerBasis(self._lattice, order, "completion", elements)._least
        return self._normalizers[order]

    def normal_form(
        self, monomial: Any, order: Any = "grevlex", cost: Any = None, *, symbols: Any = None, method: str = "auto"
    ) -> Any:
        """The least point of an exponent vector's fibre, or the normal form of a SymPy polynomial."""
        require_choice("method", method, NORMAL_FORM_METHODS)
        rows = self._order(order, cost)
        least = (
            self._normalizer(rows)
            if method == "auto"
            else partial(_by_projection.normal_form, self.lattice_basis, rows)
        )
        return apply_to_monomials(least, monomial, self.variables, symbols)

    def is_standard(self, monomial: Any, order: Any = "grevlex", cost: Any = None) -> bool:
        exponents = exponent_vector(monomial, self.variables)
        return self._normalizer(self._order(order, cost))(exponents) == exponents

    def contains(self, polynomial: Any, symbols: Any = None) -> bool:
        """Whether a SymPy polynomial, or {exponents: coefficient}, is in the ideal: each fibre must sum to zero."""
        sums: dict[Vector, Any] = {}
        for exponents, coefficient in polynomial_terms(polynomial, self.variables, symbols).items():
            fibre = self._lattice.coset(exponents)
            sums[fibre] = sums.get(fibre, 0) + coefficient
        return not any(sums.values())

    def __contains__(self, polynomial: Any) -> bool:
        return self.contains(polynomial)

    def __repr__(self) -> str:
        return f"<ToricIdeal in {counted(self.variables, 'variable')}, of lattice rank {self.lattice_rank}>"
