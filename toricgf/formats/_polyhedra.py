"""Polyhedra in LattE's and cdd's formats."""

import re
from collections.abc import Sequence
from fractions import Fraction

from toricgf.counting import Polyhedron
from toricgf.text import (
    Line,
    Record,
    Text,
    after_title,
    pasted_records,
    read_even_rows,
    read_rows,
    read_shape,
    record_of,
    shown,
    without_comments,
)
from toricgf.vectors import Rational, unit

_EQUATIONS = ("linearity", "equality", "partial_enum")
_KEYWORDS = (*_EQUATIONS, "nonnegative")
_Rows = list[list[Rational]]


def _first_word(line: Line) -> str:
    return re.split(r"[\s,;:]+", line.text.strip(' \t"').lower())[0].strip('"')


def parse_polyhedron(text: Text, vrep: bool = False) -> Polyhedron:
    lines = without_comments(text.lines())
    options = [line for line in lines if _first_word(line) in _KEYWORDS]
    words = [_first_word(line) for line in lines]
    if "begin" in words:
        begin = words.index("begin")
        if "end" not in words[begin:]:
            lines[begin].fail("this `begin` has no `end`")
        vrep = any(word == "v-representation" for word in words[:begin]) or (vrep and "h-representation" not in words)
        records = [record_of(line) for line in lines[begin + 1 : words.index("end", begin)]]
        header, rows, columns = _cdd_rows(lines[begin], records)
    else:
        header, rows, columns = _latte_rows(text, lines)
    if columns < 1:
        header.fail("a polyhedron needs at least one column")
    linear = {i for line in options if _first_word(line) in _EQUATIONS for i in _listed(line, len(rows), "row")}
    # Each sign becomes a whole row, so a repeated one is taken once.
    signed = dict.fromkeys(
        j for line in options if _first_word(line) == "nonnegative" for j in _listed(line, columns - 1, "variable")
    )
    if not vrep:
        inequalities = [row for i, row in enumerate(rows, 1) if i not in linear] + [[*unit(columns, j)] for j in signed]
        return Polyhedron(inequalities, [rows[i - 1] for i in sorted(linear)], ambient_dimension=columns - 1)
    if signed or any(row[0] < 0 for row in rows) or any(rows[i - 1][0] for i in linear):
        header.fail(
            "in a vertex file each row starts with a positive denominator, or 0 for a ray, and has no signs to set"
        )
    vertices = [[Fraction(entry) / row[0] for entry in row[1:]] for row in rows if row[0]]
    rays = [row[1:] for row in rows if not row[0]] + [[-entry for entry in rows[i - 1][1:]] for i in linear]
    return Polyhedron(vertices=vertices if vertices or not rays else None, rays=rays, ambient_dimension=columns - 1)


def _cdd_rows(begin: Line, records: Sequence[Record]) -> tuple[Line, _Rows, int]:
    if not records:
        begin.fail("expected the numbers of rows and columns after `begin`")
    header, body = records[0], records[1:]
    if header.words[2:] and header.words[2].lower() not in ("integer", "rational", "real"):
        header.line.fail(f"the number type is {shown(header.words[2])}, not integer, rational or real")
    sizes = [str(len(body)) if set(word) == {"*"} else word for word in header.words[:2]]  # lrs leaves the count open
    shape = read_shape(header._replace(words=sizes))
    return header.line, read_rows(header, body, shape, integers=False), shape[1]


def _latte_rows(text: Text, lines: Sequence[Line]) -> tuple[Line, _Rows, int]:
    rest = [line for line in lines if _first_word(line) not in _KEYWORDS]
    if pasted := pasted_records(rest):
        return pasted[0].line, read_even_rows(pasted, integers=False), len(pasted[0].words)
    records = after_title([record_of(line) for line in rest])
    if not records:
        text.fail("there are no numbers") if not lines else lines[0].fail("expected the numbers of rows and columns")
    for record in records:
        if re.fullmatch(r"[A-Za-z_-]{4,}", word := _first_word(record.line)):
            record.line.fail(f"unknown keyword {shown(word)}: expected linearity or nonnegative")
    shape = read_shape(records[0])
    return records[0].line, read_rows(records[0], records[1:], shape, integers=False), shape[1]


def _listed(line: Line, largest: int, what: str) -> list[int]:
    """The numbers after a keyword and their count."""
    record = Record(line, [word.strip('"') for word in re.split(r"[\s,;:]+", line.text.strip(' \t,;"'))], None)
    if len(record.words) == 1 and what == "variable":
        return list(range(1, largest + 1))
    count, *numbers = record.integers(1) or [-1]
    if count != len(numbers):
        line.fail(f"{record.words[0]} needs a count and then that many {what}s, but lists {len(numbers)}")
    if not all(1 <= number <= largest for number in numbers):
        line.fail(f"{record.words[0]} names a {what} outside 1 to {largest}")
    return numbers
