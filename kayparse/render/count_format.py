"""`N : sentence`, the form of NLTK's test suites."""

from __future__ import annotations

from collections.abc import Iterator

from kayparse.render.counts import exact
from kayparse.render.report import Report
from kayparse.render.text import Screen, printable


def write(report: Report, screen: Screen) -> Iterator[str]:
    # A bad sentence has no count. As a comment it keeps its line, and the suite stays true.
    count = "# error" if report.status == "error" else exact(report.total)
    yield f"{count} : {printable(report.sentence.text, screen.encoding)}\n"
