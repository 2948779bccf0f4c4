"""The image of a polytope's lattice points under a linear map, with each point once."""

from typing import TYPE_CHECKING

from toricgf._door import door

if TYPE_CHECKING:
    from toricgf.projection._projection import project
else:
    __getattr__ = door(__name__, __file__)
