"""`verify`: check what a basis claims to be, trusting nothing about how it was made."""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations
from typing import Any, NamedTuple

from toricgf._errors import InputError, TooLargeError, require_choice
from toricgf.genfun._point_set import PointSet
from toricgf.genfun._signed_regions import Weighted, hadamard
from toricgf.lattice._convert import integer_matrix
from toricgf.lattice._linear import coordinates, rank
from toricgf.lattice._orders import cost_rows, order_matrix
from toricgf.lattice._vectors import Vector, identity, lex_positive, negate, subtract, unit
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
_JOINED = "every move of a Markov basis computed afresh is a path of these moves"
_MOST_LISTED_MOVES = 20_000
_COMPARED = "checked against a basis computed afresh from the lattice"


class Verdict(NamedTuple):
    """True or false as the claim is. `reason` says how it was checked, or what is wrong with the counterexample."""

    holds: bool
    reason: str
    counterexample: Vector | None = None

    def __bool__(self) -> bool:
        return self.holds


def verify(basis: Any, ideal: Any = None, *, kind: str | None = None, order: Any = None, cost: Any = None) -> Verdict:
    """Check a `Basis`; or check rows of vectors as a basis of this `kind` for a matrix or `ToricIdeal`.

    For rows, the default kind is "groebner" and the default order "grevlex". A `Basis` states its own.
    """
    if ideal is not None and not isinstance(ideal, ToricIdeal):
        ideal = ToricIdeal(ideal)
    if isinstance(basis, Basis):
        stated = basis._lattice
        lattice = ideal._lattice if ideal else ToricIdeal(stated.matrix)._lattice if stated.matrix else stated
        if lattice.length != basis.variables:
            raise InputError(f"the basis has {basis.variables} variables, but the matrix has {lattice.length} columns")
        if isinstance(basis, GroebnerBasis):
            cost_rows(basis.order, basis.variables)  # refuses what is no order
        _warn_of_another_claim(basis, kind, order, cost)
        if basis.kind == "markov" and basis._truncation:
            lattice.require_graded(basis._truncation)
    elif ideal is None:
        raise InputError("vectors can only be verified together with their matrix")
    else:
        kind, order = "groebner" if kind is None else kind, "grevlex" if order is None else order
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


def _warn_of_another_claim(basis: Basis, kind: str | None, order: Any, cost: Any) -> None:
    """Otherwise the verdict would be taken for one on another claim."""
    same = kind in (None, basis.kind)
    if isinstance(basis, GroebnerBasis):
        ties = () if order is None else order_matrix(order, basis.variables)
        costs = order_matrix("lex", basis.variables, cost)[: -basis.variables]
        same &= basis.order[: len(costs)] == costs and basis.order[len(basis.order) - len(ties) :] == ties
    if not same:
        message = "the basis is checked for its own kind and order: to check another claim, give its vectors as a list"
        warnings.warn(message, RuntimeWarning, stacklevel=3)


def _cells(basis: Basis) -> list[Region] | None:
    """None unless the basis is held as polytopes that each count a pair once."""
    if basis._pairs is None or any(weight != 1 for weight, _ in basis._pairs.parts):
        return None
    cells = inhabited(region for _, region in basis._pairs.parts)
    return cells if all(rank(cell.basis) == cell.dimension for cell in cells) else None


def _malformed(basis: Basis, lattice: Lattice) -> Fault | None:
    """An element that is outside the lattice, zero, or there twice."""
    if basis._pairs is not None:
        return _malformed_pairs(basis, basis._pairs, lattice)
    if coordinates(lattice.basis, basis._listed) is None:
        return "this element is not in the lattice", next(v for v in basis._listed if any(lattice.coset(v)))
    seen: set[Vector] = set()
    for vector in map(lex_positive, basis._listed):
        if vector in seen or not any(vector):
            return "this element is repeated" if any(vector) else "this element is zero", vector
        seen.add(vector)
    return None


