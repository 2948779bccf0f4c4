"""The exact test for zero, after two shortcuts that are exact whenever they answer."""

from collections.abc import Iterable, Sequence
from random import Random

from toricgf.genfun._signed_regions import as_regions, vanishes
from toricgf.terms import Term, generic_direction, merged, oriented_along, rays_of, simplified
from toricgf.vectors import Vector, add, dot

_PRIME = 2**61 - 1
_PRIMITIVE_ROOT = 37
_MOST_MONOMIALS = 200_000


def is_zero(terms: Sequence[Term], size: int) -> bool:
    terms = simplified(terms)
    if shown_nonzero(terms, size):
        return False
    cleared = _numerator_vanishes(terms)
    if cleared is not None:
        return cleared
    direction = generic_direction(rays_of(terms), size)
    return vanishes(as_regions(oriented_along(terms, direction)), direction)


def shown_nonzero(terms: Iterable[Term], size: int) -> bool:
    """Whether the sum has a non-zero value at one point modulo a prime. False proves nothing."""
    random = Random(1)
    logarithms = [random.randrange(_PRIME) for _ in range(size)]
    powers: dict[Vector, int] = {}

    def power(exponents: Vector) -> int:
        if exponents not in powers:
            powers[exponents] = pow(_PRIMITIVE_ROOT, dot(logarithms, exponents) % (_PRIME - 1), _PRIME)
        return powers[exponents]

    above, below = 0, 1
    for coefficient, point, rays in terms:
        denominator = coefficient.denominator
        for ray in rays:
            denominator = denominator * (1 - power(ray)) % _PRIME
        above = (above * denominator + below * coefficient.numerator * power(point)) % _PRIME
        below = below * denominator % _PRIME
    return bool(above and below)


def _numerator_vanishes(terms: list[Term]) -> bool | None:
    """Clear the denominators one factor at a time; None if the numerator grows too long."""
    spent = 0
    while rays := rays_of(terms):
        ray = min(rays)
        cleared = []
        for coefficient, point, denominator in terms:
            if ray in denominator:
                i = denominator.index(ray)
                cleared.append(Term(coefficient, point, denominator[:i] + denominator[i + 1 :]))
            else:
                cleared += [Term(coefficient, point, denominator), Term(-coefficient, add(point, ray), denominator)]
        spent += len(cleared)
        if spent > min(_MOST_MONOMIALS, 2**40 >> len(rays)):
            return None
        terms = merged(cleared)
    return not terms
