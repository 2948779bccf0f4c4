"""Barvinok's algorithm: from a shape or region, through its vertex cones, to terms and to numbers."""

from typing import TYPE_CHECKING

from toricgf._door import door

if TYPE_CHECKING:
    from toricgf.cones._barvinok import (
        checked_counts,
        checkpoint_for,
        dilation_counts,
        region_count,
        region_terms,
        shape_count,
        shape_terms,
    )
    from toricgf.cones._polynomial_sums import polynomial_sum
    from toricgf.cones._sampling import UniformSampler
else:
    __getattr__ = door(__name__, __file__)
