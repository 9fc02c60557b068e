"""Trees drawn top down in box characters, with the words along the bottom line."""

from __future__ import annotations

from kayparse.render.report import String
from kayparse.render.text import Screen, display_width, printable
from kayparse.tree import Tree

_GAP = 2
_BOX_STROKES = "│─┌┐┬┴┼"
_TO_ASCII = str.maketrans(_BOX_STROKES, "|-+++++")


class _Box:
    """The columns that one subtree takes. No two subtrees side by side share a column."""

    __slots__ = ("children", "height", "left", "stem", "text", "text_width", "width")

    def __init__(self, text: str, is_word: bool) -> None:
        self.text = text
        self.text_width = display_width(text)
        self.children: list[_Box] = []
        self.width = max(self.text_width, 1)
        self.stem = (self.width - 1) // 2  # the column of the label's middle, from `left`
        self.left = 0  # from the parent's left edge at first, then from the margin
        self.height = 0 if is_word else 1

    def fit_around_children(self) -> None:
        span = _set_side_by_side(self.children)
        first, last = self.children[0], self.children[-1]
        middle = (first.left + first.stem + last.left + last.stem) // 2
        overhang = max(self.stem - middle, 0)
        for child in self.children:
            child.left += overhang
        label_end = middle + overhang - self.stem + self.width
        self.stem = middle + overhang
        self.width = max(span + overhang, label_end)
        self.height = 1 + max(child.height for child in self.children)


def draw(string: String, screen: Screen) -> list[str] | None:
    """The lines that show the trees of `string` side by side; None if they are too wide."""
    boxes = _boxes(string, screen)
    for box in reversed(boxes):
        if box.children:
            box.fit_around_children()
    roots = boxes[: len(string)]
    if _set_side_by_side(roots) > screen.width:
        return None
    for box in boxes:
        for child in box.children:
            child.left += box.left
    return _paint(boxes, max(root.height for root in roots), screen)


def _boxes(string: String, screen: Screen) -> list[_Box]:
    """A box for every node, breadth first."""

    def box_for(part: Tree | str) -> _Box:
        text = part if isinstance(part, str) else part.label
        return _Box(printable(text, screen.encoding), isinstance(part, str))

    # With no symbol over it, only its quotes tell a word from a childless symbol.
    parts = [f'"{part}"' if isinstance(part, str) else part for part in string]
    boxes = [box_for(part) for part in parts]
    for part, box in zip(parts, boxes, strict=True):  # both lists grow on the way
        if isinstance(part, Tree):
            box.children = [box_for(child) for child in part.children]
            parts.extend(part.children)
            boxes.extend(box.children)
    return boxes


def _set_side_by_side(boxes: list[_Box]) -> int:
    """Give each box its `left`, and return the width of the row."""
    column = 0
    for box in boxes:
        box.left = column
        column += box.width + _GAP
    return column - _GAP


def _paint(boxes: list[_Box], height: int, screen: Screen) -> list[str]:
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
