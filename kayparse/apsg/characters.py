"""A sentence as characters, and the lattice of all the spellings that a grammar finds in it."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from itertools import groupby

from kayparse.apsg.syntax import Gap

PERIOD = "."


def is_word_character(character: str) -> bool:
    return character.isalnum() or unicodedata.category(character)[0] == "M"


def fold(text: str) -> str:
    """Decoding ignores case, and the shape of an apostrophe."""
    return text.casefold().replace("’", "'")


def written_form(name: str) -> str:
    """How a name stands in text: SERVIC is "servic", and London stays as it is."""
    return name.lower() if name.replace("ß", "").isupper() else name  # ß stays so among capitals


class Text:
    """A position is an offset in `characters`, which leaves out the blanks."""

    def __init__(self, tokens: Iterable[str]) -> None:
        self.words: list[tuple[int, int, str]] = []  # a punctuation mark is a word of its own
        self.blanks: set[int] = set()
        folded = []
        position = 0
        for token in " ".join(tokens).split():
            self.blanks.add(position)
            for is_word, run in groupby(token, is_word_character):
                for word in ["".join(run)] if is_word else run:
                    folded.append(fold(word))
                    self.words.append((position, position + len(folded[-1]), word))
                    position += len(folded[-1])
        self.characters = "".join(folded)
        self.blanks.add(position)
        self.breaks = {position, *(start for start, _, _ in self.words)}

    def between(self, start: int, end: int) -> str:
        """A stretch of the characters, with its blanks."""
        spaced = (" " * (at in self.blanks) + self.characters[at] for at in range(start, end))
        return "".join(spaced).lstrip()

    def has_gap(self, position: int, gap: Gap) -> bool:
        if gap is Gap.BREAK:
            return position in self.breaks
        return (position in self.blanks) == (gap is Gap.BLANK)

    def spells(self, start: int, spelling: Text) -> bool:
        """Whether the characters of `spelling` stand here, broken into words in the same way."""
        if start < 0 or not self.characters.startswith(spelling.characters, start):
            return False
        return all(
            (start + offset in self.breaks) == (offset in spelling.breaks)
            for offset in range(1, len(spelling.characters))
        )


class Spellings:
    """The words, stems and endings of a grammar."""

    def __init__(self, spellings: Iterable[str]) -> None:
        self._by_characters: dict[str, dict[str, Text]] = {}
        for spelling in spellings:
            text = Text([spelling])
            self._by_characters.setdefault(text.characters, {})[spelling] = text
        self._lengths = sorted({len(characters) for characters in self._by_characters} - {0})

    def found_in(self, text: Text) -> Iterator[tuple[int, int, str]]:
        """Each occurrence with its start and end, from left to right."""
        characters = text.characters
        for start in range(len(characters)):
            for length in self._lengths:
                if start + length > len(characters):
                    break
                alike = self._by_characters.get(characters[start : start + length], {})
                for spelling, spelled in alike.items():
                    if text.spells(start, spelled):
                        yield start, start + length, spelling


def making_up_words(found: list[tuple[int, int, str]], text: Text) -> list[tuple[int, int, str]]:
    """The occurrences that join with others into whole words: not the `a` in `have`."""
    after_a_break, before_a_break = set(text.breaks), set(text.breaks)
    for start, end, _ in found:
        if start in after_a_break:
            after_a_break.add(end)
    for start, end, _ in reversed(found):
        if end in before_a_break:
            before_a_break.add(start)
    return [each for each in found if each[0] in after_a_break and each[1] in before_a_break]
