"""Intersects two dilated polytopes from their terms alone, and checks the count."""

import sys

import toricgf as tg

first = tg.Polyhedron(vertices=[(0, 0, 0), (5, 0, 1), (1, 4, 0), (0, 1, 3), (3, 3, 3)]).dilate(int(sys.argv[1]))
second = tg.Polyhedron(vertices=[(1, -1, 0), (4, 2, -1), (-1, 3, 1), (2, 1, 4)]).dilate(int(sys.argv[1]))
f, g = (tg.RationalGF(3, polytope.generating_function().terms) for polytope in (first, second))
sys.exit((f & g).count() != tg.Polyhedron(first.inequalities + second.inequalities).count())
