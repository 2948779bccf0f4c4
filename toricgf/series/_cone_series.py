"""The graded series of a cone's lattice points, which needs no projection, and of a sum of terms."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from operator import or_

from toricgf._errors import InputError
from toricgf._runtime import FilePath
from toricgf.counting import Polyhedron, geometry_of
from toricgf.genfun import RationalGF, function_of, series_coefficients
from toricgf.series._cyclotomic import LARGEST_DEGREE, covering_periods, pole_orders
from toricgf.series._ehrhart import ehrhart_series
from toricgf.series._rational_series import RationalSeries, from_counts
from toricgf.terms import Term, oriented_along, simplified
from toricgf.vectors import Matrix, Vector, apply, dot


def cone_series(cone: Polyhedron, grading: Matrix, checkpoint: FilePath | None) -> RationalSeries | RationalGF:
    """With one row of degrees, this is the Ehrhart series of the cone's section at degree 1."""
    if len(grading) > 1:
        if checkpoint is not None:
            raise InputError("a multigraded series keeps no checkpoint")
        function = cone.generating_function().substitute(grading)
        return series_of_terms(function.terms, len(grading), [apply(grading, ray) for ray in cone.rays()])
    (degree,) = grading
    if (spanning := geometry_of(cone).spanning) is not None:
        rays = [generator[1:] for generator in spanning if not generator[0]]
        section = Polyhedron(vertices=[[Fraction(entry, dot(degree, ray)) for entry in ray] for ray in rays])
    else:
        section = Polyhedron(cone.inequalities, [*cone.equations, (-1, *degree)])
        if not Polyhedron([*cone.inequalities, (0, *(-entry for entry in degree))], cone.equations).is_bounded():
            raise InputError("the grading must be positive on the whole cone")
    return (
        series_of_terms([Term(1, (0,), ())], 1, [])
        if section.is_empty()
        else RationalSeries(ehrhart_series(section, checkpoint=checkpoint)._form)
    )


def series_of_terms(terms: Sequence[Term], width: int, rays: Sequence[Vector]) -> RationalSeries | RationalGF:
    """The terms add up to a power series that runs along the rays."""
    if width > 1:
        return function_of(width, terms=simplified(terms), rays=rays, names=[f"t{j}" for j in range(1, width + 1)])
    terms = oriented_along(terms, (1,))
    denominators = {tuple(k for (k,) in term.denominator) for term in terms}
    if any(k > LARGEST_DEGREE for periods in denominators for k in periods):
        return RationalSeries(terms)
    periods = covering_periods(reduce(or_, map(pole_orders, denominators), Counter[int]()))
    length = sum(periods) + 1 + max((u - sum(k for (k,) in below) for _, (u,), below in terms), default=0)
    if max(length, sum(periods)) > LARGEST_DEGREE:
        return RationalSeries(terms)
    return RationalSeries(from_counts(series_coefficients(terms, range(length + 1)), periods))
