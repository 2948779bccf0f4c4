"""Which algorithm computes a basis.

Completion is quick wherever the basis is small, as it is for generic matrices however large their entries. Cells
don't mind the basis's size, but do mind the lattice's rank. Neither cost is known beforehand, so `auto` races them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from toricgf._errors import InputError, UnboundedError
from toricgf._runtime import FilePath, Method, race, rule_out_others
from toricgf.cells import (
    graver_cells,
    groebner_cells,
    groebner_problems,
    indispensable_cells,
    least_seconds,
    minimal_cells,
    point_set,
)
from toricgf.completion import (
    InfiniteFibres,
    Truncation,
    graver_basis,
    groebner_basis,
    indispensable_moves,
    markov_basis,
    markov_order,
)
from toricgf.genfun import PointSet
from toricgf.lattice import order_matrix
from toricgf.polyhedra import Region
from toricgf.toric._by_projection import reduced_basis
from toricgf.toric._lattice import Lattice
from toricgf.vectors import Matrix, Vector, subtract

if TYPE_CHECKING:
    from toricgf._runtime import StateFile

Elements = Sequence[Vector] | PointSet
_MOST_LIFTED = 1_000_000


class Job(NamedTuple):
    lattice: Lattice
    method: str = "auto"
    truncation: Truncation | None = None
    checkpoint: FilePath | None = None

    def _chosen(self, listed: Callable[[], list[Vector]], short: Callable[[], list[Region]]) -> tuple[str, Elements]:
        lattice, truncation = self.lattice, self.truncation
        if self.checkpoint is not None and self.method not in ("auto", "cells"):
            raise InputError(f"the method {self.method} keeps no checkpoint: choose auto or cells")
        if not lattice.basis:
            return "completion" if self.method == "auto" else self.method, []

        def completion() -> Elements:
            return [vector for vector in listed() if truncation is None or truncation.keeps(lattice.basis, vector)]

        if self.method == "completion":
            return self.method, completion()

        def cells() -> Elements:
            found = short()
            rule_out_others()  # only merging is left
            return point_set(found, lattice.length)

        if self.method == "cells":
            return self.method, cells()
        return race(
            Method("completion", completion), Method("cells", cells, least_seconds(lattice.rank, lattice.length))
        )

    def _state(self, *question: object) -> StateFile | None:
        if self.checkpoint is None:
            return None
        from toricgf._runtime import StateFile

        state = StateFile(self.checkpoint, [*question, self.lattice.echelon])
        state.read()  # so that another problem's is refused whichever method wins
        return state

    def _cells(self, order: Matrix) -> Callable[[], list[Region]]:
        state, lattice = self._state("groebner", order), self.lattice
        return lambda: groebner_cells(lattice.basis, order, not lattice.has_finite_fibres, self.truncation, state)

    def groebner(self, order: Matrix) -> tuple[str, Elements]:
        lattice = self.lattice
        if self.method == "projection" and lattice.basis and self.checkpoint is None:
            parts = reduced_basis(groebner_problems(lattice.basis, order, not lattice.has_finite_fibres))
            return self.method, PointSet(2 * lattice.length, parts)
        return self._chosen(
            lambda: groebner_basis(lattice.basis, order, truncation=self.truncation), self._cells(order)
        )

    def graver(self) -> tuple[str, Elements]:
        basis, state = self.lattice.basis, self._state("graver")
        return self._chosen(lambda: graver_basis(basis), lambda: graver_cells(basis, state))

    def markov(self) -> tuple[str, Elements, bool]:
        """Also whether the basis is minimal. With infinite fibres a huge one is the grevlex basis."""
        lattice = self.lattice
        if lattice.has_finite_fibres:
            order = markov_order(lattice.length)
            cells = self._cells(order)
            return *self._chosen(
                lambda: markov_basis(lattice.basis, self.truncation),
                lambda: minimal_cells(cells(), lattice.basis, order),
            ), True
        fibres = InfiniteFibres(lattice.basis)
        size = len(fibres.bounded.kept)
        name, moves, _ = Job(Lattice(fibres.bounded.basis, size), self.method, None, self.checkpoint).markov()
        if isinstance(moves, PointSet):
            if moves.count > _MOST_LIFTED:
                return *Job(lattice, "cells", self.truncation).groebner(order_matrix("grevlex", lattice.length)), False
            moves = [subtract(pair[:size], pair[size:]) for pair in moves.points()]
        lifted = fibres.markov_basis(moves)
        return name, [v for v in lifted if self.truncation is None or self.truncation.keeps(lattice.basis, v)], True

    def indispensable(self) -> tuple[str, Elements]:
        lattice, order = self.lattice, markov_order(self.lattice.length)
        if not lattice.has_finite_fibres:
            raise UnboundedError("the fibres are infinite, and indispensable binomials are only found for finite ones")
        cells = self._cells(order)
        return self._chosen(
            lambda: indispensable_moves(markov_basis(lattice.basis, self.truncation)),
            lambda: indispensable_cells(cells(), lattice.basis, order),
        )
