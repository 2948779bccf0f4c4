"""The examples of chapters 1 and 2, section 4.1 and the appendix."""

import sympy

import toricgf as tg
from paper_checks.check import CASES, Check, polytope

CUBIC = [[1, 1, 1, 1], [0, 1, 2, 3]]
QUADRILATERAL = tg.Polyhedron(vertices=[(0, 0), (5, 0), (4, 2), (0, 2)])
TETRAHEDRON = tg.Polyhedron(vertices=[(0, 0, 0), (10**6, 0, 0), (0, 10**6, 0), (0, 0, 10**6)])


def text(function):
    return str(sympy.expand(sympy.cancel(function.to_sympy())))


# Each vertex, its rays, and the exponents of the printed numerator.
CORNERS = [
    ((0, 0), [(1, 0), (0, 1)], [(0, 0)]),
    ((5, 0), [(-1, 0), (-1, 2)], [(5, 0), (4, 1)]),
    ((4, 2), [(-1, 0), (1, -2)], [(4, 1), (4, 2)]),
    ((0, 2), [(0, -1), (1, 0)], [(0, 2)]),
]


def vertex_cones():
    return [tg.Polyhedron(vertices=[vertex], rays=rays).generating_function() for vertex, rays, _ in CORNERS]


def printed_vertex_cones():
    return [tg.RationalGF(2, [(1, u, rays) for u in points]) for _, rays, points in CORNERS]


def printed_tetrahedron():
    n = 10**6
    cones = [
        ((0, 0, 0), [(1, 0, 0), (0, 1, 0), (0, 0, 1)]),
        ((n, 0, 0), [(-1, 1, 0), (-1, 0, 1), (-1, 0, 0)]),
        ((0, n, 0), [(1, -1, 0), (0, -1, 1), (0, -1, 0)]),
        ((0, 0, n), [(1, 0, -1), (0, 1, -1), (0, 0, -1)]),
    ]
    return tg.RationalGF(3, [(1, *cone) for cone in cones])


def greater(order, cost=None):
    return tg.RationalGF(3, [(1, (3, 2, 7), []), (1, (3, 5, 2), [])]).leading_monomial(order, cost)


def interval_intersection():
    first = tg.RationalGF(1, [(1, (-1,), [(1,)]), (1, (1,), [(-1,)])])
    second = tg.RationalGF(1, [(1, (0,), [(1,)]), (1, (2,), [(-1,)])])
    return text(first & second)


def weighted_degree():
    return tg.RationalGF(3, [(1, (3, 5, 2), [])]).substitute([[1, 0, 2]]).exponent()[0]


def checks():
    monomials = str(sympy.sympify("z1**5 + (1 + z2 + z2**2)*(1 + z1 + z1**2 + z1**3 + z1**4)").expand())
    tables = [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1], [1, 0, 0, 1, 0, 0], [0, 1, 0, 0, 1, 0], [0, 0, 1, 0, 0, 1]]
    census = tg.read_table(CASES / "tables" / "census.csv")
    yield Check("1.1 quadrilateral, monomials", monomials, lambda: text(QUADRILATERAL.generating_function()))
    yield Check("1.3 quadrilateral, count", 16, QUADRILATERAL.count)
    yield Check("1.1 tetrahedron, count", 166_667_666_668_500_001, TETRAHEDRON.count)
    yield Check("1.1 tetrahedron, four terms", printed_tetrahedron(), TETRAHEDRON.generating_function)
    yield Check("1.2 lex: the greater of (3,2,7), (3,5,2)", (3, 5, 2), lambda: greater("lex"))
    yield Check("1.2 weights (1,0,2): the greater", (3, 2, 7), lambda: greater("lex", [1, 0, 2]))
    yield Check("1.2 (1,0,2)·(3,5,2)", 13, weighted_degree, corrected=7)
    yield Check("1.2 2×3 tables", 19, tg.Fibre.from_margins([[6, 6], [4, 4, 4]]).count)
    yield Check("1.2 2×3 tables, Markov basis", 3, lambda: tg.ToricIdeal(tables).markov_basis().size)
    yield Check("2.1 intersection of two intervals", "z1 + 1", interval_intersection)
    yield Check(
        "2.1 twisted cubic's binomials (each exponent, not the degree, at most 10000)",
        195281738790588958143425,
        lambda: tg.ToricIdeal(CUBIC).bounded_binomials(10000).count(),
    )
    yield Check("4.1 quadrilateral, vertex cones", printed_vertex_cones(), vertex_cones)
    yield Check("4.1 quadrilateral, their sum", monomials, lambda: text(sum(vertex_cones())))
    parallelogram = tg.Polyhedron([(0, 0, 1), (6, 0, -1), (0, 7, -2), (6, -7, 2)])
    yield Check("4.1 index of the cone of (2,7), (1,0)", 7, parallelogram.count)
    yield Check(
        "4.1 triangle, by residues",
        3,
        lambda: tg.RationalGF(2, tg.Polyhedron(vertices=[(0, 0), (1, 0), (0, 1)]).generating_function().terms).count(),
    )
    yield Check("4.2 census table", 441, tg.Fibre(census, "(gender + race + income)^2").count)
    magic = polytope("magic_4x4")
    yield Check("A 4×4 magic squares of sum 1", 8, magic.count)
    yield Check("A 4×4 magic squares of sum 12", 225351, lambda: magic.count(12))
    series = ((1, 4, 18, 36, 50, 36, 18, 4, 1), (1, 1, 1, 1, 2, 2, 2, 2))
    yield Check(
        "A 4×4 magic squares, series",
        series,
        lambda: ((s := tg.ehrhart_series(magic, "homogenized")).numerator, s.denominator),
    )
    terms = [1, 8, 48, 200, 675, 1904, 4736, 10608, 21925, 42328, 77328, 134680, 225351, 364000, 570368, 869856]
    yield Check("A 4×4 magic squares, first terms", terms, lambda: tg.ehrhart_series(magic).terms(16))
