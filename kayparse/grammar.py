"""The public face: load a rule set, then parse or rewrite sentences with it."""

from __future__ import annotations

import gc
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TypeVar

from kayparse import notes
from kayparse.chart.analyses import Analyses
from kayparse.chart.automaton import PatternTimeout
from kayparse.chart.fill import Filled, fill
from kayparse.chart.limits import Limits, Settings
from kayparse.chart.program import Program
from kayparse.chart.strings import Strings
from kayparse.errors import Problem, RuleError
from kayparse.lattice import Lattice, Sentence
from kayparse.notation import parse_rules, read_rules
from kayparse.notation.bundled import locate
from kayparse.results import Family, Found, Result
from kayparse.rule import Choice, RuleSet, elements
from kayparse.sentences import ReadOptions, read_sentence, readings_of

_Found = TypeVar("_Found", bound=Found)
_DEFAULT_LIMITS = Limits()


def load(name_or_path: str | os.PathLike[str], *, encoding: str | None = None) -> Grammar:
    """The rule set in a file, or the bundled one of that name.

    Raises `RuleError` with every fault in the rules, or `InputError` if there is no such file.
    """
    with _collector_paused():
        return Grammar(read_rules(locate(name_or_path), encoding=encoding))


def loads(text: str) -> Grammar:
    """The rule set in a text, in Kay's notation or NLTK's. Raises `RuleError`."""
    with _collector_paused():
        return Grammar(parse_rules(text))


class Grammar:
    """A compiled rule set. Get one from `load` or `loads`."""

    goal: str | None
    warnings: tuple[Problem, ...]

    def __init__(self, rule_set: RuleSet) -> None:
        self.goal = rule_set.goal
        self.warnings = rule_set.warnings
        self._rule_set = rule_set
        try:
            self._program = Program(rule_set.rules)
        except PatternTimeout as timeout:
            raise RuleError([_slow_pattern(rule_set, timeout)]) from None
        self._vocabulary = notes.Vocabulary(self._program)

    def parse(
        self,
        sentence: str | Sentence,
        goal: str | None = None,
        *,
        oracle: bool = True,
        cut_cycles: bool = True,
        limits: Limits = _DEFAULT_LIMITS,
    ) -> Result:
        """The analyses of a sentence. A bad sentence gives the status "error", and never raises."""
        settings = Settings(goal or self.goal, oracle, oracle, cut_cycles, limits)
        return Result(*self._run(sentence, settings, Analyses))

    def rewrite(
        self,
        sentence: str | Sentence,
        *,
        final: bool = False,
        cut_cycles: bool = True,
        limits: Limits = _DEFAULT_LIMITS,
    ) -> Family:
        """Every string that the rules deliver; if `final`, only those that no rule rewrites."""
        settings = Settings(oracle=False, cut_cycles=cut_cycles, limits=limits)
        return Family(*self._run(sentence, settings, lambda filled: Strings(filled, final)))

    @cached_property
    def _read_options(self) -> ReadOptions:
        """How sentences are read for this rule set, unless the user says otherwise."""
        tops = (test for rule in self._program.rules for test in rule.tests)
        if all(isinstance(key, str) for test in tops for key in test.keys):
            return ReadOptions()
        words, labels = self._vocabulary.words, self._vocabulary.labels
        return ReadOptions(plain_text=True, known_words=words, known_labels=labels)

    def _run(
        self, given: str | Sentence, settings: Settings, collect: Callable[[Filled], _Found]
    ) -> tuple[Sentence, _Found | None, Callable[[], list[str]]]:
        options = self._read_options
        sentence = read_sentence(given, options) if isinstance(given, str) else given
        if problem := sentence.problem:
            return sentence, None, lambda: [notes.on_problem(problem)]
        columns = [readings_of(token, options.plain_text) for token in sentence.tokens]
        try:
            with _collector_paused():
                filled = fill(self._program, Lattice.of(columns), settings)
                found = collect(filled)
            for pattern in self._program.tests.patterns.values():  # the notes will ask too
                for reading in (r for column in columns for r in column if not isinstance(r, str)):
                    pattern.matches(reading.label)
        except PatternTimeout as timeout:
            slow = _slow_pattern(self._rule_set, timeout)
            return sentence, None, lambda: [notes.on_problem(slow)]

        def write_notes() -> list[str]:
            written = self._vocabulary.on_unknowns(sentence.tokens, columns)
            goal = settings.goal
            if goal and goal not in self._vocabulary.labels and not found.count:
                written.append(self._vocabulary.on_goal(goal))
            return written + [
                notes.on_stop(s, settings.limits) for s in filled.board.stops.listed()
            ]

        return sentence, found, write_notes


def _slow_pattern(rule_set: RuleSet, timeout: PatternTimeout) -> Problem:
    rule = next(
        rule
        for rule in rule_set.rules
        for element in elements(rule.left)
        if isinstance(element.test, Choice) and timeout.pattern in element.test.patterns
    )
    return Problem(rule.place, str(timeout), "avoid nested repetition", rule.text)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Rules and charts are many small objects and no garbage: collecting would double the time."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
