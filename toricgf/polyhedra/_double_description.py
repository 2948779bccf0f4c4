"""Extreme rays by the double description method, which degeneracy doesn't slow."""

from collections.abc import Iterator, Sequence

from toricgf.lattice import independent_rows, scaled_inverse
from toricgf.vectors import Rows, Vector, dot, primitive


def set_bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Incidences:
    """Which rays of a pointed cone lie on which constraints, as bit sets."""

    def __init__(self, tight: Sequence[int], dimension: int) -> None:
        self.tight = tight
        self._dimension = dimension
        # Slicing a string transposes the bits far faster than a loop over them.
        width = max(tight, default=0).bit_length() + 1
        bits = "".join(f"{mask:0{width}b}" for mask in reversed(tight))
        self._rays_on = [int(bits[width - 1 - row :: width], 2) for row in range(width - 1)]

    def adjacent(self, first: int, second: int) -> bool:
        """Whether no third ray lies on every constraint that these two share."""
        shared = self.tight[first] & self.tight[second]
        if shared.bit_count() < self._dimension - 2:
            return False
        face = (1 << len(self.tight)) - 1
        for row in set_bits(shared):
            face &= self._rays_on[row]
        return face.bit_count() == 2


def extreme_rays(rows: Rows, dimension: int, budget: int) -> list[Vector] | None:
    """The extreme rays of the pointed cone {x : rows·x ≥ 0}; None if that takes more steps than the budget."""
    rows = sorted(map(tuple, rows))
    start = independent_rows(rows)
    rays = [primitive(column) for column in zip(*scaled_inverse([rows[i] for i in start])[0])]
    tight = [sum(1 << i for i in start if i != own) for own in start]
    for i, row in enumerate(rows):
        values = [dot(row, ray) for ray in rays]
        inside = [k for k, value in enumerate(values) if value > 0]
        outside = [k for k, value in enumerate(values) if value < 0]
        budget -= len(inside) * len(outside) + 10 * len(rays)
        if budget < 0:
            return None
        if outside:
            incidences = Incidences(tight, dimension)
            for p, q in [(p, q) for p in inside for q in outside if incidences.adjacent(p, q)]:
                rays.append(primitive([values[p] * b - values[q] * a for a, b in zip(rays[p], rays[q])]))
                tight.append(tight[p] & tight[q])
                values.append(0)
        rays = [ray for ray, value in zip(rays, values) if value >= 0]
        tight = [mask | (value == 0) << i for mask, value in zip(tight, values) if value >= 0]
    return rays
