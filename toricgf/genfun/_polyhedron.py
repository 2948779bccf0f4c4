"""`Polyhedron`: the geometry, and what Barvinok's algorithm says about its lattice points."""

from __future__ import annotations

from random import Random
from typing import TYPE_CHECKING, Any

from toricgf._errors import InfeasibleError, InputError, UnboundedError, require_choice
from toricgf._runtime._files import FilePath
from toricgf.genfun._barvinok import shape_count, shape_terms
from toricgf.genfun._terms import plain
from toricgf.lattice._convert import integer, integer_matrix, positions
from toricgf.lattice._vectors import Rational, Vector, unit
from toricgf.polyhedra._polyhedron import RationalPolyhedron

if TYPE_CHECKING:
    from collections.abc import Iterator

    from toricgf.genfun._checkpoint import Checkpoint
    from toricgf.genfun._function import RationalGF

DECOMPOSITIONS = ("auto", "dual", "primal")
COUNTING_METHODS = (*DECOMPOSITIONS, "homogenized")
PROJECTION_METHODS = ("auto", "barvinok-woods", "test-set")


class Polyhedron(RationalPolyhedron):
    """A rational polyhedron, from `inequalities` and `equations` or from `vertices` and `rays`.

    A row (b, a1, …, ad) means b + a·x ≥ 0, or = 0, as in LattE, cdd and Sage. Entries are integers or fractions.
    """

    def _require_bounded(self, what: str) -> None:
        if not self.is_bounded():
            raise UnboundedError(f"the polyhedron is unbounded, and {what} needs a polytope")

    def _checkpoint(self, path: FilePath | None, *question: Any) -> Checkpoint | None:
        if path is None:
            return None
        from toricgf.genfun._checkpoint import Checkpoint

        given = [sorted(rows) for rows in self._constraints] if self._spanning is None else [sorted(self._spanning)]
        return Checkpoint(path, [*question, self._size, given])

    def generating_function(self, method: str = "auto") -> RationalGF:
        """The sum of z^m over the lattice points m. The polyhedron may be unbounded, but holds no line."""
        from toricgf.genfun._function import RationalGF
        from toricgf.genfun._substitution import substitute

        require_choice("method", method, DECOMPOSITIONS)
        region = self._region()
        if region is None or self._model is None:
            return RationalGF._of(self._size, parts=[])
        terms = substitute(shape_terms(self._model.shape, method), region.origin, region.basis)
        rays = () if self.is_bounded() else self.rays()
        return RationalGF._of(self._size, terms=terms, parts=[(1, region)], rays=rays)

    def count(
        self, dilation: int = 1, *, interior: bool = False, method: str = "auto", checkpoint: FilePath | None = None
    ) -> int:
        """The number of lattice points in dilation·P, or in its relative interior.

        With a `checkpoint` file, a run that was stopped goes on from where it last saved.
        """
        require_choice("method", method, COUNTING_METHODS)
        dilation = integer(dilation, "the dilation", least=0)
        self._require_bounded("counting")
        if checkpoint is not None and method == "homogenized":
            raise InputError("the homogenized method keeps no checkpoint: choose another method")
        saved = self._checkpoint(checkpoint, "count", dilation, bool(interior))
        model = self._model
        if model is None or dilation % model.step or dilation == 0:
            return int(model is not None and dilation == 0)
        factor = dilation // model.step
        if method == "homogenized":
            from toricgf.genfun._homogenized import homogenized_count

            return homogenized_count(model.shape, factor, interior)
        return shape_count(model.shape.dilated(factor), method, interior, saved)

    def lattice_points(self) -> Iterator[Vector]:
        """Every lattice point, lazily."""
        self._require_bounded("listing")
        region = self._region()
        return region.points() if region else iter(())

    def sum(self, polynomial: Any, symbols: Any = None) -> Rational:
        """The sum over the lattice points of a SymPy polynomial in x1, …, xd, or of {exponents: coefficient}."""
        from toricgf.genfun._polynomial_sums import polynomial_sum, polynomial_terms

        coefficients = polynomial_terms(polynomial, self._size, symbols)
        self._require_bounded("summing")
        region = self._region()
        if region is None or self._model is None:
            return 0
        return plain(polynomial_sum(coefficients, region, shape_terms(self._model.shape)))

    def sample(self, count: int = 1, *, seed: int | None = None) -> list[Vector]:
        """Independent, exactly uniform lattice points."""
        from toricgf.genfun._sampling import UniformSampler

        count = integer(count, "the number of samples", least=0)
        self._require_bounded("sampling")
        region = self._region()
        sampler, random = UniformSampler([region] if region else []), Random(seed)
        if not sampler.count:
            raise InfeasibleError("the polytope has no lattice point")
        return [sampler.draw(random) for _ in range(count)]

    def project(self, matrix: Any = None, *, keep: Any = None, method: str = "auto") -> RationalGF:
        """The generating function of the set {matrix·m}, over the lattice points m, each image counted once.

        `keep` lists coordinates, counted from 0, in place of a matrix.
        """
        from toricgf.genfun._function import RationalGF
        from toricgf.genfun._projection import project

        require_choice("method", method, PROJECTION_METHODS)
        if (matrix is None) == (keep is None):
            raise InputError("give either a matrix or the coordinates to keep")
        if keep is not None:
            matrix = [unit(self._size, j) for j in positions(keep, "the coordinates to keep", self._size)]
        rows = integer_matrix(matrix, "the map", self._size)
        self._require_bounded("projection")
        region = self._region()
        parts = project(region.mapped([(0, *row) for row in rows]), method) if region else []
        return RationalGF._of(len(rows), parts=parts)


def require_polyhedron(value: Any) -> Polyhedron:
    if not isinstance(value, Polyhedron):
        raise InputError(f"expected a Polyhedron, not {type(value).__name__}")
    return value
