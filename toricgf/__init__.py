"""Toric ideals and lattice points as short rational generating functions.

The names listed here are the whole public interface. Each is imported on first use, to keep start-up short.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "_errors": ("InfeasibleError", "InputError", "SelfCheckError", "TooLargeError", "ToricGFError", "UnboundedError"),
    "_runtime._settings": ("running",),
    "genfun._function": ("RationalGF",),
    "genfun._polyhedron": ("Polyhedron",),
    "toric._basis": ("Basis",),
    "toric._groebner_basis": ("GroebnerBasis",),
    "toric._ideal": ("ToricIdeal",),
    "toric._verify": ("Verdict", "verify"),
    "series._ehrhart": ("EhrhartSeries", "ehrhart_series"),
    "series._hilbert": ("hilbert_series",),
    "series._quasipolynomial": ("QuasiPolynomial",),
    "series._rational_series": ("RationalSeries",),
    "series._semigroup": ("AffineSemigroup",),
    "series._numerical_semigroup": ("NumericalSemigroup",),
    "optimize._program": ("IntegerProgram", "maximize", "minimize"),
    "optimize._solution": ("Solution",),
    "optimize._groebner": ("GroebnerSolver",),
    "stats._table": ("Table",),
    "stats._fibre": ("Fibre",),
    "stats._exact_test": ("exact_test",),
    "stats._result": ("ExactTestResult",),
    "formats._saved": ("load",),
    "formats._matrices": ("read_matrix",),
    "formats._polyhedra": ("read_polyhedron",),
    "formats._tables": ("read_table",),
    "pictures._polygon": ("plot_polygon",),
    "pictures._staircase": ("plot_staircase",),
    "pictures._fibre_graph": ("plot_fibre",),
    "pictures._null_distribution": ("plot_exact_test",),
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names}
__all__ = list(_HOME_OF)


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'toricgf' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"toricgf.{_HOME_OF[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*_HOME_OF, "__version__"]
