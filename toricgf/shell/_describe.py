"""A generating function as a short answer for a person."""

from __future__ import annotations

from typing import TYPE_CHECKING

from toricgf._runtime import counted

if TYPE_CHECKING:
    from toricgf.genfun import RationalGF

MOST_SHOWN = 60


def function_text(function: RationalGF) -> str:
    heading = f"generating function of {counted(len(function.terms), 'term')}"
    if len(function.terms) > MOST_SHOWN:
        return f"{heading} (--json prints it, -o FILE saves it)"
    return f"{heading}:\n{function.to_text()}"
