"""Exact conditional tests: how likely is a table at least as extreme as the observed one, given its margins?"""

import warnings
from collections.abc import Callable
from functools import partial
from math import sqrt
from random import Random
from typing import Any

import numpy as np

from toricgf._errors import InputError, require_choice
from toricgf.models import Statistic, surprise
from toricgf.stats._chains import STEPS, Chain, run_chains
from toricgf.stats._diagnostics import split_r_hat, variance_of_mean
from toricgf.stats._fibre import LISTING_BUDGET, Fibre
from toricgf.stats._result import ExactTestResult, NullDistribution
from toricgf.tables import Counts, Reals
from toricgf.vectors import ceil_div, integer

TEST_METHODS = ("auto", "mcmc", "enumerate")
_BATCHES = 256
_PICTURED_TABLES = 1_000_000
_CUSTOM_COST = 100  # a Python statistic's, in steps of the listing kernel
_LEAST_EFFECTIVE_SIZE, _WORST_R_HAT = 400, 1.01


def exact_test(
    table: Any,
    model: Any = "independence",
    *,
    statistic: str | Callable[[Any], float] = "probability",
    method: str = "auto",
    samples: int = 100_000,
    seed: int | None = None,
    chains: int = 4,
    step: str = "line",
    thin: int | None = None,
    burn_in: int | None = None,
    **reading: Any,
) -> ExactTestResult:
    """Test a model on a table, or on a `Fibre`, which describes the two and takes the further keywords.

    The statistic is "probability", "pearson", "likelihood-ratio", "freeman-tukey", or a function of a table that is
    large when the table is extreme. `auto` lists a small fibre, and otherwise takes `samples` tables, `thin` steps
    apart, from all the chains together. Poor mixing is reported as a RuntimeWarning and in the result.
    """
    require_choice("method", method, TEST_METHODS)
    require_choice("step", step, STEPS)
    chains = integer(chains, "the number of chains", least=1)
    samples = integer(samples, "the number of samples", least=1)
    if isinstance(table, Fibre) and (late := {"columns", "missing", "design_order"} & set(reading)):
        raise InputError(f"this fibre is made already: pass `{min(late)}` to `Fibre`")
    fibre = table if isinstance(table, Fibre) else Fibre(table, model, **reading)
    measure = Statistic(statistic, fibre._model, fibre._fit.values)
    freedom = fibre._fit.degrees_of_freedom
    result = partial(
        ExactTestResult,
        statistic=measure.name,
        observed=measure.observed,
        asymptotic_p_value=measure.asymptotic_p_value(freedom),
        degrees_of_freedom=freedom,
        fitted=fibre.fitted(),
        left_out=fibre.table.left_out,
        design_order=fibre.design_order,
    )
    tries_listing = method == "enumerate" or (method == "auto" and fibre._listable())
    if tries_listing and (listed := _by_listing(fibre, measure, LISTING_BUDGET if method == "auto" else None)):
        null = partial(_listed_null if listed[0] <= _PICTURED_TABLES else _sampled_null, fibre, measure)
        return result(min(listed[1], 1.0), 0.0, "enumerate", tables=listed[0], _null=null)
    found = _by_sampling(fibre, measure, samples, Random(seed), chains, step, thin, burn_in)
    for message in found["warnings"]:
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return result(method="mcmc", **found)


