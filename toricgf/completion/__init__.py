"""Listed test sets of a lattice: Gröbner, Markov and Graver bases by completion, and their staircases."""

from typing import TYPE_CHECKING

from toricgf._door import door

if TYPE_CHECKING:
    from toricgf.completion._circuits import circuits
    from toricgf.completion._divisors import DivisorTable
    from toricgf.completion._effort import BudgetSpent
    from toricgf.completion._graver import graver_basis
    from toricgf.completion._markov import InfiniteFibres, indispensable_moves, markov_basis, markov_order
    from toricgf.completion._project_and_lift import groebner_basis, unbounded_direction
    from toricgf.completion._staircase import Box, box_rows, standard_boxes
    from toricgf.completion._truncation import Truncation
    from toricgf.completion._universal import universal_basis
else:
    __getattr__ = door(__name__, __file__)
