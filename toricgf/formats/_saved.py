"""Reading back what `save` and `-o` wrote."""

import json
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import fmpz_poly

from toricgf._errors import InputError, require_choice
from toricgf._runtime._files import FilePath, check_format
from toricgf.completion._truncation import Truncation
from toricgf.formats._matrices import parse_matrix
from toricgf.formats._number_rows import MOST_COLUMNS
from toricgf.formats._results import RESULT_FORMAT, RESULT_VERSION
from toricgf.formats._text import Text, parse_number, read_text
from toricgf.genfun import _printing
from toricgf.genfun._function import RationalGF
from toricgf.genfun._point_set import PointSet
from toricgf.lattice._convert import integer, integer_matrix, integer_vector
from toricgf.lattice._linear import rank
from toricgf.polyhedra._region import Region
from toricgf.series import _rational_series
from toricgf.series._cyclotomic import LARGEST_DEGREE, Reduced
from toricgf.series._ehrhart import EhrhartSeries, Geometry
from toricgf.series._rational_series import RationalSeries
from toricgf.toric import _basis
from toricgf.toric._basis import Basis
from toricgf.toric._groebner_basis import GroebnerBasis
from toricgf.toric._lattice import Lattice


def load(path: FilePath) -> Any:
    """A saved `RationalGF`, basis or series; the dict of any other command's result; or the rows of a listed basis."""
    return parse_saved(read_text(path))


def is_json(text: Text) -> bool:
    return re.search(r'^\s*\{\s*"', text.content, re.MULTILINE) is not None


def parse_saved(text: Text) -> Any:
    if not is_json(text):
        return parse_matrix(text).integers
    try:
        document = json.loads(text.content, parse_int=parse_number)
        # The output of --json holds a function under this key.
        document = document["gf"] if "format" not in document and "gf" in document else document
        if (name := document.get("format")) not in _READERS:
            raise InputError("this JSON has no `format` that toricgf knows")
        return _READERS[name](document)
    except json.JSONDecodeError as error:
        text.lines()[min(error.lineno, len(text.lines())) - 1].fail(f"the JSON is malformed: {error.msg}")
    except InputError as error:
        text.fail(str(error))
    except KeyError as error:
        text.fail(f"the key {error} is missing")
    except (TypeError, ValueError, AttributeError, ZeroDivisionError, RecursionError):
        text.fail("the file is damaged: a value has the wrong type")


def _variables(document: Any) -> int:
    size = integer(document["variables"], "the number of variables", least=0)
    if size > 2 * MOST_COLUMNS:
        raise InputError(f"there are more than {2 * MOST_COLUMNS} variables")
    return size


def _function(document: Any) -> RationalGF:
    check_format(document, _printing.FORMAT, _printing.VERSION)
    _variables(document)
    return RationalGF.from_dict(document)


def _cell(document: Any, size: int) -> tuple[int, Region]:
    basis = integer_matrix(document["basis"], "a cell's basis", size)
    rows = integer_matrix(document["rows"], "a cell's rows", len(basis) + 1)
    return integer(document["weight"], "a cell's weight"), Region(
        integer_vector(document["origin"], "a cell's origin", size), basis, rows
    )


def _saved_basis(document: Any) -> Basis:
    check_format(document, _basis.FORMAT, _basis.VERSION)
    require_choice("kind of basis", document["kind"], _basis.TITLES)
    size = _variables(document)
    matrix = None if document["matrix"] is None else integer_matrix(document["matrix"], "the matrix", size)
    lattice = Lattice(integer_matrix(document["lattice"], "the lattice", size), size, matrix)
    if rank(lattice.basis) < lattice.rank:
        raise InputError("the lattice's rows are not independent")
    truncation = None
    if given := document["truncation"]:
        fibre = given["fibre"] and integer_vector(given["fibre"], "the fibre", size)
        truncation = Truncation(fibre, integer_matrix(given["degrees"], "the degree bounds", size + 1))
    elements: Any
    if "cells" in document:
        elements = PointSet(2 * size, [_cell(cell, 2 * size) for cell in document["cells"]])
    else:
        elements = integer_matrix(document["vectors"], "the vectors", size)
    method = str(document["method"])
    if document["kind"] == "groebner":
        return GroebnerBasis(
            lattice, integer_matrix(document["order"], "the order", size), method, elements, truncation
        )
    return Basis(lattice, document["kind"], method, elements, truncation, bool(document["minimal"]))


def _series(document: Any) -> RationalSeries:
    check_format(document, _rational_series.FORMAT, _rational_series.VERSION)
    form: Any
    if "gf" in document:
        form = _function(document["gf"]).terms
    else:
        periods = integer_vector(document["denominator"], "the denominator")
        if not all(1 <= k <= LARGEST_DEGREE for k in periods):
            raise InputError(f"the denominator's exponents must be from 1 to {LARGEST_DEGREE}")
        form = Reduced.of(fmpz_poly(list(integer_vector(document["numerator"], "the numerator"))), periods)
    if "polytope" not in document:
        return RationalSeries(form)
    polytope = document["polytope"]
    dimension, denominator = (integer(polytope[key], f"the {key}") for key in ("dimension", "denominator"))
    return EhrhartSeries(form, Geometry(dimension, denominator, Fraction(*polytope["volume"])))


def _result(document: Any) -> Any:
    check_format(document, RESULT_FORMAT, RESULT_VERSION)
    return document


_READERS: dict[str, Callable[[Any], Any]] = {
    _printing.FORMAT: _function,
    _basis.FORMAT: _saved_basis,
    _rational_series.FORMAT: _series,
    RESULT_FORMAT: _result,
}
