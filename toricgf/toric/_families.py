"""Splitting a basis into disjoint families, however it is held."""

from collections.abc import Iterable, Iterator

from toricgf._errors import TooLargeError
from toricgf._runtime import counted
from toricgf.genfun import PointSet, hadamard
from toricgf.toric._contents import LISTING_LIMIT, Contents, pair_of
from toricgf.toric._family import Family
from toricgf.toric._parameters import Parametrized, parametrized
from toricgf.vectors import Vector, add, scale, subtract

_SHORTEST_RUN = 4
_FEW_TO_LIST = 100


def families_of(contents: Contents) -> tuple[Family, ...]:
    """Those with most parameters come first."""
    cells = _disjoint_cells(contents)
    if cells is None:
        pieces = list(_progressions(contents))
    else:
        pieces = [piece for _, cell in cells.parts if (piece := parametrized(cell))]
    pieces = _with_ends_joined(pieces)
    pieces.sort(key=lambda piece: (-len(piece.bounds), -sum(piece.bounds), sum(piece.origin), piece.origin))
    return tuple(map(Family, pieces))


def _with_ends_joined(pieces: list[Parametrized]) -> list[Parametrized]:
    """Where an exponent falls to 0 the sign pattern changes, and that cuts a progression's last element off."""
    singles = {piece.origin for piece in pieces if not piece.steps}
    joined = []
    for piece in pieces:
        if len(piece.steps) == 1:
            origin, (step,), (bound,), _ = piece
            while (before := subtract(origin, step)) in singles:
                singles.remove(before)
                origin, bound = before, bound + 1
            while (after := add(origin, scale(bound + 1, step))) in singles:
                singles.remove(after)
                bound += 1
            joined.append(Parametrized(origin, (step,), (bound,)))
        elif piece.steps:
            joined.append(piece)
    return joined + list(map(Parametrized, singles))


def _are_disjoint(pairs: PointSet) -> bool:
    return all(weight == 1 for weight, _ in pairs.parts)


def _disjoint_cells(contents: Contents) -> PointSet | None:
    """None for a basis that is to be listed.

    Signed cells may be projections, which no cutting turns into polytopes. So the basis is cut afresh, and since a
    loaded one may not be what it claims, the two are compared.
    """
    if contents.pairs is None or _are_disjoint(contents.pairs):
        return contents.pairs
    if contents.size <= _FEW_TO_LIST:
        return None
    from toricgf.toric._ideal import basis_of

    kind = contents.kind if contents.kind in ("groebner", "markov") else "graver"
    fresh = basis_of(contents.lattice, kind, contents.order, contents.truncation, "cells")._contents.pairs
    if (
        fresh
        and fresh.count == contents.size == PointSet(fresh.size, hadamard(contents.pairs.parts, fresh.parts)).count
    ):
        return fresh
    if contents.size > LISTING_LIMIT:
        raise TooLargeError(
            f"the signed cells don't add up to the basis computed afresh, and {counted(contents.size, 'binomial')} "
            "are too many to sort into families one by one"
        )
    return None


def _progressions(vectors: Iterable[Vector]) -> Iterator[Parametrized]:
    """The runs of equal steps among the sorted binomials of each sign pattern, and the others one by one."""
    patterns: dict[tuple[bool, ...], list[Vector]] = {}
    for pair in map(pair_of, vectors):
        patterns.setdefault(tuple(map(bool, pair)), []).append(pair)
    for pairs in map(sorted, patterns.values()):
        steps = list(map(subtract, pairs[1:], pairs))
        first = 0
        while first < len(pairs):
            last = first
            while last < len(steps) and steps[last] == steps[first]:
                last += 1
            if last - first + 1 < _SHORTEST_RUN:
                yield Parametrized(pairs[first])
                first += 1
            else:
                yield Parametrized(pairs[first], (steps[first],), (last - first,))
                first = last + 1
