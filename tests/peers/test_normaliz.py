"""Lattice points, volumes, and Ehrhart and Hilbert series."""

from fractions import Fraction
from math import comb, lcm

import toricgf as tg
from tests.peers.polytopes import (
    Polytope,
    cut_box,
    degenerate,
    direction,
    entries,
    facets,
    flat_hull,
    hermite_form,
    hull,
    section,
    small_period,
)
from tests.peers.series import coefficient, first_difference
from tests.peers.sweep import AGREED, compare, sweep


def compare_series(series, theirs, count):
    """As rational functions. Brute force settles the first degree that differs, or a few if Normaliz has failed."""
    if theirs is None:
        return compare(series.terms(4), None, lambda: list(map(count, range(4))))
    numerator, denominator, shift = theirs
    theirs = [0] * shift + numerator, denominator
    degree = first_difference((series.numerator, series.denominator), theirs)
    if degree is None:
        return AGREED
    return compare(series.coefficient(degree), coefficient(*theirs, degree), lambda: count(degree))


@sweep(300)
def test_lattice_points(random, peers):
    polytope = random.choice((cut_box, degenerate, section, hull, flat_hull))(random, random.choice((3, 3, 4)))
    print(polytope)
    points, theirs = (
        sorted(polytope.ours().lattice_points()),
        peers.normaliz("LatticePoints", **polytope.for_normaliz()),
    )
    assert polytope.ours().generating_function().expand() == dict.fromkeys(points, 1)
    return compare(points, theirs and sorted(tuple(row[:-1]) for row in theirs), polytope.points)


@sweep(250)
def test_ehrhart_series(random, peers):
    polytope = flat_hull(random) if random.random() < 0.15 else small_period(random)
    method = random.choice(("auto", "dual", "primal", "homogenized"))
    print(polytope, method)
    series, theirs = (
        tg.ehrhart_series(polytope.ours(), method),
        peers.normaliz("EhrhartSeries", **polytope.for_normaliz()),
    )
    return compare_series(series, theirs, lambda k: len(polytope.points(k)) if k or polytope.ours().vertices() else 0)


@sweep(150)
def test_volumes(random, peers):
    polytope = flat_hull(random) if random.random() < 0.15 else small_period(random)
    print(polytope)
    ours, theirs = polytope.ours(), peers.normaliz("Volume", **polytope.for_normaliz())

    def by_differences():
        if ours.is_empty():
            return 0
        d, step = ours.dimension, lcm(*(Fraction(x).denominator for vertex in ours.vertices() for x in vertex))
        counts = [len(polytope.points(k * step)) for k in range(d + 1)]
        return Fraction(sum((-1) ** (d - k) * comb(d, k) * count for k, count in enumerate(counts)), step**d)

    return compare(tg.ehrhart_series(ours).normalized_volume, theirs and Fraction(theirs), by_differences)


def generators(random):
    """The first coordinate is the degree. One has degree 1, since Normaliz divides a grading by its gcd."""
    size, top = random.randint(1, 3), random.choice((1, 1, 3))
    rest = [(random.randint(1, top), *entries(random, size, 0, 6 // size)) for _ in range(random.randint(1, size + 3))]
    return sorted({(1, *entries(random, size, 0, 2)), *rest})


@sweep(150)
def test_hilbert_series_of_cones(random, peers):
    rays = generators(random)
    (inequalities, equations), grading = facets(rays), [[1] + [0] * (len(rays[0]) - 1)]
    if random.random() < 0.5:
        cut = direction(random, len(rays[0]) - 1, 2)
        inequalities.append((-sum(a * x for a, x in zip(cut, rays[0][1:])), *cut))
    print(inequalities, equations)
    series = tg.hilbert_series(inequalities=inequalities, equations=equations or None, grading=grading)
    theirs = peers.normaliz("HilbertSeries", inequalities=inequalities, equations=equations, grading=grading)
    base = Polytope(len(rays[0]) - 1, 6, inequalities, equations)
    return compare_series(series, theirs, lambda k: len(base.points(k)))


def sums(columns, degree):
    layers = [{(0,) * len(columns[0])}]
    for k in range(1, degree + 1):
        usable = [column for column in columns if column[0] <= k]
        layers.append({tuple(a + b for a, b in zip(c, rest)) for c in usable for rest in layers[k - c[0]]})
    return layers[-1]


@sweep(200, compared=0.75)  # Normaliz is sometimes wrong where the generators differ in degree
def test_hilbert_series_of_monoids(random, peers):
    columns = generators(random)
    print(columns)
    series = tg.hilbert_series(list(zip(*columns)), [[1] + [0] * (len(columns[0]) - 1)])
    theirs = peers.normaliz("HilbertSeries", monoid=columns, grading=[[1] + [0] * (len(columns[0]) - 1)])
    return compare_series(series, theirs, lambda k: len(sums(columns, k)))


@sweep(100)
def test_hilbert_series_of_normalizations(random, peers):
    columns = generators(random)
    print(columns)
    grading, lattice = [[1] + [0] * (len(columns[0]) - 1)], hermite_form(columns)
    series = tg.hilbert_series(list(zip(*columns)), grading, normalize=True)
    theirs = peers.normaliz("HilbertSeries", cone_and_lattice=columns, grading=grading)
    base = Polytope(len(columns[0]) - 1, 6, vertices=columns)
    return compare_series(
        series, theirs, lambda k: sum(hermite_form([*lattice, (k, *p)]) == lattice for p in base.points(k))
    )
