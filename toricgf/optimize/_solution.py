"""What an optimization returns."""

from typing import NamedTuple

from toricgf.vectors import Rational


class Solution(NamedTuple):
    value: Rational
    point: tuple[Rational, ...]
    method: str
    optimal_points: int | float | None = None  # if it was asked for; `math.inf` for infinitely many
