"""A package's door: the names that its `__init__` imports under TYPE_CHECKING, each really imported on first use.

So the one list serves readers, mypy and the import check, and a command loads only the modules that it needs.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any


def offered(path: str) -> dict[str, str]:
    """Each name with its module."""
    with open(path, encoding="utf-8") as stream:
        block = stream.read().partition("\nif TYPE_CHECKING:\n")[2].partition("\nelse:\n")[0]
    homes = {}
    for statement in block.split("    from ")[1:]:
        module, _, *names = statement.replace(",", " ").replace("(", " ").replace(")", " ").split()
        homes.update(dict.fromkeys(names, module))
    return homes


def door(package: str, path: str) -> Callable[[str], Any]:
    """The package's `__getattr__`."""
    homes = offered(path)

    def find(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        value = getattr(import_module(homes[name]), name)
        setattr(sys.modules[package], name, value)
        return value

    return find
