"""The homogenized Barvinok algorithm: one cone over the polytope, in place of a cone at each vertex."""

from collections.abc import Sequence

from flint import fmpq_poly

from toricgf._errors import failed_check
from toricgf.genfun._barvinok import checked_counts, shape_terms
from toricgf.genfun._signed_regions import as_regions, coefficient_at
from toricgf.genfun._substitution import substitute
from toricgf.genfun._terms import Term, oriented_along, to_fraction
from toricgf.genfun._todd import to_flint_rational
from toricgf.lattice._vectors import Matrix, Rational, unit
from toricgf.polyhedra._shape import Shape

_LONGEST_EXPANSION = 20_000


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


def series_coefficients(terms: Sequence[Term], degrees: range) -> list[Rational]:
    """Coefficients of a series in one variable, whose terms have positive rays."""
    by_denominator: dict[Matrix, list[Term]] = {}
    for term in terms:
        if degrees and term.numerator[0] <= degrees[-1]:
            by_denominator.setdefault(term.denominator, []).append(term)
    totals: list[Rational] = [0] * len(degrees)
    for rays, group in by_denominator.items():
        lowest = min(term.numerator[0] for term in group)
        length = degrees[-1] - lowest + 1
        if length > max(_LONGEST_EXPANSION, 100 * len(degrees)):
            values = [coefficient_at(as_regions(group), (degree,)) for degree in degrees]
        else:
            series = fmpq_poly()
            for coefficient, (exponent,), _ in group:
                series[exponent - lowest] += to_flint_rational(coefficient)
            for (step,) in rays:
                while step < length:  # 1/(1 − t^k) = (1 + t^k)(1 + t^2k)(1 + t^4k)…
                    series, step = (series + series.left_shift(step)).truncate(length), 2 * step
            values = [to_fraction(series[degree - lowest]) if degree >= lowest else 0 for degree in degrees]
        totals = [total + value for total, value in zip(totals, values)]
    return totals
