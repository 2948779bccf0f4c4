"""The `toricgf` program and its own commands."""

from typing import TYPE_CHECKING

from toricgf._door import door

if TYPE_CHECKING:
    from toricgf.cli._main import main
else:
    __getattr__ = door(__name__, __file__)
