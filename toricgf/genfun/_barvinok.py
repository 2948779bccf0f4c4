"""Barvinok's algorithm end to end: the terms and the counts of shapes and regions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import count
from typing import TYPE_CHECKING

from toricgf._errors import UnboundedError
from toricgf._kernels import native
from toricgf._runtime._pieces import run_pieces
from toricgf.genfun._decomposition import KERNEL_BUDGET, Piece, exact_piece, first_pieces, leftover_pieces
from toricgf.genfun._evaluation import Plan, Sums, evaluate_piece
from toricgf.genfun._substitution import substitute
from toricgf.genfun._systems import ConeSystem, cone_systems, dual_systems
from toricgf.genfun._terms import Term
from toricgf.polyhedra._region import Region
from toricgf.polyhedra._shape import Shape

if TYPE_CHECKING:
    from toricgf.genfun._checkpoint import Checkpoint


def system_terms(systems: Sequence[ConeSystem]) -> list[Term]:
    terms: list[Term] = []
    run_pieces(_piece_terms, first_pieces(systems), terms.extend, "cones")
    return terms


def _piece_terms(piece: Piece) -> tuple[list[Term], list[Piece]]:
    try:
        found, starts, cones = native.cone_terms(*piece, KERNEL_BUDGET)
    except OverflowError:
        return exact_piece_terms(piece)
    terms = [Term(sign, tuple(point), tuple(map(tuple, rays))) for sign, point, rays in found]
    return terms, leftover_pieces(piece.system, starts, cones)


def exact_piece_terms(piece: Piece) -> tuple[list[Term], list[Piece]]:
    cones, rest = exact_piece(piece)
    return [Term(cone.sign, cone.corner(), cone.rays) for cone in cones], rest


def shape_terms(shape: Shape, method: str = "auto") -> list[Term]:
    return system_terms(cone_systems(shape, method)) if shape.dimension else [Term(1, (), ())]


def region_terms(region: Region) -> list[Term]:
    """The region need not be simplified, but each of its points must have finitely many preimages."""
    if region.dimension == 0:
        return [Term(1, region.origin, ())] if all(row[0] >= 0 for row in region.rows) else []
    return substitute(system_terms(dual_systems(region.rows, region.dimension)), region.origin, region.basis)


def evaluate(
    systems: Sequence[ConeSystem], bound: int, dilations: Sequence[int] | None, checkpoint: Checkpoint | None = None
) -> list[int]:
    """The number of points at each dilation, or with no dilations the plain count; none may exceed the bound."""
    resumed = checkpoint and checkpoint.load()
    dimension = systems[0].dimension if systems else 0
    for seed in count():
        fresh = Plan.make(dimension, bound, dilations is not None, seed), Sums({}, {}), first_pieces(systems)
        plan, sums, pieces = resumed or fresh
        save = partial(checkpoint.save, plan, sums) if checkpoint else None
        try:
            run_pieces(partial(evaluate_piece, plan), pieces, partial(sums.absorb, plan), "counting", save)
            return sums.counts(plan, [1] if dilations is None else dilations)
        except ZeroDivisionError:  # an unlucky direction
            resumed = None
    raise AssertionError("unreachable")


def shape_count(
    shape: Shape, method: str = "auto", interior: bool = False, checkpoint: Checkpoint | None = None
) -> int:
    """The shape is bounded."""
    systems = cone_systems(shape, method, interior) if shape.dimension else []
    (found,) = evaluate(systems, shape.count_bound(), None, checkpoint)
    return found if shape.dimension else 1


def region_count(region: Region) -> int:
    """The number of points, with multiplicity."""
    simple = region.simplified()
    if simple is None:
        return 0
    shape = Shape(simple.rows, simple.dimension)
    if shape.box is None:
        if simple.has_point():
            raise UnboundedError("the set is infinite, so it has no count")
        return 0
    return shape.count_bound() if simple.dimension < 2 else shape_count(shape)
