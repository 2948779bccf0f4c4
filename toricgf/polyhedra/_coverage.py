"""Estimates of how much of a polytope a cut covers. They rank cuts that are all valid, and decide nothing."""

from functools import cache
from math import log2

import numpy as np
from numpy.typing import NDArray

from toricgf.lattice._vectors import Rows
from toricgf.polyhedra._hull import generators

_SAMPLES = 192
_FEW_LEVELS = 1000


@cache
def _mixtures(vertices: int) -> NDArray[np.float64]:
    """Convex weights: the vertices themselves, points near the boundary, and points inside."""
    random = np.random.default_rng(vertices)
    spread = [random.dirichlet([concentration] * vertices, _SAMPLES // 2) for concentration in (0.15, 0.6)]
    return np.vstack([np.eye(vertices), *spread])


class Coverage:
    """For a polytope that holds the origin."""

    def __init__(self, rows: Rows, dimension: int) -> None:
        vertices = generators(rows, dimension)
        self._reach = [1 + max(abs(v[j]) // v[0] for v in vertices) for j in range(1, dimension + 1)]
        scaled = [[entry / (v[0] * reach) for entry, reach in zip(v[1:], self._reach)] for v in vertices]
        points = _mixtures(len(vertices)) @ np.array(scaled)
        for j, reach in enumerate(self._reach):
            if reach < _FEW_LEVELS:
                points[:, j] = np.round(points[:, j] * reach) / reach
        self._points = np.vstack([np.ones(len(points)), points.T])
        self._points = self._points[:, self._inside(rows)]
        self.samples = self._points.shape[1]

    def _inside(self, rows: Rows) -> NDArray[np.bool_]:
        scaled = []
        for constant, *slopes in rows:
            row = [2 * constant + 1, *(2 * slope * reach for slope, reach in zip(slopes, self._reach))]
            size = max(map(abs, row))
            scaled.append([entry / size for entry in row])
        inside: NDArray[np.bool_] = (np.array(scaled) @ self._points >= -1e-13).all(axis=0)
        return inside

    def score(self, cut: Rows) -> tuple[int, float]:
        """How many samples the cut holds, and the logarithm of its extent along the axes."""
        extent = 0.0
        for j, reach in enumerate(self._reach, 1):
            ahead = min((row[0] // -row[j] for row in cut if row[j] < 0), default=reach)
            behind = min((row[0] // row[j] for row in cut if row[j] > 0), default=reach)
            extent += log2(1 + min(ahead, reach) + min(behind, reach))
        return int(np.count_nonzero(self._inside(cut))), extent
