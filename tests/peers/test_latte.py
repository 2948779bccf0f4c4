"""Counts, Ehrhart series and optima."""

import re
from dataclasses import replace
from math import gcd

import toricgf as tg
from tests.oracles import dot
from tests.peers.polytopes import (
    Polytope,
    cut_box,
    degenerate,
    direction,
    entries,
    facets,
    hull,
    kernel,
    lattice_hull,
    section,
)
from tests.peers.programs import matrix_text
from tests.peers.series import coefficient
from tests.peers.sweep import compare, sweep, unanimous

COUNTING = ["dual", "primal", "homogenized"]
PROGRAMS = ["digging", "single-cone", "binary-search", "test-set", "groebner"]


def true_vertices(points):
    """LattE refuses a list with any other point."""
    points = sorted({tuple(entry // gcd(*row) for entry in row) for row in points})
    inequalities, equations = facets(points)
    return [
        p
        for p in points
        if len(kernel([*equations, *(row for row in inequalities if not dot(row, p))] or [[0] * len(p)])) == 1
    ]


def ask(peers, program, polytope, *words, cost=None):
    text = matrix_text(
        true_vertices(polytope.vertices) if polytope.vertices else polytope.equations + polytope.inequalities
    )
    if count := len(polytope.equations):
        text += f"linearity {count} {' '.join(map(str, range(1, count + 1)))}\n"
    return peers.latte(program, text, *["--vrep"] * bool(polytope.vertices), *words, cost=cost)


def their_count(peers, polytope, dilation):
    if polytope.vertices:  # LattE dilates only inequalities
        vertices = [(q, *(dilation * x for x in rest)) for q, *rest in polytope.vertices]
        polytope, dilation = replace(polytope, vertices=vertices), 1
    done = ask(peers, "count", polytope, *[f"--dilation={dilation}"] * (dilation > 1))
    if done and re.search("Empty polytope|Integrally empty", done.stderr):
        return 0
    found = done and not done.returncode and re.search(r"^(\d+)\s*\Z", done.stdout, re.MULTILINE)
    return int(found[1]) if found else None


def compare_counts(random, peers, polytope, dilation=1, truth=None):
    print(polytope, dilation)
    methods = ["auto", random.choice(COUNTING)]
    ours = unanimous({method: polytope.ours().count(dilation, method=method) for method in methods})
    return compare(ours, their_count(peers, polytope, dilation), truth or (lambda: len(polytope.points(dilation))))


@sweep(200)
def test_counts_with_rational_vertices(random, peers):
    return compare_counts(random, peers, cut_box(random))


@sweep(150, compared=0.8)
def test_counts_with_degenerate_vertices(random, peers):
    return compare_counts(random, peers, degenerate(random))


@sweep(150, compared=0.8)
def test_counts_with_equations(random, peers):
    return compare_counts(random, peers, section(random), random.randint(1, 3))


@sweep(150)
def test_counts_from_vertices(random, peers):
    return compare_counts(random, peers, random.choice((hull, lattice_hull))(random, random.choice((3, 3, 4))))


@sweep(100, compared=0.8)
def test_counts_of_large_dilations(random, peers):
    polytope = random.choice((cut_box(random, 3, 2), lattice_hull(random, 3), section(random, 3)))
    dilation = random.randint(2, 10 ** random.randint(1, 9))

    def by_normaliz():  # too many points for brute force
        return coefficient(*peers.normaliz("EhrhartSeries", **polytope.for_normaliz())[:2], dilation)

    return compare_counts(random, peers, polytope, dilation, by_normaliz)


@sweep(150)
def test_counts_with_large_right_hand_sides(random, peers):
    size, total = random.randint(2, 4), random.randint(1, 10 ** random.randint(3, 30))
    weights, slack = entries(random, size, 1, 40), random.randint(0, 1)
    signs = [[int(i == j) for i in range(size + 1)] for j in range(1, size + 1)]
    row = (total, *(-weight for weight in weights))
    knapsack = Polytope(size, total, signs + [row] * slack, [row] * (1 - slack))
    return compare_counts(random, peers, knapsack, truth=lambda: coefficient([1], [*weights, *[1] * slack], total))


@sweep(100)
def test_ehrhart_series(random, peers):
    polytope, degree = random.choice((cut_box(random, 3, 2), lattice_hull(random, 3), hull(random, 2))), 6
    print(polytope)
    done, theirs = ask(peers, "count", polytope, f"--ehrhart-taylor={degree}"), None
    if done and not done.returncode and (terms := re.findall(r"^(\d+)(?:t\^(\d+))?$", done.stdout, re.MULTILINE)):
        theirs = [sum(int(count) for count, power in terms if int(power or 0) == k) for k in range(degree + 1)]
    methods = ["auto", random.choice(COUNTING)]
    ours = unanimous({method: tg.ehrhart_series(polytope.ours(), method).terms(degree + 1) for method in methods})
    return compare(ours, theirs, lambda: [len(polytope.points(k)) for k in range(degree + 1)])


@sweep(150)
def test_optima(random, peers):
    polytope, sense = cut_box(random, 3), random.choice(("maximize", "minimize"))
    cost, method = direction(random, polytope.size, 30), random.choice(PROGRAMS)
    print(polytope, sense, cost, method)
    solutions = {name: getattr(tg, sense)(polytope.ours(), cost, name) for name in ("auto", method)}
    for solution in solutions.values():
        assert dot(cost, solution.point) == solution.value
        assert all(dot(row, (1, *solution.point)) >= 0 for row in polytope.inequalities)
    done = ask(peers, f"latte-{sense}", polytope, cost=cost)
    found = done and re.search(r"The optimal value is: (-?\d+)", done.stdout + done.stderr)
    ours, best = unanimous({name: s.value for name, s in solutions.items()}), max if sense == "maximize" else min
    return compare(ours, int(found[1]) if found else None, lambda: best(dot(cost, p) for p in polytope.points()))
