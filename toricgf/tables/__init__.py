"""Contingency tables, and how files and data frames become them."""

from typing import TYPE_CHECKING

from toricgf._door import door

if TYPE_CHECKING:
    from toricgf.tables._csv import csv_lines, read_table
    from toricgf.tables._input import as_table
    from toricgf.tables._layouts import LAYOUTS
    from toricgf.tables._table import MOST_FACTORS, Counts, Reals, Table, cell_name, require_small_shape, table_summary
    from toricgf.tables._totals import TOTALS
else:
    __getattr__ = door(__name__, __file__)
