"""Verdicts as JUnit XML, for a CI server. It holds no times, so that its bytes never vary."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from xml.etree import ElementTree

from kayparse.render.text import printable
from kayparse.workbench.diffs.marks import Style
from kayparse.workbench.suites.cases import Outcome
from kayparse.workbench.suites.report import outcome_lines, remarks

_TAGS = {
    "failed": "failure",
    "fixed": "failure",
    "known": "skipped",
    "incomplete": "error",
    "error": "error",
}
_TOTALS = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
_NOT_XML = re.compile("[\ufffe\uffff]")


def junit_xml(suites: Iterable[tuple[str, Sequence[Outcome]]]) -> bytes:
    root = ElementTree.Element("testsuites", name="kayparse")
    for path, outcomes in suites:
        suite = ElementTree.SubElement(root, "testsuite", name=_safe(path))
        suite.extend([_test_case(path, outcome) for outcome in outcomes])
    for element in [root, *root]:
        for total, tag in _TOTALS.items():
            element.set(total, str(sum(1 for _ in element.iter(tag))))
    ElementTree.indent(root)
    data: bytes = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return data + b"\n"


def _test_case(path: str, outcome: Outcome) -> ElementTree.Element:
    case = outcome.case
    element = ElementTree.Element(
        "testcase", classname=_safe(path), name=_safe(case.sentence), file=_safe(path)
    )
    element.set("line", str(case.place.line))
    if tag := _TAGS.get(outcome.status):
        messages = [problem.message for problem in outcome.problems] or [
            *remarks(outcome),
            *(finding.message for finding in outcome.findings),
            *outcome.notes,
            outcome.status,
        ]
        verdict = ElementTree.SubElement(element, tag, message=_safe(messages[0]))
        lines = map(str, outcome.problems) if outcome.problems else outcome_lines(outcome, Style())
        verdict.text = "\n".join(map(_safe, lines))
    return element


def _safe(text: str) -> str:
    return _NOT_XML.sub("\ufffd", printable(text))
