"""The `cells` method: a lattice's bases as disjoint polytopes, however many elements they have."""

from typing import TYPE_CHECKING

from toricgf._door import door

if TYPE_CHECKING:
    from toricgf.cells._cells import (
        SignCell,
        graver_cells,
        groebner_cells,
        groebner_problems,
        norm_bound,
        reducer_witnesses,
        sign_cells,
    )
else:
    __getattr__ = door(__name__, __file__)
