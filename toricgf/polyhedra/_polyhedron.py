"""Rational polyhedra as users give them, and their full-dimensional models in a lattice."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Self

from toricgf._errors import InputError, require_choice
from toricgf._runtime._display import counted
from toricgf.lattice._convert import integer, rational_matrix, rational_vector
from toricgf.lattice._linear import coordinates, rank, solve_dilated
from toricgf.lattice._vectors import Matrix, Rational, Vector, clear_denominators, combine, dot, primitive, scale
from toricgf.polyhedra._hull import cone_facets
from toricgf.polyhedra._linear_programs import survey
from toricgf.polyhedra._region import Region
from toricgf.polyhedra._shape import Shape


class LatticeModel(NamedTuple):
    """The dilation by `step` is the first whose affine hull meets Z^d. It is origin + shape·basis."""

    step: int
    origin: Vector
    basis: Matrix
    shape: Shape

    def lift(self, generator: Vector) -> Vector:
        """A homogeneous generator of the shape as one of the polyhedron."""
        point = combine(generator, (self.origin, *self.basis), len(self.origin))
        return primitive((self.step * generator[0], *point))


class RationalPolyhedron:
    """The geometry of `Polyhedron`."""

    def __init__(
        self,
        inequalities: Any = None,
        equations: Any = None,
        *,
        vertices: Any = None,
        rays: Any = None,
        ambient_dimension: int | None = None,
    ) -> None:
        by_generators = vertices is not None or rays is not None
        if by_generators and (inequalities is not None or equations is not None):
            raise InputError("give inequalities and equations, or vertices and rays, not both")
        named = {"inequalities": inequalities, "equations": equations, "vertices": vertices, "rays": rays}
        offset = 0 if by_generators else 1
        size = None if ambient_dimension is None else integer(ambient_dimension, "the dimension", least=0)
        given: dict[str, tuple[tuple[Rational, ...], ...]] = {}
        for name, value in named.items():
            width = None if size is None else size + offset
            given[name] = () if value is None else rational_matrix(value, f"the {name}", width)
            size = len(given[name][0]) - offset if given[name] else size
        if size is None or size < 0:
            raise InputError("the polyhedron has no data to tell its space from: give ambient_dimension")
        self._size = size
        self._spanning: Matrix | None = None
        if by_generators:
            points = ((0,) * size,) if vertices is None else given["vertices"]
            spanning = [(1, *point) for point in points] + [(0, *ray) for ray in given["rays"] if any(ray)]
            self._spanning = _distinct_rows(spanning) if points else ()
        else:
            self._constraints = (_distinct_rows(given["inequalities"]), _distinct_rows(given["equations"]))

    @cached_property
    def _constraints(self) -> tuple[Matrix, Matrix]:
        if not self._spanning:
            return ((-1,) + (0,) * self._size,), ()
        facets, equations = cone_facets(self._spanning, self._size + 1)
        vertices = [vector for vector in self._spanning if vector[0]]
        return tuple(f for f in facets if not all(dot(f, vertex) for vertex in vertices)), equations

    @cached_property
    def _model(self) -> LatticeModel | None:
        """None for the empty polyhedron."""
        inequalities, equations = self._constraints
        while solution := solve_dilated(equations, self._size):
            step, origin, basis = solution
            frame = ((step, *origin), *((0, *vector) for vector in basis))
            originals = {primitive([dot(row, vector) for vector in frame]): row for row in inequalities}
            if self._spanning:
                return LatticeModel(step, origin, basis, self._spanned_shape(tuple(originals), frame))
            found = survey(tuple(originals), len(basis))
            if found is None:
                return None
            hidden = [originals[row] for row, extent in zip(*found) if extent and not extent.sign]
            if not hidden:
                return LatticeModel(step, origin, basis, Shape(found[0], len(basis)))
            inequalities, equations = tuple(originals[row] for row in found[0]), (*equations, *hidden)
        return None

    def _spanned_shape(self, rows: Matrix, frame: Matrix) -> Shape:
        dimension = len(frame) - 1
        if rank([row[1:] for row in rows]) < dimension:
            return Shape(rows, dimension)
        spanning = coordinates(frame, self._spanning or ()) or ()
        at_infinity = (1,) + (0,) * dimension
        faces = [sum(1 << i for i, row in enumerate((*rows, at_infinity)) if not dot(row, g)) for g in spanning]
        extreme = (g for g, face in zip(spanning, faces) if sum(face & other == face for other in faces) == 1)
        return Shape(rows, dimension, tuple(sorted(map(primitive, extreme))))

    def _region(self) -> Region | None:
        """The lattice points; None if the affine hull has none."""
        model = self._model
        return Region(model.origin, model.basis, model.shape.rows) if model and model.step == 1 else None

    @property
    def ambient_dimension(self) -> int:
        return self._size

    @property
    def inequalities(self) -> Matrix:
        """Integer rows (b, a1, …, ad), each meaning b + a·x ≥ 0."""
        return self._constraints[0]

    @property
    def equations(self) -> Matrix:
        """Integer rows (b, a1, …, ad), each meaning b + a·x = 0."""
        return self._constraints[1]

    @property
    def dimension(self) -> int:
        """The dimension of the affine hull, or −1 for the empty polyhedron."""
        return self._model.shape.dimension if self._model else -1

    def is_empty(self) -> bool:
        """Whether there is no real point."""
        return self._model is None

    def is_bounded(self) -> bool:
        return self._model is None or self._model.shape.box is not None

    def _generators(self, backend: str) -> list[Vector]:
        require_choice("back end", backend, ("native", "cdd"))
        if backend == "cdd":
            from toricgf.polyhedra._cdd import cdd_generators

            return cdd_generators(self.inequalities, self.equations, self._size)
        return list(map(self._model.lift, self._model.shape.generators)) if self._model else []

    def vertices(self, backend: str = "native") -> list[tuple[Fraction, ...]]:
        """The vertices, sorted. `backend="cdd"` asks pycddlib."""
        return sorted(tuple(Fraction(e, g[0]) for e in g[1:]) for g in self._generators(backend) if g[0])

    def rays(self, backend: str = "native") -> list[Vector]:
        """The primitive extreme rays, sorted."""
        return sorted(g[1:] for g in self._generators(backend) if not g[0])

    def dilate(self, factor: int) -> Self:
        """The polyhedron factor·P, for a positive integer."""
        factor = integer(factor, "the dilation", least=1)
        if self._spanning is not None:
            return self._spanned_by([(g[0], *scale(factor, g[1:])) for g in self._spanning], self._size)
        inequalities, equations = ([(factor * row[0], *row[1:]) for row in rows] for rows in self._constraints)
        return type(self)(inequalities, equations, ambient_dimension=self._size)

    @classmethod
    def _spanned_by(cls, generators: list[Vector], size: int) -> Self:
        vertices = [[Fraction(entry, g[0]) for entry in g[1:]] for g in generators if g[0]]
        return cls(vertices=vertices, rays=[g[1:] for g in generators if not g[0]], ambient_dimension=size)

    def to_cdd(self) -> Any:
        """The inequalities and equations as a `cdd.gmp.Matrix`."""
        from toricgf.polyhedra._cdd import cdd_matrix

        return cdd_matrix(self.inequalities, self.equations, self._size)

    @classmethod
    def from_cdd(cls, matrix: Any) -> Self:
        """The polyhedron of a `cdd.gmp.Matrix`, in either representation."""
        from toricgf.polyhedra._cdd import cdd_arguments

        return cls(**cdd_arguments(matrix))

    def __contains__(self, point: Any) -> bool:
        homogeneous = clear_denominators((1, *rational_vector(point, "the point", self._size)))
        return all(dot(row, homogeneous) >= 0 for row in self.inequalities) and not any(
            dot(row, homogeneous) for row in self.equations
        )

    def __repr__(self) -> str:
        if self._spanning is not None:
            return f"<Polyhedron in Q^{self._size} spanned by {counted(len(self._spanning), 'generator')}>"
        return f"<Polyhedron in Q^{self._size} with {counted(sum(map(len, self._constraints)), 'constraint')}>"


def _distinct_rows(rows: Any) -> Matrix:
    return tuple(dict.fromkeys(primitive(clear_denominators(row)) for row in rows))
