"""Plain arithmetic on series numerator / ∏(1 − t^k)."""

from math import prod

from flint import fmpz_poly


def factor(k, sign=-1):
    return fmpz_poly([1, *[0] * (k - 1), sign])


def coefficient(numerator, denominator, n):
    """Of t^n, for any n: make the denominator even in t, and halve."""
    numerator = fmpz_poly(list(numerator))
    while n:
        numerator *= prod(factor(k, 1) for k in denominator if k % 2)
        numerator = fmpz_poly(numerator.coeffs()[n % 2 :: 2])
        denominator, n = [k if k % 2 else k // 2 for k in denominator], n // 2
    return int(numerator[0])


def first_difference(one, other):
    """The least degree in which two (numerator, denominator) differ, or None."""
    left, right = (fmpz_poly(list(a[0])) * prod(map(factor, b[1])) for a, b in ((one, other), (other, one)))
    return next((degree for degree, entry in enumerate((left - right).coeffs()) if entry), None)