def _by_listing(fibre: Fibre, statistic: Statistic, budget: int | None) -> tuple[int, float] | None:
    if not fibre._region.dimension:
        return 1, 1.0
    if not statistic.custom:
        return fibre._levels.tail_probability(statistic, budget)
    if budget and not fibre._each_batch(lambda _: None, budget // _CUSTOM_COST):
        return None
    sums = []

    def add(tables: Counts) -> None:
        logarithms = -surprise(tables, fibre._model.log_weights)
        extreme = statistic.values(tables) - statistic.observed >= statistic.threshold
        sums.append((len(tables), np.logaddexp.reduce(logarithms[extreme]), np.logaddexp.reduce(logarithms)))

    fibre._each_batch(add, None)
    sizes, tails, totals = zip(*sums)
    return sum(sizes), float(np.exp(np.logaddexp.reduce(tails) - np.logaddexp.reduce(totals)))


def _listed_null(fibre: Fibre, statistic: Statistic) -> NullDistribution:
    values: list[Reals] = []
    surprises: list[Reals] = []

    def add(tables: Counts) -> None:
        values.append(statistic.values(tables))
        surprises.append(surprise(tables, fibre._model.log_weights))

    fibre._each_batch(add, None)
    every = np.concatenate(surprises)
    return NullDistribution(np.concatenate(values), np.exp(every.min() - every), None)


def _sampled_null(fibre: Fibre, statistic: Statistic, traces: Reals | None = None) -> NullDistribution:
    """The test keeps no samples, so a picture draws its own."""
    thin, burn_in = fibre._schedule(0, None, None, sweeps=2)
    chain = fibre._chain(statistic, "hypergeometric", "line", Random(0))
    chain.skip(burn_in)
    values = np.concatenate([statistic.values(tables) for tables in chain.tables(20_000, thin)])
    return NullDistribution(values, np.ones(len(values)), traces)


def _by_sampling(
    fibre: Fibre,
    statistic: Statistic,
    samples: int,
    seeds: Random,
    count: int,
    step: str,
    thin: int | None,
    burn_in: int | None,
) -> dict[str, Any]:
    count = min(count, samples)
    length = ceil_div(samples, count)
    batches = min(_BATCHES, length)
    sizes = np.diff(np.arange(batches + 1) * length // batches)
    thin, burn_in = fibre._schedule(length, thin, burn_in, sweeps=1)
    chains = [fibre._chain(statistic, "hypergeometric", step, seeds) for _ in range(count)]

    def run(chain: Chain) -> list[tuple[float, float, float, float]]:
        chain.skip(burn_in)
        return [chain.summary(int(size), thin) for size in sizes]

    # A user's statistic need not be safe to call from two threads.
    extreme, sums, squares, lasts = np.array(run_chains(chains, run, not statistic.custom)).transpose(2, 0, 1)
    total = count * length
    p_value = (extreme.sum() + 1) / (total + 1)  # the observed table is one of the extreme ones
    spread = squares.sum() / total - (sums.sum() / total) ** 2
    wander, variance = variance_of_mean(sums / sizes), variance_of_mean(extreme / sizes)
    # The indicator says little when it is nearly constant, so the statistic's own mixing is heard too.
    effective = [float(total), spread / wander if wander > 1e-20 and spread > 1e-20 else float(total)]
    rare = min(extreme.sum(), total - extreme.sum()) < 10
    own = min(effective) if rare else min(total, p_value * (1 - p_value) / variance) if variance else total
    r_hat = split_r_hat(sums / sizes, squares / sizes)
    traces = lasts + statistic.observed
    return {
        "p_value": float(p_value),
        "standard_error": sqrt(max(p_value * (1 - p_value), 1 / (total + 1) ** 2) / own),
        "samples": total,
        "effective_sample_size": float(min(own, *effective)),
        "r_hat": r_hat,
        "warnings": _warnings(min(own, *effective), r_hat, all(chain.has_moved for chain in chains)),
        "_null": partial(_sampled_null, fibre, statistic, traces),
    }


def _warnings(effective_size: float, r_hat: float, moved: bool) -> tuple[str, ...]:
    found = []
    if not moved:
        found.append("a chain never moved: either no other table has these margins, or the p-value can't be trusted")
    if effective_size < _LEAST_EFFECTIVE_SIZE:
        found.append(f"the effective sample size is only {effective_size:.0f}: take more samples")
    if r_hat > _WORST_R_HAT:
        found.append(f"the chains disagree (R-hat is {r_hat:.3f}): take more samples or a longer burn-in")
    return tuple(found)
