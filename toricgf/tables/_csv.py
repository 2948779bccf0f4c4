"""Contingency tables in CSV files."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from toricgf._errors import InputError
from toricgf._runtime import FilePath
from toricgf.tables._layouts import Entry, table_of_sheet
from toricgf.tables._table import MOST_CELLS, MOST_FACTORS, Table
from toricgf.tables._totals import without_totals
from toricgf.text import HASH_COMMENT, Line, Text, parse_number, pasted_records, read_text, without_comments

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
    used = {j for _, fields in rows for j, field in enumerate(fields) if field}
    columns = range(min(used), max(used) + 1)
    if {len(fields) for _, fields in rows[1:]} == {len(rows[0][1]) + 1} and not _is_number(rows[0][1][0]):
        rows[0][1].insert(0, "")  # R leaves out the corner
    for number, fields in () if triangle else rows:
        if any(fields[len(rows[0][1]) :]):
            Line(text.name, number, "").fail(f"this row has {len(fields)} entries, but the first has {len(rows[0][1])}")
    # Checked before short rows are filled up. A long table has a column of counts, and perhaps one of row numbers.
    if len(columns) > MOST_FACTORS + 2 and (len(rows) - 1) * (len(columns) - 1) > MOST_CELLS:
        text.fail(f"{len(rows)} rows of {len(columns)} pass the limit of {MOST_CELLS} cells and {MOST_FACTORS} factors")
    sheet = []
    for number, fields in rows:
        line, filled = Line(text.name, number, ""), [*fields, *[""] * columns.stop]
        sheet.append([_cell(filled[j], delimiter, line) for j in columns])
    if triangle and all(cell.number is not None for cell in sheet[0]) and not sheet[-1][-1].text:
        sheet = [sorted(row, key=lambda cell: bool(cell.text)) for row in sheet]  # an upper triangle, flush left
    try:
        return without_totals(table_of_sheet(sheet, layout, count, triangle), totals)
    except InputError as error:
        text.fail(str(error))


def _is_number(field: str) -> bool:
    return re.fullmatch(r"[+\-−]?[.,]*[0-9][0-9.,]*", field) is not None


def _cell(field: str, delimiter: str | None, line: Line) -> Entry:
    label = field[1:] if field.startswith("'") and field[1:].startswith(_FORMULA_STARTS) else field
    try:
        return Entry(label, parse_number(field, delimiter), line.number)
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

    first, last = 0, len(rows) - 1
    while first < last and is_note(rows[first][1]):
        first += 1
    while first < last and is_note(rows[last][1]) and re.search(r"\w \w|:", rows[last][1][0]) and usual > 2:
        last -= 1
    return rows[first : last + 1]


def csv_lines(rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """A label that a spreadsheet would run as a formula gets an apostrophe before it."""
    for row in rows:
        line = io.StringIO()
        safe = (f"'{field}" if isinstance(field, str) and field.startswith(_FORMULA_STARTS) else field for field in row)
        csv.writer(line).writerow(safe)
        yield line.getvalue().removesuffix("\r\n")
