"""Keeps a rule that rewrites its own results from laying the same strings in ever new packings.

Sets of a few strings can be packed in very many ways, and each way would get its own positions.
So a small set is taken apart into its paths, and those that the chart already has are left out.
"""

from __future__ import annotations

from collections.abc import Iterator

from kayparse.chart.board import Board
from kayparse.chart.cycles import Lineage
from kayparse.forest.packed import EMPTY, Node, Seq

_MOST_PATHS = 24

_Path = tuple[tuple[Node, ...], int]


def fresh_sides(board: Board, side: list[Seq], step: Lineage) -> Iterator[tuple[list[Seq], int]]:
    """Right sides, with their scores, that add to the chart all that `side` would."""
    paths = _paths(board, side)
    if paths is None:
        yield side, 0
        return
    # Under blocking rules or weights, an equal path need not be as good as the new one.
    may_skip = not (board.blocker or board.weighted)
    for nodes, score in paths:
        if not (may_skip and _is_laid(board, nodes, step)):
            whole = len(paths) == 1
            yield (side if whole else [board.forest.sequence(nodes)]), score


def _paths(board: Board, side: list[Seq]) -> list[_Path] | None:
    """The paths through a right side, or None if there are many."""
    found: list[_Path] = []
    todo: list[tuple[int, Seq, tuple[Node, ...], int]] = [(len(side), EMPTY, (), 0)]
    while todo:
        if len(found) + len(todo) > _MOST_PATHS:
            return None
        index, seq, nodes, score = todo.pop()
        board.meter.spend(2 + len(nodes) // 16)
        if seq is not EMPTY:
            todo += [(index, rest, (last, *nodes), score + g) for (rest, last), g in seq.scored()]
        elif index:
            todo.append((index - 1, side[index - 1], nodes, score))
        else:
            found.append((nodes, score))
    return found


def _is_laid(board: Board, nodes: tuple[Node, ...], step: Lineage) -> bool:
    level = step.rule.source.level
    reached = {step.origin}
    for node in nodes:
        board.meter.spend(1 + sum(len(position.edges) for position in reached) // 8)
        reached = {
            edge.target
            for position in reached
            for edge in position.edges
            if edge.packed and edge.packed[0] is node and edge.level == level
        }
    return step.target in reached
