"""Slow, plain ways to the same answers, which share no code with the package."""

from itertools import product
from pathlib import Path

import sympy
from sympy.polys.orderings import ProductOrder, grevlex, monomial_key

from tests.strategies import RADIUS

CASES = Path(__file__).parent.parent / "paper_checks" / "cases"


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


def image(matrix, point):
    return tuple(dot(row, point) for row in matrix)


def lattice_points(inequalities, equations, size, radius=RADIUS):
    return [
        point
        for point in product(range(-radius, radius + 1), repeat=size)
        if all(dot(row, (1, *point)) >= 0 for row in inequalities) and not any(image(equations, (1, *point)))
    ]


def dilated_points(system, factor):
    inequalities, equations, size = system
    scaled = ([(factor * row[0], *row[1:]) for row in rows] for rows in (inequalities, equations))
    return lattice_points(*scaled, size, RADIUS * factor)


def fibre(matrix, point):
    """The first row is positive."""

    def extend(prefix, left):
        j = len(prefix)
        if any(rest < 0 <= min(row) or (rest and not any(row[j:])) for row, rest in zip(matrix, left)):
            return
        if j == len(point):
            yield prefix
            return
        for count in range(left[0] // matrix[0][j] + 1):
            yield from extend((*prefix, count), [rest - count * row[j] for row, rest in zip(matrix, left)])

    return list(extend((), image(matrix, point)))


def order_key(order, cost=()):
    base = monomial_key(order) if isinstance(order, str) else lambda monomial: image(order, monomial)
    return lambda monomial: (image(cost, monomial), base(tuple(monomial)))


def sympy_basis(lattice_basis, size, order, cost=()):
    """Buchberger's algorithm on the lattice basis ideal, saturated by eliminating t from t·x1⋯xd − 1."""
    if not lattice_basis:
        return set()
    xs, t = sympy.symbols(f"x1:{size + 1}"), sympy.Symbol("t")
    key = order_key(order, cost)

    def monomial(vector, sign):
        return sympy.Mul(*(x ** max(0, sign * entry) for x, entry in zip(xs, vector)))

    binomials = [monomial(vector, 1) - monomial(vector, -1) for vector in lattice_basis]
    eliminating = ProductOrder((grevlex, lambda m: m[:1]), (grevlex, lambda m: m[1:]))
    saturated = sympy.groebner([*binomials, t * sympy.Mul(*xs) - 1], t, *xs, order=eliminating)
    final = sympy.groebner([g for g in saturated.exprs if not g.has(t)], *xs, order=ProductOrder((key, tuple)))
    terms = (sorted(sympy.Poly(g, *xs).monoms(), key=key) for g in final.exprs)
    return {tuple(u - v for u, v in zip(lead, tail)) for tail, lead in terms}


def up_to_sign(vectors):
    return {max(tuple(vector), tuple(-entry for entry in vector)) for vector in vectors}


def graver_within(matrix, radius):
    """The Graver elements with no entry above the radius: their conformal summands are all in that box too."""
    box = product(range(-radius, radius + 1), repeat=len(matrix[0]))
    kernel = [vector for vector in box if any(vector) and not any(image(matrix, vector))]
    found = []
    for z in sorted(kernel, key=lambda vector: sum(map(abs, vector))):
        if not any(all(0 <= a <= b or b <= a <= 0 for a, b in zip(y, z)) for y in found):
            found.append(z)
    return up_to_sign(found)


def is_connected(points, moves):
    points, signed = set(points), [*moves, *(tuple(-entry for entry in move) for move in moves)]
    waiting = [points.pop()]
    while waiting:
        point = waiting.pop()
        reached = points & {tuple(a + b for a, b in zip(point, move)) for move in signed}
        points -= reached
        waiting += reached
    return not points


def curve4(n):
    return [[1, 1, 1, 1], [0, 1, n - 1, n]]
