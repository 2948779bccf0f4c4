"""What an exact test returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from toricgf.tables import Reals


class NullDistribution(NamedTuple):
    """What a picture needs."""

    values: Reals
    weights: Reals
    traces: Reals | None  # a row for each chain


@dataclass(frozen=True, eq=False)
class ExactTestResult:
    p_value: float
    standard_error: float  # 0 when the fibre was listed
    method: str  # "enumerate" or "mcmc"
    statistic: str
    observed: float
    asymptotic_p_value: float | None
    degrees_of_freedom: int
    fitted: Reals = field(repr=False)
    _null: Callable[[], NullDistribution] = field(repr=False)
    tables: int | None = None  # when the fibre was listed
    samples: int | None = None
    effective_sample_size: float | None = None
    r_hat: float | None = None
    warnings: tuple[str, ...] = ()
    left_out: int = 0  # observations with a missing value
    design_order: str | None = None  # "file" or "row-major", where they differ

    def to_dict(self) -> dict[str, Any]:
        """JSON data."""
        data = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        finite = self.r_hat is not None and self.r_hat < float("inf")
        return data | {
            "fitted": self.fitted.tolist(),
            "warnings": list(self.warnings),
            "r_hat": self.r_hat if finite else None,
        }


def null_distribution(result: ExactTestResult) -> NullDistribution:
    return result._null()
