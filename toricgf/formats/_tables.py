"""Contingency tables in CSV files."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from toricgf._errors import InputError
from toricgf._runtime._files import FilePath
from toricgf.formats._number_rows import without_comments
from toricgf.formats._pasted import pasted_records
from toricgf.formats._text import HASH_COMMENT, Line, Text, parse_number, read_text
from toricgf.stats._layouts import Cell, table_of_sheet
from toricgf.stats._table import Table
from toricgf.stats._totals import without_totals

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_Fields = list[tuple[int, list[str]]]


def read_table(
    path: FilePath, *, layout: str = "auto", count: str | None = None, totals: str = "auto", triangle: bool = False
) -> Table:
    """Read a CSV file: long with a count column, a row for each observation, wide with labels, or bare numbers.

    With `triangle`, as for genotypes, one side of the diagonal may be left out.
    """
    return parse_table(read_text(path), layout, count, totals, triangle)


def parse_table(
    text: Text, layout: str = "auto", count: str | None = None, totals: str = "auto", triangle: bool = False
) -> Table:
    delimiter, rows = _fields(text)
    if not rows:
        text.fail("there is no table")
    rows = _without_title(rows)
    used = [
        j
        for j in range(max(len(fields) for _, fields in rows))
        if any(fields[j : j + 1] != [] and fields[j] for _, fields in rows)
    ]
    width = used[-1] + 1
    if {len(fields) for _, fields in rows[1:]} == {len(rows[0][1]) + 1} and not _is_number(rows[0][1][0]):
        rows[0][1].insert(0, "")  # R leaves out the corner
    sheet = []
    for number, fields in rows:
        line = Line(text.name, number, "")
        if not triangle and any(fields[len(rows[0][1]) :]):
            line.fail(f"this row has {len(fields)} entries, but the first has {len(rows[0][1])}")
        fields = [*fields, *[""] * width]
        sheet.append([_cell(fields[j], delimiter, line) for j in range(used[0], width)])
    if triangle and all(cell.number is not None for cell in sheet[0]) and not sheet[-1][-1].text:
        sheet = [sorted(row, key=lambda cell: bool(cell.text)) for row in sheet]  # an upper triangle, flush left
    try:
        return without_totals(table_of_sheet(sheet, layout, count, triangle), totals)
    except InputError as error:
        text.fail(str(error))


def _is_number(field: str) -> bool:
    return re.fullmatch(r"[+\-−]?[0-9.,]*[0-9][0-9.,]*", field) is not None


def _cell(field: str, delimiter: str | None, line: Line) -> Cell:
    label = field[1:] if field.startswith("'") and field[1:].startswith(_FORMULA_STARTS) else field
    try:
        return Cell(label, parse_number(field, delimiter), line.number)
    except InputError as error:
        line.fail(str(error))


def _fields(text: Text) -> tuple[str | None, _Fields]:
    """The delimiter that splits the most lines evenly, and each row's line number and fields."""
    lines = text.lines()
    kept = ["" if re.match(rf"\s*({HASH_COMMENT}|//|```|(?i:sep)=.$)", line.text) else line.text for line in lines]
    if re.match(r"\s*(\w+\s*=\s*)?([\w.]+\(\s*)?[\[{]\s*[\[{0-9]", "".join(kept)) and (
        pasted := pasted_records(without_comments(lines))
    ):
        return None, [(record.line.number, record.words) for record in pasted]
    best: tuple[tuple[int, int], str | None, _Fields] = ((0, 0), None, [])
    for delimiter in "\t;,| ":
        reader = csv.reader(
            (f"{line.strip() if delimiter == ' ' else line}\n" for line in kept),
            delimiter=delimiter,
            skipinitialspace=True,
        )
        try:
            rows = [(reader.line_num, [" ".join(field.split()) for field in fields]) for fields in reader]
        except csv.Error as error:
            lines[reader.line_num - 1].fail(f"this is not CSV ({error})")
        rows = [(number, fields) for number, fields in rows if any(fields)]
        split = sum(len(fields) > 1 for _, fields in rows)
        # Spaces only separate where nothing else does, and where they leave numbers.
        usable = delimiter != " " or (2 * best[0][0] < len(rows) and any(_is_number(fields[-1]) for _, fields in rows))
        if usable and (score := (split, 1)) > best[0]:
            best = (score, None if delimiter == " " else delimiter, rows)
    return best[1:]


def _without_title(rows: _Fields) -> _Fields:
    """Drop lines above and below the table that hold a single piece of text, or far fewer fields than its rows."""
    usual = Counter(sum(map(bool, fields)) for _, fields in rows).most_common(1)[0][0]
    width = max(len(fields) for _, fields in rows)

    def is_note(fields: Sequence[str]) -> bool:
        filled = list(filter(None, fields))
        return width > 1 and (len(filled) == 1 or len(filled) < usual - 1) and not any(map(_is_number, filled))

    while len(rows) > 1 and is_note(rows[0][1]):
        rows = rows[1:]
    while len(rows) > 1 and is_note(rows[-1][1]) and re.search(r"\w \w|:", rows[-1][1][0]) and usual > 2:
        rows = rows[:-1]
    return rows


def csv_lines(rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """A label that a spreadsheet would run as a formula gets an apostrophe before it."""
    for row in rows:
        line = io.StringIO()
        safe = (f"'{field}" if isinstance(field, str) and field.startswith(_FORMULA_STARTS) else field for field in row)
        csv.writer(line).writerow(safe)
        yield line.getvalue().removesuffix("\r\n")
