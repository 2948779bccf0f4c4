"""The commands that take the place of 4ti2's and LattE's, on their files."""

from typing import TYPE_CHECKING

from toricgf._door import door

if TYPE_CHECKING:
    from toricgf.stand_ins._four_ti_two import Project, run_four_ti_two
    from toricgf.stand_ins._latte import run_latte
else:
    __getattr__ = door(__name__, __file__)
