"""Tables as Python users have them: nested lists, NumPy arrays and pandas frames."""

from typing import Any

from toricgf.tables._layouts import Entry, entry_of, table_of_grid, table_of_sheet
from toricgf.tables._table import Table
from toricgf.tables._totals import without_totals


def as_table(
    data: Any, triangular: bool, layout: str = "auto", count: str | None = None, totals: str = "auto"
) -> Table:
    """A `Table` is taken as it is."""
    if isinstance(data, Table):
        return data
    if hasattr(data, "to_frame"):  # a series of counts, indexed by the factors
        data, count = data.rename("count").reset_index(), "count"
    if hasattr(data, "columns"):
        table = _of_frame(data, triangular, layout, count)
    elif triangular and isinstance(data, list | tuple) and data and all(hasattr(row, "__len__") for row in data):
        size = max(map(len, data))
        blanks = [[Entry("")] * (size - len(row)) for row in data]
        upper = len(data[0]) == size
        rows = [[*gap, *map(entry_of, row)] if upper else [*map(entry_of, row), *gap] for row, gap in zip(data, blanks)]
        table = table_of_grid(rows, None, None, None, triangular=True)
    else:
        table = Table(data)
    return without_totals(table, totals)


def _of_frame(frame: Any, triangular: bool, layout: str, count: str | None) -> Table:
    numbers_only = all(kind.kind in "iuf" for kind in frame.dtypes)
    labelled = frame.index.dtype.kind not in "iu" or any(frame.index.names)
    plain_columns = all(isinstance(name, int) for name in frame.columns)
    one_count_column = count is not None or len(frame.columns) == 1
    if layout in ("auto", "wide") and numbers_only and (labelled or plain_columns) and not one_count_column:
        if frame.index.nlevels > 1 or frame.columns.nlevels > 1:
            return as_table(frame.stack(list(range(frame.columns.nlevels))), triangular, totals="none")
        corner = f"{frame.index.name or 'row'}\\{frame.columns.name or 'column'}"
        rows = [list(map(entry_of, row)) for row in frame.itertuples(name=None)]
        return table_of_sheet([[Entry(corner), *map(entry_of, frame.columns)], *rows], "wide", None, triangular, True)
    if any(frame.index.names):
        frame = frame.reset_index()
    rows = [list(map(entry_of, row)) for row in frame.itertuples(index=False, name=None)]
    return table_of_sheet([[Entry(str(name)) for name in frame.columns], *rows], layout, count, triangular, True)
