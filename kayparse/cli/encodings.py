"""What the standard streams do when they are not in UTF-8."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys

from kayparse.render.text import UNPRINTABLE, Screen

_ESCAPE = re.compile(r"\\(?:x[0-9a-f]{2}|u[0-9a-f]{4}|U000[0-9a-f]{5})")


def prefer_utf8() -> None:
    """ASCII that nobody asked for comes from the C locale, which says nothing of the reader."""
    if os.environ.get("PYTHONIOENCODING", "").partition(":")[0]:
        return
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and codecs.lookup(stream.encoding).name == "ascii":
            stream.reconfigure(encoding="utf-8", errors=stream.errors)


class _Escapes:
    """Watches the results for an escape in the place of a character that the encoding lacks."""

    _noted = False

    def note(self, text: str, encoding: str) -> str | None:
        """What to say of the first one in a run."""
        if self._noted or encoding.startswith("utf"):
            return None
        for escape in _ESCAPE.findall(text):
            character = chr(int(escape[2:], 16))
            if not (UNPRINTABLE.match(character) or Screen(encoding=encoding).can_show(character)):
                self._noted = True
                return (
                    f"the output is in {encoding}, so characters that it lacks are written as "
                    f"escapes, such as {escape}; PYTHONIOENCODING=utf-8 keeps them"
                )
        return None


escapes = _Escapes()
