"""The polynomials and series of sections 4.3 and 4.4, and the appendix's 24-cell."""

from fractions import Fraction
from functools import partial
from itertools import permutations, product

import sympy

import toricgf as tg
from paper_checks.check import PRINTED, Check, nonnegative, polytope

t = sympy.Symbol("t")
CUBE = list(product((0, 1), repeat=3))
SIMPLEX = [(0, 0, 0), (1, 1, 0), (1, 0, 1), (0, 1, 1)]


def fractions(*constituents):
    """Each is printed from degree 0."""
    return tuple(tuple(map(Fraction, constituent.split())) for constituent in constituents)


def constituents(solid):
    return tg.ehrhart_series(solid).quasipolynomial().constituents


def truncated(vertices, edge_square, share):
    edges = [(u, v) for u, v in permutations(vertices, 2) if sum((a - b) ** 2 for a, b in zip(u, v)) == edge_square]
    return tg.Polyhedron(vertices=[[a + share * (b - a) for a, b in zip(u, v)] for u, v in edges])


def hypersimplex(n, k):
    return tg.Polyhedron(nonnegative(n) + [[1, *(-e for e in row[1:])] for row in nonnegative(n)], [[-k] + [1] * n])


def lowest_terms(name):
    return tg.ehrhart_series(polytope(name)).lowest_terms()


def coefficients(expression):
    return tuple(map(int, sympy.Poly(expression, t).all_coeffs()[::-1]))


def magic_squares_denominator(fifth_factor):
    rest = (t**2 - 1) ** 10 * (t**2 + t + 1) ** 7 * (t**7 - 1) ** 2 * (t**6 + t**3 + 1) * (1 - t) ** 3 * (t**2 + 1) ** 4
    return coefficients(rest * fifth_factor**4)


def checks():
    axes = [(1, *(sign * (j == k) for k in range(4))) for j in range(4) for sign in (1, -1)]
    cell = tg.Polyhedron(axes + [(2, *signs) for signs in product((1, -1), repeat=4)])
    yield Check("A 24-cell", 33, cell.count)
    yield Check("A 24-cell, homogenized", 33, partial(cell.count, method="homogenized"))
    yield Check("A 24-cell, interior", 1, partial(cell.count, interior=True))
    yield Check("4.3 24-cell, polynomial", fractions("1 16/3 8 32/3 8"), partial(constituents, cell))
    for case in PRINTED["hypersimplices"]:
        n, k, printed = case["n"], case["k"], case["coefficients"]
        corrected = fractions(printed.replace("256/36", "259/36")) if (n, k) == (7, 3) else None
        yield Check(
            f"4.3 hypersimplex ({n},{k})", fractions(printed), partial(constituents, hypersimplex(n, k)), corrected
        )
    solids = {
        "truncated cube": (
            truncated(CUBE, 1, Fraction(1, 3)),
            "1 19/9 23/9 77/81",
            "-239/81 -7/27 61/27 77/81",
            "-31/81 29/27 65/27 77/81",
        ),
        "cuboctahedron": (truncated(CUBE, 1, Fraction(1, 2)), "1 5/3 2 5/6", "-3/2 -5/6 3/2 5/6"),
        "truncated simplex": (
            truncated(SIMPLEX, 2, Fraction(1, 3)),
            "1 13/9 7/9 23/81",
            "-95/81 5/27 19/27 23/81",
            "41/81 23/27 17/27 23/81",
        ),
    }
    for name, (solid, *printed) in solids.items():
        yield Check(f"4.3 {name}", fractions(*printed), partial(constituents, solid))
    above = tuple(PRINTED["magic_5x5_numerator"])
    printed, right = ((above, magic_squares_denominator(t**k + t**3 + t**2 + t + 1)) for k in (5, 4))
    yield Check(
        "4.4 5×5 magic squares (t⁵ is printed for t⁴ in the denominator)",
        printed,
        partial(lowest_terms, "magic_5x5"),
        right,
    )
    below = coefficients((t**3 + 1) ** 4 * (t**12 + t**9 + t**6 + t**3 + 1) * (1 - t**3) ** 9 * (t**6 + t**3 + 1))
    yield Check(
        "4.4 3×3×3×3 magic cubes",
        (tuple(PRINTED["magic_3x3x3x3_numerator"]), below),
        partial(lowest_terms, "magic_3x3x3x3"),
    )
