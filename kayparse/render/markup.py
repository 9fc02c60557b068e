"""Users' text made safe for XML and HTML."""

from __future__ import annotations

import re
from html import escape

from kayparse.render.text import printable

_NOT_IN_XML = re.compile(r"[\ufffe\uffff]")


def showable(text: str) -> str:
    """`text` with a backslash escape for each character that cannot be shown or that XML bars."""
    return _NOT_IN_XML.sub(lambda found: f"\\u{ord(found.group()):04x}", printable(text))


def markup(text: str, encoding: str) -> str:
    """`text` for an element or an attribute, in a document that will be read as UTF-8."""
    return portable(escape(showable(text)), encoding)


def portable(text: str, encoding: str) -> str:
    """Of any other encoding, only the ASCII part agrees with UTF-8."""
    if encoding == "utf-8" or text.isascii():
        return text
    return text.encode("ascii", "xmlcharrefreplace").decode("ascii")
