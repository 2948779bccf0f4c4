"""What saved documents share: values of a stated type, a number of variables, and functions."""

from typing import Any, TypeVar

from toricgf._errors import InputError
from toricgf._runtime._files import check_format
from toricgf.formats._number_rows import MOST_COLUMNS
from toricgf.genfun._function import RationalGF
from toricgf.genfun._printing import FORMAT, VERSION
from toricgf.lattice._convert import integer

_Value = TypeVar("_Value")
_TYPE_NAMES = {str: "a string", bool: "true or false", list: "a list", dict: "an object"}


def value_of(document: Any, key: str, kind: type[_Value]) -> _Value:
    value = document[key]
    if not isinstance(value, kind):
        raise InputError(f"`{key}` must be {_TYPE_NAMES[kind]}")
    return value


def variables_of(document: Any, least: int) -> int:
    size = integer(document["variables"], "the number of variables", least=least)
    if size > 2 * MOST_COLUMNS:
        raise InputError(f"there are more than {2 * MOST_COLUMNS} variables")
    return size


def saved_function(document: Any) -> RationalGF:
    check_format(document, FORMAT, VERSION)
    variables_of(document, least=0)
    value_of(document, "terms", list)
    return RationalGF.from_dict(document)
