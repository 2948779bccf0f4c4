"""Prints each test's p-value and its effective samples a second. SciPy's tables are independent."""

import json
import sys
import time

from scipy import stats

import toricgf as tg

table, samples = tg.read_table(sys.argv[1]), 10**6
tg.exact_test(table, method="mcmc", samples=10**4)
started = time.perf_counter()
with tg.running(threads=1):
    ours = tg.exact_test(table, method="mcmc", samples=samples, seed=0)
middle = time.perf_counter()
theirs = stats.fisher_exact(table.counts, method=stats.MonteCarloMethod(n_resamples=samples // 10, rng=0))
rates = ours.effective_sample_size / (middle - started), samples // 10 / (time.perf_counter() - middle)
print(json.dumps({"toricgf": (ours.p_value, rates[0]), "SciPy": (float(theirs.pvalue), rates[1])}))
