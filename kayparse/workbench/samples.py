"""Small strings that a left side matches, and what its rule makes of them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress

from kayparse.chart.automaton import LabelPattern, PatternTimeout
from kayparse.lattice import Sentence, Token
from kayparse.rule import Build, Choice, Element, Pointer, Rule, Template, Word
from kayparse.tree import Tree

Held = dict[int, list[Tree | str]]  # what each pointer holds

_MOST_OPTIONS_TRIED = 6
_LITERAL = re.compile(r"[\w+-]*")


def in_window(level: int, rule: Rule) -> bool:
    return (rule.lowest or 0) <= level and (rule.highest is None or level <= rule.highest)


def sentence_of(trees: Sequence[Tree | str]) -> Sentence:
    return Sentence("1", "", tuple(Token(str(tree), (tree,)) for tree in trees))


class Sampler:
    def __init__(self, labels: Collection[str], nullable: Collection[str]) -> None:
        self._labels = labels
        self._nullable = nullable
        self._patterns: dict[str, LabelPattern] = {}
        self._matching: dict[str, list[str]] = {}
        self._stranger = "X"  # what stands for ANY: a label that no rule names
        while self._stranger in labels:
            self._stranger += "X"

    def matches(self, pattern: str, label: str) -> bool:
        if pattern not in self._patterns:
            self._patterns[pattern] = LabelPattern(pattern)
        with suppress(PatternTimeout):
            return self._patterns[pattern].matches(label)
        self._patterns[pattern] = LabelPattern("(?!)")  # one wait is enough
        return False

    def labels_of(self, choice: Choice) -> list[str]:
        """Those that it names, and those of the rule set that its patterns match."""
        for pattern in choice.patterns:
            if pattern not in self._matching:
                self._matching[pattern] = [x for x in self._labels if self.matches(pattern, x)]
        return [*choice.labels, *(x for p in choice.patterns for x in self._matching[p])]

    def may_be_absent(self, element: Element) -> bool:
        test = element.test
        return element.optional or (
            isinstance(test, Choice) and any(label in self._nullable for label in test.labels)
        )

    def shapes(self, rule: Rule) -> Iterator[list[Element]]:
        """The elements that must be there: alone, and then with each of those that may."""
        absent = [index for index, element in enumerate(rule.left) if self.may_be_absent(element)]
        for present in [-1, *absent[:_MOST_OPTIONS_TRIED]]:
            if shape := [e for i, e in enumerate(rule.left) if i == present or i not in absent]:
                yield shape

    def admits(self, element: Element, tree: Tree | str) -> bool:
        """Whether the label is right. What lies under it is for the chart to judge."""
        test = element.test
        if not isinstance(test, Choice):
            return isinstance(tree, Tree) or element.inside is None
        if isinstance(tree, str):
            return tree in test.words
        return tree.label in test.labels or any(self.matches(p, tree.label) for p in test.patterns)

    def take(self, element: Element, held: Held, given: Tree | str | None = None) -> Tree | str:
        """Match an element with the tree given, or else with one that is made to fit."""
        tree = self._fitting(element, held)
        if given is not None:
            tree = given
        if element.pointer is not None:
            held.setdefault(element.pointer, []).append(tree)
        return tree

    def _fitting(self, element: Element, held: Held) -> Tree | str:
        test = element.test
        if isinstance(test, Pointer):
            return next(iter(held.get(test.number, ())), Tree(self._stranger))
        if test and test.words and not (test.labels or test.patterns):
            return test.words[0]
        label = self._stranger
        if test:
            label = next(iter(self.labels_of(test)), "") or _literal_start(test.patterns[0])
        inside = element.inside or ()
        needed = [inner for inner in inside if not inner.optional] or inside[:1]
        return Tree(label, [self.take(inner, held) for inner in needed])


def written(side: Sequence[Template], held: Held) -> list[Tree | str]:
    trees: list[Tree | str] = []
    for template in side:
        if isinstance(template, Word):
            trees.append(template.text)
        elif isinstance(template, Build):
            parts = written(template.parts, held)
            if template.unwrap:
                parts = [c for part in parts if isinstance(part, Tree) for c in part.children]
            trees.append(Tree(template.label, parts))
        else:
            trees += held.get(template.number, ())
    return trees


def _literal_start(pattern: str) -> str:
    found = _LITERAL.match(pattern)
    return (found and found.group()) or "X"
