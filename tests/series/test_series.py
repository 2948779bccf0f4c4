import json
from collections import Counter
from fractions import Fraction
from itertools import product
from math import gcd

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import toricgf as tg
from tests.oracles import CASES, curve4, dilated_points, dot, lattice_points
from tests.strategies import point_clouds, systems, vectors
from toricgf.series import _numerical_semigroup, _semigroup

ANSWERS = json.loads((CASES / "answers.json").read_text())
METHODS = st.sampled_from(["auto", "dual", "primal", "homogenized"])


@given(systems(spread=2), METHODS)
def test_ehrhart_series_equal_brute_force(system, method):
    polytope = tg.Polyhedron(*system[:2])
    expected = [int(not polytope.is_empty())] + [len(dilated_points(system, k)) for k in (1, 2, 3)]
    assert tg.ehrhart_series(polytope, method).terms(4) == expected


@given(point_clouds(), METHODS, st.integers(0, 10**15))
def test_every_form_of_the_series_gives_the_counts(points, method, dilation):
    polytope = tg.Polyhedron(vertices=points)
    series, count = tg.ehrhart_series(polytope, method), polytope.count(dilation)
    function = series.quasipolynomial()
    assert series.coefficient(dilation) == function(dilation) == count
    assert series.volume == function.constituents[0][-1]
    period = sympy.ilcm(1, 1, *(entry.denominator for vertex in polytope.vertices() for entry in vertex))
    assert min(series.h_star) >= 0
    assert sum(series.h_star) == series.normalized_volume * period ** (series.dimension + 1) / polytope._model.step
    above, below = (sympy.Poly(part[::-1], sympy.Symbol("t")) for part in series.lowest_terms())
    assert sympy.gcd(above, below).degree() == 0


@pytest.mark.parametrize("name", ANSWERS["ehrhart"])
def test_published_series(name):
    series, answer = (
        tg.ehrhart_series(tg.read_polyhedron(CASES / "polytopes" / f"{name}.latte")),
        ANSWERS["ehrhart"][name],
    )
    t = sympy.Symbol("t")

    def cross_multiplied(numerator, denominator):
        return sympy.prod((sympy.Poly(1 - t**k, t) for k in denominator), start=sympy.Poly(numerator[::-1], t))

    assert cross_multiplied(series.numerator, answer["denominator"]) == cross_multiplied(
        answer["numerator"], series.denominator
    )


def test_a_huge_period_gives_the_unsimplified_sum():
    p, q = 10**9 + 7, 10**9 + 9
    polytope = tg.Polyhedron(vertices=[(0, 0), (Fraction(10**9, p), 0), (0, Fraction(3 * 10**9, q))])
    series = tg.ehrhart_series(polytope)
    assert not series.simplified
    assert series.terms(5) == [polytope.count(k) for k in range(5)]
    assert series.coefficient(10**15) == polytope.count(10**15)
    assert series.volume == Fraction(3 * 10**18, 2 * p * q)
    with pytest.raises(tg.TooLargeError, match="period"):
        series.quasipolynomial()


def test_a_long_period_with_a_short_series():
    assert tg.ehrhart_series(tg.Polyhedron([(0, 1), (1, -100003)])).to_text() == "1 / ((1 - t)*(1 - t^100003))"


def elements_up_to(generators, weights, degree):
    found, newest = set(), {(0,) * len(weights)}
    while newest:
        found |= newest
        sums = {tuple(a + b for a, b in zip(element, g)) for element in newest for g in generators}
        newest = {element for element in sums if dot(weights, element) <= degree} - found
    return found


@given(st.lists(vectors(2, 0, 4).filter(any), min_size=1, max_size=4), vectors(2, 1, 2), st.booleans())
def test_hilbert_series_equal_brute_force(generators, weights, by_cells):
    matrix, elements = list(zip(*generators)), elements_up_to(generators, weights, 14)
    degrees = Counter(dot(weights, element) for element in elements)
    with pytest.MonkeyPatch.context() as patch:
        if by_cells:
            patch.setattr(_semigroup, "listed_boxes", lambda *_: None)
        assert tg.hilbert_series(matrix, weights).terms(15) == [degrees[k] for k in range(15)]
    semigroup = tg.AffineSemigroup(matrix)
    function = semigroup.generating_function()
    for point in product(range(-1, 4), repeat=2):
        assert function.coefficient(point) == (point in semigroup) == (point in elements)


@given(st.lists(vectors(2, 0, 4).filter(any), min_size=1, max_size=4))
def test_the_normalization_lies_in_the_generators_lattice(generators):
    cone, group = (
        tg.Polyhedron(rays=generators),
        tg.AffineSemigroup([[*row, *(-e for e in row)] for row in zip(*generators)]),
    )
    degrees = Counter(sum(p) for p in product(range(9), repeat=2) if sum(p) < 9 and p in cone and p in group)
    assert tg.hilbert_series(list(zip(*generators)), [1, 1], normalize=True).terms(9) == [degrees[k] for k in range(9)]


@given(st.lists(vectors(3, -2, 2), max_size=2), st.lists(vectors(3, -2, 2), max_size=1))
def test_cones_from_inequalities(rows, equations):
    rows = [(1, 0, 0), (0, 1, 0), (0, 0, 1), *rows]
    points = lattice_points([(0, *row) for row in rows], [(0, *row) for row in equations], 3)
    assert tg.hilbert_series(inequalities=rows, equations=equations).terms(5) == [
        sum(sum(p) == k for p in points) for k in range(5)
    ]
    graded = tg.hilbert_series(inequalities=rows, equations=equations, grading=[[1, 1, 0], [0, 0, 1]])
    assert graded.coefficient((3, 2)) == sum((x + y, z) == (3, 2) for x, y, z in points)


def test_generators_that_are_not_normal():
    quartic = [[1, 1, 1, 1], [0, 1, 3, 4]]
    assert tg.hilbert_series(quartic).terms(4) == [1, 4, 9, 13]
    assert tg.hilbert_series(quartic, normalize=True).terms(4) == [1, 5, 9, 13]
    assert tg.hilbert_series(curve4(10**12)).coefficient(10**6) == (10**6 + 1) ** 2
    for matrix, grading in (([[1, -1]], None), (quartic, [0, 1]), (quartic, [1, 2, 1, 1])):
        with pytest.raises(tg.InputError):
            tg.hilbert_series(matrix, grading)


@given(st.lists(st.integers(1, 30), min_size=1, max_size=4), st.booleans())
def test_numerical_semigroups_equal_brute_force(generators, by_cells):
    assume(gcd(*generators) == 1)
    gaps = set(range(900)) - {element for (element,) in elements_up_to([(a,) for a in generators], [1], 900)}
    with pytest.MonkeyPatch.context() as patch:
        if by_cells:
            patch.setattr(_numerical_semigroup, "listed_boxes", lambda *_: None)
        semigroup = tg.NumericalSemigroup(generators)
        assert (semigroup.frobenius_number, semigroup.genus) == (max(gaps, default=-1), len(gaps))
    assert semigroup.gaps().expand() == {(gap,): 1 for gap in gaps}
    assert all((k in semigroup) != (k in gaps) for k in range(0, 60, 7))


@pytest.mark.parametrize("case", ANSWERS["frobenius"])
def test_published_frobenius_numbers(case):
    semigroup = tg.NumericalSemigroup(case["generators"])
    assert (semigroup.frobenius_number, semigroup.genus) == (case["frobenius"], case["genus"])
