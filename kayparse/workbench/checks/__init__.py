"""Finds the faults in a rule set without a sentence to go on. One file a kind of fault."""

from __future__ import annotations

from typing import NamedTuple

from kayparse.collector import collector_paused
from kayparse.errors import Problem
from kayparse.kinds.base import Grammar
from kayparse.kinds.kay import KayGrammar
from kayparse.workbench.checks import levels, loops, shapes, symbols
from kayparse.workbench.checks.inventory import Inventory
from kayparse.workbench.checks.placing import Sources


class Findings(NamedTuple):
    problems: list[Problem]  # by file and line
    rules: int | None = None  # how many there are, in a grammar that is made of rules
    from_input: tuple[str, ...] = ()  # the symbols that only a sentence can supply


def check(grammar: Grammar, encoding: str | None = None) -> Findings:
    """What is doubtful in a grammar. Its errors were raised when it was loaded."""
    problems = [*grammar.warnings, *grammar._doubts()]
    if not isinstance(grammar, KayGrammar):
        return Findings(problems)
    with collector_paused():
        inventory = Inventory(grammar)
        sources = Sources(grammar._rule_set, encoding)
        # A grammar that reads letters has no tags, and accounts for its symbols itself.
        has_tags = grammar._read_options.format != "words"
        for kind in (symbols, levels, shapes, loops) if has_tags else (levels, loops):
            problems += filter(None, map(sources.placed, kind.doubts(inventory)))
    problems = sorted(dict.fromkeys(problems), key=lambda problem: problem.place)
    return Findings(problems, len(inventory.rules), tuple(sorted(inventory.unproduced)) * has_tags)
