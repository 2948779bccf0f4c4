"""C++ inner loops. Each releases the GIL, and raises OverflowError where its Python twin must take over."""

import os
import sys
from importlib import import_module
from typing import Any

# A checkout shadows the installed package but holds no compiled module, so look in the installed one too.
__path__ += [os.path.join(entry, "toricgf", "_kernels") for entry in sys.path]

try:
    native: Any = import_module("toricgf._kernels._native")
except ModuleNotFoundError:
    raise ImportError("toricgf's kernels are not built: run `pip install .` in the checkout") from None
