"""Counting by residues: the constant term of each cone's function along z = e^(t·direction).

When the apex v is dilated by k, that constant term is a polynomial in k for each residue of k modulo the
denominator of v, so one pass also gives the Ehrhart quasi-polynomial.

The kernel works modulo primes, and stops decomposing at a small index D. A dual cone {x : Ax ≥ h} is then
(1/D) Σ χ(h) z^(A⁻¹h) / ∏(1 − χⱼ z^(A⁻¹eⱼ)) over the D characters χ of Z^n / A·Z^n, most of which have no pole;
a primal cone sums its parallelepiped. The exact twin here decomposes all the way.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import factorial
from random import Random
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly, nmod_poly

from toricgf._kernels import native
from toricgf.genfun._decomposition import KERNEL_BUDGET, Piece, UnimodularCone, exact_piece, leftover_pieces
from toricgf.genfun._primes import ROOT_ORDER, primes_above, reconstruct
from toricgf.genfun._terms import to_fraction
from toricgf.genfun._todd import exponential, pole_series, to_flint_rational
from toricgf.lattice._vectors import dot

_LARGEST_SUMMED_INDEX = 400
_DIRECTION_BITS = 50


class Plan(NamedTuple):
    direction: Sequence[int]
    primes: Sequence[Sequence[int]]  # each with its root of unity; without any, everything is exact
    root_order: int
    largest_index: int
    dilating: bool

    @classmethod
    def make(cls, dimension: int, bound: int, dilating: bool, seed: int = 0) -> Plan:
        """A plan for counts up to the bound."""
        random = Random(seed)
        direction = [random.getrandbits(_DIRECTION_BITS) for _ in range(dimension)]
        return cls(direction, primes_above(bound), ROOT_ORDER, _LARGEST_SUMMED_INDEX, dilating)


class Sums(NamedTuple):
    """By period: for each residue in turn, the coefficients of the polynomial. A plain count has one, at period 1."""

    modular: dict[int, list[list[int]]]  # a list for each prime
    exact: dict[int, list[Fraction]]

    def absorb(self, plan: Plan, other: Sums) -> None:
        for period, by_prime in other.modular.items():
            known = self.modular.get(period)
            self.modular[period] = (
                [[(a + b) % p for a, b in zip(old, new)] for old, new, (p, _) in zip(known, by_prime, plan.primes)]
                if known
                else by_prime
            )
        for period, values in other.exact.items():
            self.exact[period] = [a + b for a, b in zip(self.exact[period], values)] if period in self.exact else values

    def counts(self, plan: Plan, dilations: Sequence[int]) -> list[int]:
        if not self.modular:
            parts = {period: list(map(to_flint_rational, values)) for period, values in self.exact.items()}
            return [int(to_fraction(fmpq(value))) for value in _values(parts, fmpq_poly, dilations)]
        primes = [prime for prime, _ in plan.primes]
        total = Sums(dict(self.modular), {})
        total.absorb(plan, Sums({q: [_modulo(v, p) for p in primes] for q, v in self.exact.items()}, {}))
        residues = (
            _values({q: v[i] for q, v in total.modular.items()}, lambda c, p=p: nmod_poly(c, p), dilations)
            for i, p in enumerate(primes)
        )
        return reconstruct(zip(*([int(value) for value in values] for values in residues)), primes)


def _modulo(values: Sequence[Fraction], prime: int) -> list[int]:
    if any(value.denominator % prime == 0 for value in values):
        raise ZeroDivisionError("the direction is orthogonal to a ray")
    return [value.numerator * pow(value.denominator, -1, prime) % prime for value in values]


def _values(parts: dict[int, list[Any]], polynomial: Any, dilations: Sequence[int]) -> list[Any]:
    totals: list[Any] = [0] * len(dilations)
    for period, coefficients in parts.items():
        length = len(coefficients) // period
        by_residue = [polynomial(coefficients[r * length : (r + 1) * length]) for r in range(period)]
        totals = [total + by_residue[k % period](k) for total, k in zip(totals, dilations)]
    return totals


def evaluate_piece(plan: Plan, piece: Piece) -> tuple[Sums, list[Piece]]:
    """Raises ZeroDivisionError if the plan's direction is orthogonal to a ray."""
    if plan.primes:
        try:
            sums, starts, cones = native.cone_sums(*piece, KERNEL_BUDGET, plan)
        except OverflowError:
            pass
        else:
            return Sums(sums, {}), leftover_pieces(piece.system, starts, cones)
    return evaluate_exactly(plan, piece)


def evaluate_exactly(plan: Plan, piece: Piece) -> tuple[Sums, list[Piece]]:
    cones, rest = exact_piece(piece)
    sums = Sums({}, {})
    for cone in cones:
        period = cone.denominator if plan.dilating else 1
        sums.absorb(plan, Sums({}, {period: [to_fraction(value) for value in _constant_terms(plan, cone)]}))
    return sums, rest


def _constant_terms(plan: Plan, cone: UnimodularCone) -> list[Any]:
    size = len(cone.rays)
    series = cone.sign * pole_series([dot(plan.direction, ray) for ray in cone.rays])
    if not plan.dilating:
        return [(series * exponential(dot(plan.direction, cone.corner()), size))[size]]
    rate = fmpq(dot(plan.direction, cone.apex), cone.denominator)
    values = []
    for residue in range(cone.denominator):
        shifted = series * exponential(dot(plan.direction, cone.corner(residue)) - residue * rate, size)
        values += [rate**k / factorial(k) * shifted[size - k] for k in range(size + 1)]
    return values
