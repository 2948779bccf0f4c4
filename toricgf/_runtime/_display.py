"""Numbers and nouns in one-line summaries."""

from toricgf._runtime._files import long_integers


def counted(number: int, noun: str) -> str:
    with long_integers():
        return f"{number} {noun}{'' if number == 1 else 's'}"
