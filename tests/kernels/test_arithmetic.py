"""The kernels' integers and lattice reduction, against Python's integers and FLINT."""

from math import gcd, isqrt
from random import Random

import pytest
from flint import fmpz_mat
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.oracles import dot
from toricgf._kernels import native
from toricgf.solvers._tableau import exchange

EDGES = [0, 1, 2, 2**63 - 1, 2**63, 2**63 + 1, 2**64 - 2, 2**64 - 1]
PRIME = 2**62 - 57


def integer(random, most_limbs):
    """Limbs of all ones or zeros are where carries, and division's guesses, go wrong."""
    limbs = [random.choice([*EDGES, random.getrandbits(64)]) for _ in range(random.randint(1, most_limbs))]
    size = sum(limb << 64 * k for k, limb in enumerate(limbs)) >> random.choice([0, 0, 1, 31, 32, 63])
    return random.choice([size, -size]) if random.random() < 0.7 else random.getrandbits(64 * len(limbs))


def operands(count, most_limbs):
    random = Random(most_limbs)
    return ([integer(random, most_limbs) for _ in range(count)] for _ in range(5000))


def check(operation, operands, expected, wide, steps=()):
    """The result is right, or an overflow is raised; and that only where some number is near the limit."""
    try:
        found = native.calculate(operation, operands, wide)
    except OverflowError:
        assert max(abs(number).bit_length() for number in (expected, *operands, *steps)) > (1984 if wide else 63)
    else:
        assert found == expected


@pytest.mark.parametrize(("wide", "limbs"), [(False, 1), (True, 2), (True, 33)])
def test_operations(wide, limbs):
    for a, b in operands(2, limbs):
        check("add", [a, b], a + b, wide)
        check("subtract", [a, b], a - b, wide)
        check("multiply", [a, b], a * b, wide)
        check("gcd", [a, b], gcd(a, b), wide)
        check("less", [a, b], int(a < b), wide)
        check("residue", [a, PRIME], a % PRIME, wide)
        check("floor_div", [a, abs(b) + 1], a // (abs(b) + 1), wide)


def test_division_next_to_a_multiple():
    for quotient, divisor in operands(2, 16):
        divisor = abs(divisor) + 2
        for rest in (-1, 0, 1):
            check("floor_div", [quotient * divisor + rest, divisor], quotient - (rest < 0), True)


@pytest.mark.parametrize(("wide", "limbs"), [(False, 1), (True, 2), (True, 17)])
def test_the_exchange_step(wide, limbs):
    for a, b, c, d, e in operands(5, limbs):
        cross, steps = a * b - c * d, (a * b, c * d) * wide
        check("cross_sign", [a, b, c, d], (cross > 0) - (cross < 0), wide, steps)
        for divisor in {1, gcd(cross, e) or 1, abs(cross) or 1}:
            check("cross", [a, b, c, d, divisor], cross // divisor, wide, steps)
        e = abs(e) + 1
        check("cross", [a * e, b, c, d * e, e], cross, wide, [e * step for step in steps])


def test_floats_keep_their_range_with_plain_doubles():
    for (a,) in operands(1, 30):
        assert abs(native.calculate("rounded", [a], True) - a) <= abs(a) >> 50
        assert abs(native.calculate("root", [abs(a)], True) - isqrt(abs(a))) <= 1 + (isqrt(abs(a)) >> 50)


@given(st.integers(2, 6), st.sampled_from([4, 20, 40, 63, 64, 65, 200, 600, 1100, 1900]), st.booleans(), st.integers())
def test_reduction_is_nearly_as_good_as_flints(size, bits, is_knapsack, seed):
    random = Random(seed)
    rows = [[random.getrandbits(bits) - (1 << bits - 1) for _ in range(size)] for _ in range(size)]
    if is_knapsack:
        rows = [[row[0], *(int(i == j) for j in range(size))] for i, row in enumerate(rows)]
    assume(fmpz_mat(rows).rank() == size)
    best = [list(map(int, row)) for row in fmpz_mat(rows).lll().tolist()]
    for wide in (True, False) if bits <= 20 else (True,):
        found = native.reduced_rows(rows, wide)
        assert fmpz_mat(found).hnf() == fmpz_mat(rows).hnf()
        for ours, theirs in zip(*(sorted(dot(row, row) for row in basis) for basis in (found, best))):
            assert ours <= 2**size * theirs


def test_an_argument_that_does_not_fit_is_an_overflow():
    with pytest.raises(OverflowError):
        native.calculate("add", [2**2048, 0], True)
    assert native.calculate("add", [2**2048 - 2, 1], True) == 2**2048 - 1


@pytest.mark.parametrize("limbs", [1, 2, 3, 5])
def test_pivots_equal_pythons(limbs):
    random = Random(limbs)
    for _ in range(150):
        forms, determinant = [[integer(random, random.randint(1, limbs)) for _ in range(3)] for _ in range(5)], 1
        for column in range(3):
            if (pivot := forms[column])[column]:
                expected = exchange(forms, pivot, column, determinant)
                assert native.exchanged(forms, pivot, column, determinant) == expected
                forms, determinant = expected, abs(pivot[column])
