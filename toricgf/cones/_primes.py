"""Word-size primes with many roots of unity, and the Chinese remainder theorem."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import count
from math import lcm, prod

from flint import fmpz

# A cone whose index divides this is summed over its characters, with no further decomposition.
ROOT_ORDER = lcm(*range(1, 33))
_FACTORS = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31)
_BITS = 61
_CHEAP_BESIDE = 7  # primes
MOST_PRIMES = 2000  # there are about 2400 between 2^61 and 2^62


@cache
def _prime_below(limit: int) -> tuple[int, int]:
    """The next prime that is 1 modulo ROOT_ORDER, and a root of unity of that order."""
    start = (limit - 2) // ROOT_ORDER * ROOT_ORDER + 1
    prime = next(number for number in count(start, -ROOT_ORDER) if fmpz(number).is_prime())
    roots = (pow(base, (prime - 1) // ROOT_ORDER, prime) for base in count(2))
    return prime, next(r for r in roots if all(pow(r, ROOT_ORDER // factor, prime) != 1 for factor in _FACTORS))


def primes_above(bound: int) -> list[tuple[int, int]]:
    """(prime, root) pairs whose product exceeds the bound; none if there aren't enough."""
    needed = bound.bit_length() // _BITS + 1
    primes: list[tuple[int, int]] = []
    while len(primes) < needed <= MOST_PRIMES:
        primes.append(_prime_below(primes[-1][0] if primes else 1 << _BITS + 1))
    return primes


def primes_for_counts(bound: int) -> list[tuple[int, int]]:
    """With a check prime where that costs little: a wrong count then all but surely exceeds the bound."""
    return primes_above(bound << _BITS if bound.bit_length() >= _BITS * _CHEAP_BESIDE else bound)


def reconstruct(residues: Iterable[Sequence[int]], primes: Sequence[int]) -> list[int]:
    """For each list of residues, the least non-negative integer that has them."""
    modulus = prod(primes)
    units = [modulus // prime * pow(modulus // prime, -1, prime) for prime in primes]
    return [sum(residue * unit for residue, unit in zip(values, units)) % modulus for values in residues]
