"""Splitting a polytope's lattice points by whether an integer witness exists for each."""

from typing import TYPE_CHECKING

from toricgf._door import door

if TYPE_CHECKING:
    from toricgf.witnesses._partition import Question, free_and_undecided, partitions, unwitnessed
    from toricgf.witnesses._witnesses import Witnesses
else:
    __getattr__ = door(__name__, __file__)
