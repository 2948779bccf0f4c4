"""Numbers and nouns in one-line summaries."""

from toricgf._runtime._digits import digits


def counted(number: int, noun: str) -> str:
    return f"{digits(number)} {noun}{'' if number == 1 else 's'}"
