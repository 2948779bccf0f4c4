"""How much of a polytope a cut covers. The floating-point estimates only rank cuts that are all valid."""

from collections.abc import Sequence
from functools import cache
from math import log2
from operator import mul

import numpy as np
from numpy.typing import NDArray

from toricgf.polyhedra import generators
from toricgf.vectors import Matrix, Row, Rows, dot

_SAMPLES = 192
_FEW_LEVELS = 1000


@cache
def _mixtures(vertices: int) -> NDArray[np.float64]:
    """Convex weights: the vertices themselves, points near the boundary, and points inside."""
    random = np.random.default_rng(vertices)
    spread = [random.dirichlet([concentration] * vertices, _SAMPLES // 2) for concentration in (0.15, 0.6)]
    return np.vstack([np.eye(vertices), *spread])


class Coverage:
    """For a polytope that holds the origin. A cut is slacks[i] + normals[i]·t ≥ 0, with no negative slack."""

    def __init__(self, rows: Rows, dimension: int) -> None:
        vertices = self._vertices = generators(rows, dimension)
        self._reach = [1 + max(abs(v[j]) // v[0] for v in vertices) for j in range(1, dimension + 1)]
        scaled = [[entry / (v[0] * reach) for entry, reach in zip(v[1:], self._reach)] for v in vertices]
        self._points = (_mixtures(len(vertices)) @ np.array(scaled)).T
        for j, reach in enumerate(self._reach):
            if reach < _FEW_LEVELS:
                self._points[j] = np.round(self._points[j] * reach) / reach
        self._known: dict[Matrix, tuple[list[int], NDArray[np.float64]]] = {}
        self._points = self._points[:, self._inside([row[0] for row in rows], tuple(tuple(row[1:]) for row in rows))]
        self._known.clear()
        self.samples = self._points.shape[1]

    def _inside(self, slacks: Row, normals: Matrix) -> NDArray[np.bool_]:
        if normals not in self._known:
            stretched = [list(map(mul, normal, self._reach)) for normal in normals]
            sizes = [sum(map(abs, row)) or 1 for row in stretched]
            falls = np.array([[-entry / size for entry in row] for row, size in zip(stretched, sizes)]) @ self._points
            self._known[normals] = sizes, falls - 1e-13
        sizes, falls = self._known[normals]
        room = np.array([(2 * min(slack, size) + 1) / (2 * size) for slack, size in zip(slacks, sizes)])
        return np.asarray((falls <= room[:, None]).all(axis=0))

    def covered(self, slacks: Row, normals: Matrix) -> int:
        """How many of the samples the cut holds."""
        return int(np.count_nonzero(self._inside(slacks, normals)))

    def is_whole(self, cut: Rows) -> bool:
        """Exactly: whether no row of the cut falls to −1 on the polytope."""
        return all(dot(row, vertex) + vertex[0] > 0 for row in cut for vertex in self._vertices)

    def extent(self, slacks: Row, normals: Sequence[Row]) -> float:
        """The logarithm of the cut's size along the axes, for cuts that the samples don't tell apart."""
        total = 0.0
        for reach, slopes in zip(self._reach, zip(*normals)):
            ahead = min([reach] + [slack // -slope for slack, slope in zip(slacks, slopes) if slope < 0])
            behind = min([reach] + [slack // slope for slack, slope in zip(slacks, slopes) if slope > 0])
            total += log2(1 + ahead + behind)
        return total
