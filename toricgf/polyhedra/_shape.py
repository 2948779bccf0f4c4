"""A pointed polyhedron in lattice coordinates, with what is known so far of its vertices."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from math import prod
from typing import NamedTuple

from toricgf.polyhedra._double_description import Incidences, set_bits
from toricgf.polyhedra._hull import generators
from toricgf.solvers import integer_ranges
from toricgf.vectors import Matrix, Rows, Vector, ceil_div, coordinate_forms, dot, primitive, scale, subtract


class TangentCone(NamedTuple):
    vertex: Vector  # homogeneous
    rows: Matrix  # the inequalities that are tight there
    rays: Matrix


class Shape:
    """{x : rows(x) ≥ 0}, full-dimensional and with no redundant row."""

    def __init__(self, rows: Rows, dimension: int, known_generators: Matrix | None = None) -> None:
        self.rows: Matrix = tuple(map(tuple, rows))
        self.dimension = dimension
        self.known_generators = known_generators

    @property
    def generators(self) -> Matrix:
        if self.known_generators is None:
            self.known_generators = generators(self.rows, self.dimension)
        return self.known_generators

    def dilated(self, factor: int) -> Shape:
        if factor == 1:
            return self
        known = self.known_generators and tuple(primitive((g[0], *scale(factor, g[1:]))) for g in self.known_generators)
        return Shape([primitive((factor * row[0], *row[1:])) for row in self.rows], self.dimension, known)

    @cached_property
    def box(self) -> list[tuple[int, int]] | None:
        """The integer range of each coordinate; None if the polyhedron is unbounded."""
        vertices = self.known_generators
        if vertices is None:
            return integer_ranges(self.rows, self.dimension, coordinate_forms(self.dimension))
        if not all(vertex[0] for vertex in vertices):
            return None
        return [
            (min(ceil_div(v[j], v[0]) for v in vertices), max(v[j] // v[0] for v in vertices))
            for j in range(1, self.dimension + 1)
        ]

    def count_bound(self) -> int:
        assert self.box is not None
        return prod(max(0, high - low) + 1 for low, high in self.box)

    def count_bounds(self, last: int) -> list[int]:
        """A bound on the number of lattice points at each dilation from 0 to `last`, which is positive."""
        box = self.dilated(last).box
        assert box is not None
        widths = [high - low + 2 for low, high in box]
        return [prod([k * width // last + 1 for width in widths]) for k in range(last + 1)]

    def tangent_cones(self, stride: int = 1) -> Iterator[TangentCone]:
        """At every vertex, or with a stride at a sample of them."""
        found = self.generators
        # The last bit stands for the face at infinity.
        tight = [
            sum(1 << i for i, row in enumerate(self.rows) if not dot(row, g)) | (not g[0]) << len(self.rows)
            for g in found
        ]
        incidences = Incidences(tight, self.dimension + 1)
        for k, vertex in [(k, vertex) for k, vertex in enumerate(found) if vertex[0]][::stride]:
            ends = [end for other, end in enumerate(found) if other != k and incidences.adjacent(k, other)]
            rays = (subtract(scale(vertex[0], end[1:]), scale(end[0], vertex[1:])) for end in ends)
            yield TangentCone(vertex, tuple(self.rows[i] for i in set_bits(tight[k])), tuple(map(primitive, rays)))
