"""Users' text made safe to show, and measured as a terminal will show it."""

from __future__ import annotations

import re
from typing import NamedTuple

# Control codes, line separators, the codes that reorder a line, and undecodable bytes.
UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class Screen(NamedTuple):
    """What the output can take: columns, and characters."""

    width: int = 120
    encoding: str = "utf-8"

    def can_show(self, text: str) -> bool:
        try:
            text.encode(self.encoding)
        except UnicodeError:
            return False
        return True


def printable(text: str, encoding: str = "utf-8") -> str:
    """`text` on one line, with a backslash escape for all that is unsafe or not in `encoding`."""
    text = UNPRINTABLE.sub(_escape, text)
    return text if text.isascii() else text.encode(encoding, "backslashreplace").decode(encoding)


def _escape(found: re.Match[str]) -> str:
    if found.group() == "\t":
        return " "
    code = ord(found.group())
    return f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}"


def display_width(text: str) -> int:
    """The columns that printable text takes: two for 猫, none for a combining accent."""
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth  # slow to import, and most runs never need it

    return max(wcswidth(text), 0)
