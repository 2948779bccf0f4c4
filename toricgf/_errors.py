"""The errors that toricgf raises on purpose."""

from collections.abc import Collection
from typing import TypeVar

Value = TypeVar("Value")


class ToricGFError(Exception):
    """The base of every error below."""


class InputError(ToricGFError, ValueError):
    """The input is malformed, or the question has no answer for it."""


class UnboundedError(InputError):
    """The answer would be infinite."""


class InfeasibleError(InputError):
    """No point meets the constraints."""


class TooLargeError(ToricGFError):
    """The result, or the work, passes a stated limit."""


class SelfCheckError(ToricGFError):
    """A result failed one of toricgf's own checks, so it is withheld. That is a fault in toricgf."""


def failed_check(finding: str) -> SelfCheckError:
    return SelfCheckError(
        f"a self-check failed, so there is no answer: {finding}. This is a fault in toricgf and not in the input; "
        "please report it, with the input and the output of `toricgf --version`"
    )


def certain(value: Value | None, what: str) -> Value:
    """For the few functions that turn "there may be none" into "there is one". A None here is a fault in toricgf."""
    if value is None:
        raise failed_check(f"{what} is missing")
    return value


def require_choice(what: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"unknown {what} {value!r}: choose from {', '.join(choices)}")
