"""The real shadow of a polyhedron, by Fourier–Motzkin elimination."""

from toricgf.lattice._vectors import Matrix, Row, Rows, dot, primitive
from toricgf.polyhedra._linear_programs import survey


def along(form: Row, direction: Row) -> int:
    """How an affine form changes with one step."""
    return dot(form[1:], direction)


def shadow(rows: Rows, directions: Rows, dimension: int) -> Matrix:
    """The rows of a non-empty polyhedron plus the span of the directions."""
    result = tuple(map(tuple, rows))
    for direction in directions:
        steps = [(along(row, direction), row) for row in result]
        combined = [row for step, row in steps if not step] + [
            primitive([up * b - down * a for a, b in zip(rising, falling)])
            for up, rising in steps
            if up > 0
            for down, falling in steps
            if down < 0
        ]
        found = survey(combined, dimension)
        assert found is not None
        result = found[0]
    return result
