"""Reverse search (Avis and Fukuda) over the lexicographically feasible bases of a pointed polyhedron.

Relaxing row k by ε^(k+1) makes the polyhedron simple. Its bases then triangulate every vertex's dual cone, and
Bland's rule leads from each of them to one root, so the tree of those paths can be walked with no memory and cut
into independent subtrees.
"""

from collections.abc import Iterator, Sequence
from copy import copy
from fractions import Fraction
from typing import NamedTuple

from toricgf._errors import InputError
from toricgf.solvers._linear_programs import attained_maximum, feasible_vertex
from toricgf.solvers._tableau import FREE, Tableau
from toricgf.vectors import Matrix, Rows, Vector, combine, coordinate_forms, primitive

RowBasis = Sequence[int]  # the positions of independent rows that are tight at a vertex


class Visit(NamedTuple):
    """What the walk finds at one basis."""

    vertex: Vector  # homogeneous
    determinant: int  # of the basis's normals, up to sign
    rays: list[Vector]  # its unbounded edges, homogeneous
    children: list[RowBasis]


def rooted(rows: Rows, dimension: int) -> Matrix | None:
    """The rows, reordered to end with a feasible basis; None if the polyhedron is empty."""
    vertex = feasible_vertex(rows, dimension)
    return vertex and _ending_with(rows, vertex.tight)


def rooted_cone(normals: Rows, dimension: int) -> Matrix:
    """The same for the cone of these normals, which span the space."""
    rows = [(0, *normal) for normal in normals]
    return _ending_with(rows, attained_maximum(rows, dimension, (0,) * (dimension + 1)).tight)


def _ending_with(rows: Rows, tight: RowBasis) -> Matrix:
    if FREE in tight:
        raise InputError("the polyhedron contains a line, so it has no vertex and no generating function")
    others = (i for i in range(len(rows)) if i not in tight)
    return tuple(tuple(rows[i]) for i in (*others, *tight))


def root_basis(rows: Rows, dimension: int) -> RowBasis:
    return list(range(len(rows) - dimension, len(rows)))


def visit(rows: Rows, dimension: int, basis: RowBasis) -> Visit:
    """The rows are rooted. The tableau carries the coordinates and then an objective whose only maximum is the root."""
    objective = combine([-1] * dimension, rows[len(rows) - dimension :], dimension + 1)
    tableau = Tableau(rows, (*coordinate_forms(dimension), objective), dimension)
    tableau.tighten(basis)
    children: list[RowBasis] = []
    rays = []
    for column in tableau.columns:
        if tableau.forms[-1][column] >= 0:
            continue
        blocking = [i for i in range(len(rows)) if tableau.forms[i][column] < 0]
        if not blocking:
            rays.append(_homogeneous_column(tableau, column))
            continue
        child = copy(tableau)
        child.pivot(min(blocking, key=lambda i: list(_perturbed_ratio(tableau, i, column))), column)
        if child.entering(-1, 1) == column:
            children.append(child.tight[1:])
    return Visit(_homogeneous_column(tableau, 0), tableau.determinant, rays, children)


def _perturbed_ratio(tableau: Tableau, row: int, column: int) -> Iterator[Fraction]:
    form = tableau.forms[row]
    slopes = {row: tableau.determinant} | {tableau.tight[j]: -form[j] for j in tableau.columns}
    yield tableau.ratio(row, column)
    for k in range(tableau.count):
        yield Fraction(slopes.get(k, 0), -form[column])


def _homogeneous_column(tableau: Tableau, column: int) -> Vector:
    """For column 0 the vertex, after its denominator; for another the edge's direction, after a 0."""
    return primitive([0 if column else tableau.determinant, *(f[column] for f in tableau.forms[tableau.count : -1])])
