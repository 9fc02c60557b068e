"""Keeps rules from laying the same strings into the chart in ever new packings.

A set of a few strings can be packed in very many ways, and each would get its own positions. So
the paths that the chart has already are left out of a right side. Where a rule rewrites its own
results, what remains of a small set is laid path by path, which gives each string one place.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from kayparse.chart.board import Board
from kayparse.chart.cycles import Lineage
from kayparse.chart.records import Position
from kayparse.forest.algebra import Algebra
from kayparse.forest.packed import EMPTY, Alt, Key, Node, Seq
from kayparse.forest.work import Task, run

_MOST_PATHS = 24

_Ends = frozenset[Position]  # where the paths that are laid already lead


class Revisits:
    def __init__(self, board: Board) -> None:
        self._board = board
        self._scanned: dict[tuple[Position, Key], int] = {}  # how many edges are in the index
        self._targets: dict[tuple[Position, Node, int], list[Position]] = {}

    def fresh_sides(
        self, side: list[Seq], step: Lineage, recurring: bool
    ) -> list[tuple[list[Seq], int]]:
        """Right sides, with their scores, that add to the chart all that `side` would."""
        board = self._board
        if not side or (len(side) == 1 and side[0].length == 1):
            return [(side, 0)]
        # Under blocking rules or weights, an equal path need not be as good as the new one.
        if not (board.blocker or board.weighted):
            side = _Laid(board.forest, step, self._over).subtracted_from(side)
            if not side:
                return []
        paths = _paths(board, side) if recurring else []
        if len(paths) < 2:
            return [(side, 0)]
        return [([board.forest.sequence(nodes)], score) for nodes, score in paths]

    def _over(self, ends: _Ends, node: Node, level: int) -> _Ends:
        """Where the edges with just these trees lead."""
        reached: list[Position] = []
        for position in ends:
            unseen = position.edges[self._scanned.get((position, node.key), 0) :]
            for edge in unseen:
                if edge.key == node.key:
                    identity = position, self._board.packer.node(edge)[0], edge.level
                    self._targets.setdefault(identity, []).append(edge.target)
            self._scanned[position, node.key] = len(position.edges)
            reached += self._targets.get((position, node, level), ())
            self._board.meter.spend(3 + len(unseen) // 2)
        self._board.meter.spend(4 + len(reached) // 4)
        return frozenset(reached)


def _paths(board: Board, side: list[Seq]) -> list[tuple[tuple[Node, ...], int]]:
    """The paths through a right side; none if there are many."""
    found: list[tuple[tuple[Node, ...], int]] = []
    todo: list[tuple[int, Seq, tuple[Node, ...], int]] = [(len(side), EMPTY, (), 0)]
    while todo:
        if len(found) + len(todo) > _MOST_PATHS:
            return []
        index, seq, nodes, score = todo.pop()
        board.meter.spend(2 + len(nodes) // 16)
        if seq is not EMPTY:
            todo += [(index, rest, (last, *nodes), score + g) for (rest, last), g in seq.scored()]
        elif index:
            todo.append((index - 1, side[index - 1], nodes, score))
        else:
            found.append((nodes, score))
    return found


class _Laid:
    """The paths that run between the ends of a step's match, at the level that it writes."""

    def __init__(
        self, forest: Algebra, step: Lineage, over: Callable[[_Ends, Node, int], _Ends]
    ) -> None:
        self._forest = forest
        self._over = over
        self._step = step
        self._level = step.rule.source.level
        self._classes: dict[tuple[_Ends, Seq], dict[_Ends, Seq]] = {}

    def subtracted_from(self, side: list[Seq]) -> list[Seq]:
        start = frozenset([self._step.origin])
        reached = {start}
        for seq in side:
            reached = {end for ends in reached for end in run(self._divide(ends, seq)) if end}
        if not any(self._step.target in ends for ends in reached):
            return side
        classes = run(self._divide(start, reduce(self._forest.concatenate, side)))
        fresh = {seq: 0 for ends, seq in classes.items() if self._step.target not in ends}
        return [self._forest.union(fresh)[0]] if fresh else []

    def _divide(self, start: _Ends, seq: Seq) -> Task[dict[_Ends, Seq]]:
        """The paths of a set, by where the chart's own paths with the same trees lead."""
        if seq is EMPTY:
            return {start: seq}
        if (start, seq) not in self._classes:
            classes: dict[_Ends, dict[Alt, int]] = {}
            for prefix, last in seq.alts:
                for ends, front in (yield self._divide(start, prefix)).items():
                    classes.setdefault(self._over(ends, last, self._level), {})[front, last] = 0
            pack = self._forest.pack
            self._classes[start, seq] = {ends: pack(alts)[0] for ends, alts in classes.items()}
        return self._classes[start, seq]
