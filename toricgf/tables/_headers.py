"""Flat tables of several factors: headers of several rows, and labels that are written only where they change."""

from collections.abc import Sequence
from itertools import takewhile

from toricgf.tables._sheet import Column, Plan, Row
from toricgf.tables._table import MOST_FACTORS
from toricgf.tables._totals import is_total_label

MOST_HEADER_ROWS = MOST_FACTORS + 1
_ROWS_SAMPLED = 20


def stacked_plan(rows: Sequence[Row], width: int) -> Plan | None:
    """A row for each factor of the columns, with its name and levels; then perhaps the names of the rows' factors."""
    for height, row in enumerate(rows[1:MOST_HEADER_ROWS], 1):
        texts = [entry.text for entry in row.entries]
        names = list(takewhile(bool, texts))
        if names and not any(texts[len(names) :]) and (plan := _plan(rows, width, height, names, height + 1)):
            return plan
        if row.at(width - 1).is_number and height > 1 and not rows[height - 1].at(width - 1).is_number:
            labels = 1 + max((j for j, entry in enumerate(row.entries) if not entry.is_number), default=0)
            names = [rows[height - 1].at(j).text for j in range(labels)]
            if not rows[height - 1].at(width - 1).is_missing:
                return _plan(rows, width, height, names, height, names_apart=False)
    return None


def _plan(
    rows: Sequence[Row], width: int, height: int, names: list[str], start: int, names_apart: bool = True
) -> Plan | None:
    body, labels = rows[start : start + _ROWS_SAMPLED], len(names)
    first = labels + all(not row.at(labels).text for row in body)  # R gives the columns' factors a column of their own
    if not body or first >= width or labels >= MOST_FACTORS:
        return None
    titles = [[row.at(j).text for j in range(first) if row.at(j).text] for row in rows[:height]]
    levels = [[row.at(j).text for j in range(first, width)] for row in rows[:height]]
    if not names_apart:
        if any(row.at(j).is_number for row in rows[height - 1 : height] for j in range(first, width)):
            return None
        if not all(titles[:-1]):  # the last row's corner then names the rows' factors, and not its own
            titles[-1] = []
        else:
            names = [""] * labels
    if any(len(title) > 1 for title in titles) or not all(own[0] for own in levels):
        return None
    # Otherwise these are a title, or a plain header over a row whose counts are missing.
    spans = all(len(set(filter(None, own))) < len(own) and sum(map(bool, own)) > 1 for own in levels[:-1])
    spans &= height == 1 or any(len(set(own) - {""}) < sum(map(bool, own)) for own in levels)
    if not ((first > labels and all(titles)) or (spans and (height > 1 or (labels > 1 and titles[0])))):
        return None
    if not all(any(row.at(j).is_number for row in body) for j in range(first, width)):
        return None
    if not Column("", width - 1, body).is_numeric:
        return None
    outcomes = _filled(list(zip(*levels)))
    if len(set(outcomes)) < len(outcomes):
        return None
    factors = [name or "row" + str(j + 1) * (labels > 1) for j, name in enumerate(names)]
    factors += [title[0] if title else "column" + str(i + 1) * (height > 1) for i, title in enumerate(titles)]
    return Plan("wide", factors, range(labels), range(first, width), outcomes, start)


def labels_of(rows: Sequence[Row], positions: Sequence[int]) -> list[tuple[str, ...]]:
    """Of rows of counts. A blank is "as above" only if no outer label is ever written twice running."""
    labels = [tuple(row.at(j).text for j in positions) for row in rows]
    data = [own for own in labels if not any(map(is_total_label, own))]
    if len(positions) < 2 or not data or not all(data[0]) or 2 * sum(not own[0] for own in data) < len(data) - 1:
        return labels
    outer = [own[0] for own in data if own[0]]
    if len(set(outer)) < len(outer) or all(own[0] for own in data) or any(row.times > 1 for row in rows):
        return labels
    filled = _filled(labels)
    return filled if len(set(filled)) == len(filled) else labels


def _filled(labels: Sequence[tuple[str, ...]]) -> list[tuple[str, ...]]:
    filled = list(labels[:1])
    for own in labels[1:]:
        same = next((j for j, label in enumerate(own) if label), 0)
        filled.append(filled[-1][:same] + own[same:])
    return filled
