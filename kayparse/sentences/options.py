"""The choices that a caller has in reading sentences."""

from __future__ import annotations

from typing import NamedTuple

TAG_COLUMNS = ("auto", "xpos", "upos")
WORD_COLUMNS = ("form", "lemma")


class ReadOptions(NamedTuple):
    """How to read sentences. The last three fields describe the rule set they are read for."""

    format: str | None = None  # None detects it
    encoding: str | None = None  # None detects it
    tags: str = "auto"  # CoNLL-U: auto (XPOS, else UPOS), xpos or upos
    word: str = "form"  # CoNLL-U: form or lemma
    plain_text: bool = False  # the rule set reads words, so `and/or` may be one
    known_words: frozenset[str] = frozenset()  # with plain_text: words, whatever their slashes
    known_labels: frozenset[str] = frozenset()  # with plain_text: tags, whatever their case
