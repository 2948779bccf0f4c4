"""The public `Polyhedron`, and the choice among ways to count its lattice points."""

from typing import TYPE_CHECKING

from toricgf._door import door

if TYPE_CHECKING:
    from toricgf.counting._homogenized import ehrhart_terms, homogenized_counts
    from toricgf.counting._polyhedron import (
        COUNTING_METHODS,
        DECOMPOSITIONS,
        PROJECTION_METHODS,
        Polyhedron,
        geometry_of,
    )
    from toricgf.counting._sections import cone_section, is_positive_on
else:
    __getattr__ = door(__name__, __file__)
