"""How large a rule file may be. Past these, loading ends at once with a message."""

MAX_FILE_BYTES = 50_000_000
MAX_INCLUDE_DEPTH = 50
MAX_NESTING = 50
MAX_WEIGHT = 10**9
MAX_POINTER = 9_999
MAX_LEVEL = 999_999_999
MAX_PATTERN_LENGTH = 1_000
MAX_PATTERN_UNROLLED = 50_000  # characters, with every counted repeat written out
MAX_ERRORS = 1_000


def number_up_to(digits: str, limit: int) -> int | None:
    """The value of a run of digits, or None past the limit. `int` refuses very long runs."""
    digits = digits.lstrip("0") or "0"
    if len(digits) > len(str(limit)) or int(digits) > limit:
        return None
    return int(digits)
