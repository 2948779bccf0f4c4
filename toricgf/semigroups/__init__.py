"""Affine and numerical semigroups, and their Hilbert series."""

from typing import TYPE_CHECKING

from toricgf._door import door

if TYPE_CHECKING:
    from toricgf.semigroups._hilbert import hilbert_series
    from toricgf.semigroups._numerical_semigroup import NumericalSemigroup
    from toricgf.semigroups._semigroup import AffineSemigroup
else:
    __getattr__ = door(__name__, __file__)
