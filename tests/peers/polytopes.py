"""Small random polytopes, with their points by brute force."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations

from flint import fmpz_mat

import toricgf as tg
from tests.oracles import dot, image


def entries(random, size, low, high):
    return tuple(random.randint(low, high) for _ in range(size))


def negated(row):
    return tuple(-entry for entry in row)


def kernel(rows):
    basis, nullity = fmpz_mat(rows).nullspace()
    return [tuple(map(int, column)) for column in basis.transpose().tolist()[:nullity]]


def hermite_form(rows):
    return [tuple(map(int, row)) for row in fmpz_mat(rows).hnf().tolist() if any(row)]


def facets(generators):
    """The inequalities and equations of a pointed cone, by trying every subset of its generators."""
    equations, inequalities = kernel(generators), set()
    for subset in combinations(generators, len(generators[0]) - len(equations) - 1):
        if len(normals := kernel([*subset, *equations])) == 1:
            inequalities |= {row for row in (normals[0], negated(normals[0])) if min(image(generators, row)) >= 0}
    return sorted(inequalities), equations


@dataclass
class Polytope:
    """Rows are LattE's, so a vertex is a denominator and numerators. No coordinate is beyond the radius."""

    size: int
    radius: int
    inequalities: list = field(default_factory=list)
    equations: list = field(default_factory=list)
    vertices: list = field(default_factory=list)

    def ours(self):
        if self.vertices:
            return tg.Polyhedron(vertices=[[Fraction(x, q) for x in rest] for q, *rest in self.vertices])
        return tg.Polyhedron(self.inequalities, self.equations)

    def for_normaliz(self):
        kinds = {"inhom_inequalities": self.inequalities, "inhom_equations": self.equations, "vertices": self.vertices}
        return {kind: [[*rest, first] for first, *rest in rows] for kind, rows in kinds.items()}

    def points(self, dilation=1):
        inequalities, equations = facets(self.vertices) if self.vertices else (self.inequalities, self.equations)
        rows, reach = [*inequalities, *equations, *map(negated, equations)], self.radius * dilation
        found = [(dilation,)]
        for j in range(2, self.size + 2):
            slack = [(row, reach * sum(map(abs, row[j:]))) for row in rows]
            longer = ((*start, x) for start in found for x in range(-reach, reach + 1))
            found = [start for start in longer if all(dot(row, start) + most >= 0 for row, most in slack)]
        return [point[1:] for point in found]


def cut_box(random, most=4, spread=5):
    """Mostly with rational vertices."""
    size = random.randint(2, most)
    units = [[sign * (k == j) for k in range(size)] for j in range(size) for sign in (1, -1)]
    rows = [(random.randint(1, 4), *unit) for unit in units]
    for _ in range(random.randint(1, 3)):
        rows.append((random.randint(1, 2 * spread), *direction(random, size, spread)))
    random.shuffle(rows)
    return Polytope(size, 4, rows)


def direction(random, size, spread):
    while not any(row := entries(random, size, -spread, spread)):
        pass
    return row


def degenerate(random, most=4):
    """With many facets through one vertex, repeated rows, and sometimes an equation hidden in two inequalities."""
    polytope = cut_box(random, most, 1)
    apex = entries(random, polytope.size, -1, 1)
    for _ in range(random.randint(2, 5)):
        row = direction(random, polytope.size, 1)
        row = negated(row) if dot(row, apex) > 0 else row
        polytope.inequalities.append((-dot(row, apex), *row))
    polytope.inequalities.append(tuple(2 * entry for entry in random.choice(polytope.inequalities)))
    if random.random() < 0.25:
        row = (0, *direction(random, polytope.size, 2))
        polytope.inequalities += [row, negated(row)]
    return polytope


def section(random, most=4):
    """With equations, whose span may miss the lattice."""
    polytope = cut_box(random, most, 2)
    for _ in range(random.randint(1, max(1, polytope.size - 2))):
        polytope.equations.append((random.randint(-1, 1), *direction(random, polytope.size, 3)))
    return polytope


def hull(random, most=4, denominators=(1, 1, 2, 3)):
    size = random.randint(2, most)
    count = random.randint(size + 1, size + 3)
    return Polytope(
        size, 4, vertices=[(random.choice(denominators), *entries(random, size, -4, 4)) for _ in range(count)]
    )


def lattice_hull(random, most=4):
    return hull(random, most, (1,))


def flat_hull(random, most=4):
    """Of too few points to span the space."""
    polytope = hull(random, most)
    del polytope.vertices[random.randint(1, polytope.size) :]
    return polytope


def small_period(random):
    return random.choice([degenerate, section, lattice_hull, hull, lambda *both: cut_box(*both, 2)])(random, 3)
