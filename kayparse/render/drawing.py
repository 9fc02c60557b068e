"""Trees drawn top down in box characters, with the words along the bottom line."""

from __future__ import annotations

from functools import partial

from kayparse.render.layout import Box, lay_out
from kayparse.render.report import String
from kayparse.render.text import Screen, display_width, printable

_GAP = 2
_BOX_STROKES = "│─┌┐┬┴┼"
_TO_ASCII = str.maketrans(_BOX_STROKES, "|-+++++")


def draw(string: String, screen: Screen) -> list[str] | None:
    """The lines that show the trees of `string` side by side; None if they are too wide."""
    # With no symbol over it, only its quotes tell a word from a childless symbol.
    parts = [f'"{part}"' if isinstance(part, str) else part for part in string]
    boxes, width = lay_out(parts, partial(printable, encoding=screen.encoding), display_width, _GAP)
    if width > screen.width:
        return None
    return _paint(boxes, max(root.height for root in boxes[: len(parts)]), screen)


def _paint(boxes: list[Box], height: int, screen: Screen) -> list[str]:
    """Labels go on the even rows, counted from the bottom, and forks on the odd ones."""
    strokes = {} if screen.can_show(_BOX_STROKES) else _TO_ASCII
    upright = "│".translate(strokes)
    rows: list[list[tuple[int, int, str]]] = [[] for _ in range(2 * height + 1)]
    for box in boxes:
        row, stem = 2 * box.height, box.left + box.stem
        rows[row].append((stem - max(box.text_width - 1, 0) // 2, box.text_width, box.text))
        if not box.children:
            continue
        stems = [child.left + child.stem for child in box.children]
        fork = _fork(stem, stems).translate(strokes)
        rows[row - 1].append((stems[0], len(fork), fork))
        for child, column in zip(box.children, stems, strict=True):
            for between in range(2 * child.height + 1, row - 1):
                rows[between].append((column, 1, upright))
    return [_line(row) for row in reversed(rows) if row]


def _fork(parent: int, children: list[int]) -> str:
    """The stroke that joins the column of a parent to those of its children."""
    if len(children) == 1:
        return "│"
    start = children[0]
    cells = ["─"] * (children[-1] - start + 1)
    for column in children:
        cells[column - start] = "┬"
    cells[0], cells[-1] = "┌", "┐"
    cells[parent - start] = "┼" if parent in children else "┴"
    return "".join(cells)


def _line(marks: list[tuple[int, int, str]]) -> str:
    pieces = []
    end = 0
    for column, width, text in sorted(marks):
        pieces.append(" " * (column - end) + text)
        end = column + width
    return "".join(pieces)
