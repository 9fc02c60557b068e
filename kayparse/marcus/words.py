"""From the words of a sentence to the nodes that enter the word buffer."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from kayparse.errors import SentenceError
from kayparse.marcus.node import Node, feature_set
from kayparse.marcus.rules import Lexicon, Rules
from kayparse.text import excerpt
from kayparse.user_code import USER_FAULTS, problem_from

_MOST_NAMED = 10


def word_nodes(rules: Rules, words: Iterable[tuple[str, tuple[str, ...]]]) -> list[Node]:
    """A node for each word with its tags. Raises `SentenceError` if the lexicon does."""
    nodes = []
    for position, (word, tags) in enumerate(words):
        try:
            features = _look_up(rules._lexicon, word, tags)
        except USER_FAULTS as error:
            during = f"in the lexicon, at '{excerpt(word)}'"
            raise SentenceError(problem_from(error, rules._place, during)) from None
        nodes.append(Node("word", word=word, features=features))
        nodes[-1]._span = position, position + 1
    return nodes


def on_unknowns(nodes: Iterable[Node]) -> list[str]:
    """Notes on the words that the lexicon lacks, or only guessed at."""
    unknown = {n.word: n.has("guessed") for n in nodes if n.has("guessed") or not n.features}
    notes = [
        f"the lexicon lacks the word '{excerpt(word)}'" + ", so its class was guessed" * guessed
        for word, guessed in list(unknown.items())[:_MOST_NAMED]
    ]
    if len(unknown) > len(notes):
        notes.append(f"the lexicon lacks {len(unknown) - len(notes)} more words")
    return notes


def _look_up(lexicon: Lexicon, word: str, tags: tuple[str, ...]) -> frozenset[str]:
    if isinstance(lexicon, Mapping):
        return feature_set(lexicon.get(word) or lexicon.get(word.lower()) or "").union(tags)
    return feature_set(lexicon(word, tags) or "")
