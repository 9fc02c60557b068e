"""Counts in writing. They may be infinite, or longer than `str` agrees to convert."""

from __future__ import annotations

import math

_ALWAYS_CONVERTIBLE = 10**600  # the interpreter's limit cannot be set below 640 digits
_MOST_DIGITS_IN_PROSE = 30


def exact(count: int | float) -> str:
    """Every digit, or `infinite`."""
    if count == math.inf:
        return "infinite"
    if count < _ALWAYS_CONVERTIBLE:
        return str(count)
    from decimal import Decimal

    return str(Decimal(count))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def in_prose(count: int | float) -> str:
    """A count to put in a sentence, rounded if its digits would swamp the line."""
    if count == math.inf:
        return "infinitely many"
    digits = exact(count)
    if len(digits) <= _MOST_DIGITS_IN_PROSE:
        return digits
    return f"about {digits[0]}.{digits[1:3]}e{len(digits) - 1}"
