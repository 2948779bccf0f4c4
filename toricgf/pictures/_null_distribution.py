"""The null distribution of an exact test's statistic, and its chains' traces."""

from typing import Any

import numpy as np

from toricgf._runtime import FilePath
from toricgf.pictures._canvas import BLUE, RED, finish, new_figure
from toricgf.stats import ExactTestResult, null_distribution

_AXIS_LABELS = {"probability": "−log probability, up to a constant", "custom": "statistic"}
_UNSEEN_TAIL = 1e-4
_BINS = 50


def plot_exact_test(result: ExactTestResult, path: FilePath | None = None) -> Any:
    """A matplotlib figure with the observed value marked and the tail in red, beside the chains' traces if any."""
    values, weights, traces = null_distribution(result)
    ranks = np.argsort(values)
    top = values[ranks][np.searchsorted(np.cumsum(weights[ranks]), (1 - _UNSEEN_TAIL) * weights.sum())]
    low, high = min(values.min(), result.observed), max(top, result.observed)
    width = (high - low or 1) / _BINS
    # An edge just under the observed value, so that no bar mixes the two colours.
    edges = (
        result.observed
        - width * 1e-6
        + width * np.arange((low - result.observed) // width - 1, (high - result.observed) // width + 2)
    )
    shares = np.histogram(values, edges, weights=weights / weights.sum())[0]
    figure = new_figure(6 if traces is None else 11, 4.2)
    panel = figure.add_subplot(1, 1 if traces is None else 2, 1)
    colours = [RED if edge + width / 2 > result.observed else BLUE for edge in edges[:-1]]
    panel.bar(edges[:-1], shares, width, align="edge", color=colours, alpha=0.7)
    panel.axvline(result.observed, color="black", label=f"observed: {result.observed:.6g}")
    error = f" ± {result.standard_error:.2g}" if result.method == "mcmc" else f", from all {result.tables} tables"
    label = _AXIS_LABELS.get(result.statistic, f"{result.statistic} statistic")
    panel.set(xlabel=label, ylabel="probability under the model", title=f"p = {result.p_value:.4g}{error}")
    panel.legend()
    if traces is not None:
        panel = figure.add_subplot(1, 2, 2)
        for trace in traces:
            panel.plot(np.linspace(0, (result.samples or 0) / len(traces), len(trace) + 1)[1:], trace, linewidth=0.7)
        panel.axhline(result.observed, color="black")
        title = f"R-hat {result.r_hat:.3f}, effective sample size {result.effective_sample_size:.0f}"
        panel.set(xlabel="sample of each chain", ylabel=label, title=title)
    return finish(figure, path)
