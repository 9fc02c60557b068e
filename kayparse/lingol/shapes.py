"""Replays a derivation, to learn which rule or reading made each node of the analysis."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kayparse.derivation import Derivation, Rewriting
from kayparse.lingol.readings import Reading, Scanned, Span
from kayparse.rule import Build, Element, Pointer, Rule, Template, Word, elements, templates
from kayparse.tree import Tree

_CHILDREN_OF_A_POINTER = Pointer(-1)


class Shape:
    """A node of an analysis, with its origin. Copies of a tree share one shape."""

    __slots__ = ("children", "name", "reading", "rule", "span", "tree")

    def __init__(
        self, tree: Tree | str, children: Sequence[Shape], rule: Rule | None = None
    ) -> None:
        self.tree = tree
        self.children = children
        self.rule = rule
        self.name = ""  # the rule's, on the first symbol that it makes
        self.reading: Reading | None = None
        spans = [child.span for child in children if child.span]
        self.span: Span | None = None
        if spans:
            self.span = min(start for start, _ in spans), max(end for _, end in spans)


def shape_of(derivation: Derivation, scanned: Scanned) -> tuple[Shape, list[Reading]]:
    """The analysis, and the readings that it started from."""
    readings = scanned.path(derivation.start)
    # The string lies in two stacks, since steps move through it from left to right.
    passed: list[Shape] = []
    ahead = [_of_reading(reading) for reading in reversed(readings)]
    for step in derivation.steps:
        end = step.offset + len(step.before)
        while len(passed) < end:
            passed.append(ahead.pop())
        while len(passed) > end:
            ahead.append(passed.pop())
        passed[step.offset :] = _Step(step, passed[step.offset :]).written()
    (root,) = passed + ahead
    return root, readings


def _of_reading(reading: Reading) -> Shape:
    shape = _plain(reading.tree, reading.span)
    shape.reading = reading
    return shape


def _plain(tree: Tree | str, span: Span | None = None) -> Shape:
    """A tree that no step made."""
    root = Shape(tree, ())
    todo = [root]
    for shape in todo:
        shape.span = span
        if isinstance(shape.tree, Tree):
            shape.children = [Shape(child, ()) for child in shape.tree.children]
            todo += shape.children
    return root


class _Fit(NamedTuple):
    """Templates set against the first trees of a row: a chain, from the last tree back."""

    misfits: int
    template: Template | None = None
    earlier: _Fit | None = None


class _Step:
    """A derivation does not say what the pointers held, so the right side is fitted afresh."""

    def __init__(self, step: Rewriting, matched: list[Shape]) -> None:
        self._step = step
        self._rule = step.rule
        self._matched = matched
        self._sources: dict[Tree | str, list[Shape]] = {}
        self._used: set[Shape] = set()
        self._fits: dict[tuple[int, Tree], _Fit | None] = {}
        self._level = matched  # the deepest shapes among the sources
        self._levels_left = self._reach()
        self._add_sources()

    def written(self) -> list[Shape]:
        right = self._rule.right or ()
        if whole := self._phrase(right):
            return [whole]
        fit = self._fit(right, self._step.after)
        assert fit
        shapes = self._row(fit, self._step.after)
        for shape, template in zip(shapes, _templates_of(fit), strict=True):
            if isinstance(template, Build):
                shape.name = self._rule.name
                break
        return shapes

    def _phrase(self, right: Sequence[Template]) -> Shape | None:
        """The usual case: one new symbol over all that was matched, in order."""
        if len(right) != 1 or not isinstance(build := right[0], Build) or build.unwrap:
            return None
        if any(
            element.inside or (Pointer(element.pointer or 0),) != build.parts
            for element in self._rule.left
        ):
            return None
        (tree,) = self._step.after
        if isinstance(tree, str) or len(tree.children) != len(self._matched):
            return None
        shape = Shape(tree, self._matched, self._rule)
        shape.name = self._rule.name
        return shape

    def _reach(self) -> float:
        """How far below the matched trees the rule can copy from."""
        inside = [element for element in elements(self._rule.left) if element.inside]
        if any(element.proper for element in inside):
            return float("inf")
        builds = (part for part in templates(self._rule.right or ()) if isinstance(part, Build))
        return len(inside) + sum(build.unwrap for build in builds)

    def _add_sources(self) -> None:
        for shape in self._level:
            self._sources.setdefault(shape.tree, []).append(shape)

    def _sources_of(self, tree: Tree | str) -> list[Shape]:
        while tree not in self._sources and self._level and self._levels_left:
            below = (child for shape in self._level for child in shape.children)
            self._level = list(dict.fromkeys(below))
            self._levels_left -= 1
            self._add_sources()
        return self._sources.get(tree, [])

    def _fit(self, row: Sequence[Template], trees: Sequence[Tree | str]) -> _Fit | None:
        """The way to share the trees among the templates that copies fewest from nowhere."""
        fits: list[_Fit | None] = [_Fit(0), *(None for _ in trees)]
        for template, copies in self._slots(row):
            longer = [fit if copies else None for fit in fits]
            for index, tree in enumerate(trees):
                before, rival = (longer if copies else fits)[index], longer[index + 1]
                if before is None or (misfits := self._misfits(template, tree)) is None:
                    continue
                if rival is None or before.misfits + misfits < rival.misfits:
                    longer[index + 1] = _Fit(before.misfits + misfits, template, before)
            fits = longer
        return fits[-1]

    def _slots(self, row: Sequence[Template]) -> Iterator[tuple[Template, bool]]:
        """Each template, and whether it may stand for any number of trees, or for just one."""
        for template in row:
            width = self._width(template) if isinstance(template, Pointer) else 1
            yield from [(template, True)] if width is None else [(template, False)] * width

    def _width(self, pointer: Pointer) -> int | None:
        """How many trees it holds, where the left side leaves no doubt."""
        marked = [each for each in elements(self._rule.left) if each.pointer == pointer.number]
        fixed = [each for each in self._rule.left if each in marked and _takes_one(each)]
        return len(marked) if marked and len(marked) == len(fixed) else None

    def _misfits(self, template: Template, tree: Tree | str) -> int | None:
        if isinstance(template, Pointer):
            return 0 if self._sources_of(tree) else 1
        if isinstance(template, Word):
            return 0 if tree == template.text else None
        if isinstance(tree, str) or tree.label != template.label:
            return None
        fit = self._fit_below(template, tree)
        return None if fit is None else fit.misfits

    def _fit_below(self, template: Build, tree: Tree) -> _Fit | None:
        key = id(template), tree
        if key not in self._fits:
            self._fits[key] = self._fit(list(_child_templates(template)), tree.children)
        return self._fits[key]

    def _row(self, fit: _Fit, trees: Sequence[Tree | str]) -> list[Shape]:
        return list(map(self._shape, _templates_of(fit), trees))

    def _shape(self, template: Template, tree: Tree | str) -> Shape:
        if isinstance(template, Pointer):
            return self._copy(template, tree)
        if isinstance(template, Word) or isinstance(tree, str):
            return Shape(tree, (), self._rule)
        fit = self._fit_below(template, tree)
        assert fit
        return Shape(tree, self._row(fit, tree.children), self._rule)

    def _copy(self, pointer: Pointer, tree: Tree | str) -> Shape:
        """Of equal trees, the pointer's own where that is plain, and the first not yet taken."""
        sources = self._sources_of(tree)
        if len(sources) > 1:
            others = self._not_held_by(pointer)
            sources = [shape for shape in sources if shape not in others] or sources
        if not sources:  # an empty symbol of a context-free grammar
            return _plain(tree)
        shape = next((shape for shape in sources if shape not in self._used), sources[0])
        self._used.add(shape)
        return shape

    def _not_held_by(self, pointer: Pointer) -> set[Shape]:
        """The trees that went elsewhere, as far as the fixed elements at either end tell."""
        others = set()
        for order in (1, -1):
            pairs = zip(self._rule.left[::order], self._matched[::order], strict=False)
            for element, shape in pairs:
                if not _takes_one(element):
                    break
                if element.pointer != pointer.number:
                    others.add(shape)
        return others


def _takes_one(element: Element) -> bool:
    return not (element.optional or element.repeated or isinstance(element.test, Pointer))


def _templates_of(fit: _Fit) -> list[Template]:
    backwards = []
    while fit.template is not None and fit.earlier is not None:
        backwards.append(fit.template)
        fit = fit.earlier
    return backwards[::-1]


def _child_templates(build: Build) -> Iterator[Template]:
    for part in build.parts:
        if not build.unwrap:
            yield part
        elif isinstance(part, Pointer):
            yield _CHILDREN_OF_A_POINTER
        elif isinstance(part, Build):
            yield from _child_templates(part)
