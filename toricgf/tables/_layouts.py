"""From a sheet of labels and numbers to a table: long, a row for each observation, wide, or a triangle."""

import itertools
import unicodedata
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from toricgf._errors import InputError, require_choice
from toricgf.tables._table import Table, checked_count, require_small_shape
from toricgf.tables._totals import is_total_label

LAYOUTS = ("auto", "long", "observations", "wide")
_COUNT_NAMES = {"count", "counts", "freq", "frequency", "n", "observed"}
_MOST_OBSERVATIONS_APART = 20  # more rows than this, all with different labels, are identifiers
_LONGEST_NORMALIZED = 1000  # normalizing a run of accents takes quadratic time
MISSING = {"", "na", "n/a", "nan", "null", "<na>", "#n/a", ".", "?"}


class Entry(NamedTuple):
    text: str
    number: Any = None  # its value, if it is one
    line: int | None = None

    @property
    def is_missing(self) -> bool:
        return self.number is None and self.text.lower() in MISSING

    def count_in(self, name: Callable[[], str]) -> int:
        """The name is only spelled out for an error, since a long label may head many cells."""
        value = None if self.is_missing else self.text if self.number is None else self.number
        return checked_count(value, lambda: name() + (f" on line {self.line}" if self.line else ""))


Sheet = Sequence[Sequence[Entry]]


def _is_numeric(cells: Sequence[Entry]) -> bool:
    """Most of what is there: a stray word among numbers is a bad count, not a label."""
    present = [cell for cell in cells if not cell.is_missing]
    return 2 * sum(cell.number is not None for cell in present) >= len(present)


def table_of_sheet(sheet: Sheet, layout: str, count: str | None, triangular: bool, has_header: bool = False) -> Table:
    """The rows have one length. In a triangular table, one side of the diagonal may be blank."""
    require_choice("layout", layout, LAYOUTS)
    if (
        layout == "auto"
        and count is None
        and not has_header
        and all(c.number is not None or not c.text for c in sheet[0])
    ) and (sheet[0][0].text or not any(cell.text for cell in sheet[0][1:])):
        return table_of_grid(sheet, None, None, None, triangular)
    header, rows = sheet[0], sheet[1:]
    if not rows:
        raise InputError("the table has a header but no rows")
    names = [cell.text for cell in header]
    if count is not None and count not in names:
        raise InputError(f"there is no count column {count!r}: the columns are {', '.join(names)}")
    columns = list(zip(*rows))
    named = [j for j, name in enumerate(names) if (name == count if count else name.lower() in _COUNT_NAMES)]
    named = [j for j in named if count or _is_numeric(columns[j])]
    if layout == "auto":
        layout = "long" if count else _layout(header, columns, named, has_header)
    if layout == "wide":
        corner = [part.strip() for part in names[0].replace("\\", "/").split("/")]
        factors = corner if len(set(corner)) == 2 and all(corner) else [names[0] or "row", "column"]
        return table_of_grid(
            [row[1:] for row in rows], factors, [cell.text for cell in columns[0]], names[1:], triangular
        )
    tally = None if layout == "observations" else named[-1] if named else len(names) - 1
    return _tabulate(names, rows, tally)


def _layout(header: Sequence[Entry], columns: Sheet, named: Sequence[int], has_header: bool) -> str:
    numeric = [_is_numeric(column) for column in columns]
    labels = [cell.text for cell in columns[0]]
    wide = len(columns) > 2 and all(numeric[1:]) and len(set(labels)) == len(labels)
    if named and not (wide and not numeric[0] and header[named[-1]].text.lower() in ("n", "observed")):
        if len(named) > 1:
            raise InputError(
                f"both {header[named[0]].text} and {header[named[1]].text} could be the counts: name the count column"
            )
        return "long"
    numbers = [cell.number for cell in header[1:] if not is_total_label(cell.text)]
    steps = {b - a for a, b in itertools.pairwise(numbers)} if None not in numbers else {1}
    if not has_header and header[0].text and numbers and None not in numbers and not (wide and steps == {1}):
        raise InputError("the first row could be data or a header: add a header row, or give the layout")
    if wide and (not numeric[0] or not header[0].text or numbers.count(None) == 0):
        return "wide"
    distinct = [j for j, column in enumerate(columns) if len({cell.text for cell in column}) == len(column)]
    apart = [
        header[j].text for j in distinct if header[j].text and (any(numeric) or len(labels) > _MOST_OBSERVATIONS_APART)
    ]
    factors = list(zip(*([cell.text for cell in column] for column in columns[:-1])))
    if numeric[-1] and not any(numeric[:-1]) and len(set(factors)) == len(factors) > 0:
        return "long"
    if not numeric[-1] and not apart:
        return "observations"
    if not numeric[-1]:
        raise InputError(
            f"every row has another {apart[0]!r}, as with an identifier or a wide table's labels: remove columns "
            "that are no factors, put a wide table's labels first, or give the layout"
        )
    raise InputError(
        f"the column {header[-1].text!r} could hold counts or a factor's levels: name the count column, "
        "or give the layout (long, observations or wide)"
    )


