"""The kernels' integers and lattice reduction, against Python's integers and FLINT."""

from math import gcd, isqrt
from random import Random

import pytest
from flint import fmpz_mat
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.oracles import dot
from toricgf._kernels import native

LIMBS = st.sampled_from([0, 1, 2, 2**63 - 1, 2**63, 2**63 + 1, 2**64 - 2, 2**64 - 1]) | st.integers(0, 2**64 - 1)
PRIME = 2**62 - 57
MANY = settings(max_examples=max(1000, settings().max_examples))


def integers(most_limbs=32):
    """Limbs of all ones or zeros are where carries, and division's guesses, go wrong."""
    sizes = st.integers(1, most_limbs).flatmap(lambda count: st.lists(LIMBS, min_size=count, max_size=count))
    return st.builds(
        lambda limbs, shift, sign: sign * (sum(limb << 64 * k for k, limb in enumerate(limbs)) >> shift),
        sizes,
        st.sampled_from([0, 0, 1, 31, 32, 63]),
        st.sampled_from([1, -1]),
    )


def check(operation, operands, expected, wide, steps=()):
    """The result is right, or an overflow is raised; and that only where some number is near the limit."""
    try:
        found = native.calculate(operation, operands, wide)
    except OverflowError:
        assert max(abs(number).bit_length() for number in (expected, *operands, *steps)) > (1984 if wide else 63)
    else:
        assert found == expected


@MANY
@given(st.booleans(), st.data())
def test_operations(wide, data):
    a, b = (data.draw(integers(33 if wide else 1)) for _ in range(2))
    check("add", [a, b], a + b, wide)
    check("subtract", [a, b], a - b, wide)
    check("multiply", [a, b], a * b, wide)
    check("gcd", [a, b], gcd(a, b), wide)
    check("less", [a, b], int(a < b), wide)
    check("residue", [a, PRIME], a % PRIME, wide)
    check("floor_div", [a, abs(b) + 1], a // (abs(b) + 1), wide)


@MANY
@given(integers(16), integers(16).filter(bool), st.sampled_from([-1, 0, 1]))
def test_division_next_to_a_multiple(quotient, divisor, rest):
    check("floor_div", [quotient * abs(divisor) + rest, abs(divisor)], quotient + rest // abs(divisor), True)


@MANY
@given(st.booleans(), st.data())
def test_the_exchange_step(wide, data):
    a, b, c, d, e = (data.draw(integers(17 if wide else 1)) for _ in range(5))
    cross = a * b - c * d
    check("cross_sign", [a, b, c, d], (cross > 0) - (cross < 0), wide, (a * b, c * d))
    for divisor in {1, gcd(cross, e) or 1, abs(cross) or 1}:
        check("cross", [a, b, c, d, divisor], cross // divisor, wide, (a * b, c * d, cross) if wide else ())
    assume(e)
    check(
        "cross",
        [a * e, b, c, d * e, abs(e)],
        cross * e // abs(e),
        wide,
        (a * b * e, c * d * e, cross * e) if wide else (),
    )


@MANY
@given(integers(30))
def test_floats_keep_their_range_with_plain_doubles(a):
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
