"""Rules that cycle or grow.

Labels and levels alone suggest short strings on which a rule may come round again. The chart then
rewrites each one with the rules in question and every blocking rule, so a warning is never a guess.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from kayparse.chart.graph import components
from kayparse.chart.limits import Limits, Settings
from kayparse.forest.packed import Key, key_of
from kayparse.kinds.kay import KayGrammar
from kayparse.render.phrasing import abridged, listing
from kayparse.rule import Build, Choice, Element, Pointer, Rule, RuleSet, Template, Word
from kayparse.tree import Tree
from kayparse.workbench.checks.inventory import ANYTHING, Inventory, new_labels
from kayparse.workbench.checks.placing import Doubt
from kayparse.workbench.samples import Held, in_window, sentence_of, written
from kayparse.workbench.spelling import spell_key
from kayparse.workbench.survey import runaway

_TRIAL = Settings(oracle=False, limits=Limits(work=200_000, growth=12, tree_size=20_000))
_MOST_STRINGS_FOR_A_RULE = 400
_MOST_TRIALS_FOR_A_RULE = 12
_MOST_ALIGNMENTS = 2_000_000
_LONGEST_STRING = 12
_MOST_RULES_CITED = 8

_Leveled = tuple[Tree | str, int]


class _Run(NamedTuple):
    """Steps from the string `start` to `now`. Both grow when a step needs more context."""

    start: tuple[_Leveled, ...]
    now: tuple[_Leveled, ...]
    rules: tuple[Rule, ...]


def doubts(inventory: Inventory) -> Iterator[Doubt]:
    search = _Search(inventory)
    for rule in search.suspects:
        if search.alignments > _MOST_ALIGNMENTS:
            message = "the search for cycles ran out of work at this rule"
            yield Doubt(rule, message, "`kayparse parse` notes any that it meets", severity="note")
            return
        for run in islice(search.returns(rule), _MOST_TRIALS_FOR_A_RULE):
            if cause := _confirmed(run, inventory):
                search.leave_out(run.rules)
                yield _doubt(run, cause, inventory)
                break


def _suspects(inventory: Inventory) -> list[Rule]:
    """The rules that lie on a loop of labels. One with a function may refuse, and is let be."""
    absent = inventory.sampler.may_be_absent
    rules = [rule for rule in inventory.rewriting if rule.left and rule.right and not rule.action]
    if all(len(r.right or ()) == 1 and not isinstance((r.right or ())[0], Pointer) for r in rules):
        rules = [r for r in rules if len(r.left) == 1 or sum(not absent(e) for e in r.left) < 2]
    feeds: dict[Key | int, list[Key | int]] = {}
    for index, rule in enumerate(rules):
        feeds[index] = list(inventory.keys_written(rule))
        for element in rule.left:
            is_pattern = isinstance(element.test, Choice) and element.test.patterns
            for key in [ANYTHING] if is_pattern else inventory.keys_taken(element):
                feeds.setdefault(key, []).append(index)
            if is_pattern and any(isinstance(template, Pointer) for template in rule.right or ()):
                feeds[index].append(ANYTHING)
    if ANYTHING in feeds or any(ANYTHING in keys for keys in feeds.values()):
        return rules
    looped = {member for group in components(feeds) if len(group) > 1 for member in group}
    return [rule for index, rule in enumerate(rules) if index in looped]


class _Search:
    def __init__(self, inventory: Inventory) -> None:
        self._sampler = inventory.sampler
        self.suspects = _suspects(inventory)
        self.alignments = 0
        self._reported: set[int] = set()
        # For each key, the places in the left sides where it may stand.
        self._places: dict[Key, list[tuple[Rule, list[Element], int]]] = {}
        for rule in self.suspects:
            for shape in self._sampler.shapes(rule):
                for index, element in enumerate(shape):
                    is_pattern = isinstance(element.test, Choice) and element.test.patterns
                    for key in [ANYTHING] if is_pattern else inventory.keys_taken(element):
                        self._places.setdefault(key, []).append((rule, shape, index))

    def leave_out(self, rules: Sequence[Rule]) -> None:
        self._reported.update(map(id, rules))

    def returns(self, rule: Rule) -> Iterator[_Run]:
        """Runs that begin with the rule and end where it may apply again, the shortest first.

        A loop never shortens its string, so it has a first step from which no part of it does.
        """
        if id(rule) in self._reported:
            return
        firsts = (self._step(_Run((), (), ()), rule, s, 0) for s in self._sampler.shapes(rule))
        runs = [run for run in firsts if run]
        seen = set()
        tried = set()
        for run in islice(runs, _MOST_STRINGS_FOR_A_RULE):  # grows on the way
            for other, shape, offset in self._alignments(run):
                if other is rule:
                    trial = run.start, frozenset(map(id, run.rules))
                    inside = 0 <= offset <= len(run.now) - len(shape)
                    if inside and trial not in tried:
                        tried.add(trial)
                        yield run
                elif longer := self._step(run, other, shape, offset):
                    state = len(longer.start), tuple((key_of(t), level) for t, level in longer.now)
                    if state not in seen:
                        seen.add(state)
                        runs.append(longer)

    def _alignments(self, run: _Run) -> Iterator[tuple[Rule, list[Element], int]]:
        """The left sides that fit over the string or overhang it, and where each begins."""
        seen = set()
        for position, (tree, level) in enumerate(run.now):
            for key in (key_of(tree), ANYTHING):
                for rule, shape, index in self._places.get(key, ()):
                    self.alignments += 1
                    offset = position - index
                    if not in_window(level, rule) or id(rule) in self._reported:
                        continue
                    if (id(shape), offset) not in seen:
                        seen.add((id(shape), offset))
                        if self._fits(run, rule, shape, offset):
                            yield rule, shape, offset

    def _fits(self, run: _Run, rule: Rule, shape: list[Element], offset: int) -> bool:
        pairs = zip(shape[max(-offset, 0) :], run.now[max(offset, 0) :], strict=False)
        return all(in_window(n, rule) and self._sampler.admits(e, tree) for e, (tree, n) in pairs)

    def _step(self, run: _Run, rule: Rule, shape: list[Element], offset: int) -> _Run | None:
        held: Held = {}
        before: list[_Leveled] = []
        after: list[_Leveled] = []
        self.alignments += 5 * len(shape)
        for position, element in enumerate(shape, offset):
            if 0 <= position < len(run.now):
                self._sampler.take(element, held, run.now[position][0])
            else:
                context = self._sampler.take(element, held), rule.lowest or 0
                (before if position < 0 else after).append(context)
        middle = [(tree, rule.level) for tree in written(rule.right or (), held)]
        start = (*before, *run.start, *after)
        now = (*run.now[: max(offset, 0)], *middle, *run.now[offset + len(shape) :])
        if not len(start) <= len(now) <= max(_LONGEST_STRING, len(middle)):
            return None
        return _Run(start, now, (*run.rules, rule))


def _confirmed(run: _Run, inventory: Inventory) -> str:
    """ "cycle", "growth", or nothing if the chart shows that the run comes to an end."""
    rules = [*dict.fromkeys(run.rules), *inventory.blocking]
    if inventory.nullable:
        absent = inventory.sampler.may_be_absent
        empties = (r for r in inventory.rewriting if all(map(absent, r.left)))
        rules += [Rule((), (Build(label),)) for r in empties for label in new_labels(r)]
    # A sentence is at level 0, so a tree that must be higher is written by a rule of its own.
    trees = []
    for number, (tree, level) in enumerate(run.start):
        if level:
            left = (Element(Choice((f" {number}",))),)
            rules.append(Rule(left, (_template(tree),), level=level))
        trees.append(Tree(f" {number}") if level else tree)
    return runaway(KayGrammar(RuleSet(tuple(rules))), sentence_of(trees), _TRIAL)


def _template(tree: Tree | str) -> Template:
    if isinstance(tree, str):
        return Word(tree)
    return Build(tree.label, tuple(map(_template, tree.children)))


def _doubt(run: _Run, cause: str, inventory: Inventory) -> Doubt:
    first, *others = rules = list(dict.fromkeys(run.rules))
    example = abridged(" ".join(_spelled(tree) for tree, _ in run.start))
    fate = "may grow without end" if cause == "growth" else "may cycle"
    ladder = list(_ladder(rules, inventory))
    if others:
        cited = listing([rule.cite() for rule in others], "and", _MOST_RULES_CITED)
        message = f"with {cited}, this rule {fate}, as on `{example}`"
        levels = [f"`{numbers},` to {_brief(rule, first)}" for rule, numbers in ladder]
        hint = f"to let each apply once, in turn, give the levels {listing(levels, 'and', len(levels))}"
    else:
        message = f"this rule feeds itself and {fate}, as on `{example}`"
        hint = f"the levels `{ladder[0][1]},` would keep it off its own output"
    if " -> " in first.text:
        hint = "the loop is cut when it is met, with a note; remove a rule to be rid of it"
    return Doubt(first, message, hint)


def _brief(rule: Rule, beside: Rule) -> str:
    return f"line {rule.place.line}" if rule.place.file == beside.place.file else rule.cite()


def _ladder(rules: Sequence[Rule], inventory: Inventory) -> Iterator[tuple[Rule, str]]:
    """Levels under which each rule takes what it took before, but nothing that a later one wrote.

    Each writes above all that it takes, so together they must come to an end.
    """
    outside = {0, *(rule.level for rule in inventory.rewriting if rule not in rules)}
    level = 0
    for rule in rules:
        highest = max(level, rule.lowest or 0, *(n for n in outside if in_window(n, rule)))
        level = rule.level if rule.level > highest else highest + 1
        yield rule, f"{level}/{highest}" + (f"/{rule.lowest}" if rule.lowest else "")


def _spelled(tree: Tree | str) -> str:
    inside = "" if isinstance(tree, str) else " ".join(map(_spelled, tree.children))
    return spell_key(key_of(tree)) + (f"({inside})" if inside else "")