def table_of_grid(
    cells: Sheet, factors: list[str] | None, rows: list[str] | None, columns: list[str] | None, triangular: bool
) -> Table:
    rows = rows or [str(i) for i in range(1, len(cells) + 1)]
    columns = columns or [str(j) for j in range(1, len(cells[0]) + 1)]
    for what, labels in (("row", rows), ("column", columns)):
        if len(set(labels)) < len(labels):
            raise InputError(f"the {what} label {Counter(labels).most_common(1)[0][0]!r} appears twice")
    blank = {
        (i, j) for i, row in enumerate(cells) for j, cell in enumerate(row) if cell.text in ("", "-") or cell.is_missing
    }
    total_rows, total_columns = (list(map(is_total_label, labels)) for labels in (rows, columns))
    skipped = {(i, j) for i, j in blank if total_rows[i] and total_columns[j]}
    above = {(i, j) for j in range(len(columns)) for i in range(min(j, len(rows)))}
    for side in (above, {(j, i) for i, j in above}) if triangular else ():
        skipped |= side if side <= blank else set()
    name = "row {}, column {}".format
    counts = [
        [0 if (i, j) in skipped else cell.count_in(partial(name, rows[i], columns[j])) for j, cell in enumerate(row)]
        for i, row in enumerate(cells)
    ]
    return Table(counts, factors and (factors if factors[0] != factors[1] else None), [rows, columns])


def _tabulate(names: list[str], rows: Sheet, tally: int | None) -> Table:
    # An unnamed first column holds the row numbers that R and pandas write.
    kept = [j for j, name in enumerate(names) if j != tally and (name or j > 0 or len(names) <= 2)]
    if not kept:
        raise InputError("the table has counts but no factor")
    levels: list[dict[str, int]] = [{} for _ in kept]
    sums: dict[tuple[int, ...], int] = {}

    def name(labels: Sequence[str]) -> str:
        return f"cell ({', '.join(f'{names[j]}={label}' for j, label in zip(kept, labels))})"

    for number, row in enumerate(rows, 1):
        labels = [row[j].text for j in kept]
        if any(map(is_total_label, labels)):
            labels = [label or "total" for label in labels]
        if "" in labels:
            where = f"line {row[0].line}" if row[0].line else f"row {number}"
            raise InputError(f"{where} has no level of {names[kept[labels.index('')]]!r}")
        place = tuple(known.setdefault(label, len(known)) for known, label in zip(levels, labels))
        sums[place] = sums.get(place, 0) + (1 if tally is None else row[tally].count_in(partial(name, labels)))
    for spellings in levels:
        _warn_of_twins(list(spellings))
    require_small_shape([len(known) for known in levels])
    counts = np.zeros([len(known) for known in levels], dtype=object)
    for place, total in sums.items():
        counts[place] = total
    return Table(counts, [names[j] or f"column{j + 1}" for j in kept], [list(known) for known in levels])


def _warn_of_twins(labels: Sequence[str]) -> None:
    """They stay apart, since genotypes such as AAbb and aaBB differ in case alone."""
    first: dict[str, str] = {}
    for label in labels:
        plain = unicodedata.normalize("NFKC", label) if len(label) <= _LONGEST_NORMALIZED else label
        key = plain.casefold().strip(" .")
        if len(key) > 2 and first.setdefault(key, label) != label:
            warnings.warn(f"{first[key]!r} and {label!r} are counted as different levels", stacklevel=2)


def entry_of(value: Any) -> Entry:
    """For a value of a data frame or a list."""
    if value is None or str(value) in ("nan", "<NA>", "NaT"):
        return Entry("")
    if isinstance(value, bool | np.bool_) or not isinstance(value, int | float | Fraction | np.number):
        return Entry(str(value))
    return Entry(str(int(value)) if isinstance(value, float) and value.is_integer() else str(value), value)
