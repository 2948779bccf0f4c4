"""The moves that connect a model's fibres: known closed forms where there are any, and otherwise a Markov basis."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import prod
from random import Random
from typing import Any

import numpy as np

from toricgf._kernels import native
from toricgf._runtime import flattened
from toricgf.models import Model
from toricgf.tables import Counts
from toricgf.toric import Basis, ToricIdeal, contents_of
from toricgf.vectors import Matrix, Row, Vector

Move = list[tuple[int, int]]
_DRAWN_AT_ONCE = 64
_MOST_LISTED = 20_000


@lru_cache(maxsize=32)
def _markov_basis(design: Matrix, fibre: Vector | None = None) -> Basis:
    return ToricIdeal(design).markov_basis(fibre=fibre)


def _is_listable(basis: Basis) -> bool:
    return contents_of(basis).pairs is None or basis.size <= _MOST_LISTED


def _sparse(vector: Row) -> Move:
    return [(cell, entry) for cell, entry in enumerate(vector) if entry]


class MoveSource:
    def __init__(self, model: Model) -> None:
        self._unlisted: Basis | None = None
        places = model.places
        whole = (places >= 0).all()
        if model.symmetric and (np.maximum(places, places.T) >= 0).all():
            # Guo and Thompson: two individuals swap an allele.
            self._fixed = native.Moves([], _blocks([np.maximum(places, places.T)[None]]))
        elif model.tree is not None and whole:
            self._fixed = native.Moves(_free_moves(model), _blocks([_split(places, *edge) for edge in model.tree]))
        elif places.ndim == 2 and sorted(model.cliques) == [(0,), (1,)]:
            self._fixed = native.Moves(list(_long_loops(places)), _blocks([places[None]]))
        else:
            design = tuple(map(tuple, model.design.tolist()))
            basis = _markov_basis(design)
            if not _is_listable(basis):  # one fibre may need few of its moves
                basis = _markov_basis(design, tuple(model.observed.tolist()))
            self._unlisted = None if _is_listable(basis) else basis
            self._fixed = native.Moves([] if self._unlisted else list(map(_sparse, sorted(basis))), [])

    @property
    def is_listed(self) -> bool:
        return self._unlisted is None

    def for_next_steps(self, random: Random) -> Any:
        """A basis too large to list lends a few uniform moves. They don't depend on the chain's state, so they keep
        its distribution.
        """
        if self._unlisted is None:
            return self._fixed
        return native.Moves(list(map(_sparse, self._unlisted.sample(_DRAWN_AT_ONCE, seed=random.getrandbits(64)))), [])


def _blocks(arrays: Sequence[Counts]) -> list[tuple[Any, ...]]:
    return [(*array.shape, array.ravel().tolist()) for array in arrays if min(array.shape[1:]) > 1]


def _split(places: Counts, separator: Sequence[int], side: Sequence[int]) -> Counts:
    """Dobra's moves for one edge of a junction tree: the swaps in a two-way table for each level of the separator."""
    rest = [axis for axis in range(places.ndim) if axis not in (*separator, *side)]
    sizes = [prod(places.shape[axis] for axis in axes) for axes in (separator, side, rest)]
    return places.transpose(*separator, *side, *rest).reshape(sizes)


def _free_moves(model: Model) -> list[Move]:
    """Factors outside the model let an observation change their levels alone."""
    used = sorted({axis for clique in model.cliques for axis in clique})
    lines = _split(model.places, used, ())[:, 0].tolist()
    return [[(a, 1), (b, -1)] for line in lines for a, b in itertools.pairwise(line)]


def _long_loops(places: Counts) -> Iterator[Move]:
    """Aoki and Takemura's moves around structural zeros: the chordless cycles of six or more cells."""
    cells = places.tolist()
    rows = len(cells)
    # Rows, then columns, are the vertices, and each cell that isn't a structural zero is an edge.
    neighbours = [{rows + j for j, cell in enumerate(row) if cell >= 0} for row in cells]
    neighbours += [{i for i in range(rows) if cells[i][j] >= 0} for j in range(len(cells[0]))]

    def extend(path: list[int], barred: set[int]) -> Iterator[Any]:
        closing = {vertex for vertex in neighbours[path[0]] - barred if vertex > path[1]}
        for vertex in sorted(neighbours[path[-1]] - barred) if closing else ():
            if vertex not in neighbours[path[0]]:
                yield extend([*path, vertex], barred | neighbours[path[-1]] | {vertex})
            elif vertex in closing and len(path) > 3:
                cycle = [*path, vertex, path[0]]
                yield [(cells[min(a, b)][max(a, b) - rows], 1 if a < b else -1) for a, b in itertools.pairwise(cycle)]

    for start in range(rows):
        for second in sorted(neighbours[start]):
            yield from flattened(extend([start, second], {*range(start + 1), second}))
