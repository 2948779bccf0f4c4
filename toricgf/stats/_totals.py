"""Rows and columns of totals: recognised and dropped, or named in an error, but never counted as data."""

import re

import numpy as np

from toricgf._errors import InputError, require_choice
from toricgf.stats._table import Counts, Table

TOTALS = ("auto", "none", "last")
_LABEL = re.compile(
    r"((row|col|column|grand|marginal|sub)[ _.-]*)?(totals?|sums?|all|margins?|overall|σ|summe|gesamt|totaa?le?s?)[.:]?"
)
_UNLIKELY = 1000  # odds against a row being the others' sum by chance


def is_total_label(label: str) -> bool:
    return _LABEL.fullmatch(label.strip().lower()) is not None


def _is_sum_of_others(counts: Counts, axis: int, position: int) -> bool:
    return bool((2 * counts.take(position, axis) == counts.sum(axis)).all())


def _without(table: Table, axis: int, position: int) -> Table:
    levels = [names[:position] + names[position + 1 :] if i == axis else names for i, names in enumerate(table.levels)]
    return Table(np.delete(table.counts, position, axis), table.factors, levels)


def without_totals(table: Table, totals: str) -> Table:
    """With "none" everything is data, and with "last" each factor's last level is a total wherever it adds up."""
    require_choice("treatment of totals", totals, TOTALS)
    if totals == "none":
        return table
    labelled = [(axis, name) for axis, names in enumerate(table.levels) for name in names if is_total_label(name)]
    whole = table
    for axis, name in labelled:
        # Where two totals cross, files often leave the corner empty, so compare on the data cells alone.
        view = whole
        for other, label in labelled:
            if (other, label) != (axis, name) and len(view.levels[other]) > 1:
                view = _without(view, other, view.levels[other].index(label))
        position = view.levels[axis].index(name)
        given = view.counts.take(position, axis)
        if len(view.levels[axis]) == 1 or not ((given == 0) | (2 * given == view.counts.sum(axis))).all():
            raise InputError(
                f"{table.factors[axis]}={name} looks like a total, but is not the sum of the other levels: "
                "correct it, or pass totals 'none' if it is data"
            )
        table = _without(table, axis, table.levels[axis].index(name))
    summed = [
        axis for axis, size in enumerate(table.counts.shape) if size > 2 and _is_sum_of_others(table.counts, axis, -1)
    ]
    if totals == "last":
        for axis in summed:
            table = _without(table, axis, len(table.levels[axis]) - 1)
    elif any(np.log1p(table.counts.take(-1, axis)).sum() * len(summed) > np.log(_UNLIKELY) for axis in summed):
        names = " and ".join(f"{table.factors[axis]}={table.levels[axis][-1]}" for axis in summed)
        raise InputError(
            f"{names} holds the sums of the other levels, like a total: pass totals 'last' to drop it, "
            "or 'none' if it is data"
        )
    return table
