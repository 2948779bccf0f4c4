"""`verify`: check what a basis claims to be, trusting nothing about how it was made."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations
from typing import Any, NamedTuple

from toricgf._errors import InputError, require_choice
from toricgf.genfun._point_set import PointSet
from toricgf.genfun._signed_regions import Weighted, hadamard
from toricgf.lattice._convert import integer_matrix
from toricgf.lattice._linear import coordinates
from toricgf.lattice._orders import order_matrix
from toricgf.lattice._vectors import Vector, lex_positive, subtract
from toricgf.polyhedra._region import Region, inhabited
from toricgf.toric import _groebner_proof as proof
from toricgf.toric import _methods
from toricgf.toric._basis import TITLES, Basis
from toricgf.toric._connectivity import MoveGraph
from toricgf.toric._groebner_basis import GroebnerBasis
from toricgf.toric._groebner_proof import Fault
from toricgf.toric._ideal import ToricIdeal
from toricgf.toric._lattice import Lattice

_DIRECT = "checked from the definition"
_COMPARED = "checked against a basis computed afresh from the lattice"


class Verdict(NamedTuple):
    """True or false as the claim is. `reason` says how it was checked, or what is wrong with the counterexample."""

    holds: bool
    reason: str
    counterexample: Vector | None = None

    def __bool__(self) -> bool:
        return self.holds


def verify(
    basis: Any, ideal: Any = None, *, kind: str = "groebner", order: Any = "grevlex", cost: Any = None
) -> Verdict:
    """Check a `Basis`; or check rows of vectors as a basis of this `kind` for a matrix or `ToricIdeal`."""
    if ideal is not None and not isinstance(ideal, ToricIdeal):
        ideal = ToricIdeal(ideal)
    if isinstance(basis, Basis):
        stated = basis._lattice
        lattice = ideal._lattice if ideal else ToricIdeal(stated.matrix)._lattice if stated.matrix else stated
        if lattice.length != basis.variables:
            raise InputError(f"the basis has {basis.variables} variables, but the matrix has {lattice.length} columns")
    elif ideal is None:
        raise InputError("vectors can only be verified together with their matrix")
    else:
        require_choice("kind of basis", kind, TITLES)
        lattice, rows = ideal._lattice, integer_matrix(basis, "the basis", ideal.variables)
        basis = (
            GroebnerBasis(lattice, ideal._order(order, cost), "given", rows)
            if kind == "groebner"
            else Basis(lattice, kind, "given", rows, minimal=False)
        )
    fault, how = _malformed(basis, lattice), _DIRECT
    if fault is None:
        fault, how = _check(basis, lattice)
    return Verdict(True, how) if fault is None else Verdict(False, *fault)


def _cells(basis: Basis) -> list[Region] | None:
    """None unless the basis is held as polytopes without signs."""
    parts = None if basis._pairs is None else basis._pairs.parts
    return None if parts is None or any(weight != 1 for weight, _ in parts) else inhabited(r for _, r in parts)


def _malformed(basis: Basis, lattice: Lattice) -> Fault | None:
    """An element that is outside the lattice, or there twice."""
    spanning: list[Vector] = list(basis._listed)
    cells = _cells(basis) or []
    for cell in cells:
        spanning += [basis._vector(point) for point in _spanning_points(cell)]
    if coordinates(lattice.basis, spanning) is None:
        return "this element is not in the lattice", next(v for v in spanning if any(lattice.coset(v)))
    seen: set[Vector] = set()
    for vector in map(lex_positive, basis._listed):
        if vector in seen or not any(vector):
            return "this element is repeated" if any(vector) else "this element is zero", vector
        seen.add(vector)
    for first, second in combinations(cells, 2):
        if (common := first.meet(second)) and (point := common.any_point()):
            return "this element is in two cells", basis._vector(point)
    return None


def _spanning_points(cell: Region) -> list[Vector]:
    """Points whose affine lattice is the cell's."""
    point = cell.any_point() or cell.origin
    return [point, *(subtract(point, step) for step in cell.basis)]


def _check(basis: Basis, lattice: Lattice) -> tuple[Fault | None, str]:
    if basis.kind == "markov" and basis._pairs is None:
        return _markov_fault(basis, lattice), "every move of a Markov basis computed afresh is a path of these moves"
    if basis.kind not in ("groebner", "markov"):
        ideal = ToricIdeal._of(lattice)
        makers: dict[str, Any] = {
            "graver": ideal.graver_basis,
            "universal": ideal.universal_groebner_basis,
            "circuits": ideal.circuits,
        }
        return _difference(basis, makers[basis.kind]()), _COMPARED
    order = basis.order if isinstance(basis, GroebnerBasis) else order_matrix("grevlex", lattice.length)
    lattice.require_well_ordered(order)
    with suppress(proof.Undecided):
        cells = _cells(basis)
        if basis._pairs is None:
            fault = proof.fault_in_list(order, basis._listed)
            if fault or not basis._truncation:
                return fault or proof.uncovered_by_list(lattice, order, basis._listed), _DIRECT
        elif cells is not None:
            fault = next(filter(None, (proof.fault_in_cell(lattice, order, cell) for cell in cells)), None)
            if fault or not basis._truncation:
                return fault or proof.uncovered_by_cells(lattice, order, cells), _DIRECT
    fresh = GroebnerBasis(lattice, order, *_methods.groebner(lattice, order, "auto", basis._truncation))
    return _difference(basis, fresh), _COMPARED


def _markov_fault(basis: Basis, lattice: Lattice) -> Fault | None:
    needed = Basis(lattice, "markov", *_methods.markov(lattice, "auto", basis._truncation))
    graph = MoveGraph(basis._listed)
    for move in needed:
        if move not in basis and not graph.joins_ends(move):
            return "no path of moves joins this lattice vector's positive part to its negative part", move
    if basis.minimal and basis.size > needed.size:
        for i, move in enumerate(basis._listed):
            if graph.joins_ends(move, without=i):
                return "the basis is not minimal: the other moves replace this one", move
    return None


def _difference(claimed: Basis, fresh: Basis) -> Fault | None:
    title = TITLES[fresh.kind]
    for first, second, cause in (
        (claimed, fresh, f"this element is not in the {title}"),
        (fresh, claimed, "this element is missing"),
    ):
        if first._pairs is None or second._pairs is None:  # one of the two is short, so this ends soon
            stray = next((vector for vector in first if vector not in second), None)
        else:
            pair = PointSet(first._pairs.size, _without(first._pairs.parts, second._pairs.parts)).any_point()
            stray = pair and first._vector(pair)
        if stray:
            return cause, stray
    return None


def _without(first: Sequence[Weighted], second: Sequence[Weighted]) -> list[Weighted]:
    return [*first, *((-weight, region) for weight, region in hadamard(first, second))]
