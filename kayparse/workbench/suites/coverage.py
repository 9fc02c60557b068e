"""Which rules the analyses of a suite's sentences are made with."""

from __future__ import annotations

from collections.abc import Iterable, Set
from typing import NamedTuple

from kayparse.errors import Place
from kayparse.kinds.base import Grammar
from kayparse.kinds.kay import KayGrammar
from kayparse.results import Result
from kayparse.rule import Rule

RuleKey = tuple[Place, str]  # a rule may hold a function, and so cannot pass between processes


class Coverage(NamedTuple):
    used: list[Rule]
    unused: list[Rule]
    blocking: list[Rule]  # they make no analysis, so they are neither


def rules_used(results: Iterable[Result]) -> frozenset[RuleKey]:
    found = (result._found for result in results if result._found)
    return frozenset((rule.place, rule.text) for each in found for rule in each.rules_used())


def coverage(grammar: Grammar, used: Set[RuleKey]) -> Coverage | None:
    """None for a kind of grammar that does not tell its rules."""
    if not isinstance(grammar, KayGrammar):
        return None
    measured = Coverage([], [], [])
    for rule in grammar._rule_set.rules:
        if rule.right is None:
            measured.blocking.append(rule)
        else:
            (measured.used if (rule.place, rule.text) in used else measured.unused).append(rule)
    return measured
