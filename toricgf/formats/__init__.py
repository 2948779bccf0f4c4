"""Files of polyhedra, and opening whatever was saved."""

from typing import TYPE_CHECKING

from toricgf._door import door

if TYPE_CHECKING:
    from toricgf.formats._polyhedra import read_polyhedron
    from toricgf.formats._results import result_document
    from toricgf.formats._saved import is_json, load, parse_saved
else:
    __getattr__ = door(__name__, __file__)