def _malformed_pairs(basis: Basis, pairs: PointSet, lattice: Lattice) -> Fault | None:
    """The cells must add up to a set of pairs (z⁺, z⁻). Each search relies on those before it having found nothing."""
    size, cells = basis.variables, _cells(basis)
    if cells is None:
        # f² − f is positive wherever the integer f is neither 0 nor 1.
        excess = [*hadamard(pairs.parts, pairs.parts), *((-weight, region) for weight, region in pairs.parts)]
        if pair := _any_pair(2 * size, excess):
            return "the cells give this element a weight other than 0 or 1", basis._vector(pair)
    for first, second in combinations(cells or (), 2):
        if (common := first.meet(second)) and (pair := common.any_point()):
            return "this element is in two cells", basis._vector(pair)
    units = identity(2 * size)
    searches = [("has a negative exponent", [(-1, *negate(row))]) for row in units]
    searches += [("has terms with a common factor", [(-1, *u), (-1, *v)]) for u, v in zip(units, units[size:])]
    searches += [("is zero", [(0, *(-1,) * (2 * size))])]
    for cause, inequalities in searches:
        if pair := _any_pair(2 * size, pairs.where(inequalities).parts):
            return f"this element {cause}", basis._vector(pair)
    if pair := _outside_lattice(basis, pairs, lattice):
        return "this element is not in the lattice", basis._vector(pair)
    if basis.kind != "groebner" and (pair := _any_pair(2 * size, hadamard(pairs.parts, _swapped(pairs)))):
        return "this element is repeated, with the other sign", basis._vector(pair)
    return None


def _any_pair(size: int, parts: Sequence[Weighted]) -> Vector | None:
    """A point at which a sum that is nowhere negative is positive."""
    return PointSet(size, parts).any_point()


def _swapped(pairs: PointSet) -> list[Weighted]:
    """Each (u, v) as (v, u)."""
    size = pairs.size
    forms = [(0, *unit(size, (j + size // 2) % size)) for j in range(size)]
    return [(weight, region.mapped(forms)) for weight, region in pairs.parts]


def _outside_lattice(basis: Basis, pairs: PointSet, lattice: Lattice) -> Vector | None:
    cells = inhabited(region for _, region in pairs.parts)
    if coordinates(lattice.basis, [basis._vector(p) for cell in cells for p in _spanning_points(cell)]) is not None:
        return None
    # That alone is no fault: a thin cell's points may span less than its basis, and signed cells may cancel.
    size = lattice.length
    directions = [row + row for row in identity(size)] + [vector + (0,) * size for vector in lattice.basis]
    within = Region((0,) * (2 * size), tuple(directions), ())
    return _any_pair(2 * size, _without(pairs.parts, [(1, within)]))


def _spanning_points(cell: Region) -> list[Vector]:
    """Points whose affine lattice is the cell's."""
    point = cell.any_point() or cell.origin
    return [point, *(subtract(point, step) for step in cell.basis)]


def _check(basis: Basis, lattice: Lattice) -> tuple[Fault | None, str]:
    if basis.kind == "markov":
        return _check_markov(basis, lattice)
    if not isinstance(basis, GroebnerBasis):
        ideal = ToricIdeal._of(lattice)
        makers: dict[str, Any] = {
            "graver": ideal.graver_basis,
            "universal": ideal.universal_groebner_basis,
            "circuits": ideal.circuits,
        }
        return _difference(basis, makers[basis.kind]()), _COMPARED
    return _check_groebner(basis, lattice)


def _check_markov(basis: Basis, lattice: Lattice) -> tuple[Fault | None, str]:
    if basis._pairs is None:
        return _markov_fault(basis, lattice), _JOINED
    order = order_matrix("grevlex", lattice.length)
    as_groebner = GroebnerBasis(lattice, order, basis.method, basis._pairs, basis._truncation)
    fault, how = _check_groebner(as_groebner, lattice)
    if fault is None and not basis.minimal:
        return None, how
    if basis.size <= _MOST_LISTED_MOVES:
        listed = Basis(lattice, "markov", basis.method, list(basis), basis._truncation, basis.minimal)
        return _markov_fault(listed, lattice), _JOINED
    if fault is None:
        raise TooLargeError(
            f"undecided: it is a Markov basis, but above {_MOST_LISTED_MOVES} moves in cells `minimal` isn't checked"
        )
    return (f"a Markov basis in cells stands for the grevlex basis, and {fault[0]}", fault[1]), how


def _check_groebner(basis: GroebnerBasis, lattice: Lattice) -> tuple[Fault | None, str]:
    order = basis.order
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
    if not basis.minimal:
        return None
    for move in basis._listed:
        if basis._truncation and not basis._truncation.keeps(lattice.basis, move):
            return "the basis is not minimal: this move lies beyond the truncation", move
    # A listed fresh basis has the least size that any can have; one in cells says nothing of that.
    if needed._pairs is not None or basis.size > needed.size:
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
            held = [*second._pairs.parts, *(() if fresh.kind == "groebner" else _swapped(second._pairs))]
            pair = _any_pair(first._pairs.size, _without(first._pairs.parts, held))
            stray = pair and first._vector(pair)
        if stray:
            return cause, stray
    return None


def _without(first: Sequence[Weighted], second: Sequence[Weighted]) -> list[Weighted]:
    return [*first, *((-weight, region) for weight, region in hadamard(first, second))]
