"""Importing fpylll, on any thread, without losing the process's signal handlers."""

import signal
import sys
from functools import cache
from importlib import import_module
from threading import Lock, get_ident
from typing import Any

from toricgf._kernels import native

_importing = Lock()


@cache
def fpylll() -> Any:
    with _importing:
        if "cysignals" not in sys.modules:
            native.keeping_signal_handlers(_import_cysignals)
        return import_module("fpylll")


def _import_cysignals() -> None:
    """On import it takes over Ctrl-C and the alarm, through a call that fails outside the main thread."""
    install, importer = signal.signal, get_ident()

    def install_for_others(number: int, handler: Any) -> Any:
        return signal.getsignal(number) if get_ident() == importer else install(number, handler)

    signal.signal = install_for_others  # type: ignore[assignment]
    try:
        import_module("cysignals")
    finally:
        signal.signal = install
