"""One figure of the thesis, and how to compute it."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import toricgf as tg

CASES = Path(__file__).parent / "cases"
PRINTED = json.loads((Path(__file__).parent / "printed.json").read_text())


class Check(NamedTuple):
    name: str
    printed: Any
    compute: Callable[[], Any]
    corrected: Any = None  # the right value, where the printed one is a misprint
    slow: bool = False


def polytope(name):
    return tg.read_polyhedron(CASES / "polytopes" / f"{name}.latte")


def nonnegative(size):
    return [[0, *(int(j == k) for k in range(size))] for j in range(size)]
