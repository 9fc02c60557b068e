"""The input formats by name, and how a file's format is detected."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from kayparse.lattice import Sentence
from kayparse.sentences import conllu
from kayparse.sentences.lines import LineFormat
from kayparse.sentences.options import ReadOptions
from kayparse.sentences.symbols import SYMBOLS
from kayparse.sentences.tagged import TAGGED
from kayparse.sentences.words import WORDS
from kayparse.text import Line

_LONGEST_PREAMBLE = 1_000_000  # characters held back while the format is still unknown


class Format(NamedTuple):
    """One input format."""

    read: Callable[[Iterable[Line], str, ReadOptions], Iterator[Sentence]]
    one_line: LineFormat | None = None  # for the formats with a sentence a line
    recognises: Callable[[str], bool] | None = None  # shown the first line that is no comment


REGISTRY = {
    "tagged": Format(TAGGED.read, TAGGED),
    "symbols": Format(SYMBOLS.read, SYMBOLS),
    "words": Format(WORDS.read, WORDS),
    "conllu": Format(conllu.read, recognises=conllu.recognises),
}


def detect(lines: Iterator[Line]) -> tuple[Format, Iterator[Line]]:
    """The format of some lines, and all of them again.

    The first line of content decides, so that a pipe gets its first answer at once.
    """
    held = []
    size = 0
    for line in lines:
        text = line.text.strip()
        if not text and not line.problem:
            continue
        held.append(line)
        size += len(text)
        if not _may_be_comment(text) or size > _LONGEST_PREAMBLE:
            break
    first = held[-1].text if held else ""
    matches = (each for each in REGISTRY.values() if each.recognises and each.recognises(first))
    return next(matches, REGISTRY["tagged"]), chain(held, lines)


def _may_be_comment(text: str) -> bool:
    return text.startswith("#") and "/" not in text.split(maxsplit=1)[0].partition("=")[0]
