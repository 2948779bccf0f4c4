"""The homogenized Barvinok algorithm: one cone over the polytope, in place of a cone at each vertex."""

from collections.abc import Sequence

from toricgf._errors import failed_check
from toricgf.cones import checked_counts, shape_terms
from toricgf.genfun import series_coefficients
from toricgf.polyhedra import Shape
from toricgf.terms import Term, oriented_along, substitute
from toricgf.vectors import unit


def ehrhart_terms(shape: Shape, interior: bool = False) -> list[Term]:
    """The Ehrhart series of a polytope, or of its interior, as a sum of terms in one variable."""
    size = shape.dimension + 1
    facets = shape.rows or (unit(size, 0),)
    known = None if interior else shape.known_generators
    rays = known and (unit(size + 1, 0), *((0, *vertex) for vertex in known))
    cone = Shape([(-int(interior), *row) for row in facets], size, rays)
    degrees = [(1,), *[(0,)] * shape.dimension]
    terms = oriented_along(substitute(shape_terms(cone), (0,), degrees), (1,))
    if not interior and series_coefficients(terms, range(1)) != [1]:
        raise failed_check("the series doesn't start with 1")
    return terms


def homogenized_count(shape: Shape, dilation: int, interior: bool) -> int:
    values = series_coefficients(ehrhart_terms(shape, interior), range(dilation, dilation + 1))
    return checked_counts(values, [shape.dilated(dilation).count_bound()])[0]


def homogenized_counts(shape: Shape, terms: Sequence[Term], last: int) -> list[int]:
    """The counts of the dilations by 0 to `last`, from the shape's `ehrhart_terms`."""
    return checked_counts(series_coefficients(terms, range(last + 1)), shape.count_bounds(last), from_zero=True)
